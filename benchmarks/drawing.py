"""Clean pages in any script, with the place of every word."""

from collections.abc import Sequence

import numpy as np

from vaasi.plugin import GreyImage
from vaasi.training.fonts import Run

MARGIN, TOP, PITCH, SPACE, WIDTH = 60, 100, 70, 18, 2000


def draw_page(lines: Sequence[Sequence[Run]]) -> tuple[GreyImage, list[tuple[float, float]]]:
    """Draw lines of words. Return the page and the middle of each word."""
    ink = np.zeros((TOP + PITCH * len(lines) + 20, WIDTH), np.float32)
    middles = []
    for row, words in enumerate(lines):
        pen, baseline = float(MARGIN), TOP + PITCH * row
        for text, face, *_ in words:
            start = pen
            for glyph in face.shape(text):
                y, x = round(baseline + glyph.top), round(pen + glyph.left)
                ink[y : y + glyph.coverage.shape[0], x : x + glyph.coverage.shape[1]] += (
                    glyph.coverage
                )
                pen += glyph.advance
            middles.append(((start + pen) / 2, baseline - 10))
            pen += SPACE
    return (255 - 255 * ink.clip(0, 1)).astype(np.uint8), middles
