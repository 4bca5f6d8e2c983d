"""How often a digit or a mark that stands alone is read: in a crop, and in a table's cell."""

import string
from collections import Counter
from collections.abc import Iterator
from functools import cache
from random import Random
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

import vaasi
from sums import FONTS
from vaasi.plugin import GreyImage
from vaasi_models.typefaces import system_fonts

CHARACTERS = string.digits * 2 + "--+%*?#&$="
LABELS = "Land", "Buildings", "Machinery", "Vehicles", "Furniture"
CROPS, TABLES, MARKS_IN_A_ROW = 100, 10, 2
_AS_HYPHEN = str.maketrans("–—", "--")  # with nothing beside it, a dash has no length
_font_files = cache(system_fonts)


class Mark(NamedTuple):
    """A character, and the part of its image in which nothing else is printed."""

    text: str
    cell: vaasi.Box


def _font(rng: Random, smallest: int, largest: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(_font_files(rng.choice(FONTS))[0], rng.randint(smallest, largest))


def _scanned(image: Image.Image, rng: Random) -> GreyImage:
    grey = np.asarray(image.filter(ImageFilter.GaussianBlur(rng.uniform(0, 0.9))))
    noise = np.random.default_rng(rng.getrandbits(32)).normal(0, rng.uniform(0, 6), grey.shape)
    return np.asarray((grey + noise).clip(0, 255), np.uint8)


def draw_crop(rng: Random) -> tuple[GreyImage, list[Mark]]:
    """Draw one character, with a margin of a tenth to one and a half of its type size."""
    text, font = rng.choice(CHARACTERS), _font(rng, 20, 90)
    left, top, right, bottom = map(int, font.getbbox(text))
    margin = round(font.size * rng.uniform(0.1, 1.5))
    image = Image.new("L", (right - left + 2 * margin, bottom - top + 2 * margin), 240)
    ImageDraw.Draw(image).text((margin - left, margin - top), text, font=font, fill=25)
    return _scanned(image, rng), [Mark(text, vaasi.Box(0, 0, *image.size))]


def draw_table(rng: Random) -> tuple[GreyImage, list[Mark]]:
    """Draw a table, ruled or not, in which half the cells of figures hold one character."""
    font, is_ruled, marks = _font(rng, 22, 44), rng.random() < 0.5, []
    em = int(font.size)
    width, height = round(em * rng.uniform(6, 8)), round(em * rng.uniform(1.5, 2.2))
    image = Image.new("L", (5 * width + 4 * em, 6 * height + 4 * em), 240)
    draw = ImageDraw.Draw(image)
    for row, label in enumerate(["Asset", *LABELS]):
        lone = rng.sample(range(1, 5), MARKS_IN_A_ROW) if row else []
        for column in range(5):
            x, y = 2 * em + column * width, 2 * em + row * height
            cell = vaasi.Box(x, y, x + width, y + height)
            text = f"{rng.randrange(100, 20_000):,}" if row else str(2019 + column)
            if column in lone:
                marks.append(Mark(text := rng.choice(CHARACTERS), cell))
            if column:
                draw.text((cell.right - em / 2, y + height / 2), text, 25, font, "rm")
            else:
                draw.text((x + em / 2, y + height / 2), label, 25, font, "lm")
            if is_ruled:
                draw.rectangle(cell, outline=25)
    return _scanned(image, rng), marks


def outcome(page: vaasi.Page, mark: Mark) -> str:
    """Return "right", "misread", "left out" (with a warning) or "lost" (with none)."""

    def is_inside(box: vaasi.Box) -> bool:
        x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        return mark.cell.left <= x < mark.cell.right and mark.cell.top <= y < mark.cell.bottom

    if read := "".join(word.text for word in page.words if is_inside(word.box)):
        return "right" if read.translate(_AS_HYPHEN) == mark.text else "misread"
    is_told = any(is_inside(each.box) for each in page.omissions)
    return "left out" if is_told or (page.warnings and not page.words) else "lost"


def outcomes(seed: int = 0) -> dict[str, Counter[str]]:
    """Count the outcomes of 100 characters in crops, and of 100 in cells."""
    rng, engine = Random(seed), vaasi.Engine()
    counts = {"crops": Counter[str](), "cells": Counter[str]()}
    for kind, draw, count in ("crops", draw_crop, CROPS), ("cells", draw_table, TABLES):
        for grey, marks in (draw(rng) for _ in range(count)):
            (page,) = engine.read(grey).pages
            counts[kind].update(outcome(page, mark) for mark in marks)
    return counts


def rows() -> Iterator[tuple[str, ...]]:
    yield "Lone characters", "Right", "Misread", "Left out, with a warning", "Lost"
    for kind, counts in outcomes().items():
        figures = (str(counts[each]) for each in ("right", "misread", "left out", "lost"))
        yield f"{counts.total()} in {kind}", *figures


if __name__ == "__main__":
    print(outcomes())
