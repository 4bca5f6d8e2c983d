"""How typewritten letters differ from digital fonts."""

from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.training.fonts import X_HEIGHT, ShapedGlyph
from vaasi.training.typeset import Spacing

OVERSAMPLING = 3
CLOGGING = "ccaesgmwMWNSB"
OVERSTRUCK = 0.015  # of letters stand on the trace of another


@dataclass(frozen=True)
class Typewriter:
    """Sets each glyph in a cell of one width, and strikes it unevenly."""

    rng: Random
    pitch: float  # x-heights
    tilt: float  # the most ink that one side of a letter loses, as a share
    stop_size: float  # of stops and commas, which punch into the paper, against the font's
    has_open_four: bool  # its 4 is an L with a short stem through the bar
    ranging: float  # x-heights by which its figures rise and fall, as old-style ones do
    hollow_stops: float  # the share of stops that cut a hole in a stencil, and print as rings
    tucks_commas: bool  # the typist went back to put them between the figures
    clogged: str  # the letters whose type is full of ink, so that c closes like o

    @classmethod
    def choose(cls, rng: Random) -> "Typewriter":
        stop_size = rng.uniform(0.9, rng.choice([1.4, 2.2]))
        pitch, tilt, has_open_four = rng.uniform(1.1, 1.45), rng.uniform(0, 0.7), rng.random() < 0.5
        ranging, hollow_stops = (rng.choice([0, rng.uniform(0, most)]) for most in (0.35, 0.7))
        tucks_commas = rng.random() < 0.08
        clogged = "".join(e for e in CLOGGING if rng.random() < 0.5) * (rng.random() < 0.35)
        return cls(
            rng, pitch, tilt, stop_size, has_open_four, ranging, hollow_stops, tucks_commas, clogged
        )

    def spacing(self) -> Spacing:
        bounce, inking = self.rng.uniform(0, 0.07), self.rng.uniform(0.03, 0.25)
        return Spacing(0, 0, 0, self.pitch, bounce, inking)

    def __call__(self, word: str, glyphs: list[ShapedGlyph]) -> list[ShapedGlyph]:
        struck = [self._strike(glyph, word[glyph.cluster]) for glyph in glyphs]
        for place, glyph in enumerate(struck):
            if word[glyph.cluster].isalpha() and self.rng.random() < OVERSTRUCK:
                struck[place] = _overstruck(glyph, self.rng.choice(struck), self.rng)
        if not self.tucks_commas or not word[-1].isdigit():
            return struck
        return [
            g._replace(left=g.left - g.advance / 2, advance=0) if word[g.cluster] == "," else g
            for g in struck
        ]

    def _strike(self, glyph: ShapedGlyph, char: str) -> ShapedGlyph:
        if not glyph.coverage.size:
            return glyph
        glyph, cell, rng = self._cast(glyph, char), self.pitch * X_HEIGHT, self.rng
        height, width = len(glyph.coverage), min(glyph.coverage.shape[1], round(1.02 * cell))
        fade = np.linspace(1, 1 - self.tilt * rng.random(), height, dtype=np.float32)
        coverage = cv2.resize(glyph.coverage, (width, height)) * fade[:: rng.choice([1, -1]), None]
        left = (cell - width) / 2 + rng.gauss(0, 0.04 * X_HEIGHT)
        return ShapedGlyph(coverage, left, glyph.top, cell, glyph.cluster)

    def _cast(self, glyph: ShapedGlyph, char: str) -> ShapedGlyph:
        """Give a font's glyph the shape that it has on this machine."""
        coverage, top = glyph.coverage, glyph.top
        if char == "." and self.rng.random() < self.hollow_stops:
            coverage = _ring(self.rng)
            top = self.rng.uniform(0, 0.15) * X_HEIGHT - len(coverage)
        elif char in ".,":
            coverage = cv2.resize(coverage, None, fx=self.stop_size, fy=self.stop_size)
            top -= (len(coverage) - len(glyph.coverage)) / 2
        elif char == "4" and self.has_open_four:
            coverage = _open_four(coverage, self.rng)
        elif char in self.clogged:
            coverage = _clogged(coverage, char, self.rng)
        if char in "012":
            coverage = cv2.resize(coverage, None, fx=1, fy=1 - self.ranging / 2)
            top += len(glyph.coverage) - len(coverage)
        elif char in "3579":
            top += self.ranging * X_HEIGHT
        return glyph._replace(coverage=coverage, top=top)


def _clogged(letter: Floats, char: str, rng: Random) -> Floats:
    if char == "c":  # its own bow, turned about, bridges the opening
        return np.asarray(np.maximum(letter, rng.uniform(0.2, 1) * letter[:, ::-1]))
    side = rng.choice([3, 5, 7])
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side))
    filled = cv2.morphologyEx(letter, cv2.MORPH_CLOSE, disc, borderValue=0)
    return np.asarray(np.maximum(letter, rng.uniform(0.4, 1) * filled))


def _overstruck(glyph: ShapedGlyph, erased: ShapedGlyph, rng: Random) -> ShapedGlyph:
    if not glyph.coverage.size or not erased.coverage.size:
        return glyph
    trace = rng.uniform(0.3, 0.7) * cv2.resize(erased.coverage, glyph.coverage.shape[::-1])
    return glyph._replace(coverage=np.maximum(glyph.coverage, trace))


def _ring(rng: Random) -> Floats:
    radius = round(rng.uniform(0.15, 0.27) * X_HEIGHT)
    ring, start = np.zeros((2 * radius + 3,) * 2, np.float32), rng.randrange(360)
    arc = start, start + rng.choice([360, rng.randint(240, 360)])
    cv2.ellipse(ring, (radius + 1, radius + 1), (radius, radius), 0, *arc, 1, 2)
    return cv2.GaussianBlur(ring, (3, 3), 0.5)


def _open_four(four: Floats, rng: Random) -> Floats:
    """Draw a 4 with no apex, at the size and weight of a font's own."""
    height, width = (OVERSAMPLING * side for side in four.shape)
    thickness = max(OVERSAMPLING, round(OVERSAMPLING * four.sum() / (3.2 * len(four))))
    bar, stem, corner = rng.uniform(0.58, 0.72), rng.uniform(0.62, 0.76), rng.uniform(0.08, 0.2)
    arm = [(corner + rng.uniform(0, 0.3), 0.05), (corner + rng.uniform(0, 0.18), 0.35)]
    strokes = [*arm, (corner, bar), (0.93, bar)], [(stem, rng.uniform(0.12, 0.45)), (stem, 0.96)]
    drawn = np.zeros((height, width), np.float32)
    points = [(np.array(stroke) * (width, height)).astype(np.int32) for stroke in strokes]
    cv2.polylines(drawn, points, False, 1, thickness)
    return cv2.resize(drawn, four.shape[::-1], interpolation=cv2.INTER_AREA)
