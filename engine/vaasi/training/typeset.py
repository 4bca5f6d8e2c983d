"""Set a line of type, with the loose spacing and uneven inking of a real press."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.training.fonts import X_HEIGHT, Run, ShapedGlyph

THIN_SPACE = "\u2009"  # is printed, as beside old punctuation, but is no part of the label
HEIGHT = round(3.6 * X_HEIGHT)
BASELINE = round(2.3 * X_HEIGHT)
MARGIN = X_HEIGHT

Recut = Callable[[str, list[ShapedGlyph]], list[ShapedGlyph]]  # changes the shapes of one word


@dataclass(frozen=True)
class Spacing:
    """The gaps and unevenness of one line. Lengths are in x-heights."""

    tracking: float
    looseness: float  # the mean of a random extra gap before each glyph
    stray_gap: float  # the chance of a gap that looks like a word space and is none
    space: float
    bounce: float  # the spread of glyphs about the baseline
    inking: float  # the spread of ink from glyph to glyph

    @classmethod
    def choose(cls, rng: Random, looseness: float) -> "Spacing":
        """Draw a line's spacing, with at most this `looseness`."""
        (tracking,) = rng.choices([(-0.09, 0.06), (0.03, 0.3), (0.3, 0.9)], [75, 21, 4])
        (space,) = rng.choices([(0.34, 0.7), (0.7, 1.5), (1.5, 2.6)], [48, 45, 7])
        letter_gap, word_gap = rng.uniform(*tracking), rng.uniform(*space)
        word_gap += 1.3 * max(letter_gap, 0)
        if rng.random() < 0.5:
            return cls(letter_gap, 0, 0, word_gap, 0, 0)
        loose = rng.uniform(0, looseness)
        bounce, inking = rng.uniform(0, 0.05), rng.uniform(0, 0.22)
        return cls(letter_gap, loose, loose * 0.7, word_gap + 4 * loose, bounce, inking)

    def for_joined_letters(self) -> "Spacing":
        """Letters that hang from one stroke are never spaced out, and part only slightly."""
        return replace(
            self,
            tracking=min(self.tracking, 0.06) / 2,
            looseness=self.looseness / 2,
            stray_gap=0,
            space=0.7 * min(self.space, 2),
        )


def typeset(
    runs: Sequence[Run],
    rng: Random,
    spacing: Spacing,
    recut: Recut | None = None,
    height: int = HEIGHT,
) -> Floats:
    """Return the ink coverage of a line, rows by columns, from 0 to about 1.

    A greater `height` leaves more room below the baseline.
    """
    placed = list(_place(runs, spacing, rng, recut))
    start = min(x for x, _, _ in placed) - MARGIN
    width = max(x + glyph.coverage.shape[1] for x, _, glyph in placed) + MARGIN - start
    line = np.zeros((height, width), np.float32)
    for x, y, glyph in placed:
        coverage = glyph.coverage[max(0, -y) : max(0, height - y)]
        y, x = max(y, 0), x - start
        patch = line[y : y + coverage.shape[0], x : x + coverage.shape[1]]
        np.maximum(patch, coverage * max(0.6, rng.gauss(1, spacing.inking)), out=patch)
    return line


def _place(
    runs: Sequence[Run], spacing: Spacing, rng: Random, recut: Recut | None
) -> Iterator[tuple[int, int, ShapedGlyph]]:
    pen = ink_end = lift = 0.0
    for text, face, size, rise in runs:
        for piece in filter(None, re.split(r"(\s)", text)):
            if piece.isspace():
                pen += X_HEIGHT * _space(piece, spacing, rng)
                continue
            cluster = -1
            glyphs = face.shape(piece)
            for glyph in recut(piece, glyphs) if recut else glyphs:
                glyph = _resized(glyph, size, rise)
                # A sign that touches its letter is cast on the same piece of type.
                if glyph.cluster != cluster or (glyph.advance and pen + glyph.left > ink_end):
                    pen += X_HEIGHT * _letter_gap(spacing, rng)
                    lift = X_HEIGHT * rng.gauss(0, spacing.bounce)
                yield round(pen + glyph.left), round(BASELINE + glyph.top + lift), glyph
                ink_end = max(ink_end, pen + glyph.left + glyph.coverage.shape[1])
                pen, cluster = pen + glyph.advance, glyph.cluster


def _resized(glyph: ShapedGlyph, size: float, rise: float) -> ShapedGlyph:
    if (size, rise) == (1, 0) or not glyph.coverage.size:
        return glyph
    height, width = (max(1, round(length * size)) for length in glyph.coverage.shape)
    coverage = cv2.resize(glyph.coverage, (width, height), interpolation=cv2.INTER_AREA)
    top = glyph.top * size - rise * X_HEIGHT
    return ShapedGlyph(coverage, glyph.left * size, top, glyph.advance * size, glyph.cluster)


def _space(kind: str, spacing: Spacing, rng: Random) -> float:
    if kind == THIN_SPACE:
        return rng.uniform(0.2, 0.9)
    is_tab = rng.random() < 0.03
    return spacing.space * rng.triangular(0.72, 1.35, 1) + (rng.uniform(1, 4) if is_tab else 0)


def _letter_gap(spacing: Spacing, rng: Random) -> float:
    gap = spacing.tracking + spacing.looseness * rng.expovariate(1)
    if rng.random() < spacing.stray_gap:
        gap += rng.uniform(0.2, 0.55) * min(spacing.space, 1.2)
    return gap
