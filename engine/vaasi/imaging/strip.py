"""Line preparation: the one function that makes a network's input, in training and in reading.

Lengths are in *bodies*. A line's body is the height of the band that holds the middle 76% of
its ink, which is close to its x-height in any script.
"""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage, InkMask, Integers

BODY_QUANTILES = (0.12, 0.88)
CURVE_REACH = 5.0  # bodies; over less, the centre line would follow ascenders and descenders
LEVEL_BIAS = 1.0  # bodies squared; keeps a lone word level, as it is too short to show a slope
MAX_GAP = 3.0  # bodies; a wider blank is shortened to this, as it says nothing more
MARGIN = 0.6  # bodies of blank before and after the ink
MIN_BODY = 3.0  # pixels; a dash or a rule must not be enlarged without end
MIN_CONTRAST = 24.0  # grey levels; less than this is never stretched to full black
MIN_ROUGH_SCALE = 0.4
REMAP_WIDTH = 30_000  # OpenCV stops at 32,767 columns
KNOTS = 64  # points at which the centre line is fitted
_KNOTS_APART = abs(np.arange(KNOTS) - np.arange(KNOTS)[:, None])


@dataclass(frozen=True)
class Geometry:
    """The size at which a network expects its lines, in pixels."""

    height: int = 32
    body: float = 12.5


@dataclass(frozen=True)
class CentreLine:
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


def trace_centre_line(ink: InkMask) -> CentreLine:
    """Fit a smooth centre line through the ink and measure the body around it."""
    height, width = ink.shape
    step = max(1, height // 24)
    sample = np.ascontiguousarray(ink[:, ::step])
    rows, columns = np.divmod(np.flatnonzero(sample.view(bool)), sample.shape[1])
    if not len(rows):
        return CentreLine(np.full(width, height / 2), max(height / 2, MIN_BODY))
    columns = columns * step
    knot_of = columns * KNOTS // width
    knots = (np.arange(KNOTS) + 0.5) * width / KNOTS
    mass = np.bincount(knot_of, minlength=KNOTS)
    row_sums = np.bincount(knot_of, rows, KNOTS)

    centre = np.full(KNOTS, rows.mean())
    top, bottom = _body_edges(rows - centre[0])
    for _ in range(2):  # a sloping line looks too tall at first
        centre = _fit_locally(knots, mass, row_sums, max(bottom - top, MIN_BODY))
        top, bottom = _body_edges(rows - centre[knot_of])
    centre = np.interp(np.arange(width), knots, centre) + (top + bottom) / 2
    return CentreLine(centre, max(bottom - top, MIN_BODY))


def _body_edges(offsets: Floats) -> tuple[float, float]:
    quarters = np.rint(offsets * 4).astype(np.intp)
    lowest = quarters.min()
    # Each pixel is one row tall, so it spreads over four quarters.
    share = np.convolve(np.bincount(quarters - lowest), np.ones(4)).cumsum()
    top, bottom = np.searchsorted(share, np.multiply(BODY_QUANTILES, share[-1])) + lowest - 1.5
    return float(top) / 4, float(bottom) / 4


def _fit_locally(knots: Floats, mass: Integers, row_sums: Floats, body: float) -> Floats:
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
    darkness = _darkness(small, _resize(ink * np.uint8(255), scale, roughly=True), geometry.body)

    shown = _columns_to_show(ink, small.shape[1], geometry.body)
    columns = (shown + 0.5) / scale_x
    centre = (centre_line.centre.take(columns.astype(np.intp), mode="clip") + 0.5) * scale_y - 0.5
    offsets = np.arange(geometry.height, dtype=np.float32) - (geometry.height - 1) / 2
    source_rows = offsets[:, None] + centre.astype(np.float32)
    return Strip(_sample(darkness, shown, source_rows), columns)


def _sample(image: Floats, columns: Integers, rows: Floats) -> Floats:
    """Read some rising columns at fractional rows. Outside the image there is paper."""
    parts = []
    for start in range(0, len(columns), REMAP_WIDTH):
        x, y = columns[start : start + REMAP_WIDTH], rows[:, start : start + REMAP_WIDTH]
        inside = image.take(x, axis=1, mode="clip") * ((x >= 0) & (x < image.shape[1]))
        across = np.tile(np.arange(len(x), dtype=np.float32), (len(y), 1))
        parts.append(cv2.remap(inside, across, y, cv2.INTER_LINEAR))
    return np.hstack(parts)


def _resize(image: GreyImage, scale: float, roughly: bool = False) -> GreyImage:
    size = max(1, round(image.shape[1] * scale)), max(1, round(image.shape[0] * scale))
    if roughly and MIN_ROUGH_SCALE < scale < 1:
        return cv2.resize(image, size)  # several times as fast, and still misses no stroke
    return cv2.resize(image, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)


def _darkness(grey: GreyImage, coverage: GreyImage, body: float) -> Floats:
    """Map the paper near each column to 0 and the line's dark ink to 1."""
    reach = round(2 * body) | 1
    is_paper = (coverage < 8).view(np.uint8)
    sums = [
        cv2.reduce(each, 0, cv2.REDUCE_SUM, dtype=cv2.CV_32F)
        for each in (grey * is_paper, is_paper)
    ]
    brightness, count = cv2.blur(np.vstack(sums), (reach, 1))
    overall = brightness.sum() / count.sum() if count.any() else 255.0
    depth = ((brightness + overall) / (count + 1)).astype(np.float32) - grey
    inked = depth[coverage >= max(1, coverage.max() // 2)]
    darker_quarter = len(inked) * 3 // 4
    contrast = np.partition(inked, darker_quarter)[darker_quarter] if len(inked) else 255.0
    depth /= np.float32(max(contrast, MIN_CONTRAST))
    return cv2.threshold(cv2.threshold(depth, 0, 0, cv2.THRESH_TOZERO)[1], 1, 1, cv2.THRESH_TRUNC)[
        1
    ]


def _columns_to_show(ink: InkMask, scaled_width: int, body: float) -> Integers:
    """List the scaled columns from margin to margin, without the middles of wide gaps."""
    inked = np.flatnonzero(ink.any(axis=0)) * scaled_width // ink.shape[1]
    if not len(inked):
        inked = np.zeros(1, np.intp)
    margin = round(MARGIN * body)
    columns = np.arange(inked[0] - margin, inked[-1] + margin + 1)
    if np.diff(inked).max(initial=0) <= MAX_GAP * body:
        return columns
    following = np.searchsorted(inked[:-1], columns)
    preceding = np.maximum(following - 1, 0)
    distance = np.minimum(abs(inked[following] - columns), abs(columns - inked[preceding]))
    return np.asarray(columns[distance <= MAX_GAP * body / 2])
