"""How typewritten letters differ from digital fonts."""

from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from vaasi.training.fonts import X_HEIGHT, ShapedGlyph
from vaasi.training.typeset import Spacing


@dataclass(frozen=True)
class Typewriter:
    """Sets each glyph in a cell of one width, and strikes it unevenly."""

    rng: Random
    pitch: float  # x-heights
    tilt: float  # the most ink that one side of a letter loses, as a share
    stop_size: float  # of stops and commas, which punch into the paper, against the font's
    has_open_four: bool  # the slanting stroke of its 4 stops short of the stem

    @classmethod
    def choose(cls, rng: Random) -> "Typewriter":
        stop_size = rng.uniform(0.9, rng.choice([1.4, 2.2]))
        return cls(rng, rng.uniform(1.1, 1.45), rng.uniform(0, 0.7), stop_size, rng.random() < 0.4)

    def spacing(self) -> Spacing:
        bounce, inking = self.rng.uniform(0, 0.07), self.rng.uniform(0.03, 0.25)
        return Spacing(0, 0, 0, self.pitch, bounce, inking)

    def __call__(self, word: str, glyphs: list[ShapedGlyph]) -> list[ShapedGlyph]:
        return [self._strike(glyph, word[glyph.cluster]) for glyph in glyphs]

    def _strike(self, glyph: ShapedGlyph, char: str) -> ShapedGlyph:
        if not glyph.coverage.size:
            return glyph
        cell, rng, is_stop = self.pitch * X_HEIGHT, self.rng, char in ".,"
        height, width = (
            round(n * (self.stop_size if is_stop else 1)) for n in glyph.coverage.shape
        )
        width = min(width, round(1.02 * cell))
        fade = np.linspace(1, 1 - self.tilt * rng.random(), height, dtype=np.float32)
        coverage = cv2.resize(glyph.coverage, (width, height)) * fade[:: rng.choice([1, -1]), None]
        if char == "4" and self.has_open_four:
            apex = np.s_[: round(height * rng.uniform(0.2, 0.35)), : round(0.6 * width)]
            coverage[apex] = 0
        left = (cell - width) / 2 + rng.gauss(0, 0.04 * X_HEIGHT)
        top = glyph.top - (height - len(glyph.coverage)) / 2
        return ShapedGlyph(coverage, left, top, cell, glyph.cluster)
