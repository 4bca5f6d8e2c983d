"""Sorting marks by what they may be, and chaining the letters into words."""

from dataclasses import dataclass

import numpy as np

from vaasi_plugins.layout.boxes import Array, Boxes, Grid, renumbered
from vaasi_plugins.layout.marks import MIN_LETTER_HEIGHT, Marks

MIN_LETTER = 0.5  # page sizes; lower marks are dots, commas and dashes, or small print
MIN_SMALL_PRINT = 0.22
MIN_SMALL_WORD = 4  # marks
TALL = 1.6  # page sizes; from here on a mark may belong to two lines
OUTSIZE = 1.85  # times its neighbours' height; no letter of one line is taller
LARGE = 3.5  # page sizes; only a heading has letters so tall, and it has several
MAX_LETTER = 16.0
MAX_LETTER_ASPECT = 14.0
LETTER_REACH = 0.33  # own sizes to each side; letters are closer than twice this, columns never
BAR_THICKNESS = 0.42  # own sizes; letters of one line overlap at this, those of the next do not


@dataclass(frozen=True)
class Words:
    boxes: Boxes
    of_mark: Array  # each mark's word, or -1
    outsize: Array  # for each mark: is it too tall for one line?


def find_words(marks: Marks, grid: Grid) -> Words:
    boxes, size = marks.boxes, marks.size
    outsize = _outsize_marks(boxes, grid, size)
    plausible = ~outsize & (boxes.height >= MIN_LETTER_HEIGHT)
    is_letter = plausible & (boxes.height >= MIN_LETTER * size)
    is_small = plausible & ~is_letter & (boxes.height >= MIN_SMALL_PRINT * size)

    of_mark = np.full(len(boxes), -1)
    of_mark[is_letter] = _chain(boxes[is_letter], grid, size)
    if is_small.any():
        small = np.flatnonzero(is_small)
        group = _chain(boxes[small], grid, size)
        is_word = (np.bincount(group) >= MIN_SMALL_WORD)[group]
        of_mark[small[is_word]] = of_mark.max() + 1 + renumbered(group[is_word])
    in_word = of_mark >= 0
    return Words(boxes[in_word].merged(of_mark[in_word]), of_mark, outsize)


def _chain(letters: Boxes, grid: Grid, size: float) -> Array:
    # A tall letter among short ones must not reach further, or into the next line.
    scale = np.where(
        letters.height < LARGE * size, np.minimum(letters.height, size), letters.height / 2
    )
    return grid.chain(letters, LETTER_REACH * scale, BAR_THICKNESS * scale)


def _outsize_marks(boxes: Boxes, grid: Grid, size: float) -> Array:
    """Find the marks that are much taller than those beside them."""
    height = boxes.height
    outsize = (height > MAX_LETTER * size) | (
        boxes.width > MAX_LETTER_ASPECT * np.maximum(height, size)
    )
    outsize |= (height > 2 * size) & (height > MAX_LETTER_ASPECT * boxes.width)
    letters = np.flatnonzero(~outsize & (height >= MIN_LETTER * size))
    order = letters[np.argsort(boxes.middle[letters])]
    beside, middles = boxes[order], boxes.middle[order]
    for index in letters[height[letters] > TALL * size].tolist():
        start, stop = np.searchsorted(middles, [boxes.top[index], boxes.bottom[index]])
        gap = np.maximum(
            beside.left[start:stop] - boxes.right[index],
            boxes.left[index] - beside.right[start:stop],
        )
        near = start + np.flatnonzero((gap < 3 * height[index]) & (order[start:stop] != index))
        if not len(near):
            outsize[index] = height[index] > LARGE * size
            continue
        usual = np.average(height[order[near]], weights=beside.ink[near])
        peers = np.count_nonzero(height[order[near]] > 0.5 * height[index])
        lonely = height[index] > LARGE * size and peers < 2
        spans_lines = np.ptp(middles[near]) > 0.4 * height[index] or height[index] > 2.6 * usual
        outsize[index] = lonely or (height[index] > OUTSIZE * usual and spans_lines)
    return np.asarray(outsize)
