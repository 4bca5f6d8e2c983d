"""How metal type sets the consonants that hang below others."""

from dataclasses import dataclass
from itertools import groupby
from random import Random

import cv2

from vaasi.training.fonts import X_HEIGHT, ShapedGlyph

BELOW = -0.3  # x-heights from the baseline; a glyph whose top is lower is a subscript
LEADING_SHARE = 0.3  # of subscripts stick out on the left of their letter, and not on the right
MAX_STROKE_WIDTH = 0.9  # x-heights


@dataclass(frozen=True)
class LooseSubscripts:
    """Recuts the glyphs of a word. Each subscript is a piece of its own, which takes up room."""

    rng: Random
    size: float  # against the font's
    drop: float  # x-heights, as is the gap
    gap: float

    @classmethod
    def choose(cls, rng: Random) -> "LooseSubscripts":
        return cls(rng, rng.uniform(0.9, 1.3), rng.uniform(-0.05, 0.2), rng.uniform(0, 0.8))

    def __call__(self, word: str, glyphs: list[ShapedGlyph]) -> list[ShapedGlyph]:
        syllables = (list(group) for _, group in groupby(glyphs, lambda glyph: glyph.cluster))
        return [glyph for syllable in syllables for glyph in self._recut(syllable)]

    def _recut(self, glyphs: list[ShapedGlyph]) -> list[ShapedGlyph]:
        room = self.gap * X_HEIGHT * self.rng.random()
        if len(glyphs) > 1 and _is_leading_stroke(first := glyphs[0]):
            lowered = first.top + self.rng.uniform(0, 0.3) * X_HEIGHT
            glyphs[0] = first._replace(top=lowered, advance=first.advance + room / 2)
        if not any(map(_is_subscript, glyphs)):
            return glyphs
        indent = room * (self.rng.random() < LEADING_SHARE)
        shift = 0 if indent else 0.4 * room * self.rng.random()
        recut = [
            self._subscript(each, shift)
            if _is_subscript(each)
            else each._replace(left=each.left + indent)
            for each in glyphs
        ]
        return [*recut[:-1], recut[-1]._replace(advance=recut[-1].advance + room)]

    def _subscript(self, glyph: ShapedGlyph, shift: float) -> ShapedGlyph:
        return glyph._replace(
            coverage=cv2.resize(glyph.coverage, None, fx=self.size, fy=self.size),
            left=glyph.left + shift,
            top=glyph.top + self.drop * X_HEIGHT,
        )


def _is_subscript(glyph: ShapedGlyph) -> bool:
    return glyph.top > BELOW * X_HEIGHT and min(glyph.coverage.shape) > X_HEIGHT / 4


def _is_leading_stroke(glyph: ShapedGlyph) -> bool:
    """Tell whether a syllable's first glyph is a subscript that is set before its letter."""
    height, width = glyph.coverage.shape
    return bool(glyph.top + height > -BELOW * X_HEIGHT and width < MAX_STROKE_WIDTH * X_HEIGHT)
