"""How hand-set Tamil type differs from digital fonts."""

import re
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from vaasi.training.fonts import X_HEIGHT, Sort

# The arch of ி spans the whole of these letters, so that they resemble ெ.
ARCHED = re.compile("[கசதந]ி")
# These sweep out to the left below the line, and metal cannot overlap, so a gap stands before them.
OVERHANGING = re.compile("[றதநஞழ]|[னலண][ுூ]|[னணற]ா")


@dataclass(frozen=True)
class Letterpress:
    """Recuts the sorts of a word. One instance stands for one fount."""

    arch: float  # the share of the way to the letter's left edge by which the arch grows
    gap: float  # x-heights
    width: float  # of an arched syllable, against the font's

    @classmethod
    def choose(cls, rng: Random) -> "Letterpress":
        return cls(rng.uniform(0.2, 1.1), rng.uniform(0, 0.6), rng.uniform(0.75, 1))

    def __call__(self, word: str, sorts: list[Sort]) -> list[Sort]:
        recut: list[Sort] = []
        for cluster in dict.fromkeys(sort.cluster for sort in sorts):
            syllable = [sort for sort in sorts if sort.cluster == cluster]
            if ARCHED.match(word, cluster):
                syllable = [self._widen_arch(_cast_as_one(syllable))]
            if recut and OVERHANGING.match(word, cluster):
                recut[-1] = recut[-1]._replace(advance=recut[-1].advance + self.gap * X_HEIGHT)
            recut += syllable
        return recut

    def _widen_arch(self, sort: Sort) -> Sort:
        coverage = sort.coverage.copy()
        arch = coverage[: max(0, round(-sort.top - 1.05 * X_HEIGHT))]
        body = coverage[len(arch) : len(arch) + X_HEIGHT]
        columns = np.flatnonzero(arch.any(axis=0))
        if len(columns) > 1 and body.any():
            left, right = columns[0], columns[-1] + 1
            new_left = max(0, round(left - self.arch * max(0, left - body.any(axis=0).argmax())))
            arch[:, new_left:right] = cv2.resize(arch[:, left:right], (right - new_left, len(arch)))
        narrowed = cv2.resize(coverage, None, fx=self.width, fy=1)
        lost = coverage.shape[1] - narrowed.shape[1]
        return sort._replace(coverage=narrowed, advance=sort.advance - lost)


def _cast_as_one(sorts: list[Sort]) -> Sort:
    pens = np.cumsum([0, *(sort.advance for sort in sorts)])
    corners = np.rint([(sort.top, pen + sort.left) for sort, pen in zip(sorts, pens, strict=False)])
    top, left = corners.min(axis=0)
    corners = (corners - (top, left)).astype(int)
    coverage = np.zeros(
        (corners + np.array([s.coverage.shape for s in sorts])).max(axis=0), np.float32
    )
    for sort, (y, x) in zip(sorts, corners, strict=True):
        patch = coverage[y : y + sort.coverage.shape[0], x : x + sort.coverage.shape[1]]
        np.maximum(patch, sort.coverage, out=patch)
    return Sort(coverage, left, top, pens[-1], sorts[0].cluster)
