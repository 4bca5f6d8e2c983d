"""Our structural features: the papers' counts taken on the skeleton, and pooled mask responses."""

from collections.abc import Sequence

import numpy as np

from vaasi_plugins.glyph_engines.crops import INKED, Array, GlyphCrop, geometry, resize_to_squares
from vaasi_plugins.glyph_engines.features.feature_set import FeatureSet
from vaasi_plugins.glyph_engines.features.morphology import (
    bowls,
    count_blobs,
    count_holes,
    pooled,
    responses,
    thinned,
)

SIDE = 32
ZONES = 7  # each way
SHORT_LINE, LONG_LINE = 6, 16  # pixels
MIN_HOLE = 4  # pixels
MAX_DOT = 45
MIN_BOWL = 24

LEVEL = np.array([[-1, -1, -1], [2, 2, 2], [-1, -1, -1]], np.float32)
FALLING = 3 * np.eye(3, dtype=np.float32) - 1
LINE_MASKS: dict[str, Array] = {
    "horizontal": LEVEL,
    "vertical": LEVEL.T,
    "rising": FALLING[::-1],
    "falling": FALLING,
}
RING = np.pad(np.full((3, 3), -1, np.float32), 1, constant_values=2)

COUNTS = (
    "short horizontal lines", "long horizontal lines", "short vertical lines",
    "long vertical lines", "rising slopes", "falling slopes", "circles", "horizontal arcs",
    "vertical arcs", "dots",
)  # fmt: skip
MEASURES = "top", "bottom", "log of width to height", "height", "width", "centroid x", "centroid y"
ZONE_NAMES = tuple(
    f"{kind} in row {row + 1}, column {column + 1}"
    for kind in ("ink", *(f"{name} strokes" for name in LINE_MASKS), "ring strokes")
    for row in range(ZONES)
    for column in range(ZONES)
)


def _measure(crops: Sequence[GlyphCrop]) -> Array:
    glyphs = resize_to_squares([crop.darkness for crop in crops], SIDE)
    top, bottom, aspect = geometry(crops).T
    steps, mass = np.linspace(0, 1, SIDE), glyphs.sum(axis=(1, 2)) + 1e-6
    centroid = (glyphs.sum(axis=axis) @ steps / mass for axis in (1, 2))
    measures = top, bottom, aspect, top - bottom, (top - bottom) * np.exp(aspect), *centroid
    zones = [pooled(each, ZONES) for each in (glyphs, *stroke_maps(glyphs))]
    # Faint and bold print of one letter should differ little.
    zones = [np.sqrt(each / (each.mean(axis=1, keepdims=True) + 0.02)) for each in zones]
    return np.column_stack([*_counts(glyphs > INKED), *measures, *zones]).astype(np.float32)


def stroke_maps(glyphs: Array) -> list[Array]:
    return [responses(glyphs, mask).clip(min=0) for mask in (*LINE_MASKS.values(), RING / 8)]


def _counts(ink: Array) -> list[Array]:
    skeleton = thinned(ink)
    level, upright, rising, falling = (responses(skeleton, m) > 2 for m in LINE_MASKS.values())
    lines = [
        count_blobs(strokes, *limits)
        for strokes in (level, upright)
        for limits in ((SHORT_LINE, LONG_LINE - 1), (LONG_LINE, np.inf))
    ]
    slopes = [count_blobs(strokes, SHORT_LINE / 2**0.5) for strokes in (rising, falling)]
    arcs = [count_blobs(bowls(each), MIN_BOWL) for each in (ink, ink.swapaxes(1, 2))]
    return [*lines, *slopes, count_holes(ink, MIN_HOLE), *arcs, count_blobs(ink, 1, MAX_DOT)]


def _views(crop: GlyphCrop) -> list[Array]:
    glyph = resize_to_squares([crop.darkness], SIDE)
    return [thinned(glyph > INKED)[0], *(each[0] / 3 for each in stroke_maps(glyph)[:4])]


STRUCTURAL = FeatureSet(COUNTS, MEASURES, ZONE_NAMES, _measure, _views)
