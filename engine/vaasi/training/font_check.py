"""Find the fonts that can draw a text, and the syllables that each draws wrongly."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import freetype

from vaasi.errors import InputError
from vaasi.training.fonts import Face, open_freetype
from vaasi.util.text import JOINERS, ZWJ, ZWNJ

FONT_SUFFIXES = {".ttf", ".otf", ".ttc"}
MAX_FAULTY_SHARE = 0.03  # of the text; a font that fails more is left out
SYLLABLES_CHECKED = 1500
DOTTED_CIRCLE = "◌"  # what a shaper puts under a sign that it cannot attach
SHOWN = 12


def font_files(paths: Iterable[Path]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir():
            yield from sorted(p for p in path.rglob("*") if p.suffix.lower() in FONT_SUFFIXES)
        else:
            yield path


def check_fonts(
    paths: Iterable[Path], syllables: Counter[str], stacks: bool, report: Callable[[str], None]
) -> list[Face]:
    """Return the usable fonts, and name those that lack or misshape some of the syllables.

    `stacks` says that consonants must change shape when they meet.
    """
    letters: Counter[str] = Counter()
    for syllable, count in syllables.items():
        letters.update(dict.fromkeys(syllable, count))
    faces = []
    for path in font_files(paths):
        face = open_face(path)
        missing = [char for char in letters if not _draws(face, char)]
        drawable = {
            s: n
            for s, n in syllables.most_common(SYLLABLES_CHECKED)
            if not any(c in s for c in missing)
        }
        misshaped = _misshaped(face, drawable, stacks)
        lost = sum(letters[char] for char in missing) + sum(drawable[each] for each in misshaped)
        usable = lost <= MAX_FAULTY_SHARE * syllables.total()
        faults = [
            f"{verb} {_listed(which)}"
            for verb, which in (("lacks", missing), ("misshapes", misshaped))
            if which
        ]
        if faults:
            verdict = "it will not draw those" if usable else "left out"
            report(f"{path} {' and '.join(faults)}: {verdict}")
        if usable:
            avoid = re.compile("|".join(map(re.escape, missing + misshaped))) if faults else None
            faces.append(replace(face, probe=_lowest_common_letter(face, letters), avoid=avoid))
    if not faces:
        raise InputError("none of the fonts can draw the text")
    return faces


def open_face(path: Path) -> Face:
    try:
        family = open_freetype(path).family_name or path.stem.encode()
    except freetype.FT_Exception as error:
        cause = "not a font file" if path.exists() else "No such file or directory"
        raise InputError(f"{path}: {cause}") from error
    return Face(path, family.decode(errors="replace"))


def _draws(face: Face, char: str) -> bool:
    if char in JOINERS:  # the shaper acts on these, whether or not a font has them
        return True
    may_be_blank = unicodedata.category(char)[0] == "M"  # until it is shaped
    return char in face.characters and (may_be_blank or face.height_of(char) > 0)


def _misshaped(face: Face, syllables: Mapping[str, int], stacks: bool) -> list[str]:
    glyphs = {syllable: face.glyphs_of(syllable) for syllable in syllables}
    broken = {0, *face.glyphs_of(DOTTED_CIRCLE)}
    wrong = [syllable for syllable, shapes in glyphs.items() if broken.intersection(shapes)]
    alike = defaultdict(list)
    for syllable, shapes in glyphs.items():
        alike[shapes].append(syllable)
    wrong += [syllable for group in alike.values() for syllable in group[1:]]
    conjuncts = [s for s in syllables if stacks and sum(char.isalpha() for char in s) > 1]
    unformed = [s for s in conjuncts if sorted(glyphs[s]) == sorted(map(face.nominal_glyph, s))]
    if len(unformed) > len(conjuncts) / 2:  # it has the letters but no rules for joining them
        wrong += unformed
    return list(dict.fromkeys(wrong))


def _lowest_common_letter(face: Face, letters: Counter[str]) -> str:
    common = [char for char, _ in letters.most_common() if char.isalpha() and _draws(face, char)][
        :12
    ]
    return sorted(common, key=face.height_of)[len(common) // 4]


def _listed(texts: list[str]) -> str:
    more = f" and {len(texts) - SHOWN} more" if len(texts) > SHOWN else ""
    return " ".join(map(displayed, texts[:SHOWN])) + more


def displayed(text: str) -> str:
    """Return text for a message, with a circle under a lone sign and a name for each joiner."""
    circle = DOTTED_CIRCLE * (unicodedata.category(text[0])[0] == "M")
    return circle + text.replace(ZWJ, "<ZWJ>").replace(ZWNJ, "<ZWNJ>")
