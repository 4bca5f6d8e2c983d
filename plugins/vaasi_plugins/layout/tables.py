"""Completing a table's rows before they are cut."""

import numpy as np

from vaasi_plugins.layout.lines import TextLine, level_boxes
from vaasi_plugins.layout.network import Array

COLUMN_SHARE = 0.3  # of a table's rows have print in each of its columns
MIN_PITCH = 1.8  # sizes; lines that are nearer are cells of several lines, set at different heights


def with_empty_cells(rows: list[TextLine], others: Array, slope: float) -> list[TextLine]:
    """Give each row a cell in every column, so that a lone dash that has no core is still cut.

    `others` are the level boxes of all the lines of the page. No such cell lies on one.
    """
    boxes = [level_boxes(row.parts, slope) for row in rows]
    lefts, _, rights, _ = np.vstack(boxes).T
    edges = np.concatenate([lefts, rights])
    order = np.argsort(edges)
    is_column = np.cumsum(np.where(order < len(lefts), 1, -1)) > max(1, COLUMN_SHARE * len(rows))
    starts, stops = edges[order][np.flatnonzero(np.diff(is_column, prepend=False))].reshape(-1, 2).T
    middles = np.array([own[:, 1::2].mean() for own in boxes])
    filled = []
    for row, own, middle in zip(rows, boxes, middles.tolist(), strict=True):
        is_level = abs(others[:, 1::2].mean(axis=1) - middle) < MIN_PITCH * row.size
        left, _, right, _ = np.vstack([own, others[is_level]]).T[:, :, None]
        is_taken = ((left < stops + row.size) & (right > starts - row.size)).any(axis=0)
        # A title, or a label between two rows, has only rules beside it.
        is_staggered = np.count_nonzero(abs(middles - middle) < MIN_PITCH * row.size) > 1
        is_row = len(own) > 1 and not is_staggered
        spans = np.column_stack([starts, stops])[~is_taken & is_row] - slope * middle
        spans = [x for x in spans if x[0] >= 0 and x[1] - x[0] > row.size / 2]
        empty = [
            TextLine(x, middle + slope * x, np.interp(x, row.x, row.light), row.size, score=0)
            for x in spans
        ]
        parts = sorted([*row.parts, *empty], key=lambda part: part.left)
        filled.append(TextLine.joined(parts, as_cells=True))
    return filled
