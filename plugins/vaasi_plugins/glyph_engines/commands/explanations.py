"""The account of why one glyph was read as it was, and a sheet of such accounts."""

import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.model import Model
from vaasi_plugins.glyph_engines.reading import Reading

RUNNERS_UP = 3
TILE, PAD, PITCH = 64, 12, 21  # pixels
TEXT_SIZE, TEXT_WIDTH, TEXT_COLUMNS = 14, 900, 115
X_HEIGHT = 10  # pixels, of a letter within the text
GREY = 200


class Account(NamedTuple):
    pictures: list[Array]  # the glyph, then its features
    lines: list[str]


def account_for(number: int, reading: Reading, model: Model) -> Account:
    views, reasons = model.classifier.explain(reading.cut)
    others = (
        index for index in reading.chances.argsort()[::-1] if model.labels[index] != reading.label
    )
    runners_up = [f"{model.labels[index]} ({reading.chances[index]:.1%})" for index in others][
        :RUNNERS_UP
    ]
    chosen = f"{reading.label} ({reading.chances.max():.1%})"
    verdict = f"{number}: {chosen}; runners-up {', '.join(runners_up)}"
    return Account([reading.cut.darkness, *views], [verdict, *reasons])


def draw_accounts(accounts: Sequence[Account], model: Model) -> Image.Image:
    left = PAD + max(len(account.pictures) for account in accounts) * (TILE + PAD)
    texts = [
        [row for line in account.lines for row in textwrap.wrap(line, TEXT_COLUMNS)]
        for account in accounts
    ]
    heights = [max(TILE, PITCH * len(rows)) + 2 * PAD for rows in texts]
    sheet = Image.new("L", (left + TEXT_WIDTH, sum(heights)), 255)
    draw, top = ImageDraw.Draw(sheet), 0
    for account, rows, height in zip(accounts, texts, heights, strict=True):
        for column, picture in enumerate(account.pictures):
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


def _write(sheet: Image.Image, text: str, x: float, baseline: int, model: Model) -> None:
    """Write a line. No Tamil or Hindi font need be installed, as the model holds its letters."""
    font, draw = ImageFont.load_default(TEXT_SIZE), ImageDraw.Draw(sheet)
    for part in re.split(r"([^\x00-\x7f]+)", text):
        if part.isascii() or part not in model.labels:
            plain = part if part.isascii() else " ".join(f"U+{ord(char):04X}" for char in part)
            draw.text((x, baseline), plain, 0, font, "ls")
            x += font.getlength(plain)
        else:
            cut = model.specimen(part)
            scale = X_HEIGHT * (cut.top - cut.bottom) / len(cut.darkness)
            letter = _shown(cut.darkness, scale, Image.Resampling.LANCZOS)
            sheet.paste(letter, (round(x) + 1, round(baseline - X_HEIGHT * cut.top)))
            x += letter.width + 2
