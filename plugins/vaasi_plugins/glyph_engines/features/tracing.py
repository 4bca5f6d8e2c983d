"""Following a thinned glyph's strokes from end to end, or to where they meet."""

from collections.abc import Iterator

import cv2
import numpy as np

from vaasi_plugins.glyph_engines.crops import INKED, Array
from vaasi_plugins.glyph_engines.features.morphology import thinned

HEIGHT = 40  # pixels
CORNER = 0.07  # of the height; a stroke that strays further from its chord turns or curves
MIN_LENGTH = 0.24  # of the height; anything shorter is a serif or a spur
STRAIGHT = 160  # degrees at a stroke's middle, between its ends

Point = tuple[int, int]  # x and y


def skeleton_of(darkness: Array) -> Array:
    width = min(max(1, round(darkness.shape[1] * HEIGHT / len(darkness))), 20 * HEIGHT)
    return np.asarray(thinned(cv2.resize(darkness, (width, HEIGHT))[None] > INKED)[0])


def trace_strokes(skeleton: Array) -> list[Array]:
    """Return the points of each stroke in order. No point is stepped on twice."""
    points = {(x, y) for y, x in np.argwhere(skeleton).tolist()}
    around = {point: list(neighbours(point, points)) for point in points}
    free = {point for point in points if len(around[point]) <= 2}
    strokes = []
    # Ends come first, so that only a closed ring is begun in its middle.
    for start in sorted(free, key=lambda p: (sum(n in free for n in around[p]) > 1, p)):
        stroke = []
        point: Point | None = start if start in free else None
        while point:
            free.remove(point)
            stroke.append(point)
            point = next((each for each in around[point] if each in free), None)
        if len(stroke) >= MIN_LENGTH * HEIGHT:
            strokes += _parted_at_corners(np.array(stroke))
    return [stroke for stroke in strokes if len(stroke) >= MIN_LENGTH * HEIGHT]


def neighbours(point: Point, points: set[Point]) -> Iterator[Point]:
    x, y = point
    yield from points.intersection([(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)])
    for across, down in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        # A corner that can be walked round is no branch.
        if (x + across, y + down) in points and points.isdisjoint([(x + across, y), (x, y + down)]):
            yield x + across, y + down


def _parted_at_corners(stroke: Array) -> list[Array]:
    """Part a stroke that is made of straight lines, as in L or Z. Leave a curve whole."""
    corners = cv2.approxPolyDP(stroke[:, None].astype(np.int32), CORNER * HEIGHT, False)[1:-1, 0]
    parts = np.split(stroke, sorted(int(abs(stroke - c).sum(axis=1).argmin()) for c in corners))
    long = [part for part in parts if len(part) >= MIN_LENGTH * HEIGHT]
    is_angular = sum(map(len, long)) > 0.6 * len(stroke) and all(map(is_straight, long))
    return long if is_angular else [stroke]


def is_straight(stroke: Array) -> bool:
    first, last = stroke[[0, -1]] - stroke[len(stroke) // 2]
    cosine = first @ last / max(float(np.linalg.norm(first) * np.linalg.norm(last)), 1e-6)
    return bool(cosine <= np.cos(np.radians(STRAIGHT)))


def is_level(stroke: Array) -> bool:
    across, down = abs(stroke[-1] - stroke[0])
    return is_straight(stroke) and bool(down <= 0.25 * across)


def is_upright(stroke: Array) -> bool:
    return is_level(stroke[:, ::-1])
