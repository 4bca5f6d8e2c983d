"""Match each recognized line to its place in an e-text, by edit distance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from vaasi.aligning.etext import BAND, EText, fold_letter
from vaasi.page import Box, Line
from vaasi.util.text import split_letters

MAX_WRONG = 0.3  # of a line's letters
MIN_ALONE = 14  # letters; a shorter line may match by chance, so it needs a neighbour
NEXT_TO = 2  # letters between the matches of neighbouring lines


class Letter(NamedTuple):
    """One recognized letter, with the box and confidence of its glyph."""

    text: str
    box: Box
    confidence: float
    starts_word: bool


@dataclass(frozen=True)
class ReadLine:
    """A recognized line as a sequence of letters."""

    letters: Sequence[Letter]  # without a hyphen at its end
    is_hyphenated: bool

    @classmethod
    def of(cls, line: Line) -> "ReadLine":
        letters = [
            Letter(text, glyph.box, glyph.confidence, not number and not part)
            for word in line.words
            for number, glyph in enumerate(word.glyphs)
            for part, text in enumerate(split_letters(glyph.text))
        ]
        is_hyphenated = len(letters) > 1 and letters[-1].text == "-"
        return cls(letters[:-1] if is_hyphenated else letters, is_hyphenated)

    @cached_property
    def keys(self) -> list[str]:
        return [fold_letter(letter.text) for letter in self.letters]


class Match(NamedTuple):
    """A range of the e-text's letters, and its edit distance from a line."""

    start: int
    stop: int
    edits: int


def match_lines(lines: Sequence[ReadLine], etext: EText) -> list[Match | None]:
    """Match one page's lines. Heads, page numbers and notes that the e-text lacks get None."""
    matches: list[Match | None] = []
    for line in lines:
        before = matches[-1] if matches else None
        follows = [before.stop] if before else []
        anywhere = etext.likely_starts(line.keys) if len(line.keys) >= MIN_ALONE else []
        found = _best(line, etext, follows + anywhere)
        is_near = before and found and abs(found.start - before.stop) <= NEXT_TO
        matches.append(found if anywhere or is_near else None)
    for index in reversed(range(len(lines) - 1)):
        if matches[index] is None and (after := matches[index + 1]):
            found = _best(lines[index], etext, [after.start - len(lines[index].keys)])
            matches[index] = found if found and abs(found.stop - after.start) <= NEXT_TO else None
    return matches


def _best(line: ReadLine, etext: EText, starts: Sequence[int]) -> Match | None:
    found = (_match_near(line.keys, etext.keys, start) for start in starts)
    best = min(found, key=lambda match: match.edits, default=None)
    return (
        best
        if best and best.stop > best.start and best.edits <= MAX_WRONG * len(line.keys)
        else None
    )


def _match_near(keys: Sequence[str], text: Sequence[str], start: int) -> Match:
    slack = BAND + len(keys) // 5
    first = max(0, start - slack)
    window = text[first : max(0, start + len(keys) + slack)]
    ends = _costs_of_ending(keys, window)
    # Of equal matches the longest is taken: a letter misread is likelier than one made up.
    stop = len(ends) - 1 - int(ends[::-1].argmin())
    starts = _costs_of_ending(keys[::-1], window[:stop][::-1], from_start=True)
    length = len(starts) - 1 - int(starts[::-1].argmin())
    return Match(first + stop - length, first + stop, int(starts[length]))


def _costs_of_ending(
    keys: Sequence[str], window: Sequence[str], from_start: bool = False
) -> np.ndarray:
    """Return the edit distance to the best stretch of a window that ends at each place in it."""
    text, steps = np.array(window, str), np.arange(len(window) + 1)
    costs = steps * from_start
    for key in keys:
        following = costs + 1
        following[1:] = np.minimum(following[1:], costs[:-1] + (text != key))
        costs = np.minimum.accumulate(following - steps) + steps
    return np.asarray(costs)
