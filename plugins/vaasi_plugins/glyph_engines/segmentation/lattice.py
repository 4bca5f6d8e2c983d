"""Find the segmentation whose glyphs match the templates best, by dynamic programming.

This joins broken glyphs and splits touching ones.
"""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array, Part
from vaasi_plugins.glyph_engines.segmentation.canvas import Canvas
from vaasi_plugins.glyph_engines.segmentation.components import (
    Piece,
    components,
    joined,
    sliced,
    with_dots_attached,
)
from vaasi_plugins.glyph_engines.segmentation.line_metrics import LineMetrics, estimate_metrics
from vaasi_plugins.glyph_engines.segmentation.templates import Templates

MAX_PIECES = 9
MAX_GAP = 0.33  # x-heights within one glyph
ZONE = 1.15  # bodies from the middle; a mark wholly beyond is a scrap of another line
WORST_USUAL = 5.0  # template distance
POOR_FIT = 1.8  # times the usual; a piece that fits worse may be several glyphs
# Costs are in template distances, for each square x-height of ink.
GLYPH_COST = 0.12
SLICE_COST = 0.4
GLYPH_INK = 0.06  # square x-heights that every glyph counts for beyond its own
SPECK_INK = 0.04  # square x-heights; a smaller piece may be passed over
SPECK_DISTANCE = 7.0


class Match(NamedTuple):
    """The ink of one glyph, and its distance to the nearest template."""

    piece: Piece
    distance: float


def find_glyphs(
    canvas: Canvas, ink: Array, templates: Templates, part: Part
) -> tuple[list[Match], LineMetrics] | None:
    """Return the glyphs in some of a canvas's ink from left to right, or None if it has none."""
    marks = [mark for mark in components(ink) if _is_on_the_line(mark, canvas)]
    if not marks or not templates.knows(part):
        return None
    wholes = with_dots_attached(marks)
    metrics = estimate_metrics(canvas, wholes, templates, part)
    found = _best_path(wholes, metrics, templates, part, 1.0)
    # In an unknown face all fits badly, and scraps of letters must not pass for stops and brackets.
    usual = float(np.clip(median([each.distance for each in found] or [1]), 1, WORST_USUAL))
    if poor := [each.piece.box for each in found if each.distance > POOR_FIT * usual]:
        lefts, _, rights, _ = np.array(poor).T
        pieces = []
        for mark in marks:
            is_suspect = ((lefts <= mark.box.left) & (mark.box.right <= rights)).any()
            pieces += sliced(mark, metrics.x_height) if is_suspect else [mark]
        pieces = with_dots_attached(pieces)
        found = _best_path(pieces, metrics, templates, part, usual)
        if len(found) > 2 * len(wholes):  # the metrics came from letters that had run together
            metrics = estimate_metrics(canvas, [each.piece for each in found], templates, part)
            found = _best_path(pieces, metrics, templates, part, 1.0)
    if not found:
        return None
    return found, estimate_metrics(canvas, [each.piece for each in found], templates, part)


def _is_on_the_line(mark: Piece, canvas: Canvas) -> bool:
    middle, zone = canvas.middle[int(mark.centre)], ZONE * canvas.body
    return bool(mark.box.top - zone < middle < mark.box.bottom + zone)


def _candidates(pieces: Sequence[Piece], widest: float, gap: float) -> list[tuple[int, int, Piece]]:
    """Return each run of pieces that could be one glyph, with where it starts and stops."""
    runs = []
    for start, glyph in enumerate(pieces):
        runs.append((start, start + 1, glyph))
        for stop, piece in enumerate(pieces[start + 1 : start + MAX_PIECES], start + 2):
            if piece.box.left - glyph.box.right > gap or piece.box.right - glyph.box.left > widest:
                break
            glyph = joined([glyph, piece])
            runs.append((start, stop, glyph))
    return runs


def _best_path(
    pieces: Sequence[Piece], metrics: LineMetrics, templates: Templates, part: Part, usual: float
) -> list[Match]:
    unit = metrics.x_height
    runs = _candidates(pieces, 1.15 * templates.widest * unit, MAX_GAP * unit)
    glyphs = [glyph for _, _, glyph in runs]
    shapes = templates.shapes_of([glyph.darkness(metrics.canvas.darkness) for glyph in glyphs])
    distances = templates.nearest(shapes, part, metrics.heights(glyphs))[1].tolist()
    costs = [0.0] + [np.inf] * len(pieces)
    steps: dict[int, tuple[int, Match | None]] = {}
    for (start, stop, glyph), distance in zip(runs, distances, strict=True):
        ink = glyph.area / unit**2
        is_speck = ink < SPECK_INK and distance > SPECK_DISTANCE and not glyph.is_sliced
        cost = (ink + GLYPH_INK) * (SPECK_DISTANCE if is_speck else distance)
        cost += costs[start] + usual * (GLYPH_COST + SLICE_COST * glyph.is_sliced)
        if cost < costs[stop]:
            costs[stop], steps[stop] = cost, (start, None if is_speck else Match(glyph, distance))
    path, stop = [], len(pieces)
    while stop:
        stop, found = steps[stop]
        path += [found] if found else []
    return path[::-1]
