"""Fences: upright rules that have printed in bits, and borders of ornaments.

Any upright strip of text is blank between its lines. A fence has ink in nearly every row.
"""

import cv2
import numpy as np

from vaasi.plugin import InkMask
from vaasi_plugins.layout.boxes import Array, Grid

LENGTH = 11.0  # sizes; about six lines
MIN_COVER = 0.9  # of its rows
MAX_COVER_BESIDE = 0.66  # where there is more, it is a picture, or text whose lines touch
BESIDE = 7.0  # sizes, both sides together
BETWEEN_LINES = 0.6  # of the usual ink beside it
MAX_GAPS_BETWEEN_LINES = 0.12
SURE_LENGTH = 0.7  # of the length that was looked along


def find_fences(ink: InkMask, grid: Grid, size: float) -> Array:
    """Return the cells that fences cover."""
    cell, length = grid.cell, round(LENGTH * size / grid.cell) | 1
    rows = np.zeros((grid.shape[0], ink.shape[1]), np.uint8)
    sample = ink[cell // 2 :: cell]
    rows[: len(sample)] = sample * np.uint8(255)
    # A fence is never quite upright, so ink counts in the cells beside it too.
    inked = cv2.dilate(rows, np.ones((1, 2 * cell + 1), np.uint8))[:, ::cell]
    inked = np.pad(inked, ((0, 0), (0, grid.shape[1] - inked.shape[1])))
    cover = cv2.blur(inked, (1, length), borderType=cv2.BORDER_CONSTANT)
    cores = cover > 255 * MIN_COVER
    if not cores.any():
        return np.asarray(cores)
    beside = cv2.blur(inked, (round(BESIDE * size / cell) | 1, 1))
    usual = cv2.blur(beside, (1, length))
    cores &= usual < 255 * MAX_COVER_BESIDE
    # Brackets down a list in solid type nearly meet, but their gaps are just those of the lines.
    between_lines = (beside < BETWEEN_LINES * usual).astype(np.float32)
    gaps, total = (
        cv2.blur(each, (1, length)) for each in (between_lines * (inked == 0), between_lines)
    )
    cores &= gaps <= MAX_GAPS_BETWEEN_LINES * total + 1e-3
    sure, widest = (
        cv2.dilate(cores.view(np.uint8), np.ones((round(share * length) | 1, 1), np.uint8))
        for share in (SURE_LENGTH, 1)
    )
    # The ends go on as far as their ink does, and so stop short of a heading below.
    count, parts = cv2.connectedComponents(sure | np.minimum(widest, inked), connectivity=4)
    return np.asarray((np.bincount(parts[cores], minlength=count) > 0)[parts])
