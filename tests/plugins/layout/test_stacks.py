import numpy as np

from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.layout.stacks import stack_lines


def line(left, right, y):
    return TextLine(np.array([left, right], float), np.full(2, float(y)), np.zeros(2), size=20)


def test_a_line_that_nearly_reaches_the_next_column_stays_in_its_own():
    left = [line(0, 300, 50), line(0, 402, 100), line(0, 300, 150)]
    right = [line(418, 800, y) for y in (48, 98, 148)]
    assert stack_lines(left + right) == [[0, 1, 2], [3, 4, 5]]
