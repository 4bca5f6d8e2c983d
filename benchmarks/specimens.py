"""Test lines of known glyphs, degraded by other code than the engines are trained with."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

import vaasi
from vaasi.plugin import GreyImage, Typeface
from vaasi.training.glyph_data import EM, open_fonts
from vaasi.util.text import split_letters

GLYPHS_IN_A_LINE = 20
SPACE = 0.6  # ems
POINTS = 10, 14


class Specimen(NamedTuple):
    """A scanned line, and the glyphs that it shows."""

    words: Sequence[str]
    image: GreyImage


def set_line(words: Sequence[str], fonts: Sequence[Typeface], space: float = SPACE) -> np.ndarray:
    """Return ink coverage. Each word is in the first font that has it."""
    ink, pen = (
        np.zeros((5 * EM // 2, EM * (2 + sum(2 * len(w) + 1 for w in words))), np.float32),
        EM // 2,
    )
    for word in words:
        rendered = next(filter(None, (font.draw(word) for font in fonts)))
        pen -= min(each.left for each in rendered)
        for _, coverage, left, top in rendered:
            patch = ink[3 * EM // 2 + top :, pen + left :][: len(coverage), : coverage.shape[1]]
            np.maximum(patch, coverage, out=patch)
        pen += max(each.left + each.coverage.shape[1] for each in rendered) + round(space * EM)
    return ink[:, :pen]


def set_letter(font: Typeface, letter: str) -> np.ndarray:
    """Return the ink coverage of one clean letter, cropped to its ink."""
    ink = set_line([letter], [font])
    rows, columns = np.nonzero(ink > 0.5)
    return ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def scanned(ink: np.ndarray, dpi: int, rng: np.random.Generator) -> GreyImage:
    """Roughen edges, tilt, blur, sample and add noise, at a random size of type."""
    grain = cv2.GaussianBlur(rng.standard_normal(ink.shape, np.float32), (0, 0), 1.5)
    rough = cv2.GaussianBlur(ink, (0, 0), 1.2) + 0.12 * grain / grain.std() > rng.uniform(0.3, 0.6)
    tilt = cv2.getRotationMatrix2D((ink.shape[1] / 2, len(ink) / 2), rng.uniform(-0.4, 0.4), 1)
    scale = rng.uniform(*POINTS) * dpi / 72 / EM
    turned = cv2.warpAffine(rough.astype(np.float32), tilt, ink.shape[::-1])
    small = cv2.resize(turned, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    small = cv2.GaussianBlur(small, (0, 0), rng.uniform(0.3, 0.5 + dpi / 600))
    return (230 - 190 * small + rng.normal(0, 5, small.shape)).clip(0, 255).astype(np.uint8)


def specimens(
    glyphs: Sequence[str], fonts: Sequence[Path], rounds: int = 2, dpi: int = 300
) -> Iterator[Specimen]:
    """Print each glyph that some font has `rounds` times, shuffled and spaced apart."""
    rng, faces = np.random.default_rng(list(fonts[0].name.encode())), open_fonts(fonts)
    shuffled = rng.permutation([g for g in glyphs if any(face.draw(g) for face in faces)] * rounds)
    for words in np.array_split(shuffled, max(1, len(shuffled) // GLYPHS_IN_A_LINE)):
        yield Specimen(words.tolist(), scanned(set_line(words.tolist(), faces), dpi, rng))


def share_right(
    lines: Sequence[Specimen], alike: Mapping[int, int] | None = None, **options: object
) -> float:
    """Read lines from image to text, and return 1 less the edits for each letter, without spaces.

    `alike` is a table for `str.translate`, of characters that may stand for each other.
    """
    engine = vaasi.Engine(layout="line", numerals="keep", jobs=1, **options)
    wrong, alike = 0, alike or {}
    for words, image in lines:
        text = engine.read(image).text.translate(alike)
        letters = [letter for word in text.split() for letter in split_letters(word)]
        wrong += Levenshtein.distance(letters, [word.translate(alike) for word in words])
    return 1 - wrong / sum(len(line.words) for line in lines)
