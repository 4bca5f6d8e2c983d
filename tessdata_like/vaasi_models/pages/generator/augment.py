"""From a drawn page to a scan: printing, ageing, scanning or photographing it."""

from functools import cache
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.plugin import GreyImage
from vaasi_models.pages.generator.canvas import Canvas
from vaasi_models.pages.generator.graphics import photograph, smooth_noise
from vaasi_models.pages.maps import Map

NOISE_SHAPE = 1024, 1536


class Scan(NamedTuple):
    """A page's image with its truth, which is as in `Canvas`."""

    grey: GreyImage
    cores: np.ndarray
    flags: np.ndarray


@cache
def _noise_bank(grain: float) -> np.ndarray:
    return smooth_noise(NOISE_SHAPE, grain, Random(grain))


def _noise(shape: tuple[int, ...], grain: float, rng: Random) -> np.ndarray:
    y, x = (rng.randrange(whole - part) for whole, part in zip(NOISE_SHAPE, shape, strict=True))
    return _noise_bank(grain)[y : y + shape[0], x : x + shape[1]]


def scan_of(canvas: Canvas, rng: Random, is_flat: bool = False) -> Scan:
    """Return one of the many ways in which a page could reach us."""
    severity = rng.choice([0, 0.3, 0.6, 1.0])
    scan = Scan(_printed(canvas, rng, severity), canvas.cores, canvas.flags)
    if not is_flat and rng.random() < (0.6 if severity else 0.15):
        scan = _warped(scan, rng)
    if rng.random() < 0.06:
        scan = Scan(*(layer[::-1, ::-1] for layer in scan))
    if rng.random() < 0.12:
        light = (scan.cores > 0).astype(np.uint16) << Map.LIGHT
        scan = Scan(255 - scan.grey, scan.cores, scan.flags ^ light)
    return scan._replace(grey=_scanned(scan.grey, rng, severity))


def turned_sideways(canvas: Canvas) -> Canvas:
    """Return the page after a quarter turn, when its lines are no longer cores."""
    turned = Canvas(canvas.width, canvas.height, canvas.fonts, canvas.rng)
    quarters = canvas.rng.choice([1, -1])
    for name in ("paper", "coverage", "tone"):
        getattr(turned, name)[:] = np.rot90(getattr(canvas, name), quarters)
    flags = np.rot90(canvas.flags, quarters)
    turned.flags[:] = flags & (1 << Map.PICTURE | 1 << Map.FINE)
    turned.flags[np.rot90(canvas.core_bands(), quarters)] |= 1 << Map.SIDEWAYS
    for old, new in [(Map.RULE_ACROSS, Map.RULE_DOWN), (Map.RULE_DOWN, Map.RULE_ACROSS)]:
        turned.flags[flags & 1 << old > 0] |= 1 << new
    return turned


def _printed(canvas: Canvas, rng: Random, severity: float) -> GreyImage:
    """Put the ink on the paper, spread or starved, with specks and show-through."""
    ink, shape = canvas.coverage * np.float32(1 / 255), canvas.coverage.shape
    paper = canvas.paper.astype(np.float32)
    if severity:
        if rng.random() < 0.25:
            ink = cv2.GaussianBlur(ink, (3, 3), rng.uniform(0.4, 0.9)) * rng.uniform(1.2, 2.2)
        pressure = 1 + 0.22 * severity * rng.random() * _noise(shape, rng.choice([6, 15, 60]), rng)
        pressure += 0.35 * severity * rng.random() * _noise(shape, rng.choice([1, 2]), rng)
        ink = (ink * pressure).clip(0, 1)
    if severity and rng.random() < 0.35:
        behind = np.roll(ink[:, ::-1], (rng.randrange(40), rng.randrange(-30, 30)), (0, 1))
        behind = cv2.GaussianBlur(behind, (5, 5), rng.uniform(0.6, 1.4))
        paper *= 1 - rng.uniform(0.08, 0.4) * behind
    page = paper + (canvas.tone - paper) * ink
    if severity and rng.random() < 0.45:
        specks = _noise(shape, rng.choice([1, 2, 3]), rng) + 0.5 * _noise(shape, 60, rng)
        page *= 1 - (3 * (specks - rng.uniform(2.3, 3.8))).clip(0, rng.uniform(0.4, 1))
    return np.asarray(page.clip(0, 255), np.uint8)


def _warped(scan: Scan, rng: Random) -> Scan:
    """Skew, curl and tilt a page, and sometimes show what lies around it."""
    height, width = scan.grey.shape
    y, x = np.mgrid[-0.5:0.5:17j, -0.5:0.5:17j].astype(np.float32)
    angle = np.radians(rng.gauss(0, 1.2) if rng.random() < 0.8 else rng.uniform(-20, 20))
    zoom = rng.uniform(1.03, 1.15) if rng.random() < 0.3 else 1.0
    u, v = x * width * zoom, y * height * zoom
    if rng.random() < 0.3:
        spine = (x * rng.choice([1, -1]) + 0.5) ** rng.uniform(2, 6)
        tightness = rng.choice([1, 1, 2.5])  # a thin booklet curls far more than a bound book
        v += tightness * spine * width * (rng.gauss(0, 0.03) + y * rng.gauss(0, 0.04))
        v += rng.uniform(0, 3) * np.sin(x * rng.uniform(3, 9) + y * 2 + rng.uniform(0, 7))
        u, v = u * (1 + y * rng.gauss(0, 0.1)), v * (1 + x * rng.gauss(0, 0.1))
    u, v = u * np.cos(angle) - v * np.sin(angle), u * np.sin(angle) + v * np.cos(angle)
    inner = np.s_[height // 32 : height // 32 + height, width // 32 : width // 32 + width]
    source_x, source_y = (
        cv2.resize(knots.astype(np.float32), (width * 17 // 16, height * 17 // 16))[inner].copy()
        for knots in (u + width / 2, v + height / 2)
    )
    if rng.random() < 0.15:
        around = photograph((height, width), rng)
    else:
        around = np.full_like(scan.grey, rng.choice([255, 255, 0, rng.randrange(256)]))
    grey = cv2.remap(
        scan.grey, source_x, source_y, cv2.INTER_LINEAR, around, cv2.BORDER_TRANSPARENT
    )
    cores, flags = (cv2.remap(layer, source_x, source_y, cv2.INTER_NEAREST) for layer in scan[1:])
    return Scan(grey, cores, flags)


def _scanned(grey: GreyImage, rng: Random, severity: float) -> GreyImage:
    """Add uneven light, stains, blur, grain and compression, or threshold the page."""
    page: np.ndarray = grey.astype(np.float32)
    shape = grey.shape
    if not severity:
        return np.ascontiguousarray(grey)
    if rng.random() < 0.08:  # too fine a scan for its threshold to show, but for broken strokes
        page = (page - rng.uniform(110, 190)) * rng.uniform(1.3, 2.5) + 128
        return np.asarray(page.clip(0, 255), np.uint8)
    if rng.random() < 0.35:
        page = cv2.GaussianBlur(page, (5, 5), rng.uniform(0.4, 0.6 + 0.5 * severity))
    if rng.random() < 0.12:  # a part of a photograph is out of focus
        blurred = cv2.GaussianBlur(page, (0, 0), rng.uniform(1, 2))
        page += (blurred - page) * (0.5 + _noise(shape, 200, rng)).clip(0, 1)
    contrast = rng.uniform(0.2, 0.5) if rng.random() < 0.2 else rng.uniform(0.5, 1)
    page = page * contrast + 255 * (1 - contrast) * rng.random()
    if rng.random() < 0.5:
        light = _noise(shape, rng.choice([60, 200]), rng)
        light = np.tanh(light * rng.uniform(2, 20)) if rng.random() < 0.3 else light
        page *= 0.85 + rng.uniform(0, 0.2) * severity * light
    for grain in (1, rng.choice([2, 3, 6, 15])):
        page += contrast * rng.uniform(0, 11) * severity * _noise(shape, grain, rng)
    grey = np.asarray(page.clip(0, 255), np.uint8)
    if rng.random() < 0.15:
        _, data = cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(25, 80)])
        grey = np.asarray(cv2.imdecode(data, cv2.IMREAD_GRAYSCALE))
    return grey
