"""Samples as batches of like width. A step's batch depends on the seed and the step alone."""

from collections.abc import Iterator
from itertools import count
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.imaging.strip import Geometry, prepare_strip, trace_centre_line
from vaasi.training.fonts import X_HEIGHT
from vaasi.training.recipe import SampleSource
from vaasi.training.typeset import HEIGHT

LINES_PER_BATCH = 24
BATCHES_PER_POOL = 25  # a pool is sorted by width, so that little of a batch is padding
WIDTH_STEP = 16  # few distinct widths let PyTorch reuse its convolution plans


class Batch(NamedTuple):
    """Strips padded to one width, with the labels of each."""

    strips: Floats  # lines, 1, height, width
    labels: list[str]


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
    lines.sort(key=lambda line: line[0].shape[1])
    pool = [_stack(lines[i : i + size]) for i in range(0, len(lines), size)]
    rng.shuffle(pool)
    return pool


def batches_from(step: int, source: SampleSource, geometry: Geometry, seed: int) -> Iterator[Batch]:
    first_pool, done = divmod(step, BATCHES_PER_POOL)
    for pool in count(first_pool):
        yield from draw_pool(source, geometry, f"{seed}/{pool}")[done:]
        done = 0


def _stack(lines: list[tuple[Floats, str]]) -> Batch:
    height, widest = lines[-1][0].shape
    strips = np.zeros((len(lines), 1, height, widest + -widest % WIDTH_STEP), np.float32)
    for row, (pixels, _) in zip(strips, lines, strict=True):
        row[0, :, : pixels.shape[1]] = pixels
    return Batch(strips, [labels for _, labels in lines])
