"""Line preparation: making a network's input, in training and in reading.

Lengths are in *bodies*. A line's body is the height of the band that holds the middle 76% of
its ink, which is close to its x-height in any script.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage, InkMask, Integers

BODY_QUANTILES = np.array([0.12, 0.88])
CURVE_REACH = 5.0  # bodies; over less, the centre line would follow ascenders and descenders
LEVEL_BIAS = 1.0  # bodies squared; keeps a lone word level, as it is too short to show a slope
MAX_GAP = 3.0  # bodies; a wider blank is shortened to this, as it says nothing more
MARGIN = 0.6  # bodies of blank before and after the ink
MIN_BODY = 3.0  # pixels; a dash or a rule must not be enlarged without end
MIN_BODY_SHARE = 0.45  # of the x-height; no letters have a lower body
MIN_CONTRAST = 24  # grey levels; less than this is never stretched to full black
SETTLED = 0.93  # a body that shrinks by less on a new fit needs no other
MIN_QUICK_SCALE = 0.4  # below this, only averaging sees every pixel
NEAR_SCALES = 0.7, 1.25  # between these, linear sampling loses nothing that matters
REMAP_WIDTH = 30_000  # OpenCV stops at 32,767 columns
KNOTS = 64  # points at which the centre line is fitted
_BORDERS, _ONE_ROW = np.arange(KNOTS + 1), np.ones(4)
_LEVELS = np.arange(256)
_TONES = _LEVELS.astype(np.float32)
_KNOTS_APART = abs(np.arange(KNOTS) - np.arange(KNOTS)[:, None])


@dataclass(frozen=True)
class Geometry:
    """The size at which a network expects its lines, in pixels."""

    height: int = 32
    body: float = 12.5


class CentreLine(NamedTuple):
    """The curve along which a line's ink runs in its image, and the size of its type."""

    centre: Floats  # for each column, the row of the middle of the body
    body: float


class Strip(NamedTuple):
    """A straight line at a network's size."""

    pixels: Floats  # 0 is paper and 1 is ink
    columns: Floats  # for each column, the x in the line's image that it shows

    def between(self, left: int, right: int) -> "Strip":
        """Return a part of the line as if it stood alone, with blank margins."""
        margin = len(self.pixels) // 4
        start, stop = self.columns.searchsorted((left, right)).tolist()
        start, stop = start - 1, stop + 1
        pixels = np.zeros((len(self.pixels), stop - start + 2 * margin), np.float32)
        shown = self.pixels[:, max(start, 0) : stop]
        first = margin + max(-start, 0)
        pixels[:, first : first + shown.shape[1]] = shown
        wanted = np.arange(start - margin, stop + margin)
        return Strip(pixels, self.columns.take(wanted, mode="clip"))

    def without(self, left: int, right: int) -> "Strip":
        """Return the line with a part of it left out, and the rest closed up."""
        is_kept = (self.columns < left) | (self.columns >= right)
        return Strip(self.pixels.compress(is_kept, axis=1), self.columns[is_kept])


def trace_centre_line(ink: InkMask, x_height: float = 0.0) -> CentreLine:
    """Fit a smooth centre line through the ink and measure the body around it.

    `x_height`, if it is known, stands for the body of ink that is only dashes or dots.
    """
    height, width = ink.shape
    # All that follows needs only the amount of ink in each row near each knot.
    sums = cv2.integral(ink).take((_BORDERS * width + KNOTS - 1) // KNOTS, axis=1)
    sums = sums[1:] - sums[:-1]
    amounts = (sums[:, 1:] - sums[:, :-1]).astype(float)
    rows, knots = np.arange(height, dtype=float), (_BORDERS[:-1] + 0.5) * (width / KNOTS)
    mass, row_sums = amounts.sum(axis=0), rows @ amounts
    if not (total := mass.sum()):
        return CentreLine(np.full(width, height / 2), max(height / 2, MIN_BODY))

    top, bottom = _body_edges(amounts, np.full(KNOTS, row_sums.sum() / total))
    for _ in range(2):  # a sloping line looks too tall at first
        supposed = max(bottom - top, MIN_BODY)
        centre = _fit_locally(knots, mass, row_sums, supposed)
        top, bottom = _body_edges(amounts, centre)
        if bottom - top > SETTLED * supposed:
            break
    centre = np.interp(np.arange(width), knots, centre + (top + bottom) / 2)
    body = bottom - top if bottom - top > MIN_BODY_SHARE * x_height else x_height
    return CentreLine(centre, max(body, MIN_BODY))


def _body_edges(amounts: Floats, centre: Floats) -> tuple[float, float]:
    """Return how far the body's top and bottom are from a centre line. `amounts` is by knots."""
    shifts = np.rint(centre * -4).astype(np.intp)  # in quarters of a row
    lowest = int(shifts.min())
    quarters = np.arange(0, 4 * len(amounts), 4)[:, None] + (shifts - lowest)
    # Each pixel is one row tall, so it spreads over four quarters.
    share = np.convolve(np.bincount(quarters.ravel(), amounts.ravel()), _ONE_ROW).cumsum()
    top, bottom = share.searchsorted(BODY_QUANTILES * share[-1]).tolist()
    return (top + lowest - 1.5) / 4, (bottom + lowest - 1.5) / 4


def _fit_locally(knots: Floats, mass: Floats, row_sums: Floats, body: float) -> Floats:
    """Return, at each knot, the value of a straight line fitted to the ink near it."""
    distance = (knots - knots[:, None]) / body
    # Knots are evenly spaced, so one row of weights serves them all.
    weights = np.exp(-0.5 * (distance[0] / CURVE_REACH) ** 2) + 1e-9
    nearness = weights.take(_KNOTS_APART)
    total = nearness @ mass
    mean_row = nearness @ row_sums / total
    moment = nearness * distance
    mean_distance = moment @ mass / total
    variance = (moment * distance) @ mass / total - mean_distance**2
    covariance = moment @ row_sums / total - mean_distance * mean_row
    return np.asarray(mean_row - mean_distance * covariance / (variance + LEVEL_BIAS))


def prepare_strip(
    grey: GreyImage, ink: InkMask, centre_line: CentreLine, geometry: Geometry
) -> Strip:
    """Scale a line to the geometry, straighten it and stretch its contrast."""
    height, width = grey.shape
    scale = geometry.body / centre_line.body
    small = _resize(grey, scale)
    scale_x, scale_y = small.shape[1] / width, small.shape[0] / height
    coverage = _resize(ink * np.uint8(255), scale, roughly=True)
    depth = _depth_below_paper(small, coverage, geometry.body)

    shown = _columns_to_show(ink, small.shape[1], geometry.body)
    columns = (shown + 0.5) / scale_x
    centre = (centre_line.centre.take(columns.astype(np.intp), mode="clip") + 0.5) * scale_y - 0.5
    offsets = np.arange(geometry.height, dtype=np.float32) - (geometry.height - 1) / 2
    sampled = _sample(depth, shown, offsets[:, None] + centre.astype(np.float32))
    darkness = np.minimum(sampled, contrast := _contrast(depth, coverage)) / np.float32(contrast)
    return Strip(darkness, columns)


def prepare_even_strip(
    grey: GreyImage, ink: InkMask, centre_line: CentreLine, geometry: Geometry
) -> Strip:
    """Do as `prepare_strip` does for a line on even paper, in one step if its size is near."""
    scale = geometry.body / centre_line.body
    if not NEAR_SCALES[0] < scale < NEAR_SCALES[1] or grey.shape[1] > REMAP_WIDTH / NEAR_SCALES[1]:
        return prepare_strip(grey, ink, centre_line, geometry)
    columns = (_columns_to_show(ink, round(grey.shape[1] * scale), geometry.body) + 0.5) / scale
    centre = centre_line.centre.take(columns.astype(np.intp), mode="clip").astype(np.float32)
    offsets = np.arange(geometry.height, dtype=np.float32) - (geometry.height - 1) / 2
    x = (columns - 0.5).astype(np.float32)[None].repeat(geometry.height, axis=0)
    y = offsets[:, None] / scale + centre
    sampled = cv2.remap(grey, x, y, cv2.INTER_LINEAR, borderValue=255)
    some, is_ink = np.ascontiguousarray(grey[::2, ::3]), np.ascontiguousarray(ink[::2, ::3])
    inked = cv2.calcHist([some], [0], is_ink, [256], [0, 256]).ravel().astype(np.intp)
    darker = inked.cumsum()
    count, dark = int(darker[-1]), int(darker.searchsorted(darker[-1] // 4, "right"))
    paper = (cv2.sumElems(some)[0] - int(inked @ _LEVELS) + 255) / (some.size - count + 1)
    contrast = max(paper - dark, MIN_CONTRAST) if count else 255
    darkness = ((paper - _TONES) / contrast).clip(0, 1)
    return Strip(cv2.LUT(sampled, darkness), columns)


def _sample(image: GreyImage, columns: Integers, rows: Floats) -> GreyImage:
    """Read some rising columns at fractional rows. Outside the image there is paper."""
    inside = np.zeros((len(image), len(columns)), np.uint8)
    # Columns come in runs, and copying a run is far quicker than picking its pixels.
    first, last = columns.searchsorted((0, image.shape[1])).tolist()
    jumps = (columns[first + 1 : last] - columns[first : last - 1] > 1).nonzero()[0] + first + 1
    for start, stop in pairwise([first, *jumps.tolist(), last]):
        inside[:, start:stop] = image[:, columns[start] : columns[start] + stop - start]
    parts = []
    for start in range(0, len(columns), REMAP_WIDTH):
        part, y = inside[:, start : start + REMAP_WIDTH], rows[:, start : start + REMAP_WIDTH]
        x = np.arange(y.shape[1], dtype=np.float32)[None].repeat(len(y), axis=0)
        parts.append(cv2.remap(part, x, y, cv2.INTER_LINEAR))
    return np.concatenate(parts, axis=1)


def _resize(image: GreyImage, scale: float, roughly: bool = False) -> GreyImage:
    """Scale an image. Done `roughly`, it may be jagged, but still misses no stroke."""
    size = max(1, round(image.shape[1] * scale)), max(1, round(image.shape[0] * scale))
    if scale < MIN_QUICK_SCALE:
        return cv2.resize(image, size, interpolation=cv2.INTER_AREA)
    if scale >= 1 or roughly:
        return cv2.resize(
            image, size, interpolation=cv2.INTER_LINEAR if roughly else cv2.INTER_CUBIC
        )
    # A blur with the variance that averaging would add, in a third of the time.
    variance = (scale**-2 - 1) / 12
    sigma = (2 * math.log(2 / variance - 2)) ** -0.5
    return cv2.resize(cv2.GaussianBlur(image, (3, 3), sigma), size)


def _depth_below_paper(grey: GreyImage, coverage: GreyImage, body: float) -> GreyImage:
    """Return how much darker each pixel is than the paper near its column."""
    is_paper = (coverage < 8).view(np.uint8)
    sums = [
        cv2.reduce(each, 0, cv2.REDUCE_SUM, dtype=cv2.CV_32S)
        for each in (grey * is_paper, is_paper)
    ]
    nearby = cv2.blur(np.concatenate(sums, dtype=np.float32), (round(2 * body) | 1, 1))
    all_brightness, all_count = nearby.sum(axis=1).tolist()
    overall = all_brightness / all_count if all_count else 255.0
    paper = cv2.convertScaleAbs((nearby[:1] + overall) / (nearby[1:] + 1))
    return np.asarray(np.maximum(paper, grey) - grey)


def _contrast(depth: GreyImage, coverage: GreyImage) -> int:
    """Return the depth that the darkest quarter of the ink reaches."""
    is_inked = (coverage >= max(1, coverage.max() // 2)).view(np.uint8)
    counts = cv2.calcHist([depth], [0], is_inked, [256], [0, 256]).ravel().cumsum()
    reached = int(counts.searchsorted(counts[-1] * 0.75, "right"))
    return min(max(reached, MIN_CONTRAST), 255)


def _columns_to_show(ink: InkMask, scaled_width: int, body: float) -> Integers:
    """List the scaled columns from margin to margin, without the middles of wide gaps."""
    inked = ink.max(axis=0).nonzero()[0] * scaled_width // ink.shape[1]
    if not len(inked):
        inked = np.zeros(1, np.intp)
    margin = round(MARGIN * body)
    columns = np.arange(inked[0] - margin, inked[-1] + margin + 1)
    if (inked[1:] - inked[:-1]).max(initial=0) <= MAX_GAP * body:
        return columns
    following = np.searchsorted(inked[:-1], columns)
    preceding = np.maximum(following - 1, 0)
    distance = np.minimum(abs(inked[following] - columns), abs(columns - inked[preceding]))
    return np.asarray(columns[distance <= MAX_GAP * body / 2])
