"""Joining and parting lines that are given as geometry, with an x-height of 10."""

import numpy as np

from vaasi_models.pages.maps import CHANNELS
from vaasi_plugins.layout.lines import TextLine, level_boxes
from vaasi_plugins.layout.network import PageMaps
from vaasi_plugins.layout.rows import mend_lines
from vaasi_plugins.layout.tables import with_empty_cells

BLANK = np.full((800, 1000), 255, np.uint8)
MAPS = PageMaps(np.full((CHANNELS, 200, 250), -4.0, np.float32), 1.0, BLANK.shape, BLANK)


def lines(*rows):
    return [
        TextLine(np.array(span, float), np.full(2, 50.0 + 30 * row), np.zeros(2), 10)
        for row, spans in enumerate(rows)
        for span in spans
    ]


def test_a_short_piece_joins_the_line_that_it_all_but_touches():
    assert len(mend_lines(lines([(50, 800), (804, 900)]), 0, MAPS)) == 1
    assert len(mend_lines(lines([(50, 800), (822, 900)]), 0, MAPS)) == 2


def test_cores_that_reach_into_a_gutter_stay_apart():
    assert len(mend_lines(lines([(50, 458), (462, 900)]), 0, MAPS)) == 2


def test_a_row_gets_an_empty_cell_where_no_line_is():
    full = [(50, 150), (300, 400), (600, 700)]
    cells = lines(full, full, full, [full[0], full[2]], [full[0]], [full[0], full[2]])
    rows = [TextLine.joined([e for e in cells if e.y[0] == y], True) for y in range(50, 230, 30)]
    stray = TextLine(np.array(full[1], float), np.full(2, 205.0), np.zeros(2), 10)
    filled = with_empty_cells(rows, level_boxes([*cells, stray], 0), 0)
    assert [len(row.parts) for row in filled] == [3, 3, 3, 3, 1, 2]
