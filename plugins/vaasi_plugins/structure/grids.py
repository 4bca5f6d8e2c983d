"""A table's stored grid, from the cells that the network found."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product

from vaasi import Box, Grid, GridCell, Line
from vaasi_plugins.structure.cells import TokenCell
from vaasi_plugins.structure.order import Edges, extent_of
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
    extents = [(cell, extent_of([tokens[each] for each in cell.tokens])) for cell in table.cells]
    left, top, right, bottom = extent_of([tokens[each] for each in table.tokens])
    margin, page = tokens[table.lines[0][0]].size, tokenized.page
    upright = [x for x, start, stop in page.upright_rules.tolist() if start < bottom and stop > top]
    level = [y for y, start, stop in page.level_rules.tolist() if start < right and stop > left]
    xs = _borders([(cell.columns, edges[::2]) for cell, edges in extents], upright, margin)
    ys = _borders([(cell.rows, edges[1::2]) for cell, edges in extents], level, margin)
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


def _borders(
    cells: Sequence[tuple[range, Edges]], rules: Sequence[float], margin: float
) -> list[float]:
    """Return the borders of the rows or columns, given each cell's own and where its text is.

    A border is at a rule, if there is one between the text on its two sides.
    """
    starts, stops = [], []
    for number in range(max(band.stop for band, _ in cells)):
        covering = [(len(band), extent) for band, extent in cells if number in band]
        least = min(covering)[0]
        own = [extent for span, extent in covering if span == least]
        starts.append(min(start for start, _ in own))
        stops.append(max(stop for _, stop in own))
    gaps = zip([min(starts) - 2 * margin, *stops], [*starts, max(stops) + 2 * margin], strict=True)
    return sorted(next((e for e in rules if a < e < b), (a + b) / 2) for a, b in gaps)


def _joined(parts: Mapping[int, Piece], cell: TokenCell) -> tuple[tuple[int, int, int], ...]:
    """Return a cell's pieces from the top down, taking those that meet in a line as one."""
    pieces = sorted(parts[token] for token in cell.tokens)
    joined: list[tuple[int, int, int]] = [(*each,) for each in pieces[:1]]
    for before, piece in pairwise(pieces):
        meets = (before.line, before.stop) == (piece.line, piece.start)
        joined.append((piece.line, joined.pop()[1] if meets else piece.start, piece.stop))
    return tuple(joined)
