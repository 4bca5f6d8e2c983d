"""Setting a line of type, with the loose spacing and uneven inking of a real press."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.training.fonts import X_HEIGHT, Run, Sort

THIN_SPACE = "\u2009"  # is printed, as beside old punctuation, but is no part of the label
HEIGHT = round(3.6 * X_HEIGHT)
BASELINE = round(2.3 * X_HEIGHT)
MARGIN = X_HEIGHT

Recut = Callable[[str, list[Sort]], list[Sort]]  # changes the shapes of one word


@dataclass(frozen=True)
class Spacing:
    """One line's habits. Lengths are in x-heights."""

    tracking: float
    looseness: float  # the mean of a random extra gap before each sort
    stray_gap: float  # the chance of a gap that looks like a word space and is none
    space: float
    bounce: float  # the spread of sorts about the baseline
    inking: float  # the spread of ink from sort to sort

    @classmethod
    def choose(cls, rng: Random, looseness: float) -> "Spacing":
        (tracking,) = rng.choices([(-0.09, 0.06), (0.03, 0.3), (0.3, 0.9)], [72, 23, 5])
        (space,) = rng.choices([(0.38, 0.7), (0.7, 1.5), (1.5, 2.6)], [42, 48, 10])
        letter_gap, word_gap = rng.uniform(*tracking), rng.uniform(*space)
        word_gap += 1.3 * max(letter_gap, 0)
        if rng.random() < 0.5:
            return cls(letter_gap, 0, 0, word_gap, 0, 0)
        loose = rng.uniform(0, looseness)
        bounce, inking = rng.uniform(0, 0.05), rng.uniform(0, 0.22)
        return cls(letter_gap, loose, loose * 0.7, word_gap + 4 * loose, bounce, inking)


def typeset(
    runs: Sequence[Run],
    rng: Random,
    looseness: float,
    recut: Recut | None = None,
    joined: bool = False,
) -> Floats:
    """Return the ink coverage of a line, from 0 to about 1."""
    spacing = Spacing.choose(rng, looseness)
    if joined:  # letters that hang from one stroke are never spaced out, and part only slightly
        tracking, looseness = min(spacing.tracking, 0.06) / 2, spacing.looseness / 2
        spacing = replace(
            spacing,
            tracking=tracking,
            looseness=looseness,
            stray_gap=0,
            space=0.7 * min(spacing.space, 2),
        )
    placed = list(_place(runs, spacing, rng, recut))
    start = min(x for x, _, _ in placed) - MARGIN
    width = max(x + sort.coverage.shape[1] for x, _, sort in placed) + MARGIN - start
    line = np.zeros((HEIGHT, width), np.float32)
    for x, y, sort in placed:
        coverage = sort.coverage[max(0, -y) : max(0, HEIGHT - y)]
        y, x = max(y, 0), x - start
        patch = line[y : y + coverage.shape[0], x : x + coverage.shape[1]]
        np.maximum(patch, coverage * max(0.6, rng.gauss(1, spacing.inking)), out=patch)
    return line


def _place(
    runs: Sequence[Run], spacing: Spacing, rng: Random, recut: Recut | None
) -> Iterator[tuple[int, int, Sort]]:
    pen = ink_end = lift = 0.0
    for text, face in runs:
        for piece in filter(None, re.split(r"(\s)", text)):
            if piece.isspace():
                pen += X_HEIGHT * _space(piece, spacing, rng)
                continue
            cluster = -1
            sorts = face.shape(piece)
            for sort in recut(piece, sorts) if recut else sorts:
                # A sign that touches its letter is cast on the same piece of type.
                if sort.cluster != cluster or (sort.advance and pen + sort.left > ink_end):
                    pen += X_HEIGHT * _letter_gap(spacing, rng)
                    lift = X_HEIGHT * rng.gauss(0, spacing.bounce)
                yield round(pen + sort.left), round(BASELINE + sort.top + lift), sort
                ink_end = max(ink_end, pen + sort.left + sort.coverage.shape[1])
                pen, cluster = pen + sort.advance, sort.cluster


def _space(kind: str, spacing: Spacing, rng: Random) -> float:
    if kind == THIN_SPACE:
        return rng.uniform(0.2, 0.9)
    is_tab = rng.random() < 0.03
    return spacing.space * rng.uniform(0.85, 1.25) + (rng.uniform(1, 4) if is_tab else 0)


def _letter_gap(spacing: Spacing, rng: Random) -> float:
    gap = spacing.tracking + spacing.looseness * rng.expovariate(1)
    if rng.random() < spacing.stray_gap:
        gap += rng.uniform(0.2, 0.55) * min(spacing.space, 1.2)
    return gap
