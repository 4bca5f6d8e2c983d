"""Skew is the angle at which the ink's projection has the sharpest rows."""

from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from vaasi.plugin import InkMask

Coordinates = NDArray[np.floating[Any]]

MAX_SKEW = 16.0  # degrees
WORKING_SIZE = 1000  # pixels along the longer side, roughly
MAX_POINTS = 12_000
COARSE_POINTS = 3_000
MAX_LETTER = 8  # usual sizes; a bigger mark is a border, a rule or a picture
MIN_LENGTH = 7  # letter sizes; a shorter text has no direction to speak of


class Letters(NamedTuple):
    """A shuffled sample of the ink of a page's letters, in the page's pixels."""

    x: Coordinates
    y: Coordinates
    size: float  # a usual letter's shorter side


class Skew(NamedTuple):
    angle: float
    sharpness: float


def letter_ink(ink: InkMask) -> Letters | None:
    step = max(1, round(max(ink.shape) / WORKING_SIZE))
    small = cv2.dilate(ink, np.ones((step, step), np.uint8))[::step, ::step] if step > 1 else ink
    small = np.ascontiguousarray(small)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(small)
    shorter, longer = np.sort(stats[:, 2:4], axis=1).T
    sizes = np.sort(shorter[1:][shorter[1:] >= 3])
    if not len(sizes):
        return None
    size = sizes[np.searchsorted(sizes.cumsum(), sizes.sum() / 2)]
    is_letter = (shorter < MAX_LETTER * size / 2) & (longer < 2 * MAX_LETTER * size)
    places = np.flatnonzero(small.view(bool))
    places = places[is_letter[labels.ravel()[places]]]
    if not len(places):
        return None
    rng = np.random.default_rng(0)
    evenly = places[np.linspace(0, len(places) - 1, MAX_POINTS).astype(np.intp)]
    y, x = np.divmod(rng.permutation(evenly), small.shape[1])
    # Without jitter the pixel grid itself would look sharpest, at 0°.
    x, y = (np.stack([x, y]) + rng.random((2, MAX_POINTS)) - 0.5) * step
    if max(np.ptp(x), np.ptp(y)) < MIN_LENGTH * size * step:
        return None
    return Letters(x, y, float(size * step))


def _depth(x: Coordinates, y: Coordinates, angle: float) -> Coordinates:
    """Return each point's distance down a page whose print is turned by `angle`."""
    return np.asarray(x * np.sin(np.radians(angle)) + y * np.cos(np.radians(angle)))


def _sharpness(letters: Letters, angle: float, points: int, row_height: float) -> float:
    rows = _depth(letters.x[:points], letters.y[:points], angle) * (2 / row_height)
    profile = np.bincount((rows - rows.min()).astype(np.intp))
    return float((np.convolve(profile, [1, 2, 1, -1, -2, -1]) ** 2).sum())


def rough_skew(letters: Letters, around: float) -> Skew:
    angles = around + np.arange(-MAX_SKEW, MAX_SKEW + 0.1, 0.5)
    scores = [_sharpness(letters, angle, COARSE_POINTS, letters.size / 1.5) for angle in angles]
    return Skew(float(angles[np.argmax(scores)]), max(scores) / float(np.median(scores)))


def refined(letters: Letters, rough: float) -> float:
    def scores(angles: Coordinates) -> list[float]:
        return [_sharpness(letters, angle, MAX_POINTS, letters.size / 3) for angle in angles]

    angles = rough + 0.15 * np.arange(-4, 5)
    best = angles[np.argmax(scores(angles))]
    # The top of a parabola is steadier than the best of many noisy scores.
    length = np.ptp(_depth(letters.x, letters.y, best + 90)) + letters.size
    offsets = np.linspace(-1, 1, 9) * min(0.6, np.degrees(0.4 * letters.size / length))
    curvature, slope, _ = np.polyfit(offsets, scores(best + offsets), 2)
    if curvature < 0:
        best += np.clip(-slope / (2 * curvature), offsets[0], offsets[-1])
    return round(float(best), 2) + 0.0
