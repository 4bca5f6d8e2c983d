"""The routing paper's traversal: a thinned glyph as paths between ends, junctions and corners."""

from itertools import pairwise

import cv2
import numpy as np

from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.features.tracing import Point, neighbours

ARM = 5  # pixels to each side of a point, between which the angle at it is measured
CORNER = 118  # degrees; a path that bends more sharply is two paths
MAX_BOW = 0.1  # of a line's length, that it may stray from its chord; 157° at its middle
SERIF_ROWS = 4  # from the top or the bottom
RAGGEDNESS = 1.3  # pixels that any line may stray


def trace_paths(skeleton: Array, min_branch: int, max_serif: int = 0) -> list[Array]:
    """Return each path as rows of x and y.

    Side branches under `min_branch` pixels are noise. So are level ones at the very top or bottom,
    of up to `max_serif` pixels.
    """
    points = {(x, y) for y, x in np.argwhere(skeleton).tolist()}
    graph = _graph(points)
    for path in _walk(graph):
        free, joined = sorted((path[0], path[-1]), key=lambda point: len(graph[point]))
        is_serif = len(path) <= max_serif and all(
            min(y, len(skeleton) - 1 - y) <= SERIF_ROWS for _, y in path
        )
        if (
            (len(path) < min_branch or is_serif)
            and len(graph[free]) == 1
            and len(graph[joined]) > 2
        ):
            points -= set(path) - {joined}
    return [part for path in _walk(_graph(points)) for part in _split_at_corners(np.array(path))]


def _graph(points: set[Point]) -> dict[Point, list[Point]]:
    return {point: sorted(neighbours(point, points)) for point in sorted(points)}


def _walk(graph: dict[Point, list[Point]]) -> list[list[Point]]:
    """Step along each edge once, stopping wherever there is no move or a choice of moves."""
    paths, walked = [], set()
    # Ends and junctions come first, so that only a closed ring is begun in its middle.
    for start in sorted(graph, key=lambda point: len(graph[point]) == 2):
        if not graph[start]:
            paths.append([start])
        for step in graph[start]:
            if (start, step) in walked:
                continue
            path = [start, step]
            while len(graph[path[-1]]) == 2 and path[-1] != start:
                path.append(next(each for each in graph[path[-1]] if each != path[-2]))
            walked |= {*pairwise(path), *pairwise(path[::-1])}
            paths.append(path)
    return paths


def _split_at_corners(path: Array) -> list[Array]:
    if len(path) <= 2 * ARM:
        return [path]
    back, ahead = path[: -2 * ARM] - path[ARM:-ARM], path[2 * ARM :] - path[ARM:-ARM]
    lengths = np.linalg.norm(back, axis=1) * np.linalg.norm(ahead, axis=1)
    cosines = (back * ahead).sum(axis=1) / lengths.clip(min=1)
    if cosines.max() < np.cos(np.radians(CORNER)):
        return [path]
    corner = ARM + int(cosines.argmax())
    return _split_at_corners(path[: corner + 1]) + _split_at_corners(path[corner:])


def is_line(path: Array) -> bool:
    """Tell whether a path is straight. Its last pixels do not count, as thinning bends them."""
    inner = path[2:-2] if len(path) > 8 else path
    (across, down), offsets = inner[-1] - inner[0], inner - inner[0]
    length = max(float(np.hypot(across, down)), 1)
    bow = abs(offsets @ (down, -across)).max() / length
    return bool(bow <= max(RAGGEDNESS, MAX_BOW * length) and length > len(inner) / 2)


def picture_of(paths: list[Array], shape: tuple[int, ...]) -> Array:
    """Draw lines black and curves grey."""
    picture = np.zeros(shape, np.float32)
    for path in paths:
        cv2.polylines(picture, [path.astype(np.int32)], False, [1.0 if is_line(path) else 0.4])
    return picture
