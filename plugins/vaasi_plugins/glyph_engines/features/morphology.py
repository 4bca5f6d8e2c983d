"""Filtering, thinning and counting blobs and holes, on many glyphs at once.

The glyphs come in shape (n, height, width), and are stacked into one tall image for speed.
"""

import cv2
import numpy as np

from vaasi_plugins.glyph_engines.crops import Array

GAP = 4  # pixels of paper around each square
# Each of a pixel's eight neighbours is one bit, clockwise from the one above.
NEIGHBOUR_BITS = np.array([[128, 1, 2], [64, 0, 4], [32, 16, 8]], np.float32)


def _stacked(squares: Array) -> Array:
    padded = np.pad(squares, ((0, 0), (GAP, GAP), (GAP, GAP)))
    return padded.reshape(-1, padded.shape[2])


def _unstacked(image: Array, count: int) -> Array:
    return image.reshape(count, -1, image.shape[1])[:, GAP:-GAP, GAP:-GAP]


def responses(squares: Array, mask: Array) -> Array:
    return _unstacked(cv2.filter2D(_stacked(squares.astype(np.float32)), -1, mask), len(squares))


def count_blobs(masks: Array, smallest: float = 1, largest: float = np.inf) -> Array:
    """Count each mask's connected parts whose area is within limits."""
    return _count(_stacked(masks.view(np.uint8)), len(masks), 8, smallest, largest)


def count_holes(masks: Array, smallest: float) -> Array:
    return _count(_enclosed_paper(masks), len(masks), 4, smallest, np.inf)


def holes(masks: Array) -> Array:
    """Return the paper that ink encloses."""
    return _unstacked(_enclosed_paper(masks), len(masks)).astype(bool)


def _enclosed_paper(masks: Array) -> Array:
    paper = 1 - _stacked(masks.view(np.uint8))
    cv2.floodFill(paper, None, (0, 0), 0)
    return paper


def bowls(masks: Array) -> Array:
    """Return the paper that has ink on three sides, and is open either upwards or downwards."""
    above, left = (np.logical_or.accumulate(masks, axis) for axis in (1, 2))
    below, right = (
        np.flip(np.logical_or.accumulate(np.flip(masks, axis), axis), axis) for axis in (1, 2)
    )
    return np.ascontiguousarray(~masks & left & right & (above != below))


def blobs_touching(masks: Array, seeds: Array) -> Array:
    """Keep the connected parts of each mask that hold one of its seeds."""
    count, image = cv2.connectedComponents(_stacked(masks.view(np.uint8)), connectivity=4)
    labels, is_kept = _unstacked(image, len(masks)), np.zeros(count, bool)
    is_kept[labels[masks & seeds]] = True
    return np.asarray(is_kept[labels])


def _count(image: Array, count: int, connectivity: int, smallest: float, largest: float) -> Array:
    stats = cv2.connectedComponentsWithStats(image, connectivity=connectivity)[2][1:]
    area, top = stats[:, cv2.CC_STAT_AREA], stats[:, cv2.CC_STAT_TOP]
    owners = top[(area >= smallest) & (area <= largest)] // (len(image) // count)
    return np.bincount(owners, minlength=count)


def _kept_by_thinning(second_pass: bool) -> Array:
    """Tabulate, for each pattern of neighbours, whether Zhang and Suen keep the pixel."""
    around = (np.arange(256)[:, None] >> np.arange(8)) & 1
    rises = (np.roll(around, -1, axis=1) > around).sum(axis=1)
    north, east, south, west = around[:, ::2].T
    inner = north * west * (east | south) if second_pass else east * south * (north | west)
    # Three neighbours at least, not two, or a diagonal stroke would wither from its ends.
    goes = (around.sum(axis=1) >= 3) & (around.sum(axis=1) <= 6) & (rises == 1) & (inner == 0)
    return np.asarray(~goes, np.uint8)


_THINNING_PASSES = _kept_by_thinning(False), _kept_by_thinning(True)


def thinned(masks: Array) -> Array:
    image = _stacked(masks.view(np.uint8))
    while True:
        before = cv2.countNonZero(image)
        for kept in _THINNING_PASSES:
            image &= cv2.LUT(cv2.filter2D(image, -1, NEIGHBOUR_BITS), kept)
        if cv2.countNonZero(image) == before:
            return np.ascontiguousarray(_unstacked(image, len(masks))).view(bool)


def pooled(squares: Array, zones: int) -> Array:
    """Average over a grid of zones with soft borders, so that a stroke may shift a little."""
    side = squares.shape[1]
    offsets = (np.arange(side)[:, None] + 0.5) * zones / side - (np.arange(zones) + 0.5)
    weights = np.exp(-0.5 * np.square(offsets / 0.45)).astype(np.float32)
    weights /= weights.sum(axis=0)
    return np.asarray(weights.T @ squares @ weights).reshape(len(squares), -1)
