"""Degrade a typeset training line as a press, age, a scanner or a screen would.

A `line` here is ink coverage, rows by columns, from 0 for paper to 1 for ink.
"""

from random import Random

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage
from vaasi.training.fonts import X_HEIGHT
from vaasi.training.print_effects import simulate_scan, smooth_noise, spread_ink
from vaasi.training.typeset import BASELINE

MIN_MARK_AREA, MAX_MARK_AREA = 5, (0.5 * X_HEIGHT) ** 2  # pixels
SCREEN_SHARE = 0.1
OUTLINED_SHARE = 0.012
DITHERED_SHARE = 0.04


def degrade(line: Floats, rng: Random, slanted: float, is_worn: bool = False) -> GreyImage:
    """Turn ink coverage into a scan or a screenshot.

    `slanted` is the share of lines that lean like italics. Type that `is_worn` already, being cut
    from scans, gets less damage.

    No damage takes away a whole dot or a comma's tail. The label would still name it, and the
    network would learn to see dots and commas that are not printed.
    """
    if rng.random() < OUTLINED_SHARE and not is_worn:
        return simulate_scan(_outline(line, rng), rng, 0.2)
    if rng.random() < DITHERED_SHARE and not is_worn:
        return _dither(_warp(line, rng, slanted), rng)
    if rng.random() < SCREEN_SHARE:
        return _show_on_screen(np.maximum(_mark_cores(line), _add_rules(line, rng)), rng)
    severity = rng.choice([0.15, 0.5, 1.0]) * rng.uniform(0.5, 1)
    is_poor = severity > 0.5
    line = _warp(line, rng, slanted)
    cores = _mark_cores(line) * rng.uniform(0.7, 1)
    if is_poor and rng.random() < 0.4:
        line = _fade_dots(line, rng)
    if is_poor and rng.random() < 0.3:
        line = rng.choice([_starve, _clog])(line, rng)
    if is_worn:
        line = rng.choice([line, cv2.dilate(line, np.ones((2, 2), np.uint8))])
        severity /= 2
    if rng.random() < (0.45 if is_worn else 0.9):
        line = spread_ink(line, rng, severity)
    line = _add_rules(_add_dirt(line, rng, severity), rng)
    return _scan(np.maximum(line, cores), rng, severity)


def rescan(grey: GreyImage, rng: Random) -> GreyImage:
    """Vary a real line, so that a few hundred of them are not learnt by heart."""
    scale = 2.4 * X_HEIGHT / len(grey)
    line = cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    line = np.pad(1 - line.astype(np.float32) / max(line.max(), 1), 8)
    severity = rng.uniform(0, 0.5)
    return _scan(spread_ink(_warp(line, rng, slanted=0.03), rng, severity), rng, severity)


def _mark_cores(line: Floats) -> Floats:
    """Return the ridges of the small marks, such as dots, commas and hyphens, at full strength."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((line > 0.2).view(np.uint8))
    cores = np.zeros_like(line)
    for mark in np.flatnonzero(stats[:, cv2.CC_STAT_AREA] < MAX_MARK_AREA):
        left, top, width, height, area = stats[mark]
        if area >= MIN_MARK_AREA and max(width, height) < 1.2 * X_HEIGHT:
            window = np.s_[max(top - 1, 0) : top + height + 1, max(left - 1, 0) : left + width + 1]
            own = line[window] * (labels[window] == mark)
            soft = cv2.blur(own, (3, 3), borderType=cv2.BORDER_CONSTANT)
            is_ridge = (soft > 0.72 * cv2.dilate(soft, np.ones((3, 3)))) & (own > 0.35 * own.max())
            cores[window][is_ridge] = 1
    return cores


def _fade_dots(line: Floats, rng: Random) -> Floats:
    """Weaken some of the dots above the letters."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((line > 0.1).view(np.uint8))
    bottoms = stats[:, cv2.CC_STAT_TOP] + stats[:, cv2.CC_STAT_HEIGHT]
    dots = (bottoms < BASELINE - 0.75 * X_HEIGHT) & (stats[:, cv2.CC_STAT_AREA] < MAX_MARK_AREA)
    strength = [rng.uniform(0.1, 0.9) if dot and rng.random() < 0.5 else 1 for dot in dots]
    return np.asarray(line * np.array(strength, np.float32)[np.asarray(labels, np.intp)])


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


def _outline(line: Floats, rng: Random) -> Floats:
    """Draw only the edges of the letters, as a poster's heading may."""
    large = cv2.resize(line.clip(0, 1), None, fx=2, fy=2)
    inner, rim = rng.choice([1, 3]), rng.choice([2, 4])
    filled, whole = (
        cv2.dilate(large, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)))
        for side in (inner, inner + rim)
    )
    return cv2.resize(whole - filled, line.shape[::-1], interpolation=cv2.INTER_AREA)


def _dither(line: Floats, rng: Random) -> GreyImage:
    """Print grey letters in black dots, as a copier or a fax does."""
    height, width = line.shape
    period, angle = rng.uniform(2.6, 5.5), rng.choice([np.pi / 4, rng.uniform(0, np.pi)])
    x, y = np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32)[:, None]
    cos, sin = 2 * np.pi / period * np.cos(angle), 2 * np.pi / period * np.sin(angle)
    screen = 0.5 + (np.cos(x * cos + y * sin) + np.cos(x * sin - y * cos)) / 4.1
    dots = (rng.uniform(0.5, 0.9) * line.clip(0, 1) > screen).astype(np.float32)
    return _scan(dots, rng, 0.1)


def _starve(line: Floats, rng: Random) -> Floats:
    """Leave patches without ink, as worn or low type does."""
    patches = smooth_noise(line.shape, rng.choice([1.6, 4]), rng)
    return np.asarray(line * (2 * (patches + rng.uniform(1.2, 1.9))).clip(0, 1))


def _clog(line: Floats, rng: Random) -> Floats:
    """Fill the narrow counters of some letters with ink."""
    size = rng.choice([3, 5, 5, 7])
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (size, size))
    filled = cv2.morphologyEx(line, cv2.MORPH_CLOSE, disc)
    return np.where(smooth_noise(line.shape, 8, rng) > rng.uniform(-0.5, 0.8), filled, line)


def _add_dirt(line: Floats, rng: Random, severity: float) -> Floats:
    """Add specks, show-through, bits of the next line and the mottle of a rubber stamp."""
    height, width = line.shape
    clean = line.copy()
    if rng.random() < 0.4:
        for _ in range(rng.randrange(2 + round(severity * width / 30))):
            place = rng.randrange(width), rng.randrange(height)
            cv2.circle(line, place, rng.choice([0, 1, 1, 1, 2]), rng.uniform(0.4, 1), -1)
    if rng.random() < 0.1:  # where a dot might be, but smaller
        for _ in range(1 + width // 150):
            place = rng.randrange(width), round(BASELINE - rng.uniform(1.1, 1.7) * X_HEIGHT)
            cv2.circle(line, place, 1, rng.uniform(0.5, 1), -1)
    if rng.random() < 0.15:
        behind = np.roll(clean[:, ::-1], rng.randrange(height), axis=0)
        line = np.maximum(line, rng.uniform(0.1, 0.35) * cv2.blur(behind, (4, 4)))
    if rng.random() < 0.14:
        pitch = round(rng.uniform(2.0, 2.6) * X_HEIGHT)
        other = np.roll(clean, rng.randrange(width), axis=1)
        other *= smooth_noise((1, width), 8, rng) > rng.uniform(-0.3, 0.8)
        near, far = slice(pitch, None), slice(None, -pitch)
        into, out_of = (near, far) if rng.random() < 0.5 else (far, near)
        line[into] = np.maximum(line[into], other[out_of])
    if rng.random() < 0.03:
        mottle = smooth_noise(line.shape, 0.8, rng) + 0.7 * smooth_noise(line.shape, 20, rng)
        line = np.maximum(line, rng.uniform(0.3, 0.7) * (mottle - 0.9).clip(0, 1))
    return line


def _add_rules(line: Floats, rng: Random) -> Floats:
    """Add an underline, or what is left of a table's rules."""
    width = line.shape[1]
    if rng.random() < 0.05:  # an underline that was erased, with what it crossed
        row = round(BASELINE + X_HEIGHT * rng.uniform(0.1, 0.45))
        line[row : row + rng.randint(2, 5)] = 0
    elif width > 4 * X_HEIGHT and rng.random() < 0.04:
        row = round(BASELINE + X_HEIGHT * rng.choice([0.1, 0.2, 0.3, 0.45, 0.6, -1.85]))
        left = rng.choice([X_HEIGHT, rng.randrange(width // 2)])
        right = rng.choice([width - X_HEIGHT, rng.randrange(width // 2, width)])
        line[row : row + rng.randint(1, 3), left:right] = rng.uniform(0.6, 1)
    if rng.random() < 0.015:
        column = rng.choice([rng.randrange(12), width - 3 - rng.randrange(12)])
        line[5:-5, column : column + rng.randint(1, 2)] = rng.uniform(0.5, 1)
    return line


def _scan(line: Floats, rng: Random, severity: float) -> GreyImage:
    scale = rng.uniform(0.36, 0.7) if rng.random() < 0.3 else 1.0
    return simulate_scan(line, rng, severity, scale)


def _show_on_screen(line: Floats, rng: Random) -> GreyImage:
    """Shrink to an x-height of 5 to 12 pixels, with no noise but perhaps JPEG's."""
    scale = rng.triangular(0.26, 0.6, 0.3)
    small = cv2.resize(line.clip(0, 1), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    grey = (255 - rng.uniform(150, 255) * small.clip(0, 1) ** rng.uniform(0.7, 1.4)).astype(
        np.uint8
    )
    if rng.random() < 0.25:
        _, jpeg = cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(40, 90)])
        return np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE))
    return np.asarray(grey)
