"""Boxes on a page that may be turned or skewed, and the rectangle along a line's baseline."""

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

from vaasi.page import Box, Line, Page

LEVEL = 0.6  # of the taller line's height, by which the middles of two in one row may differ


def turned(box: Box, quarters: int) -> Box:
    """Turn a box clockwise about the origin."""
    for _ in range(quarters % 4):
        box = Box(-box.bottom, box.left, -box.top, box.right)
    return box


def quarters_of(page: Page) -> int:
    """Return the quarter turns clockwise that set a page upright."""
    return round(page.rotation / 90) % 4


def upright(box: Box, page: Page) -> Box:
    return turned(box, quarters_of(page))


def centre(box: Box) -> complex:
    return complex(box.left + box.right, box.top + box.bottom) / 2


def has_centre_in(box: Box, region: Box) -> bool:
    point = centre(box)
    return region.left <= point.real < region.right and region.top <= point.imag < region.bottom


def overlap(a: Box, b: Box) -> float:
    """Return the share of the larger box that the two have in common."""
    width = max(0, min(a.right, b.right) - max(a.left, b.left))
    height = max(0, min(a.bottom, b.bottom) - max(a.top, b.top))
    return width * height / max(a.width * a.height, b.width * b.height, 1)


def gap(point: complex, box: Box) -> float:
    """Return how far outside a box a point lies."""
    x, y = point.real, point.imag
    return max(0, box.left - x, x - box.right) + max(0, box.top - y, y - box.bottom)


def distance(a: Box, b: Box) -> float:
    """Of two upright boxes. A step across counts for more than one down, as over a gutter."""
    across = max(0, a.left - b.right, b.left - a.right)
    down = max(0, a.top - b.bottom, b.top - a.bottom)
    return 3 * across + down + abs(centre(a).imag - centre(b).imag) / 100


def comes_after(a: Box, b: Box) -> bool:
    """Tell whether one upright box is below another, or beside it to the right."""
    step = centre(a) - centre(b)
    is_level = abs(step.imag) < max(a.height, b.height) / 2
    is_beside = is_level and abs(step.real) > max(a.width, b.width) / 2
    return step.real > 0 if is_beside else step.imag > 0


def direction_of(line: Line | None, page: Page) -> complex:
    """Return the way that a line runs, as a complex number of length 1."""
    along = complex(*line.baseline[1]) - complex(*line.baseline[0]) if line else 0
    return along / abs(along) if along else cmath.rect(1, -math.radians(page.rotation))


class LineFrame(NamedTuple):
    """The rectangle round a line, in coordinates that run along it and across it."""

    direction: complex
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, boxes: Iterable[Box], direction: complex) -> "LineFrame":
        corners = [complex(x, y) / direction for b in boxes for x in b[::2] for y in b[1::2]]
        xs, ys = [each.real for each in corners], [each.imag for each in corners]
        return cls(direction, min(xs), min(ys), max(xs), max(ys))

    @property
    def length(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def quarters(self) -> int:
        """The quarter turns clockwise that set the line upright."""
        return round(-cmath.phase(self.direction) / (math.pi / 2)) % 4

    def lengthened(self, heights: float) -> "LineFrame":
        reach = heights * self.height
        return self._replace(left=self.left - reach, right=self.right + reach)

    def along(self, box: Box) -> float:
        """Return how far along the line a box's centre is."""
        return (centre(box) / self.direction).real

    def holds(self, box: Box) -> bool:
        """Tell whether a box's centre is in the frame."""
        point = centre(box) / self.direction
        return self.left <= point.real <= self.right and self.top <= point.imag <= self.bottom

    def is_parallel(self, other: "LineFrame") -> bool:
        return self.quarters % 2 == other.quarters % 2

    def is_level(self, other: "LineFrame") -> bool:
        """Tell whether another line stands in the same row."""
        longer, shorter = (self, other) if self.length >= other.length else (other, self)
        middle = complex(shorter.left + shorter.right, shorter.top + shorter.bottom) / 2
        across = (middle * shorter.direction / longer.direction).imag
        offset = abs(across - (longer.top + longer.bottom) / 2)
        return self.quarters == other.quarters and offset < LEVEL * max(self.height, other.height)
