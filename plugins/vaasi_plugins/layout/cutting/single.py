"""An image that holds one line, and perhaps scraps of the lines above and below."""

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage, InkMask, LineImage, Region

MAX_OFFSET = 1.6  # bodies from the middle of the line to that of one of its marks
MAX_CUT_OFFSET = 1.0  # for a mark that the image's edge cuts
MIN_LENGTH = 2.5  # heights of the ink; a shorter image is a word or a glyph, and is kept whole


def segment_single_line(grey: GreyImage, ink: InkMask) -> list[Region]:
    count, labels, stats, _ = cv2.connectedComponentsWithStats(ink)
    if count == 1:
        return []
    left, top, width, height, area = stats.T
    bottom, is_mark = top + height, np.arange(count) > 0
    is_cut = (top == 0) | (bottom == len(ink))
    # Begin at the row that most whole marks cross, and follow the line from there.
    weights = area * is_mark * np.where(is_cut, 0.3, 1)
    crossing = np.bincount(top, weights, len(ink) + 1) - np.bincount(bottom, weights, len(ink) + 1)
    middle = np.full(count, crossing.cumsum().argmax() + 0.5)
    for _ in range(2):
        on_line = is_mark & (top <= middle) & (middle <= bottom)
        line = LineImage(grey, on_line.view(np.uint8).take(labels))
        middle = line.middle[left + width // 2]
    offset = abs(top + height / 2 - middle) / line.body
    is_own = is_mark & (offset < np.where(is_cut, MAX_CUT_OFFSET, MAX_OFFSET))
    _, _, length, thickness = cv2.boundingRect(ink)
    if length < MIN_LENGTH * thickness or not is_own.any():
        is_own |= is_mark & ~(is_cut & is_own.any() & (offset > MAX_OFFSET))
    own = is_own.view(np.uint8).take(labels)
    x, y, length, thickness = cv2.boundingRect(own)
    box = Box(x, y, x + length, y + thickness)
    return [Region(box, [[LineImage.cut(grey, ink, box, own[y : box.bottom, x : box.right])]])]
