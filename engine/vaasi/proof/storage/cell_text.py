"""Share a table row's new text among its cells, when an edit does not say which gets what."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

_PREFIX = re.compile(r"[-−–+(\[<>₹$£€]")  # belongs to the word after it


class WordRun(NamedTuple):
    """Old words and the new ones that take their place."""

    old: slice
    new: slice
    is_same: bool


def word_runs(old: Sequence[str], new: Sequence[str]) -> Iterator[WordRun]:
    """Cut two lists of words into runs that are in turn the same in both, and different."""
    steps = Levenshtein.opcodes(list(old), list(new))
    for is_same, group in groupby(steps, lambda step: step.tag == "equal"):
        first, *_, last = list(group) * 2
        spans = slice(first.src_start, last.src_end), slice(first.dest_start, last.dest_end)
        yield WordRun(*spans, is_same)


def spread(cells: Sequence[str], text: str) -> list[str]:
    """Return the cells' texts after an edit. A word stays in the cell of the one it replaces."""
    old, new = " ".join(cells).split(), text.split()
    owners = [index for index, cell in enumerate(cells) for _ in cell.split()]
    placed: list[list[str]] = [[] for _ in cells]
    for run in word_runs(old, new):
        words = new[run.new]
        if old[run.old]:
            chosen = [owners[run.old][index] for index in _counterparts(old[run.old], words)]
        else:
            at = run.old.start
            first, last = (
                owners[at - 1] if at else 0,
                owners[at] if owners[at:] else len(cells) - 1,
            )
            chosen = [first + n for n in _cells_for_added(cells[first : last + 1], words)]
        for word, owner in zip(words, chosen, strict=True):
            placed[owner].append(word)
    return [" ".join(words) for words in placed]


def _counterparts(old: Sequence[str], new: Sequence[str]) -> Iterator[int]:
    """Yield, for each new word, the index of the old one that its middle letter lines up with."""
    if len(old) == len(new) and "".join(old) != "".join(new):
        yield from range(len(old))
        return
    before, after, start = " ".join(old), " ".join(new), 0
    steps = Levenshtein.opcodes(before, after)
    for word in new:
        middle, start = start + len(word) // 2, start + len(word) + 1
        step = next(step for step in steps if middle < step.dest_end)
        yield before.count(" ", 0, min(step.src_start + middle - step.dest_start, step.src_end))


def _cells_for_added(cells: Sequence[str], words: Sequence[str]) -> Iterator[int]:
    """Place words that were typed between two cells, which may have empty ones between them."""
    place, last = 0, len(cells) - 1
    previous = cells[0].rpartition(" ")[2]
    for index, word in enumerate(words):
        if index == len(words) - 1 and _PREFIX.fullmatch(word) and cells[last] and last == 1:
            place = last
        elif previous and place < last and not _PREFIX.fullmatch(previous):
            following = cells[place + 1].partition(" ")[0]
            goes_on = _has_letters(word) and _has_letters(previous)
            fits_next = _has_letters(word) == _has_letters(following) != _has_letters(previous)
            place += not goes_on and (not following or fits_next)
        previous = word
        yield place


def _has_letters(word: str) -> bool:
    return any(map(str.isalpha, word))
