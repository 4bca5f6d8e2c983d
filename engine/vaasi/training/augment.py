"""What type, paper, age and a scanner do to a clean line."""

from functools import cache
from random import Random

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage
from vaasi.training.fonts import X_HEIGHT

NOISE_SHAPE = 512, 4096
MAX_SPECK = (0.45 * X_HEIGHT) ** 2  # pixels; smaller parts are dots, which print badly


def wear(line: Floats, rng: Random, slanted: float) -> GreyImage:
    """Turn ink coverage into a scan. `slanted` is the share of lines to lean like italics."""
    severity = rng.choice([0.15, 0.5, 1.0]) * rng.uniform(0.5, 1)
    if severity > 0.5 and rng.random() < 0.25:  # on clean print, no dot must mean no dot
        line = _fade_dots(line, rng)
    line = _warp(line, rng, slanted)
    if rng.random() < 0.9:
        line = _impress(line, rng, severity)
    return _scan(_soil(line, rng, severity), rng, severity)


@cache
def _noise_bank(grain: float) -> Floats:
    noise = np.random.default_rng(round(grain * 10)).standard_normal(NOISE_SHAPE, np.float32)
    smooth = cv2.GaussianBlur(noise, (0, 0), grain) if grain else noise
    return np.asarray(smooth / smooth.std())


def _noise(shape: tuple[int, ...], grain: float, rng: Random) -> Floats:
    """Return unit noise with features about `grain` pixels wide. Cutting it is cheap."""
    bank = _noise_bank(grain)
    if shape[1] >= bank.shape[1]:
        bank = np.tile(bank, (1, shape[1] // bank.shape[1] + 1))
    y, x = rng.randrange(len(bank) - shape[0]), rng.randrange(bank.shape[1] - shape[1])
    return bank[y : y + shape[0], x : x + shape[1]]


def _fade_dots(line: Floats, rng: Random) -> Floats:
    _, labels, stats, _ = cv2.connectedComponentsWithStats((line > 0.1).view(np.uint8))
    upper = stats[:, cv2.CC_STAT_TOP] < 0.4 * len(line)
    dots = upper & (stats[:, cv2.CC_STAT_AREA] < MAX_SPECK)
    strength = [rng.uniform(0.1, 0.9) if dot and rng.random() < 0.5 else 1 for dot in dots]
    return np.asarray(line * np.array(strength, np.float32)[labels])


def _warp(line: Floats, rng: Random, slanted: float) -> Floats:
    """Change width, slant and proportions, so that each font stands for many."""
    height = len(line)
    stretch = rng.uniform(0.8, 1.2)
    width = round(line.shape[1] * stretch)
    slant = rng.uniform(0.08, 0.36) if rng.random() < slanted else rng.gauss(0, 0.035)
    x = np.arange(width, dtype=np.float32)
    y = np.arange(height, dtype=np.float32)[:, None]
    source_x = x / stretch + slant * (y - height / 2)
    proportions = rng.uniform(0, 1.3) * np.sin(y / rng.uniform(6, 14) + rng.uniform(0, 7))
    curve = rng.uniform(0, 3) * np.sin(x / rng.uniform(60, 300) + rng.uniform(0, 7))
    source_y = y + proportions + curve
    grain = rng.choice([4, 8])
    strength = rng.uniform(0, 0.13) * grain
    source_x += strength * _noise(source_x.shape, grain, rng)
    source_y += 0.8 * strength * _noise(source_x.shape, grain, rng)
    return cv2.remap(line, source_x, source_y, cv2.INTER_LINEAR)


def _impress(line: Floats, rng: Random, severity: float) -> Floats:
    """Spread or starve the ink unevenly: strokes thicken, thin and break."""
    spread = [rng.uniform(0.5, 0.9 + 0.9 * severity) for _ in range(2)]
    soft = cv2.GaussianBlur(line, (9, 9), spread[0], sigmaY=spread[1])
    sample = soft[::2, ::3]
    inked = sample[sample > 0.15]
    peak = float(inked.mean() + inked.std()) if len(inked) else 1.0
    pressure = 1 + 0.17 * severity * _noise(soft.shape, rng.choice([4, 8, 20]), rng)
    pressure += 0.3 * severity * rng.random() * _noise(soft.shape, rng.choice([0.8, 1.6]), rng)
    threshold = peak * rng.uniform(0.28, 0.72)
    sharpness = rng.uniform(1.8, 6) / peak
    return np.asarray(((soft * pressure - threshold) * sharpness + 0.5).clip(0, 1))


def _soil(line: Floats, rng: Random, severity: float) -> Floats:
    """Add specks, show-through, bits of the next line, a stamp and an underline."""
    height, width = line.shape
    clean = line.copy()
    if rng.random() < 0.4:
        for _ in range(rng.randrange(2 + round(severity * width / 30))):
            place = rng.randrange(width), rng.randrange(height)
            cv2.circle(line, place, rng.choice([0, 1, 1, 1, 2]), rng.uniform(0.4, 1), -1)
    if rng.random() < 0.15:
        behind = np.roll(clean[:, ::-1], rng.randrange(height), axis=0)
        line = np.maximum(line, rng.uniform(0.1, 0.35) * cv2.blur(behind, (4, 4)))
    if rng.random() < 0.08:
        pitch = round(rng.uniform(2.1, 2.6) * X_HEIGHT)
        other = np.roll(clean, rng.randrange(width), axis=1)
        other *= _noise((1, width), 8, rng) > 0.6
        near, far = slice(pitch, None), slice(None, -pitch)
        into, out_of = (near, far) if rng.random() < 0.5 else (far, near)
        line[into] = np.maximum(line[into], other[out_of])
    if rng.random() < 0.03:  # the mottle of a rubber stamp
        mottle = _noise(line.shape, 0.8, rng) + 0.7 * _noise(line.shape, 20, rng)
        line = np.maximum(line, rng.uniform(0.3, 0.7) * (mottle - 0.9).clip(0, 1))
    if rng.random() < 0.015:
        row = round(height * rng.uniform(0.68, 0.76))
        line[row : row + 2, rng.randrange(width // 2) :] = 1
    return line


def _scan(line: Floats, rng: Random, severity: float) -> GreyImage:
    scale = rng.uniform(0.36, 0.7) if rng.random() < 0.3 else 1.0
    if scale < 1:
        line = cv2.resize(cv2.blur(line, (2, 2)), None, fx=scale, fy=scale)
    if scale > 0.55 and rng.random() < 0.3:
        return np.where(line > 0.5 * line.max(), np.uint8(0), np.uint8(255))
    if rng.random() < 0.5:
        line = cv2.GaussianBlur(line, (5, 5), rng.uniform(0.4, 1.2) * scale)
    line = line * (1 + 0.15 * severity * _noise(line.shape, 8, rng))
    paper, contrast = rng.uniform(190, 245), rng.uniform(90, 190)
    grain = rng.uniform(0, 3 + 9 * severity) * _noise(line.shape, rng.choice([0, 0.8]), rng)
    return np.asarray((paper - contrast * line + grain).clip(0, 255).astype(np.uint8))


def rescan(grey: GreyImage, rng: Random) -> GreyImage:
    """Vary a real line, so that a few hundred of them are not learnt by heart."""
    scale = 2.4 * X_HEIGHT / len(grey)
    line = cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    line = np.pad(1 - line.astype(np.float32) / max(line.max(), 1), 8)
    severity = rng.uniform(0, 0.5)
    return _scan(_impress(_warp(line, rng, slanted=0.03), rng, severity), rng, severity)
