"""A page's connected components, with the rules and frames taken out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import InkMask
from vaasi_plugins.layout.boxes import Array, Boxes
from vaasi_plugins.layout.screens import find_screens

MIN_LETTER_HEIGHT = 4  # pixels
RULE_LENGTH = 7.0  # sizes; longer than any dash, and than most words under one head stroke
MAX_CRUMBS = 0.15  # of the ink in marks too low for letters; more means worn, broken type
MENDING_REACH = 0.18  # sizes; bridges a lost hairline
MAX_RULE_THICKNESS = 0.6  # sizes


@dataclass(frozen=True)
class Marks:
    labels: Array  # for each pixel 0, or its mark's row plus 1
    boxes: Boxes
    size: float
    level_rules: Sequence[Array] = ()  # outlines
    upright_rules: Sequence[Array] = ()
    screens: Sequence[Array] = ()

    def mask(self, index: int) -> InkMask:
        """Return one mark's ink within its box."""
        box = self.boxes.box([index])
        window = self.labels[box.top : box.bottom, box.left : box.right]
        return np.asarray(window == index + 1).view(np.uint8)


def label_marks(ink: InkMask) -> Marks:
    # Measuring runs of ink is twice as fast as OpenCV's statistics, which visit every pixel.
    padded = cv2.copyMakeBorder(ink, 0, 0, 1, 1, cv2.BORDER_CONSTANT, value=0).ravel()
    changes = np.flatnonzero(padded[1:] != padded[:-1])
    y, x = np.divmod(changes[::2], ink.shape[1] + 2)
    length = changes[1::2] - changes[::2]
    count, labels = cv2.connectedComponents(ink)
    if count == 1:
        return Marks(labels, Boxes(*[x] * 8), MIN_LETTER_HEIGHT)
    boxes = Boxes(x, y, x + length, y + 1, y + 0.5, length, length, length).merged(labels[y, x] - 1)
    boxes = replace(boxes, size=boxes.height, count=np.ones(count - 1, int))
    return Marks(labels, boxes, _usual_size(boxes))


def _usual_size(boxes: Boxes) -> float:
    """Return the median height, weighted so that neither dots nor pictures decide it."""
    marks = boxes[boxes.height >= MIN_LETTER_HEIGHT]
    if not len(marks):
        return float(MIN_LETTER_HEIGHT)
    marks = marks[np.argsort(marks.height)]
    heights, weights = marks.height, np.minimum(marks.ink, np.percentile(marks.ink, 75))
    rough = heights[np.searchsorted(weights.cumsum(), weights.sum() / 2)]
    usual = (heights > 0.55 * rough) & (heights < 2 * rough)
    # Letters come in two or three heights, so a mean is steadier from page to page.
    return float(np.average(heights[usual], weights=weights[usual]))


def _is_broken(marks: Marks) -> bool:
    height, ink = marks.boxes.height, marks.boxes.ink
    crumbs, letters = ink[height < 0.6 * marks.size].sum(), ink[height < 3 * marks.size].sum()
    return bool(crumbs > MAX_CRUMBS * letters)


def find_marks(ink: InkMask) -> Marks:
    """Label the ink, without halftone dots and rules, and with broken letters mended."""
    marks = label_marks(ink)
    is_screen, screens = find_screens(marks.boxes, ink.shape)
    if screens:
        ink = np.append(False, ~is_screen).view(np.uint8)[marks.labels]
        marks = label_marks(ink)
    if _is_broken(marks):
        reach = round(MENDING_REACH * marks.size) | 1
        ink = cv2.dilate(ink, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (reach, reach)))
        marks = label_marks(ink)
    return replace(_without_rules(marks, ink), screens=screens)


def _without_rules(marks: Marks, ink: InkMask) -> Marks:
    """Erase the rules, which frees the letters that touch them."""
    boxes, size = marks.boxes, marks.size
    length = round(RULE_LENGTH * size) | 1
    long = np.flatnonzero(np.maximum(boxes.width, boxes.height) > length)
    level: list[Array] = []
    upright: list[Array] = []
    unruled = ink.copy() if len(long) else ink
    for index in long.tolist():
        box, mark = boxes.box([index]), marks.mask(index)
        found = []
        if box.height > length:
            found.append((upright, _level_rules(mark.T.copy(), length, size).T.copy()))
        if box.width > length and not _is_word_under_a_bar(mark, size):
            found.append((level, _level_rules(mark, length, size)))
        for rules, rule_ink in found:
            rules += outlines_of(rule_ink, box)
            unruled[box.top : box.bottom, box.left : box.right] &= 1 - rule_ink
    if not level and not upright:
        return marks
    return replace(label_marks(unruled), level_rules=level, upright_rules=upright)


def outlines_of(mask: InkMask, box: Box) -> Sequence[Array]:
    return cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE, offset=box[:2])[0]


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
