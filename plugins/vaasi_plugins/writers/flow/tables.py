"""A table for flowed formats: each cell on one line, and the widths of its columns."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from vaasi import Cell, Table
from vaasi_plugins.writers.flow.elements import FlowedCell, FlowedTable
from vaasi_plugins.writers.flow.joining import Joiner
from vaasi_plugins.writers.flow.lines import level_line
from vaasi_plugins.writers.upright import Upright


def flow_table(table: Table, upright: Upright, joiner: Joiner) -> FlowedTable:
    cells = [
        FlowedCell(
            cell.row,
            cell.column,
            cell.row_span,
            cell.column_span,
            joiner.join([level_line(line, upright, {}) for line in cell.lines]),
            min((word.confidence for line in cell.lines for word in line.words), default=1),
        )
        for cell in table.cells
    ]
    widths = _widths(table.cells, upright)
    shares = [width / sum(widths) for width in widths]
    return FlowedTable(cells, table.header_rows, shares, sum(widths) / upright.width)


def _widths(cells: Sequence[Cell], upright: Upright) -> list[float]:
    """A border is midway between the cells that end at it and those that begin there."""
    count = max(cell.column + cell.column_span for cell in cells)
    ends: list[list[float]] = [[] for _ in range(count + 1)]
    starts: list[list[float]] = [[] for _ in range(count + 1)]
    for cell in cells:
        left, right = upright.sides(cell.box)
        starts[cell.column].append(left)
        ends[cell.column + cell.column_span].append(right)
    borders: list[float] = []
    for before, after in zip(ends, starts, strict=True):
        sides = [pick(each) for pick, each in ((max, before), (min, after)) if each]
        borders.append(median(sides) if sides else borders[-1])
    return [max(1, right - left) for left, right in pairwise(borders)]
