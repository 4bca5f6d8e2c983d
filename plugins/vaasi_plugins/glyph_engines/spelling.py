"""Turn classified glyphs, which are in visual order, into a word in logical order."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from vaasi import Box, Glyph, Word
from vaasi.plugin import COMMON_SCRIPT
from vaasi_plugins.glyph_engines.alphabets import script_of
from vaasi_plugins.glyph_engines.hindi import hindi_syllables
from vaasi_plugins.glyph_engines.reading import ClassifiedGlyph
from vaasi_plugins.tamil import spell

LANGUAGES = {"Taml": "ta", "Latn": "en", "Deva": "hi", COMMON_SCRIPT: "zxx"}
BARS, DANDA = ("l", "I", "1"), "।"  # it has no headline, so it is cut as English
DOUBLED = {"‘‘": "“", "’’": "”"}

Spelled = tuple[str, Sequence[ClassifiedGlyph]]


def spell_word(readings: Sequence[ClassifiedGlyph]) -> Word | None:
    if len(readings) > 1 and readings[-1].label in BARS and script_of(readings[-2].label) == "Deva":
        readings = [*readings[:-1], replace(readings[-1], label=DANDA)]
    glyphs = [
        Glyph(
            unicodedata.normalize("NFC", text),
            Box.around(each.box for each in used),
            min(each.confidence for each in used),
        )
        for script, run in groupby(readings, lambda reading: script_of(reading.label))
        for text, used in {"Taml": _tamil_syllables, "Deva": hindi_syllables}.get(script, _letters)(
            list(run)
        )
        if text
    ]
    scripts = Counter(filter(None, (script_of(each.label) for each in readings)))
    script = scripts.most_common(1)[0][0] if scripts else COMMON_SCRIPT
    return Word(tuple(glyphs), script=script, language=LANGUAGES[script]) if glyphs else None


def _tamil_syllables(readings: Sequence[ClassifiedGlyph]) -> Iterator[Spelled]:
    owners, used = [reading for reading in readings for _ in reading.label], 0
    for text, count in spell("".join(reading.label for reading in readings)):
        yield text, owners[used : used + count]
        used += count


def _letters(readings: Sequence[ClassifiedGlyph]) -> list[Spelled]:
    letters: list[Spelled] = []
    for reading in readings:
        if letters and (mark := DOUBLED.get(letters[-1][0] + reading.label)):
            letters[-1] = mark, [*letters[-1][1], reading]
        else:
            letters.append((reading.label, [reading]))
    return letters
