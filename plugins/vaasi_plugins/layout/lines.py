"""Joining words into lines, each word to its neighbour, so that a line may curve."""

import numpy as np

from vaasi_plugins.layout.boxes import Array, Boxes, Grid, renumbered

BAND = 0.4  # own sizes above and below a word's middle in which a neighbour may be found
MAX_STEP = 0.7  # sizes by which neighbours' middles may differ
FAR = 3.0  # sizes; across a wider gap, neighbours must be alike
MAX_SIZE_RATIO_FAR = 1.8
MAX_SIZE_RATIO_NEAR = 3.2
ZONE = 1.0  # line sizes above and below a line's middle that its dots and tails may reach
ZONE_ENDS = 1.2  # line sizes before and after it, for stops and quotation marks
SATELLITE_INK = 0.4  # a line with less of its host's ink than this may be just a part of it
MIN_MARKS, MIN_COVER = 10, 0.7  # but so many marks that fill so much of their row are a line


def find_lines(words: Boxes, barriers: Array, grid: Grid) -> Array:
    """Return each word's line, or -1 for a "word" that is only a dot or tail of another."""
    line_of = np.full(len(words), -1)
    kept = np.flatnonzero(~_satellites(words, _link(words, barriers, grid), grid))
    line_of[kept] = _link(words[kept], barriers, grid)
    return line_of


def _link(words: Boxes, barriers: Array, grid: Grid) -> Array:
    first, second = _neighbours(words, barriers, grid)
    smaller, larger = np.sort([words.size[first], words.size[second]], axis=0)
    gap = words.left[second] - words.right[first]
    step = abs(words.middle[first] - words.middle[second])
    alike = larger < smaller * np.where(gap > FAR * larger, MAX_SIZE_RATIO_FAR, MAX_SIZE_RATIO_NEAR)
    fits = np.flatnonzero(alike & (step < MAX_STEP * larger))
    best_first = fits[np.argsort((gap.clip(min=0) + 3 * step)[fits], kind="stable")]

    following: dict[int, int] = {}
    preceding: dict[int, int] = {}
    for a, b in zip(first[best_first].tolist(), second[best_first].tolist(), strict=True):
        if a not in following and b not in preceding:
            following[a], preceding[b] = b, a
    line_of = np.arange(len(words))
    for word in np.argsort(words.centre).tolist():
        line_of[word] = line_of[preceding.get(word, word)]
    return renumbered(line_of)


def _neighbours(words: Boxes, barriers: Array, grid: Grid) -> tuple[Array, Array]:
    """Return the pairs of words, left and right, that see each other along a row."""
    big_first = np.argsort(-words.ink)
    w = words[big_first]
    band = BAND * w.size
    bands = grid.paint(w.left, w.middle - band, w.right - 1, w.middle + band, big_first + 1)
    bands[(barriers > 0) & (bands == 0)] = -1
    bands[:, -1] = -1
    met = bands[bands != 0]
    changes = np.flatnonzero((met[:-1] != met[1:]) & (met[:-1] > 0) & (met[1:] > 0))
    pairs = np.unique((met[changes] - 1).astype(np.int64) * len(words) + met[changes + 1] - 1)
    first, second = np.divmod(pairs, len(words))
    in_order = words.centre[first] < words.centre[second]
    return first[in_order], second[in_order]


def line_segments(words: Boxes, line_of: Array) -> tuple[Boxes, Array]:
    """Return the words stretched to meet each other, and their lines. Together they trace lines."""
    order = np.lexsort((words.centre, line_of))
    w, line = words[order], line_of[order]
    size = words.merged(line_of).size[line]
    starts, ends = np.diff(line, prepend=-1) != 0, np.diff(line, append=-1) != 0
    joins = (w.right + np.roll(w.left, -1)) / 2
    left = np.where(starts, w.left - ZONE_ENDS * size, np.minimum(w.left, np.roll(joins, 1)))
    right = np.where(ends, w.right + ZONE_ENDS * size, np.maximum(w.right, joins))
    # A short word's own middle may be far off, if it is all ascenders or a quotation mark.
    before, after = np.where(starts, 0, np.roll(w.ink, 1)), np.where(ends, 0, np.roll(w.ink, -1))
    moments = w.middle * w.ink + np.roll(w.middle, 1) * before + np.roll(w.middle, -1) * after
    middle = moments / (w.ink + before + after)
    return Boxes(left, w.top, right, w.bottom, middle, size, w.ink, w.count), line


def _satellites(words: Boxes, line_of: Array, grid: Grid) -> Array:
    lines = words.merged(line_of)
    line_ink = lines.ink
    segments, line = line_segments(words, line_of)
    heavy_last = np.argsort(line_ink[line])
    s, reach = segments[heavy_last], ZONE * segments.size[heavy_last]
    zones = grid.paint(s.left, s.middle - reach, s.right, s.middle + reach, line[heavy_last] + 1)
    host = grid.at(zones, words.centre, words.middle) - 1
    inside = (host >= 0) & (line_ink[line_of] < SATELLITE_INK * line_ink[host])
    inside &= words.width < 4 * lines.size[host]
    is_dense = np.bincount(line_of, words.width) > MIN_COVER * lines.width
    return np.asarray(inside & ~(is_dense & (lines.count >= MIN_MARKS))[line_of])
