"""How metal type sets the consonants that hang below others."""

from dataclasses import dataclass
from random import Random

import cv2

from vaasi.training.fonts import X_HEIGHT, ShapedGlyph

BELOW = -0.3  # x-heights from the baseline; a glyph whose top is lower is a subscript


@dataclass(frozen=True)
class LooseSubscripts:
    """Recuts the glyphs of a word. Each subscript is a piece of its own, which takes up room."""

    rng: Random
    size: float  # against the font's
    drop: float  # x-heights, as is the gap
    gap: float

    @classmethod
    def choose(cls, rng: Random) -> "LooseSubscripts":
        return cls(rng, rng.uniform(0.9, 1.3), rng.uniform(-0.05, 0.2), rng.uniform(0, 0.7))

    def __call__(self, word: str, glyphs: list[ShapedGlyph]) -> list[ShapedGlyph]:
        recut, owed = [], 0.0
        for glyph, following in zip(glyphs, [*glyphs[1:], None], strict=True):
            if glyph.top > BELOW * X_HEIGHT and min(glyph.coverage.shape) > X_HEIGHT / 4:
                owed = self.gap * X_HEIGHT * self.rng.random()
                glyph = glyph._replace(
                    coverage=cv2.resize(glyph.coverage, None, fx=self.size, fy=self.size),
                    left=glyph.left + 0.4 * owed * self.rng.random(),
                    top=glyph.top + self.drop * X_HEIGHT,
                )
            if following is None or following.cluster != glyph.cluster:
                glyph, owed = glyph._replace(advance=glyph.advance + owed), 0.0
            recut.append(glyph)
        return recut
