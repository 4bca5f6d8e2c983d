"""A threshold that follows the paper and the ink. Lengths are in stroke widths."""

import cv2
import numpy as np

from vaasi.plugin import GreyImage, InkMask
from vaasi_plugins.binarize.strokes import (
    MIN_CONTRAST,
    Peaks,
    PerMark,
    otsu_level,
    remove_specks,
    sample_rows,
    stroke_width,
)

PAPER_REACH = 6  # a dark patch wider than this is a stain or a shadow, not a stroke
DARKEST_PAPER = 0.45  # of the page's paper; darker still is a picture or a border
INK_REACH = 5  # a stroke is compared with the darkest ink this near
EDGE = 0.33  # a stroke ends where it has this share of that ink's depth
FAINTEST = 0.9  # of the page's usual depth; nearby ink never counts as fainter than this
CERTAIN = 0.68  # of the same; a mark with nothing so dark is show-through or dirt
PALEST = 0.35  # of the same; but a mark this dark is pale print if it is sharp
MIN_PALE_LETTER = 12  # square strokes
PALE_REACH = 11
PALE_GRAIN = 2.5  # times the noise; on rough paper, pale and sharp marks are its fibres
SHARP = 0.88  # of the dark marks' steepness; what shows through the paper is blurred
GRAIN = 5.0  # deviations of the paper's noise that are not yet ink


def threshold_locally(grey: GreyImage) -> InkMask:
    stroke = stroke_width(grey)
    if _count_tones(sample_rows(grey)) <= 2 and _count_tones(grey) == 2:
        return remove_specks((grey < grey.max()).view(np.uint8), stroke)
    depth = _depth_below_paper(grey, stroke)
    cell = max(1, round(stroke))
    deep = np.ascontiguousarray(cv2.dilate(depth, np.ones((cell, cell), np.uint8))[::cell, ::cell])
    sample = sample_rows(depth)[:, ::3]
    blank, rough = np.percentile(sample, [40, 60])
    noise = min(max(MIN_CONTRAST, GRAIN * (rough - blank) / 0.5), 3 * MIN_CONTRAST)
    inked = deep[deep > max(otsu_level(deep), blank + noise)]
    if not len(inked):
        return np.zeros_like(grey)
    usual = np.percentile(inked, 60) - blank

    nearby = cv2.blur(cv2.dilate(deep, np.ones((INK_REACH, INK_REACH), np.uint8)), (3, 3))
    level = blank + EDGE * np.maximum(np.arange(256) - blank, FAINTEST * usual)
    threshold = cv2.resize(cv2.LUT(nearby, level.astype(np.uint8)), grey.shape[::-1])

    def is_print(areas: PerMark, peaks: Peaks) -> PerMark:
        deepest = peaks(depth) - blank
        certain = deepest > max(CERTAIN * usual, noise)
        pale = ~certain & (deepest > max(PALEST * usual, PALE_GRAIN * noise))
        if not pale.any() or not certain.any():
            return np.asarray(certain)
        # Among dark print, a small pale mark is a bit of a stamp.
        around = cv2.dilate(deep, np.ones((PALE_REACH, PALE_REACH), np.uint8))
        around = cv2.resize(around, grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
        pale &= (peaks(around) - blank < usual * CERTAIN) | (areas > MIN_PALE_LETTER)
        if pale.any():
            edges = cv2.morphologyEx(depth, cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8))
            sharpness = peaks(edges) / deepest.clip(min=1)
            # Such marks are mostly all print or all show-through, so they are judged together.
            typical = np.average(sharpness[pale], weights=areas[pale])
            pale &= np.maximum(sharpness, typical) >= SHARP * np.median(sharpness[certain])
        return np.asarray(certain | pale)

    return remove_specks((depth > threshold).view(np.uint8), stroke, is_print)


def _count_tones(grey: GreyImage) -> int:
    return int(np.count_nonzero(cv2.calcHist([grey], [0], None, [256], [0, 256])))


def _depth_below_paper(grey: GreyImage, stroke: float) -> GreyImage:
    """Return 0 where a pixel is as light as the paper around it, and 255 where it is black."""
    cell = min(max(2, round(stroke)), *grey.shape)
    height, width = grey.shape
    whole_cells = grey[: height - height % cell, : width - width % cell]
    small = cv2.resize(whole_cells, (width // cell, height // cell), interpolation=cv2.INTER_AREA)
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((PAPER_REACH | 1,) * 2, np.uint8))
    darkest = max(1, round(DARKEST_PAPER * np.percentile(paper[::2, ::2], 80)))
    paper = cv2.resize(np.maximum(cv2.blur(paper, (3, 3)), darkest), (width, height))
    return cv2.bitwise_not(cv2.divide(grey, paper, scale=255))
