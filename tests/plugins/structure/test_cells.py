"""Tables from logits that are made by hand."""

import numpy as np

from vaasi_models.structure.tokens import Relation, Token
from vaasi_plugins.structure.cells import find_cells, find_tables


def token(row, column, columns=1):
    return Token(100 * column, 100 * (column + columns) - 20, 30 * row, 30 * row, 10)


def relations_of(places):
    """Each place is a first and last row, and a first and last column."""
    top, bottom, first, last = np.array(places).T
    relations = np.full((len(Relation), len(places), len(places)), -5.0)
    relations[Relation.SAME_TABLE] = 5
    relations[Relation.COVERS_ROW][(top[:, None] <= top) & (top <= bottom[:, None])] = 5
    relations[Relation.COVERS_COLUMN][(first[:, None] <= first) & (first <= last[:, None])] = 5
    return relations


def test_cells_span_the_rows_and_columns_that_they_cover():
    places = [(0, 0, 1, 2), (1, 2, 0, 0), (1, 1, 1, 1), (1, 1, 2, 2), (2, 2, 1, 1), (2, 2, 2, 2)]
    tokens = [token((a + b) / 2, c, d - c + 1) for a, b, c, d in places]
    cells = find_cells(tokens, relations_of(places), list(range(6)))
    found = [(e.rows[0], e.rows[-1], e.columns[0], e.columns[-1]) for e in cells]
    assert found == places


def test_a_span_stops_at_a_cell_that_has_text():
    places = [(0, 1, 0, 0), (0, 0, 1, 1), (1, 1, 0, 0), (1, 1, 1, 1)]
    tokens = [token(a, c) for a, _, c, _ in places]
    cells = find_cells(tokens, relations_of(places), list(range(4)))
    assert [len(cell.rows) for cell in cells] == [1] * 4


def test_text_within_a_table_is_its_own_or_parts_it():
    tokens = [token(row, column) for row in (0, 1, 3, 4) for column in (0, 1)] + [token(2, 0, 2)]
    relations = relations_of([(0, 0, 0, 0)] * 9)
    is_cell = np.array([1, 1, 0, 1, 1, 1, 1, 1, 0])
    assert list(map(sorted, find_tables(tokens, relations, is_cell))) == [
        [0, 1, 2, 3],
        [4, 5, 6, 7],
    ]
