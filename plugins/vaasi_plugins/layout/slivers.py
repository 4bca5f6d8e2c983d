"""Slivers of the facing page: a strip of cut-off words along the image's edge."""

import numpy as np

from vaasi_plugins.layout.boxes import Array, Boxes

MAX_WIDTH = 0.15  # of the page
MIN_MARGIN = 1.5  # sizes of white between a sliver and the page's own text
MIN_ROWS = 5
EDGE = 0.025  # of the page's width; deskewing moves the cut this far in
MIN_CUT_SHARE = 0.25  # of its rows touch the very edge
MAX_MATCHED_SHARE = 0.6  # of its rows line up with the page's; a table's numbers all do


def find_slivers(words: Boxes, page_width: int, size: float) -> list[Array]:
    """Return, for each sliver, which words are in it."""
    if not len(words):
        return []
    sides = (words.left, words.right), (page_width - words.right, page_width - words.left)
    strips = (_outer_strip(near, far, page_width, size) for near, far in sides)
    return [
        strip
        for strip, (near, _) in zip(strips, sides, strict=True)
        if strip.any() and _is_foreign(words, strip, near, page_width, size)
    ]


def _outer_strip(near: Array, far: Array, page_width: int, size: float) -> Array:
    """Select the words between the edge and the first white band that runs down the whole page."""
    order = np.argsort(near)
    reach = np.maximum.accumulate(far[order])
    bands = np.flatnonzero(near[order][1:] - reach[:-1] > MIN_MARGIN * size)
    if not len(bands) or near.min() > EDGE * page_width or reach[bands[0]] > MAX_WIDTH * page_width:
        return np.zeros(len(near), bool)
    return np.asarray(far <= reach[bands[0]])


def _is_foreign(words: Boxes, strip: Array, near: Array, page_width: int, size: float) -> bool:
    rows = np.sort(words.middle[strip])
    rows = rows[np.diff(rows, prepend=-np.inf) > size]
    if len(rows) < MIN_ROWS:
        return False
    rest = words[~strip]
    closest = rest.middle[np.argsort(near[~strip])[: 3 * len(rows)]]
    matched = abs(rows[:, None] - closest).min(axis=1) < 0.3 * size
    if matched.mean() < MAX_MATCHED_SHARE:
        return True
    # A tight crop touches the text on both sides, and is no sign of a sliver.
    is_tight = (near + words.width).max() > page_width - size
    return not is_tight and bool(np.sum(near[strip] <= 1) >= MIN_CUT_SHARE * len(rows))
