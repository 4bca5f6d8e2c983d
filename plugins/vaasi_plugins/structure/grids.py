"""A table's stored grid, from the cells that the network found."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product

from vaasi import Box, Grid, GridCell, Line
from vaasi_models.structure.tokens import Token
from vaasi_plugins.structure.cells import TokenCell
from vaasi_plugins.structure.passages import Passage
from vaasi_plugins.structure.tokenizing import Piece, Tokenized


def grid_of(table: Passage, tokenized: Tokenized, lines: Sequence[Line]) -> Grid:
    """`lines` are the table's own, each made of the tokens of one of `table.lines`."""
    tokens, parts = tokenized.page.tokens, {}
    for number, line in enumerate(table.lines):
        reached = 0
        for token in line:
            _, start, stop = tokenized.pieces[token]
            parts[token] = Piece(number, reached, reached := reached + stop - start)
    xs = _borders([(cell.columns, _extent(tokens, cell)[::2]) for cell in table.cells])
    ys = _borders([(cell.rows, _extent(tokens, cell)[1::2]) for cell in table.cells])
    taken = {place for cell in table.cells for place in product(cell.rows, cell.columns)}
    free = sorted(set(product(range(len(ys) - 1), range(len(xs) - 1))) - taken)
    cells = []
    for cell in [*table.cells, *(TokenCell([], range(y, y + 1), range(x, x + 1)) for y, x in free)]:
        rows, columns, own = cell.rows, cell.columns, _joined(parts, cell)
        edges = xs[columns.start], ys[rows.start], xs[columns.stop], ys[rows.stop]
        boxes = [word.box for line, start, stop in own for word in lines[line].words[start:stop]]
        box = Box.around([tokenized.levelling.box_in_input(*edges), *boxes])
        cells.append(GridCell(rows.start, columns.start, len(rows), len(columns), box, own))
    return Grid(tuple(sorted(cells, key=lambda e: (e.row, e.column))), table.header_rows)


def _extent(tokens: Sequence[Token], cell: TokenCell) -> tuple[float, ...]:
    boxes = (
        (e.left, e.y - 1.5 * e.size, e.right, e.y + e.size / 2)
        for e in map(tokens.__getitem__, cell.tokens)
    )
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _borders(cells: Sequence[tuple[range, tuple[float, ...]]]) -> list[float]:
    """Return the borders of the rows or columns, given each cell's own and where its text is."""
    starts, stops = [], []
    for number in range(max(band.stop for band, _ in cells)):
        covering = [(len(band), extent) for band, extent in cells if number in band]
        least = min(covering)[0]
        own = [extent for span, extent in covering if span == least]
        starts.append(min(start for start, _ in own))
        stops.append(max(stop for _, stop in own))
    between = ((stop + start) / 2 for stop, start in zip(stops, starts[1:], strict=False))
    return sorted([min(starts), *between, max(stops)])


def _joined(parts: Mapping[int, Piece], cell: TokenCell) -> tuple[tuple[int, int, int], ...]:
    """Return a cell's pieces from the top down, taking those that meet in a line as one."""
    pieces = sorted(parts[token] for token in cell.tokens)
    joined: list[tuple[int, int, int]] = [(*each,) for each in pieces[:1]]
    for before, piece in pairwise(pieces):
        meets = (before.line, before.stop) == (piece.line, piece.start)
        joined.append((piece.line, joined.pop()[1] if meets else piece.start, piece.stop))
    return tuple(joined)
