"""Reading order: down each column, and columns from left to right."""

from collections.abc import Sequence

import numpy as np

from vaasi_plugins.layout.network import Array

MAX_TANGLE = 600  # blocks; a page of more is noise, and is read from the top down
MIN_BLANK = 3.2  # sizes of white across the page that set a row apart
MAX_INSET = 0.3  # of the area of the text around it
MAX_ROW = 3.5  # sizes


def reading_order(
    boxes: Sequence[Sequence[float]], size: float, rules: Sequence[Array] = ()
) -> list[int]:
    """Order boxes, ignoring overlaps of up to a letter's size.

    What is above one of the level `rules` comes before what is below it.
    """
    if not boxes:
        return []
    edges = np.array(boxes, float)
    shrink = np.minimum(size / 2, (edges[:, 2:] - edges[:, :2]) / 3)
    edges += np.hstack([shrink, -shrink])
    if len(boxes) > MAX_TANGLE:
        return list(np.argsort(edges[:, 1], kind="stable").tolist())
    edges = np.vstack([_widen_lone_rows(edges, size), *_between(edges, rules[:MAX_TANGLE], size)])
    before, order = _precedence(edges, size), []
    waiting = before.sum(axis=0).astype(float)
    for _ in edges:
        # In a cycle nothing is free; the box that waits for the fewest then goes first.
        chosen = int(np.lexsort((edges[:, 1], waiting))[0])
        order.append(chosen)
        waiting -= before[chosen]
        waiting[chosen] = np.inf
    return [index for index in order if index < len(boxes)]


def _between(edges: Array, rules: Sequence[Array], size: float) -> list[Array]:
    """Return the rules that cross no box, shortened so that they stay out of the next column."""
    left, top, right, bottom = edges.T
    short = [rule + np.array([2 * size, 0, -2 * size, 0]) for rule in rules]
    return [
        rule
        for rule in short
        if not np.any((left < rule[2]) & (right > rule[0]) & (top < rule[1]) & (bottom > rule[1]))
    ]


def _widen_lone_rows(edges: Array, size: float) -> Array:
    """Stretch running heads, footers and lone headings across the page: they are in no column."""
    top, bottom = edges[:, 1], edges[:, 3]
    by_top = np.argsort(top)
    blanks = top[by_top][1:] - np.maximum.accumulate(bottom[by_top])[:-1]
    bands = np.split(by_top, 1 + np.flatnonzero(blanks > MIN_BLANK * size))
    widened = edges.copy()
    for number, band in enumerate(bands):
        is_one_row = bottom[band].max() - top[band].min() < MAX_ROW * size
        if is_one_row and (len(band) == 1 or number in (0, len(bands) - 1)):
            across = band[np.argsort(edges[band, 0])]
            rows = np.linspace(top[band].min(), bottom[band].max(), len(band) + 1)
            widened[across, 0], widened[across, 2] = edges[:, 0].min(), edges[:, 2].max()
            widened[across, 1], widened[across, 3] = rows[:-1], rows[1:]
    return widened


def _precedence(edges: Array, size: float) -> Array:
    """Return whether each box comes before each other, by Breuel's two rules."""
    left, top, right, bottom = edges.T
    middle, area = (top + bottom) / 2, (right - left) * (bottom - top)
    is_left_of = right[:, None] <= left
    share_columns = ~is_left_of & ~is_left_of.T
    share_rows = (top[:, None] < bottom) & (bottom[:, None] > top)
    # Text flows around an inset, and is finished before the inset is read, unless that is a side
    # head: one line that begins at the text's own left edge.
    smaller, larger = np.minimum(area[:, None], area), np.maximum(area[:, None], area)
    inset = share_columns & share_rows & (smaller < MAX_INSET * larger)
    above = share_columns & ~inset & (middle[:, None] < middle)
    parted = (above.astype(np.float32) @ above.astype(np.float32)) > 0
    leads = is_left_of & ~parted.T
    surrounds = inset & (area[:, None] > area)
    has_side_head = surrounds & (bottom - top < size) & (abs(left - left[:, None]) < 3 * size)
    return np.asarray(above | leads | (surrounds & ~has_side_head) | has_side_head.T)
