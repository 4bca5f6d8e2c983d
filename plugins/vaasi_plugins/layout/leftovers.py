"""Marks of the size of print that lie in no line, such as a lone sign or page number."""

from collections.abc import Sequence

import cv2
import numpy as np

from vaasi_models.pages.maps import CELL, Map
from vaasi_plugins.layout.lines import TextLine, usual_size
from vaasi_plugins.layout.network import Array, PageMaps

MIN_HEIGHT, MAX_HEIGHT, MAX_LENGTH = 1.0, 3.2, 12.0  # sizes, with the rest of their cells
REACH = 1.5  # sizes from a line's middle, within which a mark is the line's
MIN_CONTRAST = 0.5  # of the lines'
FAINT_ODDS = -5.0  # the network is surer than this that a speck or an ornament is no line
MAX_MARKS = 30  # more are a texture


def find_leftovers(maps: PageMaps, lines: Sequence[TextLine]) -> list[TextLine]:
    """Return a line for each such mark. Most are dirt, which only reading them can tell."""
    contrast = cv2.morphologyEx(
        maps.reduced, cv2.MORPH_GRADIENT, np.ones((CELL + 1,) * 2, np.uint8)
    )
    cells = np.zeros(maps.logits.shape[1:], np.uint8)
    sampled = contrast[CELL // 2 :: CELL, CELL // 2 :: CELL]
    cells[: len(sampled), : sampled.shape[1]] = sampled
    odds = maps.logits[:CELL].max(axis=0)
    if not lines or not (on_cores := np.sort(cells[odds > 0])).size:
        return []
    is_inked = (cells > MIN_CONTRAST * on_cores[len(on_cores) * 3 // 4]).view(np.uint8)
    is_left = is_inked > _covered(maps, lines)
    for channel in (Map.PICTURE, Map.SIDEWAYS, Map.RULE_ACROSS, Map.RULE_DOWN):
        is_left &= maps.logits[channel] < 0
    size, found = usual_size(lines), []
    length = round(MAX_HEIGHT * size / maps.cell) + 1
    for shape in ((length, 1), (1, 2 * length)):  # a frame would join all that is near it
        is_left &= cv2.morphologyEx(is_inked, cv2.MORPH_OPEN, np.ones(shape, np.uint8)) == 0
    for box, _ in maps.areas(is_left.view(np.uint8)):
        left, top, right, bottom = (round(edge / maps.cell) for edge in box)
        fits = MIN_HEIGHT * size < box.height < MAX_HEIGHT * size and box.width < MAX_LENGTH * size
        if fits and odds[top:bottom, left:right].max(initial=-np.inf) > FAINT_ODDS:
            x, y = np.array([box.left, box.right], float), np.full(2, (box.top + box.bottom) / 2)
            found.append(TextLine(x, y, maps.at(Map.LIGHT, x, y), size))
    return found if len(found) <= MAX_MARKS else []


def _covered(maps: PageMaps, lines: Sequence[TextLine]) -> Array:
    covered = np.zeros(maps.logits.shape[1:], np.uint8)
    for part in (part for line in lines for part in line.parts):
        path = np.array([part.x, part.y]).T[[0, len(part.x) // 2, -1]] / maps.cell
        thickness = max(1, round(2 * REACH * part.size / maps.cell))
        cv2.polylines(covered, [path.astype(np.int32)], False, 1, thickness)
    return covered.view(bool)
