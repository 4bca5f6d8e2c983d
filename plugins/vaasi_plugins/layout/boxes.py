"""Many boxes at once, and coarse grids on which to find their neighbours in linear time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

from vaasi import Box

Array: TypeAlias = NDArray[Any]

CELLS_PER_SIZE = 5
MAX_CELLS = 3_000_000


@dataclass(frozen=True)
class Boxes:
    """Columns of numbers with a row for each mark, word or line."""

    left: Array
    top: Array
    right: Array
    bottom: Array
    middle: Array  # the y of the centre of ink
    size: Array
    ink: Array  # pixels
    count: Array  # marks

    def __len__(self) -> int:
        return len(self.left)

    def __getitem__(self, which: Array) -> "Boxes":
        return Boxes(*(column[which] for column in vars(self).values()))

    @property
    def width(self) -> Array:
        return np.asarray(self.right - self.left)

    @property
    def height(self) -> Array:
        return np.asarray(self.bottom - self.top)

    @property
    def centre(self) -> Array:
        return np.asarray((self.left + self.right) / 2)

    def box(self, which: Array | list[int] | slice = slice(None)) -> Box:
        """Return the box around some rows, or all."""
        low = self.left[which].min(), self.top[which].min()
        return Box(*map(int, (*low, self.right[which].max(), self.bottom[which].max())))

    def merged(self, group: Array) -> "Boxes":
        """Return a row for each group. Groups are numbered from 0, with none empty."""
        order = np.argsort(group, kind="stable")
        starts = np.flatnonzero(np.diff(group[order], prepend=-1))

        def over(reduce: np.ufunc, values: Array) -> Array:
            return np.asarray(reduce.reduceat(values[order], starts))

        ink = over(np.add, self.ink)
        return Boxes(
            over(np.minimum, self.left),
            over(np.minimum, self.top),
            over(np.maximum, self.right),
            over(np.maximum, self.bottom),
            over(np.add, self.middle * self.ink) / ink,
            over(np.add, self.size * self.width) / over(np.add, self.width),
            ink,
            over(np.add, self.count),
        )


def renumbered(labels: Array) -> Array:
    return np.unique(labels, return_inverse=True)[1]


class Grid:
    """The page at a few cells to a letter."""

    def __init__(self, page_shape: tuple[int, ...], size: float) -> None:
        coarse_enough = (page_shape[0] * page_shape[1] / MAX_CELLS) ** 0.5
        self.cell = max(1, round(size / CELLS_PER_SIZE), int(np.ceil(coarse_enough)))
        self.shape = page_shape[0] // self.cell + 1, page_shape[1] // self.cell + 1

    def rows(self, y: Any) -> Array:
        return np.asarray(np.clip(np.floor_divide(y, self.cell), 0, self.shape[0] - 1), np.intp)

    def columns(self, x: Any) -> Array:
        return np.asarray(np.clip(np.floor_divide(x, self.cell), 0, self.shape[1] - 1), np.intp)

    def at(self, canvas: Array, x: Any, y: Any) -> Array:
        return np.asarray(canvas[self.rows(y), self.columns(x)])

    def paint(self, left: Any, top: Any, right: Any, bottom: Any, values: Any = None) -> Array:
        """Fill rectangles with their values, later ones over earlier ones; by default with 1."""
        canvas = np.zeros(self.shape, np.uint8 if values is None else np.int32)
        edges = self.rows(top), self.rows(bottom) + 1, self.columns(left), self.columns(right) + 1
        fills = [1] * len(edges[0]) if values is None else values.tolist()
        for y0, y1, x0, x1, fill in zip(*(edge.tolist() for edge in edges), fills, strict=True):
            canvas[y0:y1, x0:x1] = fill
        return canvas

    def trace(self, outlines: Sequence[Array]) -> Array:
        """Fill the cells that outlines in the page's pixels enclose."""
        canvas = np.zeros(self.shape, np.uint8)
        for outline in outlines:
            cv2.fillPoly(canvas, [outline // self.cell], 1)
        return canvas

    def cover(self, boxes: Boxes) -> Array:
        return self.paint(boxes.left, boxes.top, boxes.right - 1, boxes.bottom - 1)

    def chain(
        self, boxes: Boxes, reach: Array, thickness: Array, walls: Array | None = None
    ) -> Array:
        """Group boxes that touch once each is a bar through its middle, stretched by `reach`.

        Bars end at the cells of `walls`.
        """
        top, bottom = boxes.middle - thickness / 2, boxes.middle + thickness / 2
        bars = self.paint(boxes.left - reach, top, boxes.right + reach - self.cell, bottom)
        if walls is not None:
            bars[walls > 0] = 0
        bars[self.rows(boxes.middle), self.columns(boxes.centre)] = 1
        labels = cv2.connectedComponents(bars, connectivity=4)[1]
        return renumbered(self.at(labels, boxes.centre, boxes.middle))
