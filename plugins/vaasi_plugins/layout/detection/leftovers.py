"""Marks of the size of print that lie in no line, such as a lone sign or page number."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import cv2
import numpy as np

from vaasi import Box
from vaasi_models.pages.maps import CELL, Map
from vaasi_plugins.layout.cutting.marks import END_REACH, MIN_RULE
from vaasi_plugins.layout.lines import TextLine, usual_size
from vaasi_plugins.layout.network import Array, PageMaps

MIN_HEIGHT, MAX_LENGTH = 0.6, 12.0  # sizes; a lower mark is a dash or a dot
MIN_CONTRAST = 0.3  # of the lines'; a thin dash loses half of its own when the page is reduced
FAINT_ODDS = -5.0  # the network is surer than this that a speck or an ornament is no line
MAX_MARKS = 30  # more are a texture


def find_leftovers(maps: PageMaps, lines: Sequence[TextLine]) -> list[TextLine]:
    """Return a line for each such mark. Most are dirt, which only reading them can tell."""
    if not lines:
        return []
    size, is_light = usual_size(lines), is_mostly_light(lines)
    tall = [box for box in unclaimed_marks(maps, *lines) if box.height > MIN_HEIGHT * size]
    return [line_through(box, size, is_light) for box in tall] if len(tall) <= MAX_MARKS else []


def is_mostly_light(lines: Sequence[TextLine]) -> bool:
    return bool(np.concatenate([line.light for line in lines]).mean() > 0.5)


def line_through(box: Box, size: float, is_light: bool) -> TextLine:
    """Return the line of a mark: along a dash, or along the x-height of a figure."""
    x, y = np.array([box.left, box.right], float), box.bottom - min(box.height, size) / 2
    return TextLine(x, np.full(2, y), np.full(2, float(is_light)), size)


@lru_cache(maxsize=1)  # two steps ask, and on most pages the lines have not changed
def unclaimed_marks(maps: PageMaps, *lines: TextLine) -> Sequence[Box]:
    """Return the rough box of each group of marks that lies in no line, yet all but has a core."""
    return list(_unclaimed_marks(maps, lines))


def _unclaimed_marks(maps: PageMaps, lines: Sequence[TextLine]) -> Iterator[Box]:
    size = max(2, round(usual_size(lines) * maps.scale))
    on_lines = np.zeros_like(maps.reduced)
    for part in (part for line in lines for part in line.parts):
        path = np.array([part.x, part.y]).T[[0, len(part.x) // 2, -1]] * maps.scale
        thickness = max(
            1, round(2 * END_REACH * part.size * maps.scale)
        )  # as far as the cutter reaches
        paths = [path.astype(np.int32), (path - (0, thickness / 2)).astype(np.int32)]  # ascenders
        cv2.polylines(on_lines, paths, False, 1, thickness)
    ink = _ink(~maps.reduced if is_mostly_light(lines) else maps.reduced, on_lines, size)
    groups = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, np.ones((3, size | 1), np.uint8))
    outlines, _ = cv2.findContours(groups | on_lines, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    for outline in outlines:
        left, top, across, down = cv2.boundingRect(outline)
        is_speck = max(across, down) < MIN_HEIGHT * size / 2
        if is_speck or across > MAX_LENGTH * size or down > MIN_RULE * size:
            continue
        is_hole = cv2.contourArea(outline, oriented=True) > 0
        if is_hole or on_lines[top : top + down, left : left + across].any():
            continue
        rows = slice(top // CELL, (top + down) // CELL + 1)
        logits = maps.logits[:, rows, left // CELL : (left + across) // CELL + 1]
        graphics = logits[[Map.PICTURE, Map.SIDEWAYS, Map.RULE_ACROSS, Map.RULE_DOWN]]
        if logits[:CELL].max() > FAINT_ODDS and graphics.mean(axis=(1, 2)).max() < 0:
            yield Box(*(round(e / maps.scale) for e in (left, top, left + across, top + down)))


def _ink(page: Array, on_lines: Array, size: int) -> Array:
    """Return the mask of what is about as dark as the lines, without rules and frames."""
    depth = cv2.morphologyEx(page, cv2.MORPH_BLACKHAT, np.ones((size | 1,) * 2, np.uint8))
    tones = np.sort(depth[::2, ::3][on_lines[::2, ::3] > 0], kind="stable")
    contrast = tones[len(tones) * 24 // 25] if len(tones) else 255
    ink = cv2.threshold(depth, MIN_CONTRAST * contrast, 1, cv2.THRESH_BINARY)[1]
    length = round(MIN_RULE * size) | 1
    for shape in (length, 1), (1, length):
        rules = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8), borderValue=0)
        ink = cv2.subtract(ink, cv2.dilate(rules, np.ones((3, 3), np.uint8)))
    return ink
