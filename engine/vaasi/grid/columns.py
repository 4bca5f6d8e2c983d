"""Find a table's columns, and divide each printed line among them.

A wide gap in a line asks for a border between columns. Borders go where they serve the most gaps
and cross the least print, so a header that spans columns does not hide them.
"""

from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from vaasi.grid.level import LevelTable, Phrase

MAX_WORD_SPACE = 1.7  # characters; a typewriter's space measures about 1.3
MAX_DIGIT_SPACE = 1.0  # characters between two groups of one number
MAX_CROSSING = 0.3  # lines that cross a border, for each that has a gap there
SIGNS, DASHES = set("+$£€₹"), set("-−–")
MIN_SIGNS = 0.8
OUTLIERS = 0.15  # of a column's entries may stick out at either side


@dataclass
class Entry:
    """The text of one cell, from the top down, with its first and last column and row."""

    phrases: list[Phrase]
    first: int
    last: int
    top: int = 0
    bottom: int = 0

    @property
    def columns(self) -> set[int]:
        return set(range(self.first, self.last + 1))

    @property
    def is_number(self) -> bool:
        return all(phrase.is_number for phrase in self.phrases)


class Columns:
    """The borders between a table's columns, and the width that the print of each usually has."""

    def __init__(self, table: LevelTable) -> None:
        self._table = table
        self._phrases = [_grouped(words, self._is_word_space) for words in table.words]
        phrases = [phrase for line in self._phrases for phrase in line]
        borders = _find_borders(self._phrases)
        sides = pairwise([table.left, *borders])
        self.borders = [right for left, right in sides if not _holds_signs(phrases, left, right)]
        self.edges = [table.left, *self.borders, table.right]
        self.extents = [_usual_extent(phrases, *sides) for sides in pairwise(self.edges)]

    def entries(self, line: int) -> list[Entry]:
        """Return a line's entries from left to right. No two share a column."""
        entries: list[Entry] = []
        for phrase in (part for whole in self._phrases[line] for part in self._parts(whole)):
            own = bisect(self.borders, phrase.middle)
            reached = [
                column
                for column, (left, right) in enumerate(self.extents)
                if min(right, phrase.right) - max(left, phrase.left) > self._table.pitch
            ]
            first, last = min(reached, default=own), max(reached, default=own)
            if entries and last <= entries[-1].first:
                entries[-1].phrases = [entries[-1].phrases[0].through(phrase)]
                continue
            if entries and first <= entries[-1].last:
                first = max(entries[-1].first + 1, min(entries[-1].last + 1, last, own))
                entries[-1].last = min(entries[-1].last, first - 1)
            entries.append(Entry([phrase], first, last))
        return entries

    def _is_word_space(self, before: Phrase, after: Phrase) -> bool:
        widest = MAX_DIGIT_SPACE if before.is_number and after.is_number else MAX_WORD_SPACE
        is_ruled = self._table.is_ruled_between(before.line, before.middle, after.middle)
        return after.left - before.right < widest * self._table.pitch and not is_ruled

    def _parts(self, phrase: Phrase) -> list[Phrase]:
        """Part a phrase where two full cells are only a space apart."""
        if len(self._phrases[phrase.line]) == 1 and not phrase.is_number:
            return [phrase]  # a title
        has_figures = any(each.is_number for each in self._phrases[phrase.line])

        def is_one_cell(before: Phrase, after: Phrase) -> bool:
            left, right = (bisect(self.borders, word.middle) for word in (before, after))
            if left == right:
                return True
            if before.is_number and after.is_number:
                return False
            start, stop = self.extents[left][1], self.extents[right][0]
            is_gutter = min(stop, after.left) - max(start, before.right) > (stop - start) / 2
            return not is_gutter and not (has_figures and (before.is_number or after.is_number))

        return _grouped(self._table.words[phrase.line][phrase.start : phrase.stop], is_one_cell)


def _grouped(words: Sequence[Phrase], belong: Callable[[Phrase, Phrase], bool]) -> list[Phrase]:
    phrases = [words[0]]
    for before, word in pairwise(words):
        phrases.append(phrases.pop().through(word) if belong(before, word) else word)
    return phrases


def _find_borders(lines: Sequence[Sequence[Phrase]]) -> list[float]:
    phrases = [phrase for line in lines for phrase in line]
    spans = np.array([(phrase.left, phrase.right) for phrase in phrases])
    pairs = [(a.right, b.left) for line in lines for a, b in pairwise(line) if a.right < b.left]
    gaps = np.array(pairs).reshape(-1, 2)
    edges = np.unique(spans)
    places, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)

    def count(ranges: np.ndarray) -> np.ndarray:
        starts, stops = np.sort(ranges, axis=0).T
        return np.asarray(starts.searchsorted(places) - stops.searchsorted(places))

    crossing, clear = count(spans), count(gaps)
    borders: list[float] = []
    while len(gaps):
        served = count(gaps)
        fitting = np.flatnonzero(
            (served > crossing) | ((served > 0) & (crossing <= MAX_CROSSING * clear))
        )
        ranked = fitting[np.lexsort((-widths[fitting], (crossing - served)[fitting]))]
        found = (x for x in places[ranked].tolist() if _parts_columns(x, borders, phrases))
        if (border := next(found, None)) is None:
            break
        borders = sorted([*borders, border])
        gaps = gaps[(gaps[:, 0] > border) | (gaps[:, 1] < border)]
    return borders


def _parts_columns(x: float, borders: Sequence[float], phrases: Sequence[Phrase]) -> bool:
    """Tell whether a new border has more than a stray mark on either side, and little across."""
    edges, place = [-np.inf, *borders, np.inf], bisect(borders, x)
    left, right = edges[place : place + 2]
    sides = [list(_within(phrases, left, x)), list(_within(phrases, x, right))]
    across = sum(phrase.left < x < phrase.right for phrase in _within(phrases, left, right))
    is_filled = all(sum(c.isalnum() for each in side for c in each.text) > 1 for side in sides)
    return (is_filled or min(map(len, sides)) > 1) and across < min(map(len, sides))


def _holds_signs(phrases: Sequence[Phrase], left: float, right: float) -> bool:
    """Tell whether a column is only the signs of the next. Dashes alone are empty cells."""
    texts = [phrase.text for phrase in _within(phrases, left, right)]
    signs = [text for text in texts if text in SIGNS]
    return bool(signs) and len(signs) + sum(text in DASHES for text in texts) > MIN_SIGNS * len(
        texts
    )


def _within(phrases: Sequence[Phrase], left: float, right: float) -> Iterator[Phrase]:
    return (phrase for phrase in phrases if left <= phrase.left and phrase.right <= right)


def _usual_extent(phrases: Sequence[Phrase], left: float, right: float) -> tuple[float, float]:
    own = list(_within(phrases, left, right))
    skipped = int(OUTLIERS * len(own))
    lefts, rights = sorted(each.left for each in own), sorted(each.right for each in own)
    return lefts[skipped], rights[-1 - skipped]
