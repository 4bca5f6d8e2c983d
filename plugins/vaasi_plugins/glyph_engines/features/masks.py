"""The features of the SVM and SOM papers as published: masks run over a 32×32 binary glyph.

The papers give the masks, but no thresholds. Those for lines were chosen on degraded glyphs of
fonts that the benchmark does not train on.
"""

from collections.abc import Sequence

import cv2
import numpy as np

from vaasi_plugins.glyph_engines.crops import INKED, Array, GlyphCrop, geometry, resize_to_squares
from vaasi_plugins.glyph_engines.features.feature_set import FeatureSet
from vaasi_plugins.glyph_engines.features.morphology import (
    blobs_touching,
    bowls,
    count_blobs,
    holes,
    responses,
)
from vaasi_plugins.glyph_engines.features.signatures import row_runs
from vaasi_plugins.glyph_engines.features.structure import (
    COUNTS,
    LINE_MASKS,
    MAX_DOT,
    MIN_BOWL,
    MIN_HOLE,
    RING,
    SIDE,
)

SHORT_LINE, LONG_LINE = 10, 20  # pixels of a row that respond to the mask
STROKE = 7  # pixels; the mask responds at both edges of a stroke, and they are one line
SLOPE_RESPONSE = 3  # that of a straight edge at 45°
MIN_SLOPE = 4  # pixels
RING_SIDES = 32, 16, 8  # the glyph is reduced to each, so that the mask fits larger diameters
RING_INK = 0.2  # of a reduced pixel; less than half, or thin strokes would vanish
SEMICIRCLE = 12  # the mask's response; a whole square ring gives 32
REGIONS = 8  # each way

KINDS = "horizontal lines", "vertical lines", *COUNTS[4:9]
SIZES = "height", "width", "centroid x", "centroid y"
ZONE_NAMES = (
    *(f"mean {axis} of {kind}" for kind in KINDS for axis in "xy"),
    *(f"ink in row {row + 1}, column {column + 1}" for row, column in np.ndindex(REGIONS, REGIONS)),
)
# The counts that the SVM paper's rules test, which are all that the SOM paper uses.
BASIC_COUNTS = *COUNTS[:4], *COUNTS[6:9]


def _binary(crops: Sequence[GlyphCrop]) -> Array:
    return resize_to_squares([crop.darkness for crop in crops], SIDE) > INKED


def _measure(crops: Sequence[GlyphCrop]) -> Array:
    ink = _binary(crops)
    level, upright, rising, falling, circles, *arcs = detections = _detect(ink)
    counts = [
        *_count_lines(level),
        *_count_lines(upright.swapaxes(1, 2)),
        *(count_blobs(each, MIN_SLOPE) for each in (rising, falling)),
        count_blobs(circles, MIN_HOLE),
        *(count_blobs(each, MIN_BOWL) for each in arcs),
        count_blobs(ink, 1, MAX_DOT),
    ]
    top, bottom, aspect = geometry(crops).T
    size = top - bottom, (top - bottom) * np.exp(aspect)
    regions = ink.reshape(len(ink), REGIONS, -1, REGIONS, SIDE // REGIONS).mean(axis=(2, 4))
    return np.column_stack(
        [*counts, *size, *map(_centroids, [ink, *detections]), regions.reshape(len(ink), -1)]
    ).astype(np.float32)


def _detect(ink: Array) -> list[Array]:
    """Return the pixels at which each of `KINDS` is found.

    Where the ring mask responds, paper that is closed in is a circle, and a bowl is an arc.
    """
    level, upright, *slopes = (responses(ink, mask) for mask in LINE_MASKS.values())
    rounded, centres = (
        (holes(ink), bowls(ink), bowls(ink.swapaxes(1, 2)).swapaxes(1, 2)),
        _ring_centres(ink),
    )
    return [
        level > 0,
        upright > 0,
        *(each >= SLOPE_RESPONSE for each in slopes),
        *(blobs_touching(np.ascontiguousarray(each), centres) for each in rounded),
    ]


def _ring_centres(ink: Array) -> Array:
    centres = np.zeros_like(ink)
    for side in RING_SIDES:
        step = SIDE // side
        reduced = ink.reshape(len(ink), side, step, side, step).mean(axis=(2, 4)) > RING_INK
        centres |= (responses(reduced, RING) >= SEMICIRCLE).repeat(step, 1).repeat(step, 2)
    return centres


def _count_lines(detected: Array) -> tuple[Array, Array]:
    """Count the short and the long lines, by how many pixels of each row respond."""
    lengths = cv2.dilate(detected.sum(axis=2).astype(np.uint8), np.ones((1, STROKE), np.uint8))
    lines, long = row_runs(lengths >= SHORT_LINE), row_runs(lengths >= LONG_LINE)
    return (lines - long).clip(min=0), long


def _centroids(masks: Array) -> Array:
    """Return rows of x and y, from -1 to 1. An empty mask gives 0."""
    steps, mass = np.linspace(-1, 1, SIDE), masks.sum(axis=(1, 2)).clip(min=1)
    return np.column_stack([masks.sum(axis=axis) @ steps / mass for axis in (1, 2)])


def _views(crop: GlyphCrop) -> list[Array]:
    """Return the binary glyph, its horizontal and vertical lines, its circles and its arcs."""
    ink = _binary([crop])
    level, upright, _, _, circles, *arcs = (each[0] for each in _detect(ink))
    return [ink[0], level, upright, *(each + 0.2 * ink[0] for each in (circles, arcs[0] | arcs[1]))]


def _subset(counts: Sequence[str], sizes: Sequence[str]) -> FeatureSet:
    columns = [MASKS.names.index(name) for name in (*counts, *sizes)]
    return FeatureSet(counts, sizes, (), lambda crops: _measure(crops)[:, columns], _views)


MASKS = FeatureSet(COUNTS, SIZES, ZONE_NAMES, _measure, _views)
MASK_COUNTS = _subset(BASIC_COUNTS, ())
MASK_COUNTS_AND_SIZES = _subset(BASIC_COUNTS, SIZES)
