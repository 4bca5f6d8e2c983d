"""Answers set in the figures of the scan itself, and in stored ones where it has none."""

from collections.abc import Sequence
from pathlib import Path
from statistics import median

import cv2
import numpy as np
from PIL import Image, ImageOps

from vaasi import Line, Page
from vaasi.plugin import Originals
from vaasi_plugins.glyph_engines import RECOGNIZERS
from vaasi_plugins.glyph_engines.crops import Array, Cut
from vaasi_plugins.glyph_engines.model import Model

MIN_HEIGHT = 24  # pixels
GAP, MARGIN = 0.14, 0.6  # heights of a figure
MAX_SKEW = 2.0  # degrees; figures cut from a more crooked scan would lean


def draw_answers(answers: Sequence[tuple[Page, Line, str]], model: Path | None) -> Image.Image:
    recognizers = (each.with_model(model) for each in RECOGNIZERS.values()) if model else ()
    stores = [each.model for each in (*recognizers, RECOGNIZERS["runs"]) if each]
    with Originals() as originals:
        rows = [
            _set(answer, _own_figures(originals, page, line), stores)
            for page, line, answer in answers
        ]
    width = max(row.shape[1] for row in rows)
    darkness = np.vstack([np.pad(row, ((0, 0), (0, width - row.shape[1]))) for row in rows])
    return Image.fromarray((255 - 255 * darkness.clip(0, 1)).astype(np.uint8))


def _own_figures(originals: Originals, page: Page, line: Line) -> dict[str, Cut]:
    if abs(page.rotation) > MAX_SKEW:
        return {}
    scan = originals.image(page).convert("L")
    glyphs = (glyph for word in line.words if not word.printed for glyph in word.glyphs)
    figures = {}
    for glyph in sorted(glyphs, key=lambda glyph: glyph.confidence):
        if glyph.text.isdigit():
            grey = np.asarray(ImageOps.autocontrast(scan.crop(glyph.box), cutoff=10), np.float32)
            figures[glyph.text] = Cut(1 - grey / 255, 1, 0)
    return figures


def _set(answer: str, own: dict[str, Cut], stores: Sequence[Model]) -> Array:
    height = max(
        MIN_HEIGHT, median([len(cut.darkness) for cut in own.values()] or [2 * MIN_HEIGHT])
    )
    margin, columns = round(MARGIN * height), []
    for char in answer:
        cut = own.get(char) or next(each.specimen(char) for each in stores if char in each.labels)
        scale = height * (cut.top - cut.bottom) / len(cut.darkness)
        size = [max(1, round(side * scale)) for side in cut.darkness.shape[::-1]]
        glyph = cv2.resize(
            cut.darkness, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
        )
        column = np.zeros((round(height) + 2 * margin, size[0] + round(GAP * height)), np.float32)
        window = column[max(0, round(margin + height * (1 - cut.top))) :][: size[1], : size[0]]
        window[:] = glyph[: len(window)]
        columns.append(column)
    return np.pad(np.hstack(columns), ((0, 0), (margin, margin)))
