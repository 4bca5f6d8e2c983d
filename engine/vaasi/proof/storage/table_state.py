"""A table under proofreading: its cells, and the parts of its lines' text that they hold."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from vaasi.page import Box

Axis = Literal["rows", "columns"]
ACROSS: dict[Axis, Axis] = {"rows": "columns", "columns": "rows"}


@dataclass(eq=False)
class ProofCell:
    """The rows and columns that a cell spans, and its box with the page turned upright."""

    rows: range
    columns: range
    box: Box

    @classmethod
    def at(cls, row: int, column: int, row_span: int, column_span: int, box: Box) -> "ProofCell":
        return cls(range(row, row + row_span), range(column, column + column_span), box)

    @property
    def place(self) -> tuple[int, int, int, int]:
        """Its first row and column, and how many of each it spans."""
        return self.rows.start, self.columns.start, len(self.rows), len(self.columns)

    def span(self, axis: Axis) -> range:
        return self.rows if axis == "rows" else self.columns

    def edges(self, axis: Axis) -> tuple[int, int]:
        left, top, right, bottom = self.box
        return (top, bottom) if axis == "rows" else (left, right)

    def overlaps(self, other: "ProofCell") -> bool:
        return all(set(self.span(axis)) & set(other.span(axis)) for axis in ACROSS)


class Part(NamedTuple):
    """The words of one line that stand in one cell. With none, it is a place to type in."""

    cell: ProofCell
    text: str


@dataclass(eq=False)
class ProofTable:
    """Cells that cover each row and column exactly once."""

    cells: list[ProofCell] = field(default_factory=list)
    header_rows: int = 0

    def count(self, axis: Axis) -> int:
        return max((cell.span(axis).stop for cell in self.cells), default=0)

    def edges(self, axis: Axis, index: int) -> tuple[int, int]:
        """Return where a row or column begins and ends, by the least of the cells in it."""
        crossing = (cell for cell in self.cells if index in cell.span(axis))
        cell = min(crossing, key=lambda cell: len(cell.span(axis)))
        (start, stop), span = cell.edges(axis), cell.span(axis)
        step = (stop - start) / len(span)
        start += round(step * span.index(index))
        return start, start + max(1, round(step))

    def insert(self, axis: Axis, index: int, edges: tuple[int, int]) -> list[ProofCell]:
        """Add a row or column before `index`, and return its cells. A cell across it grows."""
        other = ACROSS[axis]
        free = {n: self.edges(other, n) for n in range(self.count(other))}
        for cell in self.cells:
            start, stop = cell.span(axis).start, cell.span(axis).stop
            setattr(cell, axis, range(start + (start >= index), stop + (stop > index)))
            if start < index < stop:
                free = {n: each for n, each in free.items() if n not in cell.span(other)}
        if axis == "rows":
            self.header_rows += index < self.header_rows
            added = [_single_cell(index, n, edges, across) for n, across in free.items()]
        else:
            added = [_single_cell(n, index, across, edges) for n, across in free.items()]
        self._set(self.cells + added)
        return added

    def delete(self, axis: Axis, index: int) -> None:
        """Take a row or column out. A cell that spans it shrinks."""
        for cell in self.cells:
            start, stop = cell.span(axis).start, cell.span(axis).stop
            setattr(cell, axis, range(start - (start > index), stop - (stop > index)))
        self.header_rows -= axis == "rows" and index < self.header_rows
        self._set(cell for cell in self.cells if cell.span(axis))

    def merge(self, cells: list[ProofCell]) -> ProofCell:
        """Put one cell in place of the least rectangle of whole cells that holds these."""
        while True:
            merged = ProofCell(
                _range_around(cell.rows for cell in cells),
                _range_around(cell.columns for cell in cells),
                Box.around(cell.box for cell in cells),
            )
            covered = list(filter(merged.overlaps, self.cells))
            if len(covered) == len(cells):
                self._set([merged, *(cell for cell in self.cells if cell not in covered)])
                return merged
            cells = covered

    def split(self, cell: ProofCell) -> list[ProofCell]:
        """Put a cell for each of its rows and columns in a cell's place, and return those."""
        singles = [
            _single_cell(row, column, self.edges("rows", row), self.edges("columns", column))
            for row in cell.rows
            for column in cell.columns
        ]
        self._set([*singles, *(other for other in self.cells if other is not cell)])
        return singles

    def _set(self, cells: Iterable[ProofCell]) -> None:
        self.cells = sorted(cells, key=lambda cell: (cell.rows.start, cell.columns.start))


def _single_cell(row: int, column: int, ys: tuple[int, int], xs: tuple[int, int]) -> ProofCell:
    return ProofCell.at(row, column, 1, 1, Box(xs[0], ys[0], xs[1], ys[1]))


def _range_around(ranges: Iterable[range]) -> range:
    starts, stops = zip(*((each.start, each.stop) for each in ranges), strict=True)
    return range(min(starts), max(stops))
