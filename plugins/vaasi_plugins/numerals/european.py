"""The filter behind `--numerals european`."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from vaasi import Box, Glyph, Page, Word
from vaasi_plugins.numerals.values import DIGITS, UNITS, european

_NUMERALS = frozenset([*DIGITS, *UNITS])


class EuropeanDigits:
    """Replaces Tamil numerals with their values in European digits."""

    name = "tamil-numerals"
    option = "numerals"

    def apply(self, page: Page, value: str) -> Page:
        if value != "european" or _NUMERALS.isdisjoint(page.text):
            return page
        return page.map_words(_convert_word)


def _convert_word(word: Word) -> Word:
    if _NUMERALS.isdisjoint(word.text):
        return word
    glyphs: list[Glyph] = []
    for is_numeral, run in groupby(word.glyphs, lambda glyph: glyph.text in _NUMERALS):
        part = list(run)
        glyphs += _convert(part) if is_numeral else part
    if tuple(glyphs) == word.glyphs:
        return word
    return replace(word, glyphs=tuple(glyphs), printed=word.printed or word.text)


def _convert(glyphs: Sequence[Glyph]) -> Sequence[Glyph]:
    digits = european("".join(glyph.text for glyph in glyphs))
    if digits is None:
        return glyphs
    if all(glyph.text in DIGITS for glyph in glyphs):
        return [replace(glyph, text=digit) for glyph, digit in zip(glyphs, digits, strict=True)]
    # No digit of a traditional numeral's value has ink of its own, so each points to all of it.
    box, confidence = Box.around(g.box for g in glyphs), min(g.confidence for g in glyphs)
    return [Glyph(digit, box, confidence) for digit in digits]
