"""Gutters: tall white channels with a straight edge of text beside them."""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median

import cv2
import numpy as np

from vaasi_plugins.layout.boxes import Array, Boxes, Grid

MIN_GUTTER = 0.85  # sizes of clear white
ALIGNMENT = 0.45  # sizes by which the lines of a straight edge may differ
PINCH = 0.6  # of a gutter's usual width
NUMBERED_SHARE = 0.7  # of the rows of a table of contents have a page number
MIN_HEIGHT = 5.0  # sizes; about three lines
MAX_GUTTERS = 200  # more than any newspaper has: a table, or no text at all
NEIGHBOURS = 8  # the nearest gutters, which are those that can bound a column
MIN_COLUMN = 6.0  # sizes; anything narrower is a list's numbers or a table's cells
# (lines, width in word spaces): the wider a channel, the fewer lines it takes to believe in it.
EVIDENCE = ((10, 1.0), (5, 1.6), (3, 4.0))


@dataclass(frozen=True)
class Gutter:
    x: float
    top: float
    bottom: float


def find_gutters(words: Boxes, dashes: Boxes, grid: Grid, size: float) -> list[Gutter]:
    covered = grid.cover(words)
    white_left, white_right = _white_beside(words, covered, grid)
    spaces = white_left[np.isfinite(white_left)]
    space = float(np.clip(np.median(spaces), 0.5 * size, 1.5 * size)) if len(spaces) else size
    width = max(1, round(0.7 * MIN_GUTTER * size / grid.cell))
    blocked = cv2.dilate(np.maximum(covered, grid.cover(dashes)), np.ones((1, width), np.uint8))

    gutters: list[Gutter] = []
    for edge, white, side in ((words.left, white_left, -1), (words.right, white_right, 1)):
        open_ = np.flatnonzero(white >= MIN_GUTTER * size)
        open_ = open_[np.argsort(edge[open_])]
        edges, done = edge[open_], np.zeros(len(words), bool)
        x = edge + side * (0.5 * MIN_GUTTER * size + grid.cell)
        tops, bottoms = _clear_runs(blocked, x, words.middle, grid)
        may_be_gutter = np.isfinite(white) & (bottoms - tops > MIN_HEIGHT * size)
        for word in open_[may_be_gutter[open_]].tolist():
            if done[word]:
                continue
            top, bottom = tops[word], bottoms[word]
            start, stop = np.searchsorted(edges, edge[word] + ALIGNMENT * size * np.array([-1, 1]))
            aligned = open_[start:stop]
            aligned = aligned[(words.middle[aligned] > top) & (words.middle[aligned] < bottom)]
            gaps = white[aligned][np.isfinite(white[aligned])]
            if any(
                len(gaps) >= n and median(gaps.tolist()) >= wide * space for n, wide in EVIDENCE
            ):
                done[aligned] = True
                narrowest = PINCH * np.percentile(gaps, 20)
                gutters.append(
                    _trimmed(Gutter(x[word], top, bottom), words, white_right, narrowest)
                )
    gutters = _distinct(gutters, words)
    return _without_narrow_columns(gutters, words, size) if len(gutters) <= MAX_GUTTERS else []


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


def _clear_runs(blocked: Array, x: Array, y: Array, grid: Grid) -> tuple[Array, Array]:
    """Return how far up and down the white reaches from some points."""
    walled = np.pad(blocked.T, ((0, 0), (1, 1)), constant_values=1)
    stops, height = np.flatnonzero(walled.view(bool)), walled.shape[1]
    places = grid.columns(x) * height + grid.rows(y) + 1
    below = stops[np.searchsorted(stops, places)]
    above = stops[np.searchsorted(stops, places, "right") - 1]
    return above % height * grid.cell, (below % height - 1) * grid.cell


def _trimmed(gutter: Gutter, words: Boxes, white_right: Array, narrowest: float) -> Gutter:
    """Cut off the ends where a gutter has run on into a mere word space."""
    flanks = (words.right <= gutter.x) & (words.right + white_right >= gutter.x)
    flanks &= (words.middle > gutter.top) & (words.middle < gutter.bottom)
    wide = words.middle[flanks & (white_right >= narrowest)]
    if not len(wide):
        return gutter
    pinched = words[flanks & (white_right < narrowest)]
    top = pinched.bottom[pinched.middle < wide.min()].max(initial=int(gutter.top))
    bottom = pinched.top[pinched.middle > wide.max()].min(initial=int(gutter.bottom))
    return Gutter(gutter.x, top, bottom)


def _without_narrow_columns(gutters: list[Gutter], words: Boxes, size: float) -> list[Gutter]:
    """Drop the gutters beside page numbers and the like, so that their rows are read across."""
    before_numbers = []
    neighbours = {gutter: _neighbours(gutter, gutters) for gutter in gutters}
    sides = {gutter: _columns_beside(gutter, near, words) for gutter, near in neighbours.items()}
    while narrow := [gutter for gutter, widths in sides.items() if min(widths) < MIN_COLUMN * size]:
        # A narrow column joins its narrower neighbour, which evens out the columns.
        dropped = min(narrow, key=lambda gutter: sum(sides[gutter]))
        left, right = sides.pop(dropped)
        if right < left:
            before_numbers.append(dropped)
        for gutter in [gutter for gutter in sides if dropped in neighbours[gutter]]:
            neighbours[gutter] = _neighbours(gutter, sides)
            sides[gutter] = _columns_beside(gutter, neighbours[gutter], words)
    return [gutter for gutter in sides if not _is_in_table(gutter, before_numbers, words, size)]


def _neighbours(gutter: Gutter, gutters: Iterable[Gutter]) -> list[Gutter]:
    alongside = (each for each in gutters if each.top < gutter.bottom and each.bottom > gutter.top)
    return sorted(
        set(alongside) - {gutter}, key=lambda each: (abs(each.x - gutter.x), each.x, each.top)
    )[:NEIGHBOURS]


def _is_in_table(gutter: Gutter, before_numbers: list[Gutter], words: Boxes, size: float) -> bool:
    """Tell whether most rows end in a number that the column on the left has no match for."""
    alongside = [
        each.x for each in before_numbers if each.top < gutter.bottom and each.bottom > gutter.top
    ]
    if not alongside or min(alongside) < gutter.x:
        return False
    beside = words[(words.middle > gutter.top) & (words.middle < gutter.bottom)]

    def rows(side: Array) -> int:
        return int(
            np.count_nonzero(np.diff(np.sort(beside.middle[side]), prepend=-size) > size / 2)
        )

    return rows(beside.centre > max(alongside)) >= NUMBERED_SHARE * rows(beside.centre < gutter.x)


def _distinct(gutters: list[Gutter], words: Boxes) -> list[Gutter]:
    """Keep the tallest of the gutters that run through the same white."""
    kept: list[Gutter] = []
    for gutter in sorted(gutters, key=lambda gutter: gutter.top - gutter.bottom):
        if len(kept) > MAX_GUTTERS:
            break
        centres = np.sort(
            words.centre[(words.middle > gutter.top) & (words.middle < gutter.bottom)]
        )
        leeway = 0.1 * (gutter.bottom - gutter.top)
        if not any(
            other.top < gutter.top + leeway
            and other.bottom > gutter.bottom - leeway
            and np.ptp(np.searchsorted(centres, [gutter.x, other.x])) < 2
            for other in kept
        ):
            kept.append(gutter)
    return kept


def _columns_beside(gutter: Gutter, gutters: list[Gutter], words: Boxes) -> tuple[float, float]:
    """Return the widths of the text between a gutter and the next ones to its left and right."""
    beside = words[(words.middle > gutter.top) & (words.middle < gutter.bottom)]
    reachable = np.ones(len(beside), bool)
    centres = beside.centre
    for other in gutters:
        level = (beside.middle > other.top) & (beside.middle < other.bottom)
        # Only a gutter with text between it and this one bounds a column.
        if np.count_nonzero(level & ((centres > other.x) != (centres > gutter.x))) >= 2:
            reachable &= ~(level & ((centres > other.x) != (gutter.x > other.x)))

    def width(side: Array) -> float:
        if not side.any():
            return 0.0
        return float(np.percentile(beside.right[side], 90) - np.percentile(beside.left[side], 10))

    return width(reachable & (beside.centre < gutter.x)), width(
        reachable & (beside.centre > gutter.x)
    )
