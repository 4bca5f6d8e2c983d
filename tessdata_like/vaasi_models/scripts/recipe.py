"""The script identifier's training lines: Tamil, English and others, mixed or upside down."""

import unicodedata
from pathlib import Path
from random import Random

import cv2
import numpy as np
from fontTools.unicodedata import script as script_of

from vaasi.imaging.arrays import GreyImage
from vaasi.training import phrases
from vaasi.training.augment import degrade
from vaasi.training.fonts import Run, set_in
from vaasi.training.recipe import Recipe, Sample, Shape
from vaasi.training.typeset import Spacing, typeset
from vaasi_models.roman import recipe as roman
from vaasi_models.scripts.labels import COMMON, LATIN, NEIGHBOURS, OTHER, TAMIL, UPSIDE_DOWN
from vaasi_models.scripts.other_scripts import OtherScripts
from vaasi_models.tamil import recipe as tamil
from vaasi_models.tamil import text as tamil_text
from vaasi_models.tamil.real_type import cut_founts
from vaasi_plugins.tamil.spelling import to_visual

LABELS = {"Taml": TAMIL, "Latn": LATIN, **NEIGHBOURS}
ONE_SCRIPT_SHARE = 0.3  # are a recognizer's own training lines, with real type and typewriters
SMUDGED_SHARE = 0.15  # of those
OTHER_SHARE = 0.56  # of the parts of the remaining lines
UPSIDE_DOWN_SHARE = 0.12
LOOSENESS = 0.08
SLANTED = 0.15


def _label(char: str) -> str:
    category = unicodedata.category(char)
    if char.isspace() or category in ("Mn", "Cf"):
        return ""
    if category[0] not in "LM" and script_of(char) != "Taml":
        return COMMON
    return LABELS.get(script_of(char), OTHER)


def _smudged(grey: GreyImage, rng: Random) -> GreyImage:
    """Print a stretch of a line twice, out of register, or rub it out of focus."""
    height, width = grey.shape
    start, smudged = rng.randrange(width), grey.copy()
    part = smudged[:, start : start + round(height * rng.uniform(0.6, 3))]
    if rng.random() < 0.7:
        shift = round(height * rng.uniform(-0.08, 0.08)), round(height * rng.uniform(0.06, 0.7))
        np.minimum(part, np.roll(part, shift, axis=(0, 1)), out=part)
    else:
        thick = cv2.erode(part, np.ones((2, 2 + height // 20), np.uint8))
        part[:] = cv2.GaussianBlur(thick, (0, 0), height * rng.uniform(0.01, 0.04))
    return smudged


class MixedLines:
    """Draws a line of up to three scripts, labelled with the script of each letter."""

    def __init__(self, known: tuple[tamil.TamilLines, roman.RomanLines], others: OtherScripts):
        self.known, self.others = known, others

    def __call__(self, rng: Random) -> Sample:
        if rng.random() < ONE_SCRIPT_SHARE:
            grey, text = rng.choice(self.known)(rng)
            grey = _smudged(grey, rng) if rng.random() < SMUDGED_SHARE else grey
        else:
            grey, text = self._mixed(rng)
        labels = "".join(map(_label, text))
        if rng.random() < UPSIDE_DOWN_SHARE:
            return Sample(grey[::-1, ::-1].copy(), UPSIDE_DOWN * len(labels))
        return Sample(grey, labels)

    def _mixed(self, rng: Random) -> Sample:
        parts = rng.choice([1, 1, 2, 3])
        runs = []
        for _ in range(parts):
            runs += self._part(rng, max(1, phrases.phrase_length(rng) // parts - 2))
            runs += set_in(" ", runs[-1].face, [], rng)
        grey = degrade(typeset(runs, rng, Spacing.choose(rng, LOOSENESS)), rng, SLANTED)
        return Sample(grey, to_visual("".join(run.text for run in runs)))

    def _part(self, rng: Random, length: int) -> list[Run]:
        if rng.random() < OTHER_SHARE:
            return self.others.runs(rng, length)
        lines = rng.choice(self.known)
        return lines.set(lines.compose(rng, length), rng)


def recipe(data: Path) -> Recipe:
    text = tamil_text.TamilText(tamil_text.corpus(data), tamil_text.english_corpus(data))
    founts, others = cut_founts(data, set(text.tamil.vocabulary)), OtherScripts(data)

    def lines(held_out: bool) -> MixedLines:
        in_tamil = tamil.TamilLines(data, text, [] if held_out else founts, held_out)
        return MixedLines((in_tamil, roman.RomanLines(data, text.english, [], held_out)), others)

    alphabet = "".join(LABELS.values()) + OTHER + COMMON + UPSIDE_DOWN
    shape = Shape(channels=(8, 24, 40), frame=72, dilations=(1, 2, 4), memory=0)
    return Recipe("scripts", alphabet, lines(False), lines(True), steps=9000, shape=shape)
