"""Halving a scan that has far more pixels than its print needs."""

import cv2
import numpy as np

from vaasi.imaging.arrays import GreyImage

MANY_PIXELS = 12_000_000  # A4 at 350 dpi; on a smaller page, large type may stand by small
SAMPLED_ROWS = 400
MIN_EDGES_KEPT = 0.8  # at a quarter of the size, which leaves a margin for footnotes at half
MIN_EDGES_KEPT_OF_HALF = 0.85  # it is more, as halving has lost some already


def without_spare_pixels(grey: GreyImage) -> GreyImage:
    """Halve a very large image for as long as its strokes stay broad enough to read."""
    while grey.size >= MANY_PIXELS and _has_broad_strokes(grey, MIN_EDGES_KEPT, 4):
        # OpenCV averages many times faster by a whole factor, so an odd edge is repeated.
        even = cv2.copyMakeBorder(
            grey, 0, len(grey) % 2, 0, grey.shape[1] % 2, cv2.BORDER_REPLICATE
        )
        grey = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return grey


def is_half_enough(half: GreyImage) -> bool:
    """Tell from an image that was decoded at half its size whether that loses nothing."""
    return _has_broad_strokes(half, MIN_EDGES_KEPT_OF_HALF, 2)


def _has_broad_strokes(grey: GreyImage, share: float, factor: int) -> bool:
    """Tell whether a share of the edges along the rows is kept when they are reduced."""
    rows = np.ascontiguousarray(grey[:: max(1, len(grey) // SAMPLED_ROWS)])
    level = cv2.threshold(rows, 0, 1, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[0]
    size = max(1, rows.shape[1] // factor), len(rows)
    coarse = cv2.resize(rows, size, interpolation=cv2.INTER_AREA)
    if level == rows.min():  # on a page of two tones, Otsu's level is the ink's own
        level = (level + rows.max()) / 2
    edges, kept = (np.count_nonzero(np.diff(each > level)) for each in (rows, coarse))
    return bool(kept >= share * edges)
