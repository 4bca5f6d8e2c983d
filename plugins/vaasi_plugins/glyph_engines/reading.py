"""Segment a span into words of glyphs, and classify each glyph."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaasi import Box
from vaasi.plugin import Hints, Span
from vaasi_plugins.glyph_engines.alphabets import ABOVE, JOINER, REJECTED, script_of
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
        # A published method makes no guess where its rules allow nothing.
        probabilities = (probabilities + (0 if model.is_published else 1e-9)) * allowed
        probabilities /= probabilities.sum(axis=1, keepdims=True) + 1e-12
    by_word = np.split(probabilities, np.cumsum([len(word) for word in words[:-1]], dtype=int))
    if not model.is_published:
        kinds = np.array([script_of(label) or "0" * label.isdigit() for label in model.labels])
        by_word = [_favour_one_script(rows, kinds) for rows in by_word]
    return [
        [_classified(canvas, glyph, row, model) for glyph, row in zip(word, rows, strict=True)]
        for word, rows in zip(words, by_word, strict=True)
    ]


def _allowed(labels: Sequence[str], hints: Hints) -> Array:
    return np.array(
        [all(char in ABOVE + JOINER or hints.allows(char) for char in label) for label in labels]
    )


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


def _classified(
    canvas: Canvas, glyph: SegmentedGlyph, probabilities: Array, model: GlyphModel
) -> ClassifiedGlyph:
    is_rejected = model.is_published and not probabilities.any()
    label = REJECTED if is_rejected else model.labels[int(probabilities.argmax())]
    fit = float(np.interp(glyph.distance, [GOOD_DISTANCE, BAD_DISTANCE], [1, 0.5]))
    confidence = round(min(float(probabilities.max()), 1) * fit, 4)
    return ClassifiedGlyph(
        glyph.crop, canvas.box_in_line(glyph.box), probabilities, label, confidence
    )
