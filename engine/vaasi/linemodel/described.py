"""The recognizer and the digit filter that follow from a script's description."""

import math
import string
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from vaasi.linemodel.line_ends import odds_of_joining
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.page import Page, Word
from vaasi.stages import Span

BREAKS_IN_A_WORD = 3.0  # places at which a word can be broken, for each space


class SecondScript(NamedTuple):
    """Another script whose words often stand within the lines of a described one."""

    script: str  # ISO 15924
    language: str  # BCP 47
    letters: str


class DescribedRecognizer(LineRecognizer):
    """A line recognizer with the optional members that a description can supply."""

    letters: str
    second: SecondScript | None
    breaks_words: bool  # its printers may break a word with no hyphen
    font: Path | None  # these two are for proofreading
    is_well_formed: Callable[[str], bool]

    @property
    def other_scripts(self) -> tuple[str, ...]:
        """The second script, if the model was trained with it."""
        if self.second and set(self.second.letters) <= set(self.model.alphabet):
            return (self.second.script,)
        return ()

    def recognize(self, spans: Sequence[Span]) -> list[list[Word]]:
        return [list(map(self._with_own_script, words)) for words in super().recognize(spans)]

    def word_break_odds(self, before: str, after: str) -> float | None:
        if not self.breaks_words or before.endswith("-"):
            return super().word_break_odds(before, after)
        if not set(unicodedata.normalize("NFD", before[-1] + after[0])) <= set(self.letters):
            return -math.inf
        odds = odds_of_joining(self.text_cost, before, " ", after)
        return None if odds is None else odds - math.log(BREAKS_IN_A_WORD)

    def _with_own_script(self, word: Word) -> Word:
        letters = {char for char in word.text if char.isalpha()}
        if self.second and letters and letters.issubset(self.second.letters):
            return replace(word, script=self.second.script, language=self.second.language)
        return word


class DigitFilter:
    """Turns one script's digits into European ones."""

    option = "numerals"

    def __init__(self, name: str, digits: str) -> None:
        self.name, self._table = name, str.maketrans(digits, string.digits[: len(digits)])

    def apply(self, page: Page, value: str) -> Page:
        # Most pages have none, and each installed script has such a filter.
        if value != "european" or (text := page.text).translate(self._table) == text:
            return page
        return page.map_words(self._convert)

    def _convert(self, word: Word) -> Word:
        if word.text.translate(self._table) == word.text:
            return word
        glyphs = tuple(replace(g, text=g.text.translate(self._table)) for g in word.glyphs)
        return replace(word, glyphs=glyphs, printed=word.printed or word.text)
