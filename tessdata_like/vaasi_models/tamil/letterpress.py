"""How hand-set Tamil type differs from digital fonts."""

import re
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from vaasi.training.fonts import X_HEIGHT, ShapedGlyph

# The arch of ி spans the whole of these letters, so that they resemble ெ.
ARCHED = re.compile("[கசதந]ி")
# These sweep out to the left below the line, and metal cannot overlap, so a gap stands before them.
OVERHANGING = re.compile("[றதநஞழ]|[னலண][ுூ]|[னணற]ா")


@dataclass(frozen=True)
class Letterpress:
    """Recuts the glyphs of a word. One instance stands for one fount."""

    arch: float  # the share of the way to the letter's left edge by which the arch grows
    gap: float  # x-heights
    width: float  # of an arched syllable, against the font's

    @classmethod
    def choose(cls, rng: Random) -> "Letterpress":
        return cls(rng.uniform(0.2, 1.1), rng.uniform(0, 0.6), rng.uniform(0.75, 1))

    def __call__(self, word: str, glyphs: list[ShapedGlyph]) -> list[ShapedGlyph]:
        recut: list[ShapedGlyph] = []
        for cluster in dict.fromkeys(glyph.cluster for glyph in glyphs):
            syllable = [glyph for glyph in glyphs if glyph.cluster == cluster]
            if ARCHED.match(word, cluster):
                syllable = [self._widen_arch(_cast_as_one(syllable))]
            if recut and OVERHANGING.match(word, cluster):
                recut[-1] = recut[-1]._replace(advance=recut[-1].advance + self.gap * X_HEIGHT)
            recut += syllable
        return recut

    def _widen_arch(self, glyph: ShapedGlyph) -> ShapedGlyph:
        coverage = glyph.coverage.copy()
        arch = coverage[: max(0, round(-glyph.top - 1.05 * X_HEIGHT))]
        body = coverage[len(arch) : len(arch) + X_HEIGHT]
        columns = np.flatnonzero(arch.any(axis=0))
        if len(columns) > 1 and body.any():
            left, right = columns[0], columns[-1] + 1
            new_left = max(0, round(left - self.arch * max(0, left - body.any(axis=0).argmax())))
            arch[:, new_left:right] = cv2.resize(arch[:, left:right], (right - new_left, len(arch)))
        narrowed = cv2.resize(coverage, None, fx=self.width, fy=1)
        lost = coverage.shape[1] - narrowed.shape[1]
        return glyph._replace(coverage=narrowed, advance=glyph.advance - lost)


def _cast_as_one(glyphs: list[ShapedGlyph]) -> ShapedGlyph:
    pens = np.cumsum([0, *(glyph.advance for glyph in glyphs)])
    corners = np.rint(
        [(glyph.top, pen + glyph.left) for glyph, pen in zip(glyphs, pens, strict=False)]
    )
    top, left = corners.min(axis=0)
    corners = (corners - (top, left)).astype(int)
    coverage = np.zeros(
        (corners + np.array([s.coverage.shape for s in glyphs])).max(axis=0), np.float32
    )
    for glyph, (y, x) in zip(glyphs, corners, strict=True):
        patch = coverage[y : y + glyph.coverage.shape[0], x : x + glyph.coverage.shape[1]]
        np.maximum(patch, glyph.coverage, out=patch)
    return ShapedGlyph(coverage, left, top, pens[-1], glyphs[0].cluster)
