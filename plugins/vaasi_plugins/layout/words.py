"""Sorting marks by what they may be, and chaining the letters into words."""

from dataclasses import dataclass

import numpy as np

from vaasi.plugin import InkMask
from vaasi_plugins.layout.boxes import Array, Boxes, Grid, renumbered
from vaasi_plugins.layout.marks import MIN_LETTER_HEIGHT, Marks
from vaasi_plugins.layout.surroundings import settle

MIN_LETTER = 0.5  # sizes; lower marks are dots, commas and dashes
MIN_SMALL_PRINT = 0.22  # page sizes
MIN_SMALL_WORD = 4  # marks
TALL = 1.6  # page sizes; few letters are taller
TWO_LINES = 2.2  # page sizes; from here on a mark may belong to two lines
OUTSIZE = 1.85  # times its neighbours' height; no letter of one line is taller
LARGE = 3.5  # page sizes; only a heading has letters so tall, and it has several
MAX_LETTER = 16.0
MAX_LETTER_ASPECT = 14.0
MAX_LETTER_FILL = 0.75  # of its box
MAX_STROKES = 3.2  # that a column through a letter crosses, on average
MAX_WORD_HEIGHT = 2.8  # own sizes
LETTER_REACH = 0.3  # own sizes to each side; letters are closer than twice this, columns never
BAR_THICKNESS = 0.42  # own sizes; letters of one line overlap at this, those of the next do not


@dataclass(frozen=True)
class Words:
    boxes: Boxes
    of_mark: Array  # each mark's word, or -1
    outsize: Array  # for each mark: is it too tall for one line?


def find_words(
    marks: Marks, grid: Grid, pictured: Array | None = None, fences: Array | None = None
) -> Words:
    """`pictured` are the cells of pictures, whose big marks then sway no word beside them."""
    outsize = _outsize_marks(marks)
    if pictured is not None:
        inside = grid.at(pictured, marks.boxes.centre, marks.boxes.middle) > 0
        is_wordlike = marks.boxes.width > 3 * marks.boxes.height  # letters that have run together
        outsize |= inside & (marks.boxes.height > TALL * marks.size) & ~is_wordlike
    is_fence = np.zeros_like(outsize)
    if fences is not None:
        is_fence = grid.at(fences, marks.boxes.centre, marks.boxes.middle) > 0
    rows = np.flatnonzero(~outsize & ~is_fence & (marks.boxes.height >= MIN_LETTER_HEIGHT))
    settled = settle(marks.boxes[rows], grid, marks.size)
    is_letter = settled.height >= MIN_LETTER * settled.size
    rows, letters = rows[is_letter], settled[is_letter]

    group = grid.chain(letters, LETTER_REACH * letters.size, BAR_THICKNESS * letters.size, fences)
    words = letters.merged(group)
    # An ornament or a scrawl can tie several lines together. There, each mark speaks for itself.
    tangled = (words.height > MAX_WORD_HEIGHT * words.size)[group]
    if tangled.any():
        plain = marks.boxes[rows[tangled]]
        scale = np.minimum(plain.height, marks.size)
        group[tangled] = len(words) + grid.chain(
            plain, LETTER_REACH * scale, BAR_THICKNESS * scale, fences
        )
        letters.middle[tangled], letters.size[tangled] = plain.middle, plain.height
        group = renumbered(group)
        words = letters.merged(group)
    is_small_print = (words.size >= MIN_SMALL_PRINT * marks.size) & (words.count >= MIN_SMALL_WORD)
    is_word = is_small_print | (words.size >= MIN_LETTER * marks.size)
    of_mark = np.full(len(marks.boxes), -1)
    of_mark[rows] = np.where(is_word, is_word.cumsum() - 1, -1)[group]
    return Words(words[is_word], of_mark, outsize)


def is_shaped_like_print(mark: InkMask) -> bool:
    """Tell a big letter, or a word of joined ones, from a blot or a piece of a picture."""
    strokes_per_column = np.count_nonzero(mark[1:] > mark[:-1]) / mark.shape[1]
    return bool(strokes_per_column < MAX_STROKES and mark.mean() < MAX_LETTER_FILL)


def _outsize_marks(marks: Marks) -> Array:
    """Find the marks that are much taller than those beside them."""
    boxes, size, height = marks.boxes, marks.size, marks.boxes.height
    outsize = (height > MAX_LETTER * size) | (
        boxes.width > MAX_LETTER_ASPECT * np.maximum(height, size)
    )
    outsize |= (height > 2 * size) & (height > MAX_LETTER_ASPECT * boxes.width)
    for index in np.flatnonzero(~outsize & (height > LARGE * size)).tolist():
        outsize[index] = not is_shaped_like_print(marks.mask(index))
    letters = np.flatnonzero(~outsize & (height >= MIN_LETTER * size))
    order = letters[np.argsort(boxes.middle[letters])]
    beside, middles = boxes[order], boxes.middle[order]
    for index in letters[height[letters] > TWO_LINES * size].tolist():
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
