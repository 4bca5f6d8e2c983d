"""The rules of a table, as straight segments."""

from collections.abc import Iterator

import cv2
import numpy as np

from vaasi import Box, Segment
from vaasi_models.pages.maps import Map
from vaasi_plugins.layout.network import Array, PageMaps

MIN_LENGTH = 5  # cells, which are about half an x-height


def find_table_rules(maps: PageMaps, table: Box) -> list[Segment]:
    """Return the level and upright rules within a table's box."""
    left, top, right, bottom = (int(edge / maps.cell) for edge in table)
    across, down = (
        (maps.logits[channel, top : bottom + 1, left : right + 1] > 0).view(np.uint8)
        for channel in (Map.RULE_ACROSS, Map.RULE_DOWN)
    )
    ends = [*_level_runs(across), *(run[:, ::-1] for run in _level_runs(down.T.copy()))]
    points = np.rint((np.reshape(ends, (-1, 2, 2)) + np.array([left, top]) + 0.5) * maps.cell)
    return [((x0, y0), (x1, y1)) for (x0, y0), (x1, y1) in points.astype(int).tolist()]


def _level_runs(mask: Array) -> Iterator[Array]:
    """Yield the x and y of both ends of each long part of a mask."""
    if not mask.any():
        return
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
    for label, (left, _, width, _, _) in enumerate(stats.tolist()):
        if label and width >= MIN_LENGTH:
            ends = left, left + width - 1
            yield np.array([(x, np.flatnonzero(labels[:, x] == label).mean()) for x in ends])
