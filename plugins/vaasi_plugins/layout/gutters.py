"""Gutters: tall white channels with a straight edge of text beside them."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from vaasi_plugins.layout.boxes import Array, Boxes, Grid

MIN_GUTTER = 0.85  # sizes of clear white
ALIGNMENT = 0.45  # sizes by which the lines of a straight edge may differ
MAX_BLANK = 4.0  # sizes of white on both sides; after more, a heading or footer may follow
MIN_COLUMN = 6.0  # sizes; anything narrower is a list's numbers or a table's cells
# (lines, width in word spaces): the wider a channel, the fewer lines it takes to believe in it.
EVIDENCE = ((10, 1.0), (5, 1.6), (3, 4.0))


@dataclass(frozen=True)
class Gutter:
    x: float
    top: float
    bottom: float


def find_gutters(words: Boxes, grid: Grid, size: float) -> list[Gutter]:
    covered = grid.cover(words)
    white_left, white_right = _white_beside(words, covered, grid)
    spaces = white_left[np.isfinite(white_left)]
    space = float(np.clip(np.median(spaces), 0.5 * size, 1.5 * size)) if len(spaces) else size
    width = max(1, round(0.7 * MIN_GUTTER * size / grid.cell))
    blocked = cv2.dilate(covered, np.ones((1, width), np.uint8))

    gutters: list[Gutter] = []
    for edge, white, side in ((words.left, white_left, -1), (words.right, white_right, 1)):
        open_ = np.flatnonzero(white >= MIN_GUTTER * size)
        open_ = open_[np.argsort(edge[open_])]
        edges, done = edge[open_], np.zeros(len(words), bool)
        for word in open_[np.isfinite(white[open_])].tolist():
            if done[word]:
                continue
            x = edge[word] + side * (0.5 * MIN_GUTTER * size + grid.cell)
            top, bottom = _clear_run(blocked[:, grid.columns(x)], words.middle[word], grid)
            start, stop = np.searchsorted(edges, edge[word] + ALIGNMENT * size * np.array([-1, 1]))
            aligned = open_[start:stop]
            aligned = aligned[(words.middle[aligned] > top) & (words.middle[aligned] < bottom)]
            gaps = white[aligned][np.isfinite(white[aligned])]
            if any(len(gaps) >= n and np.median(gaps) >= wide * space for n, wide in EVIDENCE):
                done[aligned] = True
                gutters.append(
                    _trimmed(Gutter(x, top, bottom), words[aligned], covered, grid, size)
                )
    return _without_narrow_columns(gutters, words, size)


def _white_beside(words: Boxes, covered: Array, grid: Grid) -> tuple[Array, Array]:
    """Return the white to the left and right of each word: infinite up to the page's edge."""
    cells = np.flatnonzero(cv2.dilate(covered, np.ones((3, 1), np.uint8)).view(bool))
    cells = np.concatenate([[-1], cells, [covered.size]])
    row = grid.rows(words.middle)
    first = row * grid.shape[1] + grid.columns(words.left)
    last = row * grid.shape[1] + grid.columns(words.right - 1)
    before = cells[np.searchsorted(cells, first) - 1]
    after = cells[np.searchsorted(cells, last, "right")]
    return (
        np.where(before // grid.shape[1] == row, (first - before) * grid.cell, np.inf),
        np.where(after // grid.shape[1] == row, (after - last) * grid.cell, np.inf),
    )


def _clear_run(blocked: Array, y: float, grid: Grid) -> tuple[float, float]:
    stops = np.concatenate([[-1], np.flatnonzero(blocked), [len(blocked)]])
    below = np.searchsorted(stops, grid.rows(y))
    if stops[below] == grid.rows(y):
        return y, y
    return (stops[below - 1] + 1) * grid.cell, stops[below] * grid.cell


def _trimmed(gutter: Gutter, edge: Boxes, covered: Array, grid: Grid, size: float) -> Gutter:
    """End a gutter where the text on both sides breaks off, beyond its straight edge."""
    rows = np.flatnonzero(covered.any(axis=1)) * grid.cell
    breaks = np.flatnonzero(np.diff(rows) > MAX_BLANK * size / 2)
    above = rows[breaks + 1][rows[breaks + 1] <= edge.middle.min()]
    below = rows[breaks][rows[breaks] >= edge.middle.max()]
    return replace(
        gutter, top=above.max(initial=gutter.top), bottom=below.min(initial=gutter.bottom)
    )


def _without_narrow_columns(gutters: list[Gutter], words: Boxes, size: float) -> list[Gutter]:
    """Drop the gutters beside page numbers and the like, so that their rows are read across."""
    gutters = _distinct(gutters, words)
    while gutters:
        sides = [_columns_beside(gutter, gutters, words) for gutter in gutters]
        # A narrow column joins its narrower neighbour, which evens out the columns.
        ranks = [(min(widths) >= MIN_COLUMN * size, sum(widths)) for widths in sides]
        weakest = ranks.index(min(ranks))
        if ranks[weakest][0]:
            break
        del gutters[weakest]
    return gutters


def _distinct(gutters: list[Gutter], words: Boxes) -> list[Gutter]:
    """Keep the tallest of the gutters that run through the same white."""
    kept: list[Gutter] = []
    for gutter in sorted(gutters, key=lambda gutter: gutter.top - gutter.bottom):
        centres = words.centre[(words.middle > gutter.top) & (words.middle < gutter.bottom)]
        leeway = 0.1 * (gutter.bottom - gutter.top)
        if not any(
            other.top < gutter.top + leeway
            and other.bottom > gutter.bottom - leeway
            and np.count_nonzero((centres > gutter.x) != (centres > other.x)) < 2
            for other in kept
        ):
            kept.append(gutter)
    return kept


def _columns_beside(gutter: Gutter, gutters: list[Gutter], words: Boxes) -> tuple[float, float]:
    """Return the widths of the text between a gutter and the next ones to its left and right."""
    beside = words[(words.middle > gutter.top) & (words.middle < gutter.bottom)]
    reachable = np.ones(len(beside), bool)
    for other in gutters:
        between = (beside.centre > other.x) != (gutter.x > other.x)
        cuts_off = between & (beside.middle > other.top) & (beside.middle < other.bottom)
        # Only a gutter with text between it and this one bounds a column.
        inner = (beside.centre > other.x) != (beside.centre > gutter.x)
        if (
            other is not gutter
            and np.count_nonzero(
                inner & (beside.middle > other.top) & (beside.middle < other.bottom)
            )
            >= 2
        ):
            reachable &= ~cuts_off

    def width(side: Array) -> float:
        if not side.any():
            return 0.0
        return float(np.percentile(beside.right[side], 90) - np.percentile(beside.left[side], 10))

    return width(reachable & (beside.centre < gutter.x)), width(
        reachable & (beside.centre > gutter.x)
    )
