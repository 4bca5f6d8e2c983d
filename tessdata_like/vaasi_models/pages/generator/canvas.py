"""A page that is being drawn, and the truth that is kept beside it."""

import math
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.plugin import GreyImage
from vaasi.training.fonts import X_HEIGHT
from vaasi_models.pages.generator.words import BASELINE, HEIGHT, Font, FontLibrary
from vaasi_models.pages.maps import CELL, CORE, Map

MIN_X_HEIGHT = 3.2  # pixels; smaller print has no core, and is marked as fine
MAX_X_HEIGHT = 40  # larger print has none either, and is found at a coarser scale
HEIGHT_STEPS = 40  # the truth stores this many times the logarithm of the x-height


class Area(NamedTuple):
    """A rectangle in pixels, which may reach beyond the canvas."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def window(self) -> tuple[slice, slice]:
        left, top, right, bottom = (max(0, round(edge)) for edge in self)
        return slice(top, bottom), slice(left, right)

    def inset(self, margin: float) -> "Area":
        return Area(
            self.left + margin, self.top + margin, self.right - margin, self.bottom - margin
        )


@dataclass(frozen=True)
class Style:
    """How text is set. Lengths but `size` are in x-heights."""

    font: Font
    size: float  # the x-height in pixels
    pitch: float = 2.8
    space: float = 0.7
    stretch: float = 1.0
    weight: int = 0  # pixels added to strokes, at the size at which words are rendered
    slant: float = 0.0
    extenders: float = 1.0  # how far ascenders and descenders reach, against the font's own
    kind: str = "plain"
    tone: int = 0  # the ink's grey level
    ground: int = 255
    is_outlined: bool = False
    flags: tuple[Map, ...] = ()

    @property
    def leading(self) -> float:
        """Pixels from one baseline to the next."""
        return self.pitch * self.size

    @property
    def scale(self) -> float:
        """Pixels across the page for each pixel of a rendered word."""
        return self.stretch * self.size / X_HEIGHT

    def paler(self, share: float) -> "Style":
        """Return the style with a share of its contrast."""
        return replace(self, tone=round(self.ground + share * (self.tone - self.ground)))


class Canvas:
    """Ink of some `coverage` and `tone` on `paper`, with the truth of each pixel."""

    def __init__(self, height: int, width: int, fonts: FontLibrary, rng: Random) -> None:
        self.height, self.width, self.fonts, self.rng = height, width, fonts, rng
        self.paper = np.full((height, width), 255, np.uint8)
        self.coverage, self.tone = np.zeros((2, height, width), np.uint8)
        self.cores = np.zeros((height, width), np.uint8)  # the x-height's code, or 0
        self.flags = np.zeros((height, width), np.uint16)  # a bit for each `Map`

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def shows(self, area: Area) -> bool:
        return (
            min(area.right, area.bottom) > 0 and area.left < self.width and area.top < self.height
        )

    def mark(self, area: Area, flag: Map) -> None:
        self.flags[area.window] |= 1 << flag

    def core_bands(self) -> np.ndarray:
        """Return where the cores are, thickened so that each fills a cell if it is turned."""
        return cv2.dilate(self.cores, np.ones((CELL - 1, 1), np.uint8)) > 0

    def clear(self, area: Area, ground: int) -> None:
        """Cover an area with blank paper."""
        self.paper[area.window] = ground
        for layer in (self.coverage, self.cores, self.flags):
            layer[area.window] = 0

    def overlap(
        self, image: GreyImage, x: float, y: float
    ) -> tuple[tuple[slice, slice], GreyImage]:
        """Return the window that an image would fill, and the part of the image that is in it."""
        x, y = round(x), round(y)
        window = Area(x, y, x + image.shape[1], y + len(image)).window
        height, width = self.paper[window].shape
        return window, image[max(0, -y) :, max(0, -x) :][:height, :width]

    def print(self, coverage: GreyImage, x: float, y: float, tone: int) -> None:
        """Add ink, with its top left corner at a point."""
        window, shown = self.overlap(coverage, x, y)
        np.copyto(self.tone[window], tone, where=shown > self.coverage[window])
        np.maximum(self.coverage[window], shown, out=self.coverage[window])

    def print_line(self, line: GreyImage, x: float, baseline: float, style: Style) -> Area:
        """Scale and print words that are at their rendered size. Return their x-height band."""
        width, size = max(1, round(line.shape[1] * style.scale)), style.size
        band = Area(x, baseline - size, x + width, baseline)
        if not self.shows(band.inset(-size)):
            return band
        height = max(2, round(HEIGHT * size / X_HEIGHT))
        top = round(baseline - BASELINE * height / HEIGHT)
        line = _styled(line, style)
        if style.is_outlined:
            rim = cv2.dilate(line, np.ones((5, 5), np.uint8))
            window, shown = self.overlap(_resized(rim, width, height), x, top)
            rim_tone = 0.0 if style.tone > 127 else 255.0
            self.paper[window] = self.paper[window] + (rim_tone - self.paper[window]) * shown / 255
        self.print(_resized(line, width, height), x, top, style.tone)
        middle = top + (BASELINE - X_HEIGHT / 2) * height / HEIGHT
        self._add_core(band, middle, style)
        return band

    def _add_core(self, band: Area, middle: float, style: Style) -> None:
        if style.size < MIN_X_HEIGHT:
            self.mark(band.inset(-style.size), Map.FINE)
            return
        if style.size > MAX_X_HEIGHT:
            return
        if not 0.35 * style.size < middle < self.height - 0.35 * style.size:
            return  # too much of the line is cut off to read it
        reach = CORE * style.size / 2
        spare = max(0, max(CELL + 1, 0.6 * style.size) - band.width) / 2
        core = Area(band.left - spare, middle - reach, band.right + spare, middle + reach)
        self.cores[core.window] = round(HEIGHT_STEPS * math.log(style.size))
        for flag in style.flags:
            self.mark(core, flag)
        if style.tone > style.ground:
            self.mark(core, Map.LIGHT)

    def rule(self, area: Area, tone: int, is_marked: bool = True, dash: int = 0) -> None:
        """Print a thin rectangle, which may be less than a pixel thick, whole or in dashes."""
        shape = max(1, round(area.height)), max(1, round(area.width))
        stroke = np.full(shape, round(255 * np.clip(min(area.width, area.height), 0, 1)), np.uint8)
        is_across = area.width > area.height
        if dash:
            along = stroke.T if is_across else stroke
            along[np.arange(len(along)) % dash >= max(1, dash * self.rng.uniform(0.3, 0.85))] = 0
        self.print(stroke, area.left, area.top, tone)
        if is_marked:
            self.mark(area.inset(-1.6), Map.RULE_ACROSS if is_across else Map.RULE_DOWN)

    def frame(self, area: Area, thickness: float, tone: int) -> None:
        left, top, right, bottom = area
        for y in (top, bottom - thickness):
            self.rule(Area(left, y, right, y + thickness), tone)
        for x in (left, right - thickness):
            self.rule(Area(x, top, x + thickness, bottom), tone)


def _styled(line: GreyImage, style: Style) -> GreyImage:
    if style.weight:
        change = cv2.dilate if style.weight > 0 else cv2.erode
        changed = change(line, np.ones((1 + abs(style.weight),) * 2, np.uint8))
        line = changed if style.weight > 0 else cv2.addWeighted(line, 0.45, changed, 0.55, 0)
    if style.extenders != 1:
        rows = np.arange(HEIGHT)
        inside = rows.clip(BASELINE - X_HEIGHT, BASELINE)
        line = line.take(
            np.rint(inside + (rows - inside) / style.extenders).astype(int), 0, mode="clip"
        )
    if style.slant:
        shear = np.array([[1, -style.slant, style.slant * (BASELINE - X_HEIGHT / 2)], [0, 1, 0]])
        line = cv2.warpAffine(line, shear, line.shape[::-1], flags=cv2.INTER_NEAREST)
    return line


def _resized(line: GreyImage, width: int, height: int) -> GreyImage:
    while len(line) >= 2 * height and line.shape[1] > 1:  # halving is far the fastest way down
        even = line[: len(line) // 2 * 2, : line.shape[1] // 2 * 2]
        line = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return cv2.resize(line, (width, height))
