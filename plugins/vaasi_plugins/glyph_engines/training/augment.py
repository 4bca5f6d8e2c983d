"""Degrade a clean glyph as printing, scanning and segmentation would."""

import cv2
import numpy as np

from vaasi_plugins.glyph_engines.crops import INKED, WORKING_HEIGHT, Array, GlyphCrop, with_fringe
from vaasi_plugins.glyph_engines.segmentation.canvas import stretch_contrast
from vaasi_plugins.glyph_engines.training.font_glyphs import cropped

LARGEST = 34.0  # pixels to an x-height; larger print is reduced before it is cut
MARGIN = 0.2  # x-heights
PLACE_ERROR = 0.035  # x-heights by which a line's baseline may be misjudged
SIZE_ERROR = 0.04


def degrade(glyph: GlyphCrop, x_height: float, rng: np.random.Generator) -> GlyphCrop:
    """Scan a glyph at `x_height` pixels."""
    unit = len(glyph.darkness) / (glyph.top - glyph.bottom)
    fine, baseline = _print(glyph, unit, rng)
    scanned = _scan(fine, x_height / unit, rng)
    scale = WORKING_HEIGHT * rng.uniform(0.8, 1.15) / x_height
    size = max(1, round(scanned.shape[1] * scale)), max(1, round(len(scanned) * scale))
    depth = cv2.resize(
        255 * scanned, size, interpolation=cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA
    )
    darkness = stretch_contrast(depth, np.ones(depth.shape, bool))
    overall = len(darkness) / len(fine)
    unit *= overall * rng.normal(1, SIZE_ERROR)
    baseline = baseline * overall + unit * rng.normal(0, PLACE_ERROR)
    return cropped(with_fringe(darkness, darkness > INKED), baseline, unit, glyph.part) or glyph


def _print(glyph: GlyphCrop, unit: float, rng: np.random.Generator) -> tuple[Array, float]:
    """Lean, stretch and ink the glyph. Return it with a margin, and the row of its baseline."""
    height, width = glyph.darkness.shape
    turn, shear, stretch = rng.normal(0, 0.012), rng.normal(0, 0.035), rng.uniform(0.92, 1.08)
    margin = MARGIN * unit
    size = (
        np.array([width * stretch + abs(shear) * height, height + abs(turn) * width]) + 2 * margin
    )
    matrix = np.array([[stretch, shear - turn], [turn, 1]])
    shift = size / 2 - matrix @ (width / 2, height / 2) + rng.uniform(-0.05, 0.05, 2) * unit
    image = cv2.warpAffine(
        glyph.darkness, np.column_stack([matrix, shift]), size.astype(int).tolist()
    )
    soft = cv2.GaussianBlur(image, (0, 0), unit * rng.uniform(0.01, 0.04))
    coarse = rng.standard_normal((3 + len(soft) // 10, 3 + soft.shape[1] // 10), np.float32)
    pressure = 1 + rng.uniform(0, 0.14) * cv2.resize(coarse, soft.shape[::-1])
    inked = ((soft * pressure / soft.max() - rng.uniform(0.25, 0.6)) * 5 + 0.5).clip(0, 1)
    return inked, shift[1] + turn * width / 2 + glyph.top * unit


def _scan(image: Array, scale: float, rng: np.random.Generator) -> Array:
    size = max(3, round(image.shape[1] * scale)), max(3, round(len(image) * scale))
    small = cv2.GaussianBlur(
        cv2.resize(image, size, interpolation=cv2.INTER_AREA), (0, 0), rng.uniform(0.2, 0.75)
    )
    small = small + rng.uniform(0, 0.05) * rng.standard_normal(small.shape, np.float32)
    if min(size) > 16 and rng.random() < 0.3:
        return np.asarray(small > rng.uniform(0.35, 0.55) * small.max(), np.float32)
    return np.asarray(small.clip(0, 1))
