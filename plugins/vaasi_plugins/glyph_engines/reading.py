"""Segment a span into words of glyphs, and classify each glyph."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from vaasi import Box
from vaasi.plugin import Hints, Span
from vaasi_plugins.glyph_engines.alphabets import ABOVE, JOINER, script_of
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.model import GlyphModel
from vaasi_plugins.glyph_engines.segmentation.canvas import Canvas, make_canvas
from vaasi_plugins.glyph_engines.segmentation.words import SegmentedGlyph, segment_words

OTHER_SCRIPT_WEIGHT = 0.03  # on a letter in a word of another script, or of digits
GOOD_DISTANCE, BAD_DISTANCE = 4.0, 16.0  # to a template; confidence halves between them


@dataclass(frozen=True)
class ClassifiedGlyph:
    """A segmented glyph with the label that was chosen for it."""

    crop: GlyphCrop
    box: Box  # in the line's image
    probabilities: Array  # of each label
    label: str
    confidence: float


def classify_span(model: GlyphModel, span: Span) -> list[list[ClassifiedGlyph]]:
    if not span.line.ink.any():
        return []
    canvas = make_canvas(span)
    words = segment_words(canvas, model.templates, as_one=span.hints.layout in ("word", "glyph"))
    if not words:
        return []
    probabilities = model.classifier.classify([glyph.crop for word in words for glyph in word])
    if not (allowed := _allowed(model.labels, span.hints)).all():
        probabilities = (probabilities + 1e-9) * allowed
        probabilities /= probabilities.sum(axis=1, keepdims=True) + 1e-12
    kinds = np.array([script_of(label) or "0" * label.isdigit() for label in model.labels])
    starts = np.cumsum([0, *map(len, words)])
    return [
        _read_word(canvas, word, _favour_one_script(probabilities[start:stop], kinds), model.labels)
        for word, (start, stop) in zip(words, pairwise(starts), strict=True)
    ]


def _allowed(labels: Sequence[str], hints: Hints) -> Array:
    def allows(char: str) -> bool:
        return char in ABOVE + JOINER or (
            char not in hints.blacklist and char in (hints.whitelist or char)
        )

    return np.array([all(map(allows, label)) for label in labels])


def _favour_one_script(probabilities: Array, kinds: Array) -> Array:
    """Tell l from 1, or ப from u, by the rest of the word."""
    totals = {kind: probabilities[:, kinds == kind].sum() for kind in sorted(set(kinds) - {""})}
    if len(probabilities) < 2 or not totals:
        return probabilities
    weighted = probabilities * np.where(
        np.isin(kinds, ["", max(totals, key=totals.__getitem__)]), 1, OTHER_SCRIPT_WEIGHT
    )
    scale = probabilities.sum(axis=1, keepdims=True) / (weighted.sum(axis=1, keepdims=True) + 1e-12)
    return np.asarray(weighted * scale)


def _read_word(
    canvas: Canvas, word: Sequence[SegmentedGlyph], probabilities: Array, labels: Sequence[str]
) -> list[ClassifiedGlyph]:
    return [
        ClassifiedGlyph(
            glyph.crop,
            canvas.box_in_line(glyph.box),
            row,
            labels[row.argmax()],
            round(
                min(float(row.max()), 1)
                * float(np.interp(glyph.distance, [GOOD_DISTANCE, BAD_DISTANCE], [1, 0.5])),
                4,
            ),
        )
        for glyph, row in zip(word, probabilities, strict=True)
    ]
