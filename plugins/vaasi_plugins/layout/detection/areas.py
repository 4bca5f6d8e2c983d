"""What the network's maps show besides lines: pictures and sideways print."""

from collections.abc import Sequence

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage, Region
from vaasi_models.pages.maps import Map
from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.layout.network import PageMaps

# In cells, which are about half an x-height.
MIN_PICTURE = 60  # of area
MIN_SIDEWAYS = 7
SIDEWAYS_GAP = 7  # sideways lines that are nearer than this are one block
FAINT_ODDS = -2.0
MIN_PICTURE_FILL = 0.35  # of its box; a frame or a table top around a page fills less
MIN_PICTURE_CONTRAST = 16  # the deviation of its grey levels
MAX_EDGE_ASPECT = 4  # a longer strip along the side of the image is the edge of the scan
MAX_TEXT_IN_PICTURE = 0.3  # of its box; more is large type, or a page with a pictured ground


def find_pictures(grey: GreyImage, maps: PageMaps, lines: Sequence[TextLine]) -> list[Region]:
    mask = cv2.morphologyEx(maps.mask(Map.PICTURE), cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    if not mask.any():
        return []
    # Points along the lines, each with the area of print that it stands for.
    points = [(e.x, e.y, np.gradient(e.x) * 2.5 * e.size, np.full_like(e.x, e.size)) for e in lines]
    x, y, text_areas, reach = np.hstack(points) if points else np.zeros((4, 0))

    def is_picture(box: Box, area: float) -> bool:
        inside = (x > box.left) & (x < box.right) & (y > box.top - reach) & (y < box.bottom + reach)
        whole = box.width * box.height
        is_solid = area > max(MIN_PICTURE * maps.cell**2, MIN_PICTURE_FILL * whole)
        step = max(1, round(maps.cell))
        tones = grey[box.top : box.bottom : step, box.left : box.right : step]
        if not is_solid or tones.std() < MIN_PICTURE_CONTRAST or _is_page_edge(box, grey):
            return False
        return bool(text_areas[inside].sum() < MAX_TEXT_IN_PICTURE * whole)

    return [Region(box) for box, area in maps.areas(mask) if is_picture(box, area)]


def _is_page_edge(box: Box, grey: GreyImage) -> bool:
    if box.width > MAX_EDGE_ASPECT * box.height:
        return min(box.top, len(grey) - box.bottom) < box.height / 2
    is_upright = box.height > MAX_EDGE_ASPECT * box.width
    return is_upright and min(box.left, grey.shape[1] - box.right) < box.width / 2


def find_sideways_print(maps: PageMaps) -> list[Region]:
    mask = (maps.logits[Map.SIDEWAYS] > np.maximum(maps.logits[Map.PICTURE], 0)).view(np.uint8)
    if not mask.any():
        return []
    # A line goes on as far as there is some sign of it, and has a sure part.
    likely = np.asarray(maps.logits[Map.SIDEWAYS] > FAINT_ODDS).view(np.uint8)
    blocks = cv2.dilate(likely, np.ones((2 * SIDEWAYS_GAP + 1, SIDEWAYS_GAP), np.uint8))
    labels = np.asarray(cv2.connectedComponents(blocks)[1], np.intp)
    is_sure = np.bincount(labels[mask > 0], minlength=labels.max() + 1) >= MIN_SIDEWAYS
    return [Region(box, aside="sideways") for box, _ in maps.areas(is_sure[labels].view(np.uint8))]
