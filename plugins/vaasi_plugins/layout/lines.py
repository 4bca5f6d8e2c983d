"""Text lines as centre curves, and how they lie to one another."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from vaasi_plugins.layout.network import Array

MAX_MARK = 2.0  # sizes


@dataclass(eq=False)
class TextLine:
    """A line of print, or a row of table cells, in pixels of the page."""

    x: Array  # rising, from the left end to the right
    y: Array  # the middle of the x-height at each x
    light: Array  # at each x, the probability that the print is lighter than its ground
    size: float  # the x-height
    facing: float = 0.0  # the probability that it is of the facing page
    score: float = 1.0  # how sure the network is that this is a line
    cells: Sequence["TextLine"] = field(default=())  # of a row, from left to right

    @cached_property
    def left(self) -> float:
        return float(self.x[0])

    @cached_property
    def right(self) -> float:
        return float(self.x[-1])

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """The mean of its points."""
        return float(self.x.sum()) / len(self.x), float(self.y.sum()) / len(self.y)

    @property
    def start(self) -> tuple[float, float]:
        """Its first point, which stays the same when other lines are joined to its end."""
        return self.left, float(self.y[0])

    @property
    def length(self) -> float:
        return self.right - self.left

    @property
    def parts(self) -> Sequence["TextLine"]:
        """The stretches that hold print: a row's cells, or else the line itself."""
        return self.cells or (self,)

    def y_at(self, x: Array | float) -> Array:
        return np.asarray(np.interp(x, self.x, self.y))

    def scaled(self, scale: float) -> "TextLine":
        """Return the line as it lies on the page at another size."""
        cells = [cell.scaled(scale) for cell in self.cells]
        x, y, size = self.x * scale, self.y * scale, self.size * scale
        return TextLine(x, y, self.light, size, self.facing, self.score, cells)

    def without(self, left: float, right: float) -> list["TextLine"]:
        """Return the two lines that are left when a stretch is taken out."""
        stretches = np.append(self.x[self.x < left], left), np.append(right, self.x[self.x > right])
        return [
            replace(self, x=x, y=self.y_at(x), light=np.interp(x, self.x, self.light))
            for x in stretches
        ]

    @classmethod
    def joined(cls, lines: Sequence["TextLine"], as_cells: bool) -> "TextLine":
        """Join lines that follow one another from left to right."""
        if len(lines) == 1:
            return lines[0]
        x, light = (
            np.concatenate(each) for each in zip(*((e.x, e.light) for e in lines), strict=True)
        )
        y = np.concatenate([_middle_among(line, lines) for line in lines])
        facts = [(line.size, line.facing, line.score) for line in lines]
        size, facing, score = np.average(facts, 0, [line.length for line in lines]).tolist()
        cells = [part for line in lines for part in line.parts] if as_cells else ()
        return cls(np.maximum.accumulate(x), y, light, size, facing, score, cells)


def _middle_among(part: TextLine, parts: Sequence[TextLine]) -> Array:
    """Return a part's y. A lone mark, such as a quote, takes that of the words beside it."""
    if part.length < MAX_MARK * part.size:
        for other in parts:
            gap = max(other.left - part.right, part.left - other.right)
            if other.length > 2 * MAX_MARK * other.size and gap < MAX_MARK * other.size:
                return other.y_at(part.x)
    return part.y


def weighted_quantile(values: Sequence[float], weights: Sequence[float], share: float) -> float:
    order = np.argsort(values)
    totals = np.cumsum(np.take(weights, order))
    return float(values[order[np.searchsorted(totals, share * totals[-1])]])


def usual_size(lines: Sequence[TextLine], share: float = 0.5) -> float:
    """Return the x-height that a share of the lines, by length, do not exceed."""
    sizes = [line.size for line in lines]
    return weighted_quantile(sizes, [line.length for line in lines], share)


def usual_slope(lines: Sequence[TextLine]) -> float:
    slopes = [float(line.y[-1] - line.y[0]) / line.length for line in lines]
    return weighted_quantile(slopes, [line.length**2 for line in lines], 0.5)


def level_boxes(lines: Sequence[TextLine], slope: float) -> Array:
    """Return left, top, right and bottom of each x-height band, with the page's slope undone."""
    facts = [(e.left, e.right, *e.centroid, e.size / 2) for e in lines]
    left, right, x, y, half = np.array(facts).T
    shift, middle = slope * y, y - slope * x
    return np.column_stack([left + shift, middle - half, right + shift, middle + half])


class Neighbours:
    """The nearest line above and below each line, in narrow columns across the page."""

    def __init__(self, lines: Sequence[TextLine], across_gaps: bool = True) -> None:
        """A row counts as a neighbour in the gaps between its cells too, if `across_gaps`."""
        step = usual_size(lines)

        def columns_of(line: TextLine) -> Array:
            parts = [line] if across_gaps else line.parts
            return np.concatenate(
                [np.arange(int(p.left / step), int(p.right / step) + 1) for p in parts]
            )

        spans = [columns_of(line) for line in lines]
        self._starts = np.cumsum([0, *map(len, spans)])
        column = np.concatenate(spans)
        self._x = (column + 0.5) * step
        self._borders = (self._x[:-1] + self._x[1:]) / 2
        y = np.concatenate([e.y_at((s + 0.5) * step) for e, s in zip(lines, spans, strict=True)])
        self._owner = np.repeat(np.arange(len(lines)), np.diff(self._starts))
        order = np.lexsort((y, column))
        follows = (np.diff(column[order]) == 0) & (np.diff(self._owner[order]) != 0)
        self._upper, self._lower = order[:-1][follows], order[1:][follows]
        self._pitch = y[self._lower] - y[self._upper]
        self._sizes = np.array([line.size for line in lines])
        self._ends = np.array([(line.left, line.right) for line in lines]).T

    def pairs(self) -> list[tuple[int, int, float]]:
        """Return each line with each that is next below it somewhere, and their distance."""
        count = len(self._sizes)
        keys = self._owner[self._upper] * count + self._owner[self._lower]
        unique, inverse = np.unique(keys, return_inverse=True)
        pitches = np.bincount(inverse, self._pitch) / np.bincount(inverse)
        upper, lower = np.divmod(unique, count)
        # Across a narrow gutter, two lines may share a column of the grid and yet not overlap.
        left, right = self._ends
        overlap = np.minimum(right[upper], right[lower]) > np.maximum(left[upper], left[lower])
        return list(zip(*(each[overlap].tolist() for each in (upper, lower, pitches)), strict=True))

    @cached_property
    def _around(self) -> Array:
        around = np.zeros((4, len(self._x)))
        around[[0, 2]] = 1e9
        around[0, self._lower], around[2, self._upper] = self._pitch, self._pitch
        around[1, self._lower] = self._sizes[self._owner[self._upper]]
        around[3, self._upper] = self._sizes[self._owner[self._lower]]
        return around

    def around(self, line: int, x: Array) -> Array:
        """Return, at points along a line: the distance and size above, then those below."""
        start, stop = self._starts[line : line + 2]
        nearest = self._borders[start : stop - 1].searchsorted(x)
        return np.asarray(self._around.take(start + nearest, axis=1))


@lru_cache(maxsize=1)  # several steps ask, and on most pages the lines have not changed
def vertical_pairs(*lines: TextLine) -> Sequence[tuple[int, int, float]]:
    """Return each line with each that is next below it, by their places, and their distance."""
    return Neighbours(lines).pairs()
