"""What type, paper, age and a scanner do to a clean line."""

from random import Random

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage
from vaasi.imaging.degrade import simulate_scan, smooth_noise, spread_ink
from vaasi.training.fonts import X_HEIGHT

MAX_SPECK = (0.45 * X_HEIGHT) ** 2  # pixels; smaller parts are dots, which print badly


def wear(line: Floats, rng: Random, slanted: float) -> GreyImage:
    """Turn ink coverage into a scan. `slanted` is the share of lines to lean like italics."""
    severity = rng.choice([0.15, 0.5, 1.0]) * rng.uniform(0.5, 1)
    if severity > 0.5 and rng.random() < 0.25:  # on clean print, no dot must mean no dot
        line = _fade_dots(line, rng)
    line = _warp(line, rng, slanted)
    if rng.random() < 0.9:
        line = spread_ink(line, rng, severity)
    return _scan(_soil(line, rng, severity), rng, severity)


def _fade_dots(line: Floats, rng: Random) -> Floats:
    _, labels, stats, _ = cv2.connectedComponentsWithStats((line > 0.1).view(np.uint8))
    upper = stats[:, cv2.CC_STAT_TOP] < 0.4 * len(line)
    dots = upper & (stats[:, cv2.CC_STAT_AREA] < MAX_SPECK)
    strength = [rng.uniform(0.1, 0.9) if dot and rng.random() < 0.5 else 1 for dot in dots]
    return np.asarray(line * np.array(strength, np.float32)[np.asarray(labels, np.int32)])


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
    source_x += strength * smooth_noise(source_x.shape, grain, rng)
    source_y += 0.8 * strength * smooth_noise(source_x.shape, grain, rng)
    return cv2.remap(line, source_x, source_y, cv2.INTER_LINEAR)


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
        other *= smooth_noise((1, width), 8, rng) > 0.6
        near, far = slice(pitch, None), slice(None, -pitch)
        into, out_of = (near, far) if rng.random() < 0.5 else (far, near)
        line[into] = np.maximum(line[into], other[out_of])
    if rng.random() < 0.03:  # the mottle of a rubber stamp
        mottle = smooth_noise(line.shape, 0.8, rng) + 0.7 * smooth_noise(line.shape, 20, rng)
        line = np.maximum(line, rng.uniform(0.3, 0.7) * (mottle - 0.9).clip(0, 1))
    if rng.random() < 0.015:
        row = round(height * rng.uniform(0.68, 0.76))
        line[row : row + 2, rng.randrange(width // 2) :] = 1
    return line


def _scan(line: Floats, rng: Random, severity: float) -> GreyImage:
    scale = rng.uniform(0.36, 0.7) if rng.random() < 0.3 else 1.0
    return simulate_scan(line, rng, severity, scale)


def rescan(grey: GreyImage, rng: Random) -> GreyImage:
    """Vary a real line, so that a few hundred of them are not learnt by heart."""
    scale = 2.4 * X_HEIGHT / len(grey)
    line = cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    line = np.pad(1 - line.astype(np.float32) / max(line.max(), 1), 8)
    severity = rng.uniform(0, 0.5)
    return _scan(spread_ink(_warp(line, rng, slanted=0.03), rng, severity), rng, severity)
