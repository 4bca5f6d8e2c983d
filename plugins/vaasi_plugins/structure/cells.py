"""Each table's extent, rows, columns and spans, from the network's logits."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from statistics import median

import numpy as np

from vaasi_models.structure.tokens import Array, Relation, Token
from vaasi_plugins.structure.grouping import Group, averaging, chains, clusters


@dataclass
class TokenCell:
    """A cell's tokens, and the rows and columns that it covers."""

    tokens: Group
    rows: range
    columns: range


def find_tables(tokens: Sequence[Token], relations: Array, is_cell: Array) -> list[Group]:
    """Return the tokens of each table, given the probability that each is in one.

    A table is a rectangle: text within it is either its own, or parts it into two.
    """
    candidates = np.flatnonzero(is_cell > 0.1)
    found = clusters(relations[Relation.SAME_TABLE][np.ix_(candidates, candidates)])
    groups = [
        candidates[each]
        for each in found
        if len(each) > 1 and is_cell[candidates[each]].mean() > 0.5
    ]
    if not groups:
        return []
    left, right, y, size = np.array([(e.left, e.right, e.y, e.size) for e in tokens]).T
    x, is_free = (left + right) / 2, ~np.isin(np.arange(len(tokens)), np.concatenate(groups))
    tables = []
    for own in groups:
        is_inside = is_free & (left[own].min() < x) & (x < right[own].max())
        is_inside &= (y[own].min() - size / 2 < y) & (y < y[own].max() + size / 2)
        is_text = (is_cell < 0.1) & (right - left > 4 * size) & [e.parts == 1 for e in tokens]
        parts_it = is_inside & is_text & (abs(y[:, None] - y[own]).min(axis=1) > 1.5 * size)
        members = np.append(own, np.flatnonzero(is_inside & ~parts_it))
        is_free[members] = False
        part_of = np.sort(y[parts_it]).searchsorted(y[members])
        tables += [members[part_of == part].tolist() for part in sorted(set(part_of.tolist()))]
    return tables


def find_cells(tokens: Sequence[Token], relations: Array, members: Group) -> list[TokenCell]:
    """Return the cells that have text, row by row. No two overlap."""
    same_row = np.minimum(relations[Relation.COVERS_ROW], relations[Relation.COVERS_ROW].T)
    groups = chains(np.minimum(relations[Relation.NEXT], same_row), members)
    mean = averaging(groups, len(tokens))
    covers_row, covers_column = mean @ relations[Relation.COVERS_ROW :] @ mean.T
    ys = [sum(tokens[each].y for each in group) / len(group) for group in groups]
    xs = [(tokens[group[0]].left + tokens[group[0]].right) / 2 for group in groups]
    (row_of, row_reach), (column_of, column_reach) = (
        _bands(covers_row, ys),
        _bands(covers_column, xs),
    )
    cells: dict[tuple[int, int], TokenCell] = {}
    reaches = {}
    for index in sorted(range(len(groups)), key=lambda each: (ys[each], xs[each])):
        row, column = place = row_of[index], column_of[index]
        empty = TokenCell([], range(row, row + 1), range(column, column + 1))
        cells.setdefault(place, empty).tokens += groups[index]
        reaches[place] = row_reach[index], column_reach[index]
    taken = set(cells)
    for place in sorted(cells):
        _spread(cells[place], *reaches[place], taken)
    return sorted(cells.values(), key=lambda cell: (cell.rows.start, cell.columns.start))


def _bands(covers: Array, places: Sequence[float]) -> tuple[list[int], Array]:
    """Return the row or column in which each cell begins, and whether it covers each of them."""
    bands = clusters(np.minimum(covers, covers.T))
    widths = (covers > 0).sum(axis=1)

    def place_of(band: Group) -> float:
        """A band lies where its narrow cells do, and not at the middle of one that spans others."""
        usual = np.sort(widths[band])[len(band) // 2]
        return median(places[cell] for cell in band if widths[cell] <= usual)

    bands.sort(key=place_of)
    reach = covers @ averaging(bands, len(places)).T > 0
    firsts = np.zeros(len(places), int)
    for number, band in enumerate(bands):
        # A label that stands between the two rows that it spans makes no row of its own.
        is_between = len(band) == 1 and number > 0 and reach[band[0], number - 1]
        firsts[band], reach[band, number] = number - is_between, True
    used = np.flatnonzero(np.bincount(firsts))
    return used.searchsorted(firsts).tolist(), reach[:, used]


def _spread(cell: TokenCell, rows: Array, columns: Array, taken: set[tuple[int, int]]) -> None:
    """Extend a cell over the rows and columns that it covers, as far as they are free."""

    def claim(rows: Sequence[int], columns: Sequence[int]) -> bool:
        if is_free := taken.isdisjoint(places := list(product(rows, columns))):
            taken.update(places)
        return is_free

    while (x := cell.columns.stop) < len(columns) and columns[x] and claim(cell.rows, [x]):
        cell.columns = range(cell.columns.start, x + 1)
    while (y := cell.rows.start - 1) >= 0 and rows[y] and claim([y], cell.columns):
        cell.rows = range(y, cell.rows.stop)
    while (y := cell.rows.stop) < len(rows) and rows[y] and claim([y], cell.columns):
        cell.rows = range(cell.rows.start, y + 1)
