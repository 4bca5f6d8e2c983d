"""Continuous tone. Between the strokes of print lies flat paper; in a photograph it is shaded."""

import cv2
import numpy as np

from vaasi.plugin import GreyImage, InkMask
from vaasi_plugins.layout.boxes import Array, Grid

PAPER_REACH = 5.0  # sizes; a wider patch of one tone is tinted paper
WINDOW = 3.0  # sizes
SHADED = 0.25  # of the way from paper to ink
MIN_SHADED_SHARE = 0.5  # of what is not ink; heavy show-through stays below this


def find_toned_cells(grey: GreyImage, ink: InkMask, grid: Grid, size: float) -> Array:
    def cells(image: Array) -> Array:
        sample = image[:: grid.cell, :: grid.cell]
        return np.pad(sample, [(0, n) for n in np.subtract(grid.shape, sample.shape)], "edge")

    levels, inked = cells(grey), cells(ink)
    clear = 1 - cells(cv2.dilate(ink, np.ones((5, 5), np.uint8)))
    reach, window = ((round(side * size / grid.cell) | 1,) * 2 for side in (PAPER_REACH, WINDOW))
    contrast = cv2.mean(levels, clear)[0] - cv2.mean(levels, inked)[0]
    paper = cv2.morphologyEx(cv2.medianBlur(levels, 3), cv2.MORPH_CLOSE, np.ones(reach, np.uint8))
    depth = cv2.subtract(paper, levels)
    shaded = clear & (depth > SHADED * abs(contrast))
    if not shaded.any():
        return np.asarray(shaded)

    def mean(values: Array) -> Array:
        return cv2.boxFilter(values, cv2.CV_32F, window)

    is_toned = mean(shaded) > MIN_SHADED_SHARE * mean(clear)
    is_dark_ink = mean(depth * inked) * mean(clear) > mean(depth * clear) * mean(inked)
    return np.asarray(is_toned & is_dark_ink).view(np.uint8)
