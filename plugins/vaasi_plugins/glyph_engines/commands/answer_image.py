"""Draw the answers of `calc` in digits cropped from the scan, or else in a model's own."""

from collections.abc import Sequence
from pathlib import Path
from statistics import median

import cv2
import numpy as np
from PIL import Image, ImageOps

from vaasi import Line, Page
from vaasi.plugin import Originals
from vaasi_plugins.glyph_engines import RECOGNIZERS
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.model import GlyphModel

MIN_HEIGHT = 24  # pixels
GAP, MARGIN = 0.14, 0.6  # heights of a digit
MAX_SKEW = 2.0  # degrees; digits cropped from a more crooked scan would lean


def draw_answers(answers: Sequence[tuple[Page, Line, str]], model: Path | None) -> Image.Image:
    """Draw each answer on a row. It comes with the page and line of its expression."""
    recognizers = (each.with_model(model) for each in RECOGNIZERS.values()) if model else ()
    models = [each.model for each in (*recognizers, RECOGNIZERS["runs"]) if each]
    with Originals() as originals:
        rows = [
            _typeset(answer, _digits_in_scan(originals, page, line), models)
            for page, line, answer in answers
        ]
    width = max(row.shape[1] for row in rows)
    darkness = np.vstack([np.pad(row, ((0, 0), (0, width - row.shape[1]))) for row in rows])
    return Image.fromarray((255 - 255 * darkness.clip(0, 1)).astype(np.uint8))


def _digits_in_scan(originals: Originals, page: Page, line: Line) -> dict[str, GlyphCrop]:
    if abs(page.rotation) > MAX_SKEW:
        return {}
    scan = originals.image(page).convert("L")
    glyphs = (glyph for word in line.words if not word.printed for glyph in word.glyphs)
    digits = {}
    for glyph in sorted(glyphs, key=lambda glyph: glyph.confidence):
        if glyph.text.isdigit():
            grey = np.asarray(ImageOps.autocontrast(scan.crop(glyph.box), cutoff=10), np.float32)
            digits[glyph.text] = GlyphCrop(1 - grey / 255, 1, 0)
    return digits


def _typeset(answer: str, scanned: dict[str, GlyphCrop], models: Sequence[GlyphModel]) -> Array:
    height = max(
        MIN_HEIGHT, median([len(crop.darkness) for crop in scanned.values()] or [2 * MIN_HEIGHT])
    )
    margin, columns = round(MARGIN * height), []
    for char in answer:
        crop = scanned.get(char) or next(
            each.specimen(char) for each in models if char in each.labels
        )
        scale = height * (crop.top - crop.bottom) / len(crop.darkness)
        size = [max(1, round(side * scale)) for side in crop.darkness.shape[::-1]]
        glyph = cv2.resize(
            crop.darkness, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
        )
        column = np.zeros((round(height) + 2 * margin, size[0] + round(GAP * height)), np.float32)
        window = column[max(0, round(margin + height * (1 - crop.top))) :][: size[1], : size[0]]
        window[:] = glyph[: len(window)]
        columns.append(column)
    return np.pad(np.hstack(columns), ((0, 0), (margin, margin)))
