"""Samples as batches of like width. A step's batch depends on the seed and the step alone."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, count, pairwise
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.imaging.strip import Geometry, prepare_strip, trace_centre_line
from vaasi.linemodel.model import COLUMNS_PER_FRAME
from vaasi.training.fonts import X_HEIGHT
from vaasi.training.recipe import SampleSource
from vaasi.training.typeset import HEIGHT

LINES_PER_BATCH = 24
BATCHES_PER_POOL = 25  # a pool is sorted by width, so that little of a batch is padding
LINES_PER_POOL = LINES_PER_BATCH * BATCHES_PER_POOL
POOLS_PER_ROUND, USES = 20, 3
# Late in a long run, a larger batch learns as much from each line in less time. These are the
# steps that each batch of a pool then counts as, from the narrowest lines to the widest.
LATE_STEP, LATE_BATCHES = 6000, (3, 3, 3, 3, 3, 3, 2, 2, 2, 1)
WIDTH_STEP = 16  # few distinct widths let PyTorch reuse its convolution plans


class Batch(NamedTuple):
    """Strips padded to one width, with the labels of each."""

    strips: Floats  # lines, 1, height, width
    labels: list[str]

    @property
    def steps(self) -> int:
        """How far it takes a run, whose steps are of `LINES_PER_BATCH` lines."""
        return max(1, len(self.labels) // LINES_PER_BATCH)


def draw_strip(source: SampleSource, geometry: Geometry, rng: Random) -> tuple[Floats, str]:
    grey, labels = source(rng)
    _, ink = cv2.threshold(grey, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    # A mixed line or a heading is never measured quite as its words alone would be.
    jittered = Geometry(geometry.height, geometry.body * rng.triangular(0.85, 1.15))
    centre_line = trace_centre_line(ink, x_height=len(grey) * X_HEIGHT / HEIGHT)
    return prepare_strip(grey, ink, centre_line, jittered).pixels, labels


def draw_pool(
    source: SampleSource,
    geometry: Geometry,
    seed: str,
    batches: int = BATCHES_PER_POOL,
    size: int = LINES_PER_BATCH,
) -> list[Batch]:
    rng = Random(seed)
    lines = [draw_strip(source, geometry, rng) for _ in range(size * batches)]
    return _batched(lines, [size] * batches, rng)


def batches_from(step: int, source: SampleSource, geometry: Geometry, seed: int) -> Iterator[Batch]:
    """Yield a run's batches from some step on.

    Drawing a line takes more than half as long as learning from it. So the lines of each round
    are used several times, far apart, in other company and at another offset against the frames.
    """

    @lru_cache(POOLS_PER_ROUND)
    def drawn(pool: int) -> list[tuple[Floats, str]]:
        rng = Random(f"{seed}/{pool}")
        lines = (draw_strip(source, geometry, rng) for _ in range(LINES_PER_POOL))
        return [(pixels.astype(np.float16), labels) for pixels, labels in lines]

    first_pool, done = divmod(step, BATCHES_PER_POOL)
    for pool in count(first_pool):
        rng, place = Random(f"{seed}/{pool}/use"), pool % (USES * POOLS_PER_ROUND)
        use, share = divmod(place, POOLS_PER_ROUND)
        if use:
            pools = range(pool - place, pool - place + POOLS_PER_ROUND)
            own = slice((share + use) % POOLS_PER_ROUND, None, POOLS_PER_ROUND)
            lines = [(_varied(pixels, rng), text) for e in pools for pixels, text in drawn(e)[own]]
        else:
            lines = drawn(pool)
        steps = LATE_BATCHES if pool * BATCHES_PER_POOL >= LATE_STEP else [1] * BATCHES_PER_POOL
        for batch in _batched(lines, [LINES_PER_BATCH * each for each in steps], rng):
            if done <= 0:
                yield batch
            done -= batch.steps
        done = 0


def _varied(pixels: Floats, rng: Random) -> Floats:
    """Move a strip along by a part of a frame, and change its weight and perhaps its width."""
    varied = pixels[:, rng.randrange(COLUMNS_PER_FRAME) :].astype(np.float32)
    if rng.random() < 0.5:
        size = round(varied.shape[1] * rng.uniform(0.92, 1.08)), len(varied)
        varied = cv2.resize(varied, size, interpolation=cv2.INTER_CUBIC).clip(0, 1)
    return varied + rng.uniform(-0.4, 0.4) * varied * (1 - varied)


def _batched(lines: list[tuple[Floats, str]], sizes: Iterable[int], rng: Random) -> list[Batch]:
    lines = sorted(lines, key=lambda line: line[0].shape[1])
    batches = [_stack(lines[a:b]) for a, b in pairwise(accumulate(sizes, initial=0))]
    rng.shuffle(batches)
    return batches


def _stack(lines: list[tuple[Floats, str]]) -> Batch:
    height, widest = lines[-1][0].shape
    strips = np.zeros((len(lines), 1, height, widest + -widest % WIDTH_STEP), np.float32)
    for row, (pixels, _) in zip(strips, lines, strict=True):
        row[0, :, : pixels.shape[1]] = pixels
    return Batch(strips, [labels for _, labels in lines])
