"""A page's printed rules, as straight segments."""

from collections.abc import Iterator

import cv2
import numpy as np

from vaasi import Segment
from vaasi_models.pages.maps import Map
from vaasi_plugins.layout.network import Array, PageMaps

MIN_LENGTH = 5  # cells, which are about half an x-height


def find_rules(maps: PageMaps) -> list[Segment]:
    """Return the level rules, and then the upright ones."""
    down = (maps.mask(Map.RULE_DOWN) | maps.column_rules).T.copy()
    ends = [*_level_runs(maps.mask(Map.RULE_ACROSS)), *(run[:, ::-1] for run in _level_runs(down))]
    points = np.rint((np.reshape(ends, (-1, 2, 2)) + 0.5) * maps.cell)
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
