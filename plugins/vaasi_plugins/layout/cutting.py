"""Giving every dot, tail and touching letter to its line, and cutting the lines out."""

import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage, InkMask, LineImage
from vaasi_plugins.layout.boxes import Array, Boxes, Grid
from vaasi_plugins.layout.lines import line_segments
from vaasi_plugins.layout.marks import Marks

REACH = 1.15  # line sizes from a line's middle within which a loose mark is its own
LIFT = 0.12  # line sizes; more loose marks stand above a line than hang below it
MIN_SHARED_INK = 0.5  # of an outsize mark must lie on lines, or it is no letters at all


def map_territories(words: Boxes, line_of: Array, grid: Grid) -> Array:
    """Return for each cell the nearest line within reach above or below, or -1."""
    segments, line = line_segments(words, line_of)
    middle, reach = segments.middle - LIFT * segments.size, REACH * segments.size
    territories = np.full(grid.shape, -1, np.int32)
    distances = np.ones(grid.shape, np.float32)
    heights = (np.arange(grid.shape[0], dtype=np.float32)[:, None] + 0.5) * grid.cell
    rows = grid.rows(middle - reach), grid.rows(middle + reach) + 1
    columns = grid.columns(segments.left), grid.columns(segments.right) + 1
    table = (column.tolist() for column in (*rows, *columns, middle, reach, line))
    for top, bottom, left, right, y, limit, owner in zip(*table, strict=True):
        distance, window = abs(heights[top:bottom] - y) / limit, np.s_[top:bottom, left:right]
        nearer = distance < distances[window]
        np.copyto(distances[window], distance, where=nearer)
        territories[window][nearer] = owner
    return territories


class LineCutter:
    def __init__(
        self, marks: Marks, line_of_mark: Array, outsize: Array, territories: Array, grid: Grid
    ) -> None:
        """`line_of_mark` is -1 for the marks that are not yet in a line."""
        self._marks = marks
        boxes = marks.boxes
        nearest = grid.at(territories, boxes.centre, boxes.middle)
        self._line_of_mark = np.where((line_of_mark >= 0) | outsize, line_of_mark, nearest)
        self._order = np.argsort(self._line_of_mark)
        self._sorted_lines = self._line_of_mark[self._order]
        self._shares: dict[int, list[tuple[Array, Array]]] = {}
        for mark in np.flatnonzero(outsize).tolist():
            self._share_out(mark, territories, grid)

    def _share_out(self, mark: int, territories: Array, grid: Grid) -> None:
        """Divide a mark that joins several lines, pixel by pixel."""
        box = self._marks.boxes.box([mark])
        y, x = np.nonzero(self._marks.mask(mark))
        y, x = y + box.top, x + box.left
        owners = grid.at(territories, x, y)
        if np.mean(owners >= 0) >= MIN_SHARED_INK:
            for line in np.unique(owners[owners >= 0]).tolist():
                self._shares.setdefault(line, []).append((y[owners == line], x[owners == line]))

    def cut(self, line: int, grey: GreyImage, ink: InkMask) -> LineImage:
        start, stop = np.searchsorted(self._sorted_lines, [line, line + 1])
        members, shares = self._order[start:stop], self._shares.get(line, [])
        extents = [Box(x.min(), y.min(), x.max() + 1, y.max() + 1) for y, x in shares]
        box = Box(*map(int, Box.around([self._marks.boxes.box(members), *extents])))
        is_member = np.zeros(len(self._marks.boxes) + 1, np.uint8)
        is_member[members + 1] = 1
        own = is_member.take(self._marks.labels[box.top : box.bottom, box.left : box.right])
        for y, x in shares:
            own[y - box.top, x - box.left] = 1
        own &= ink[box.top : box.bottom, box.left : box.right]  # marks may have been mended
        return LineImage.cut(grey, ink, box, own)
