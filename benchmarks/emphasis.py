"""How well bold and italic are found: `python benchmarks/emphasis.py [PAGES OF EACH LANGUAGE]`.

Pages are drawn by Pillow in fonts that the emphasis network was not trained on, degraded, and read
from end to end. Then the marked words of real books are listed, to be checked by the scans.
"""

import io
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import vaasi
from vaasi.formats.text_files import read_text
from vaasi_models.typefaces import system_fonts
from yardstick import SCANS, SHARED

# The plain, bold and italic file of each family. A word processor slants one that has no italic.
FAMILIES = {
    "tam": [
        ("TAU-Kaveri.ttf", "TAU-Kaveri-Bold.ttf", "TAU-Kaveri-Italic.ttf"),
        ("TAU-Kambar.ttf", "TAU-Kambar-Bold.ttf", "TAU-Kambar-Italic.ttf"),
        ("Mukta-Malar.ttf", "Mukta-Malar-Bold.ttf", None),
    ],
    "eng": [
        ("Caladea-Regular.ttf", "Caladea-Bold.ttf", "Caladea-Italic.ttf"),
        ("PTF55F.ttf", "PTF75F.ttf", "PTF56F.ttf"),
        ("GilliusADF-Regular.otf", "GilliusADF-Bold.otf", "GilliusADF-Italic.otf"),
    ],
}
TEXTS = {"tam": "ta_pm_kalki.txt.xz", "eng": "en_state_union.txt.xz"}
STYLES = "plain", "bold", "italic"
WIDTH, ROWS, MARGIN, SIZE, SLANT = 1400, 16, 70, 38, 0.21
BOOKS = "english-pages", "tamil-books"


class DrawnWord(NamedTuple):
    """A word's middle on the page, and its style."""

    x: float
    y: float
    style: str


@cache
def font(name: str) -> ImageFont.FreeTypeFont:
    tamil = SHARED / "fonts" / "tamil" / name
    return ImageFont.truetype(tamil if tamil.exists() else system_fonts(name)[0], SIZE)


@cache
def words_of(language: str) -> list[str]:
    words = read_text(SHARED / "text" / TEXTS[language])[:300_000].split()
    return [w for w in words if (w[0] > "~") == (language == "tam") and w[0].isalpha()]


def styles(rng: Random) -> Iterator[str]:
    """Yield plain words, with runs of one to four bold or italic ones among them."""
    while True:
        yield from ["plain"] * rng.randint(3, 18)
        yield from [rng.choice(STYLES[1:])] * rng.randint(1, 4)


def draw(
    language: str, family: Sequence[str | None], rng: Random
) -> tuple[Image.Image, list[DrawnWord]]:
    page, drawn = Image.new("L", (WIDTH, 2 * MARGIN + ROWS * 62), 0), []
    x, y, start = MARGIN, MARGIN, rng.randrange(len(words_of(language)) - 500)
    for text, style in zip(words_of(language)[start:], styles(rng), strict=False):
        name = family[STYLES.index(style)]
        face = font(name or family[0])
        length = round(face.getlength(text))
        if x + length > WIDTH - MARGIN:
            x, y = MARGIN, y + 62
        if y >= page.height - MARGIN:
            break
        word = Image.new("L", (length + 2 * SIZE, 2 * SIZE), 0)
        ImageDraw.Draw(word).text((SIZE, 1.3 * SIZE), text, 255, face, "ls")
        if name is None:
            shear = 1, SLANT, -SLANT * 1.3 * SIZE, 0, 1, 0
            word = word.transform(
                word.size, Image.Transform.AFFINE, shear, Image.Resampling.BICUBIC
            )
        page.paste(255, (x - SIZE, y), word)
        drawn.append(DrawnWord(x + length / 2, y + 1.1 * SIZE, style))
        x += length + round(0.4 * SIZE)
    return page, drawn


def degraded(ink: Image.Image, rng: Random) -> tuple[Image.Image, np.ndarray]:
    """Skew, shrink, blur and soil a page, then threshold it or not. Return its affine map too."""
    scale, noise = rng.uniform(0.65, 1), np.random.default_rng(rng.randrange(1000))
    move = cv2.getRotationMatrix2D((0, 0), rng.uniform(-1.5, 1.5), scale)
    soft = cv2.GaussianBlur(np.asarray(ink, np.float32) / 255, (0, 0), rng.uniform(0.7, 1.3))
    soft = cv2.warpAffine(soft, move, [round(scale * side) for side in ink.size])
    pressure = cv2.resize(
        noise.uniform(0.8, 1.2, (6, 6)), soft.shape[::-1], None, 0, 0, cv2.INTER_CUBIC
    )
    grey = 225 - 175 * soft * pressure + noise.normal(0, rng.uniform(4, 12), soft.shape)
    if rng.random() < 0.4:
        grey = 255 * (grey > rng.uniform(150, 170))
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(
        file := io.BytesIO(), "JPEG", quality=50
    )
    return Image.open(file), move


def tally(page: vaasi.Page, drawn: Sequence[DrawnWord], move: np.ndarray) -> Counter[str]:
    """A word that was not read counts as plain."""
    counts: Counter[str] = Counter()
    boxes = [(word.box, word) for word in page.words]
    for each in drawn:
        x, y = move @ (each.x, each.y, 1)
        near = (
            w for b, w in boxes if b.left - 9 <= x <= b.right + 9 and b.top - 4 <= y <= b.bottom + 4
        )
        word = next(near, None)
        counts["words"] += 1
        for style in STYLES[1:]:
            wanted, found = each.style == style, bool(word and getattr(word, style))
            counts.update({f"{style} wanted": wanted, f"{style} found": found})
            counts[style] += wanted and found
    return counts


def f1(counts: Counter[str], style: str) -> float:
    return 200 * counts[style] / (counts[f"{style} wanted"] + counts[f"{style} found"])


def measure(engine: vaasi.Engine, language: str, pages: int) -> list[Counter[str]]:
    tallies = []
    for number in range(pages):
        rng = Random(number)
        ink, drawn = draw(language, FAMILIES[language][number % 3], rng)
        image, move = degraded(ink, rng)
        tallies.append(tally(engine.read(image).pages[0], drawn, move))
    return tallies


def list_marked(engine: vaasi.Engine, folder: Path) -> None:
    marked = total = 0
    for image in sorted(
        p for p in folder.rglob("*") if p.suffix in (".png", ".jpg", ".tif", ".tiff")
    ):
        words = engine.read(image).pages[0].words
        own = [f"{'*' * (2 * w.bold + w.italic)}{w.text}" for w in words if w.bold or w.italic]
        marked, total = marked + len(own), total + len(words)
        if own:
            print(f"  {image.name}: {' '.join(own)}")
    print(f"{folder.name}: {marked} of {total} words are marked, rightly or not")


def main(pages: int = 18) -> None:
    engine = vaasi.Engine(jobs=1)
    for language in FAMILIES:
        tallies = measure(engine, language, pages)
        total = sum(tallies, Counter())
        figures = (
            f"{style} F1 {f1(total, style):.1f} of {total[f'{style} wanted']} "
            f"(worst page {min(f1(each, style) for each in tallies):.1f})"
            for style in STYLES[1:]
        )
        print(f"{language}: {pages} pages, {total['words']} words; {'; '.join(figures)}")
    for name in BOOKS:
        list_marked(engine, SCANS / name)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
