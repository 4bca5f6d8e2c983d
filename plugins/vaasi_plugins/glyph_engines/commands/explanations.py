"""Describe how each glyph was classified, and draw those reports as one image."""

import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from vaasi_plugins.glyph_engines.alphabets import REJECTED
from vaasi_plugins.glyph_engines.classifiers.base import Reason
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.model import GlyphModel
from vaasi_plugins.glyph_engines.reading import ClassifiedGlyph

RUNNERS_UP = 3
TILE, PAD, PITCH = 64, 12, 21  # pixels
TEXT_SIZE, TEXT_WIDTH, TEXT_COLUMNS = 14, 900, 115
X_HEIGHT = 10  # pixels, of a letter within the text
GREY = 200
MARKS = {True: "[decided]", False: "[did not decide]"}


class GlyphReport(NamedTuple):
    """What `explain` shows of one glyph."""

    pictures: list[Array]  # the glyph, then its features
    verdict: str
    reasons: list[Reason]

    @property
    def lines(self) -> list[str]:
        marked = (f"{MARKS[decided]} {text}" for text, decided in self.reasons)
        return [self.verdict, *marked]


def report_on(number: int, glyph: ClassifiedGlyph, model: GlyphModel) -> GlyphReport:
    views, reasons = model.classifier.explain(glyph.crop)
    pictures, probabilities = [glyph.crop.darkness, *views], glyph.probabilities
    if glyph.label == REJECTED:
        return GlyphReport(pictures, f"{number}: rejected", reasons)
    alone = model.labels[int(model.classifier.classify([glyph.crop]).argmax())]
    if alone != glyph.label:
        reasons = [Reason(text, decided=False) for text, _ in reasons]
        reasons.append(Reason(f"the rest of its word, which is of another kind than {alone}"))
    others = [
        f"{model.labels[index]} ({probabilities[index]:.1%})"
        for index in probabilities.argsort()[::-1]
        if model.labels[index] != glyph.label and probabilities[index] > 0
    ]
    runners_up = ", ".join(others[:RUNNERS_UP]) or "none"
    verdict = f"{number}: {glyph.label} ({probabilities.max():.1%}); runners-up {runners_up}"
    return GlyphReport(pictures, verdict, reasons)


def draw_reports(reports: Sequence[GlyphReport], model: GlyphModel) -> Image.Image:
    left = PAD + max(len(report.pictures) for report in reports) * (TILE + PAD)
    texts = [
        [row for line in report.lines for row in textwrap.wrap(line, TEXT_COLUMNS)]
        for report in reports
    ]
    heights = [max(TILE, PITCH * len(rows)) + 2 * PAD for rows in texts]
    sheet = Image.new("L", (left + TEXT_WIDTH, sum(heights)), 255)
    draw, top = ImageDraw.Draw(sheet), 0
    for report, rows, height in zip(reports, texts, heights, strict=True):
        for column, picture in enumerate(report.pictures):
            x, y = PAD + column * (TILE + PAD), top + PAD
            sheet.paste(
                _shown(picture, TILE / max(picture.shape), Image.Resampling.NEAREST), (x, y)
            )
            draw.rectangle((x - 2, y - 2, x + TILE + 1, y + TILE + 1), outline=GREY)
        for row, text in enumerate(rows):
            _write(sheet, text, left, top + PAD + PITCH * row + TEXT_SIZE, model)
        top += height
        draw.line((0, top - 1, sheet.width, top - 1), GREY)
    return sheet


def _shown(darkness: Array, scale: float, method: Image.Resampling) -> Image.Image:
    image = Image.fromarray((255 - 255 * darkness.astype(float).clip(0, 1)).astype(np.uint8))
    return image.resize(
        (max(1, round(image.width * scale)), max(1, round(image.height * scale))), method
    )


def _write(sheet: Image.Image, text: str, x: float, baseline: int, model: GlyphModel) -> None:
    """Write a line. No Tamil or Hindi font need be installed, as the model holds its letters."""
    font, draw = ImageFont.load_default(TEXT_SIZE), ImageDraw.Draw(sheet)
    for part in re.split(r"([^\x00-\x7f]+)", text):
        if part.isascii() or part not in model.labels:
            plain = part if part.isascii() else " ".join(f"U+{ord(char):04X}" for char in part)
            draw.text((x, baseline), plain, 0, font, "ls")
            x += font.getlength(plain)
        else:
            crop = model.specimen(part)
            scale = X_HEIGHT * (crop.top - crop.bottom) / len(crop.darkness)
            letter = _shown(crop.darkness, scale, Image.Resampling.LANCZOS)
            sheet.paste(letter, (round(x) + 1, round(baseline - X_HEIGHT * crop.top)))
            x += letter.width + 2
