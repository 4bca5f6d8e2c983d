"""The steps from a table's lines to its cells."""

from collections.abc import Sequence
from itertools import pairwise, product

from vaasi.geometry import Box, Segment
from vaasi.grid.columns import Columns, Entry
from vaasi.grid.grid import Grid, GridCell
from vaasi.grid.header import count_header_lines, header_cells
from vaasi.grid.level import LevelTable, PrintedLine
from vaasi.grid.rows import join_lines


def find_grid(lines: Sequence[PrintedLine], rules: Sequence[Segment]) -> Grid:
    """Put every word of one or more lines in exactly one cell."""
    table = LevelTable(lines, rules)
    columns = Columns(table)
    entries = [columns.entries(line) for line in range(len(lines))]
    header_lines = count_header_lines(table, entries)
    cells = header_cells(table, columns, entries[:header_lines])
    header_rows = max((cell.bottom + 1 for cell in cells), default=0)
    for number, row in enumerate(join_lines(table, columns, entries[header_lines:]), header_rows):
        for cell in row:
            cell.top = cell.bottom = number
        cells += row
    xs, ys = columns.edges, _row_edges(table, cells)
    taken = {(y, x) for c in cells for y in range(c.top, c.bottom + 1) for x in c.columns}
    places = product(range(len(ys) - 1), range(len(xs) - 1))
    cells += [Entry([], x, x, y, y) for y, x in places if (y, x) not in taken]
    stored = []
    for cell in sorted(cells, key=lambda cell: (cell.top, cell.first)):
        parts = tuple((phrase.line, phrase.start, phrase.stop) for phrase in cell.phrases)
        words = (word for line, start, stop in parts for word in lines[line].words[start:stop])
        edges = table.in_input(xs[cell.first], ys[cell.top], xs[cell.last + 1], ys[cell.bottom + 1])
        box = Box.around([edges, *(word.box for word in words)])
        spans = cell.bottom - cell.top + 1, cell.last - cell.first + 1
        stored.append(GridCell(cell.top, cell.first, *spans, box, parts))
    return Grid(tuple(stored), header_rows)


def _row_edges(table: LevelTable, cells: Sequence[Entry]) -> list[float]:
    count = max(cell.bottom for cell in cells) + 1
    middles: list[list[float]] = [[] for _ in range(count)]
    for cell in cells:
        middles[cell.top].append(table.middles[cell.phrases[0].line])
        middles[cell.bottom].append(table.middles[cell.phrases[-1].line])
    between = ((max(upper) + min(lower)) / 2 for upper, lower in pairwise(middles))
    return sorted([min(table.middles) - table.height, *between, max(table.middles) + table.height])
