"""Degrade rendered type as a press and a scanner would.

Images are *coverage*: rows by columns, float32, where 0 is paper and 1 is ink. The effects are
sized for type with an x-height of about 20 pixels, in images under 512 rows high. `severity` runs
from 0, for clean print, to 1.
"""

from functools import cache
from random import Random

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage

NOISE_SHAPE = 512, 4096


@cache
def _noise_bank(grain: float) -> Floats:
    noise = np.random.default_rng(round(grain * 10)).standard_normal(NOISE_SHAPE, np.float32)
    smooth = cv2.GaussianBlur(noise, (0, 0), grain) if grain else noise
    return np.asarray(smooth / smooth.std())


def smooth_noise(shape: tuple[int, ...], grain: float, rng: Random) -> Floats:
    """Return unit noise with features about `grain` pixels wide. Cutting it is cheap."""
    bank = _noise_bank(grain)
    if shape[1] >= bank.shape[1]:
        bank = np.tile(bank, (1, shape[1] // bank.shape[1] + 1))
    y, x = rng.randrange(len(bank) - shape[0]), rng.randrange(bank.shape[1] - shape[1])
    return bank[y : y + shape[0], x : x + shape[1]]


def spread_ink(coverage: Floats, rng: Random, severity: float) -> Floats:
    """Spread or starve the ink unevenly: strokes thicken, thin and break."""
    spread = [rng.uniform(0.5, 0.9 + 0.9 * severity) for _ in range(2)]
    soft = cv2.GaussianBlur(coverage, (9, 9), spread[0], sigmaY=spread[1])
    sample = soft[::2, ::3]
    inked = sample[sample > 0.15]
    peak = float(inked.mean() + inked.std()) if len(inked) else 1.0
    pressure = 1 + 0.17 * severity * smooth_noise(soft.shape, rng.choice([4, 8, 20]), rng)
    pressure += (
        0.3 * severity * rng.random() * smooth_noise(soft.shape, rng.choice([0.8, 1.6]), rng)
    )
    threshold = peak * rng.uniform(0.28, 0.72)
    sharpness = rng.uniform(1.8, 6) / peak
    return np.asarray(((soft * pressure - threshold) * sharpness + 0.5).clip(0, 1))


def simulate_scan(coverage: Floats, rng: Random, severity: float, scale: float = 1.0) -> GreyImage:
    """Shrink by `scale`, which is at most 1. Then threshold, or add blur, paper and grain."""
    if scale < 1:
        coverage = cv2.resize(cv2.blur(coverage, (2, 2)), None, fx=scale, fy=scale)
    if scale > 0.55 and rng.random() < 0.3:
        return np.where(coverage > 0.5 * coverage.max(), np.uint8(0), np.uint8(255))
    if rng.random() < 0.5:
        coverage = cv2.GaussianBlur(coverage, (5, 5), rng.uniform(0.4, 1.2) * scale)
    coverage = coverage * (1 + 0.15 * severity * smooth_noise(coverage.shape, 8, rng))
    paper, contrast = rng.uniform(190, 245), rng.uniform(90, 190)
    grain = rng.uniform(0, 3 + 9 * severity) * smooth_noise(
        coverage.shape, rng.choice([0, 0.8]), rng
    )
    return np.asarray((paper - contrast * coverage + grain).clip(0, 255).astype(np.uint8))
