"""A page's connected components, with the rules and frames taken out."""

from dataclasses import dataclass

import cv2
import numpy as np

from vaasi.plugin import InkMask
from vaasi_plugins.layout.boxes import Array, Boxes

MIN_LETTER_HEIGHT = 4  # pixels
RULE_LENGTH = 7.0  # sizes; longer than any dash, and than most words under one head stroke
MAX_RULE_THICKNESS = 0.6  # sizes
MAX_LETTER_FILL = 0.9  # of its box


@dataclass(frozen=True)
class Marks:
    labels: Array  # for each pixel 0, or its mark's row plus 1
    boxes: Boxes
    size: float
    rules: InkMask | None = None  # the upright ones, which part columns


def label_marks(ink: InkMask) -> Marks:
    _, labels, stats, centroids = cv2.connectedComponentsWithStats(ink)
    left, top, width, height, area = stats[1:].astype(np.int64).T
    middle = centroids[1:, 1] + 0.5
    boxes = Boxes(left, top, left + width, top + height, middle, height, area, np.ones_like(area))
    return Marks(labels, boxes, _usual_size(boxes))


def _usual_size(boxes: Boxes) -> float:
    """Return the median height, weighted so that neither dots nor pictures decide it."""
    heights = np.sort(boxes.height[boxes.height >= MIN_LETTER_HEIGHT])
    if not len(heights):
        return float(MIN_LETTER_HEIGHT)
    weights = np.minimum(heights, 5 * np.median(heights)).cumsum() ** 1.0
    rough = heights[np.searchsorted(weights, weights[-1] / 2)]
    # Letters come in two or three heights, so a mean is steadier from page to page.
    return float(heights[(heights > 0.55 * rough) & (heights < 2 * rough)].mean())


def find_marks(ink: InkMask) -> Marks:
    """Label the ink. Rules are erased first, so that the letters which touch them come free."""
    marks = label_marks(ink)
    boxes, size = marks.boxes, marks.size
    length = round(RULE_LENGTH * size) | 1
    long = np.flatnonzero(np.maximum(boxes.width, boxes.height) > length)
    erased, upright = np.zeros_like(ink), np.zeros_like(ink)
    for index in long:
        box = boxes.box([index])
        window = np.s_[box.top : box.bottom, box.left : box.right]
        mark = (marks.labels[window] == index + 1).view(np.uint8)
        if box.height > length:
            upright[window] |= _level_rules(mark.T.copy(), length, size).T
        if box.width > length and not _is_word_under_a_bar(mark, size):
            erased[window] |= _level_rules(mark, length, size)
    erased |= upright
    if not len(long) or not erased.any():
        return marks
    freed = label_marks(cv2.subtract(ink, erased))
    return Marks(freed.labels, freed.boxes, freed.size, upright)


def _level_rules(mark: InkMask, length: int, size: float) -> InkMask:
    def opened(mask: InkMask, rows: int, columns: int) -> InkMask:
        # A box filter costs the same at any length, which an erosion does not.
        mean = cv2.blur(mask * np.uint8(255), (columns, rows), borderType=cv2.BORDER_CONSTANT)
        cores = (mean > 250).view(np.uint8)
        return cv2.boxFilter(cores, -1, (columns, rows), normalize=False).clip(max=1)

    thickened = cv2.dilate(mark, np.ones((3, 1), np.uint8))  # a rule is never quite level
    runs = opened(thickened, 1, length)
    solid = opened(runs, round(MAX_RULE_THICKNESS * size + 3) | 1, 1)
    return np.asarray(cv2.subtract(runs, solid) & mark)


def _is_word_under_a_bar(mark: InkMask, size: float) -> bool:
    """Tell a word that hangs from a head stroke, as in Devanagari, from an underlined one."""
    rows = mark.sum(axis=1)
    bar = np.flatnonzero(rows > 0.7 * mark.shape[1])
    if not len(bar) or len(mark) > 3 * size:
        return False
    return bool(rows[bar[-1] + 2 :].sum() > 0.4 * rows.sum())
