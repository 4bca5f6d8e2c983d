"""Measuring strokes, and removing what is too small or too faint to be one."""

from collections.abc import Callable
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from vaasi.plugin import GreyImage, InkMask

MIN_CONTRAST = 20  # grey levels; less is the grain of the paper
SPECK_AREA = 0.25  # square stroke widths; a full stop has about one
SAMPLED_ROWS = 300

PerMark = NDArray[Any]
Peaks = Callable[[GreyImage], PerMark]  # each mark's highest value in an image
MarkFilter = Callable[
    [PerMark, Peaks], PerMark
]  # from areas in square stroke widths to which are kept


def sample_rows(grey: GreyImage) -> GreyImage:
    return np.ascontiguousarray(grey[:: max(1, len(grey) // SAMPLED_ROWS)])


def otsu_level(grey: GreyImage) -> float:
    return cv2.threshold(sample_rows(grey), 0, 1, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[0]


def stroke_width(grey: GreyImage) -> float:
    """Return the median length of a dark run, in pixels."""
    dark = np.pad(sample_rows(grey) <= otsu_level(grey), ((0, 0), (1, 1))).ravel()
    changes = np.flatnonzero(dark[1:] != dark[:-1])
    runs = changes[1::2] - changes[::2]
    runs = runs[runs > 1]
    widest = max(grey.shape) / 40
    return max(2.0, min(float(np.median(runs)), widest)) if len(runs) else 2.0


def remove_specks(ink: InkMask, stroke: float, is_print: MarkFilter | None = None) -> InkMask:
    """Keep the marks that are big enough, and that `is_print` accepts."""
    count, labels = cv2.connectedComponents(ink)
    places = np.flatnonzero(ink.view(bool))
    owners = labels.ravel()[places].astype(np.intp)
    areas = np.bincount(owners, minlength=count)

    def peaks(image: GreyImage) -> NDArray[np.uint8]:
        highest = np.zeros(count, np.uint8)
        np.maximum.at(highest, owners, image.ravel()[places])
        return highest

    keep = areas >= SPECK_AREA * stroke**2
    if is_print:
        keep &= is_print(areas / stroke**2, peaks)
    cleaned = ink.copy()
    cleaned.ravel()[places[~keep[owners]]] = 0
    return cleaned
