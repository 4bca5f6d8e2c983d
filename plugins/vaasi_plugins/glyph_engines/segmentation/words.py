"""Segment a canvas into words of glyphs.

A word with a headline is segmented both as Hindi and as English, and the better match is kept.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vaasi import Box
from vaasi_plugins.glyph_engines.crops import GlyphCrop, Part
from vaasi_plugins.glyph_engines.segmentation.canvas import Canvas
from vaasi_plugins.glyph_engines.segmentation.components import (
    Piece,
    components,
    joined,
    with_dots_attached,
)
from vaasi_plugins.glyph_engines.segmentation.headlines import split_at_headline
from vaasi_plugins.glyph_engines.segmentation.lattice import find_glyphs
from vaasi_plugins.glyph_engines.segmentation.line_metrics import LineMetrics
from vaasi_plugins.glyph_engines.segmentation.templates import Templates

WORD_GAPS = 0.36, 0.8  # x-heights; the least that may be a space, and the most that may not
MIN_CONTRAST = 0.25  # x-heights by which spaces must exceed other gaps
LONE_SPACE = 0.55  # x-heights, in a line whose gaps are all of one kind
HEADLINE_GAP = 0.22  # bodies; ध and भ break a headline by less
MIN_SIGN = 0.12  # x-heights; anything lower above a headline is its ragged edge


class SegmentedGlyph(NamedTuple):
    """A glyph that has been found on a canvas, and not yet classified."""

    crop: GlyphCrop
    box: Box  # on the canvas
    distance: float  # to the nearest template


def segment_words(canvas: Canvas, templates: Templates, as_one: bool) -> list[list[SegmentedGlyph]]:
    hindi = _hanging_words(canvas, templates) if templates.knows(Part.HANGING) else {}
    glyphs, x_height = _glyphs(canvas, canvas.ink, templates, Part.WHOLE)
    if hindi:
        hindi = {
            box: word
            for box, word in hindi.items()
            if _mean_distance(word) < _mean_distance(_within(glyphs, box))
        }
        rest = canvas.ink.copy()
        for box in hindi:
            rest[:, box.left : box.right] = False
        glyphs, x_height = _glyphs(canvas, rest, templates, Part.WHOLE)
        x_height = min(x_height, canvas.body)
    units = sorted(
        [*hindi.items(), *((glyph.box, [glyph]) for glyph in glyphs)],
        key=lambda u: u[0].left + u[0].right,
    )
    if not units:
        return []
    reach = np.maximum.accumulate([box.right for box, _ in units])
    gaps = (np.array([box.left for box, _ in units[1:]]) - reach[:-1]) / x_height
    spaces = gaps > (np.inf if as_one else _space_threshold(gaps))
    words: list[list[SegmentedGlyph]] = []
    for starts_word, (_, unit) in zip([True, *spaces], units, strict=True):
        if starts_word:
            words.append([])
        words[-1] += unit
    return words


def _space_threshold(gaps: np.ndarray) -> float:
    """Find the level that best parts a line's two kinds of gap, by Otsu's measure."""
    gaps = gaps.clip(0, 1.5 * WORD_GAPS[1])

    def separation(level: float) -> float:
        spaces, others = gaps[gaps > level], gaps[gaps <= level]
        if not len(spaces) or not len(others) or spaces.mean() - others.mean() < MIN_CONTRAST:
            return 0.0
        return float(len(spaces) * len(others) * (spaces.mean() - others.mean()) ** 2)

    best = max(np.linspace(*WORD_GAPS, 23).tolist(), key=separation)
    return float(best) if separation(best) else LONE_SPACE


def _glyphs(
    canvas: Canvas, ink: np.ndarray, templates: Templates, part: Part
) -> tuple[list[SegmentedGlyph], float]:
    if (result := find_glyphs(canvas, ink, templates, part)) is None:
        return [], canvas.body
    found, metrics = result
    return [
        SegmentedGlyph(metrics.crop(piece, part), piece.box, distance) for piece, distance in found
    ], metrics.x_height


def _within(glyphs: Sequence[SegmentedGlyph], box: Box) -> list[SegmentedGlyph]:
    return [each for each in glyphs if box.left <= (each.box.left + each.box.right) / 2 < box.right]


def _mean_distance(glyphs: Sequence[SegmentedGlyph]) -> float:
    widths = [glyph.box.width for glyph in glyphs]
    return (
        float(np.average([glyph.distance for glyph in glyphs], weights=widths))
        if glyphs
        else np.inf
    )


def _hanging_words(canvas: Canvas, templates: Templates) -> dict[Box, list[SegmentedGlyph]]:
    """Return the glyphs of each word with a headline: those below it, then the signs above."""
    hanging, above = np.zeros_like(canvas.ink), np.zeros_like(canvas.ink)
    boxes = [
        box
        for box in _runs_of_letters(canvas)
        if split_at_headline(canvas.ink, box, hanging, above)
    ]
    if (result := find_glyphs(canvas, hanging, templates, Part.HANGING)) is None:
        return {}
    found, metrics = result
    glyphs = [
        SegmentedGlyph(metrics.crop(piece, Part.HANGING), piece.box, distance)
        for piece, distance in found
    ]
    signs = _signs(components(above), metrics, templates)
    return {box: word + _within(signs, box) for box in boxes if (word := _within(glyphs, box))}


def _runs_of_letters(canvas: Canvas) -> list[Box]:
    """Join neighbours whose tops are level. Stops and commas stay out of a word so."""
    boxes: list[Box] = []
    for piece in sorted(
        with_dots_attached(components(canvas.ink)), key=lambda piece: piece.box.left
    ):
        box = piece.box
        is_tall = box.top < canvas.middle[int(piece.centre)] - canvas.body / 4
        if boxes and box.left - boxes[-1].right < (
            HEADLINE_GAP * canvas.body if is_tall else -box.width / 2
        ):
            boxes[-1] = Box.around([boxes[-1], box])
        elif is_tall:
            boxes.append(box)
    return boxes


def _signs(
    marks: Sequence[Piece], metrics: LineMetrics, templates: Templates
) -> list[SegmentedGlyph]:
    signs: list[Piece] = []
    for mark in marks if templates.knows(Part.ABOVE) else []:
        if mark.box.height >= MIN_SIGN * metrics.x_height:
            is_within = (
                signs
                and max(signs[-1].box.left - mark.centre, mark.centre - signs[-1].box.right) < 0
            )
            signs.append(joined([signs.pop(), mark]) if is_within else mark)
    if not signs:
        return []
    crops = [metrics.crop(sign, Part.ABOVE) for sign in signs]
    shapes = templates.shapes_of([crop.darkness for crop in crops])
    distances = templates.nearest(shapes, Part.ABOVE, metrics.heights(signs))[1].tolist()
    return [
        SegmentedGlyph(*each)
        for each in zip(crops, (sign.box for sign in signs), distances, strict=True)
    ]
