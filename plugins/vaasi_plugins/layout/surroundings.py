"""What the ink around a mark says of its line. One broken or tall letter says little alone."""

from dataclasses import replace

import cv2
import numpy as np

from vaasi_plugins.layout.boxes import Array, Boxes, Grid

LOOK_ALONG = 2.5  # sizes to each side
LOOK_ACROSS = 0.7  # sizes above and below; less than half of any line pitch
SETTLING_STEPS = 3


def settle(marks: Boxes, grid: Grid, page_size: float) -> Boxes:
    """Give each mark the size of the type around it, and move its middle to that of its line."""
    weights = marks.ink, marks.ink * np.log(marks.height)
    mass, log_height = (_spread(marks, grid, weight) for weight in weights)
    heights = (np.arange(grid.shape[0], dtype=np.float32)[:, None] + 0.5) * grid.cell
    mass_table, log_table, moment_table = (
        cv2.integral(values, sdepth=cv2.CV_64F) for values in (mass, log_height, mass * heights)
    )

    def mean(table: Array, middle: Array, size: Array) -> Array:
        along, across = LOOK_ALONG * size, LOOK_ACROSS * size
        left, right = grid.columns(marks.left - along), grid.columns(marks.right + along) + 1
        top, bottom = grid.rows(middle - across), grid.rows(middle + across) + 1
        total, weight = (
            t[bottom, right] - t[top, right] - t[bottom, left] + t[top, left]
            for t in (table, mass_table)
        )
        return np.asarray(total / np.maximum(weight, 0.01))

    size = np.exp(mean(log_table, marks.middle, np.maximum(marks.height, page_size / 2)))
    size = np.exp(mean(log_table, marks.middle, size))
    middle = marks.middle
    for _ in range(SETTLING_STEPS):
        middle = mean(moment_table, middle, size).clip(
            marks.top - size / 2, marks.bottom + size / 2
        )
    return replace(marks, middle=middle, size=size)


def _spread(marks: Boxes, grid: Grid, weights: Array) -> Array:
    """Spread each mark's weight evenly over the cells of its box."""
    left, right = grid.columns(marks.left), grid.columns(marks.right - 1) + 1
    top, bottom = grid.rows(marks.top), grid.rows(marks.bottom - 1) + 1
    each = weights / ((right - left) * (bottom - top))
    corners = np.zeros(np.add(grid.shape, 1))
    for row, column, sign in (
        (top, left, 1),
        (top, right, -1),
        (bottom, left, -1),
        (bottom, right, 1),
    ):
        np.add.at(corners, (row, column), sign * each)
    return np.asarray(cv2.integral(corners)[1:-1, 1:-1], np.float32)
