"""Joining and parting lines that are given as geometry, with an x-height of 10."""

import numpy as np

from vaasi_models.pages.maps import CHANNELS
from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.layout.network import PageMaps
from vaasi_plugins.layout.rows import mend_lines

BLANK = np.full((800, 1000), 255, np.uint8)
MAPS = PageMaps(np.full((CHANNELS, 200, 250), -4.0, np.float32), 1.0, BLANK.shape, BLANK)


def lines(*rows):
    return [
        TextLine(np.array(span, float), np.full(2, 50.0 + 30 * row), np.zeros(2), 10)
        for row, spans in enumerate(rows)
        for span in spans
    ]


def test_word_spaces_that_line_up_in_two_lines_are_no_gutter():
    whole, broken = [(50, 900)], [(50, 300), (322, 900)]
    assert len(mend_lines(lines(whole, broken, broken, whole), 0, MAPS)) == 4
    assert len(mend_lines(lines(whole, broken, broken, broken, whole), 0, MAPS)) == 8


def test_cores_that_reach_into_a_gutter_stay_apart():
    columns = [(50, 450), (470, 900)]
    assert len(mend_lines(lines([(50, 458), (462, 900)], columns, columns), 0, MAPS)) == 6
    assert len(mend_lines(lines([(50, 458), (462, 900)]), 0, MAPS)) == 1
