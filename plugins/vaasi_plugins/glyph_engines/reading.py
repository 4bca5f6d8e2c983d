"""From a span to its words, each a row of classified glyphs in the order of print."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from vaasi import Box
from vaasi.plugin import Hints, Span
from vaasi_plugins.glyph_engines.alphabets import ABOVE, JOINER, script_of
from vaasi_plugins.glyph_engines.crops import Array, Cut
from vaasi_plugins.glyph_engines.model import Model
from vaasi_plugins.glyph_engines.segmentation.canvas import Canvas, draw_canvas
from vaasi_plugins.glyph_engines.segmentation.words import Placed, cut_words

OTHER_KIND = 0.03  # what a letter keeps of its chance in a word of another script, or of figures
FAIR_FIT, NO_FIT = 4.0, 16.0  # misfits between which a glyph loses half of its confidence


@dataclass(frozen=True)
class Reading:
    cut: Cut
    box: Box  # in the line's image
    chances: Array  # of each label
    label: str
    confidence: float


def read_symbols(model: Model, span: Span) -> list[list[Reading]]:
    if not span.line.ink.any():
        return []
    canvas = draw_canvas(span)
    words = cut_words(canvas, model.templates, as_one=span.hints.layout in ("word", "glyph"))
    if not words:
        return []
    chances = model.classifier.judge([glyph.cut for word in words for glyph in word])
    if not (allowed := _allowed(model.labels, span.hints)).all():
        chances = (chances + 1e-9) * allowed
        chances /= chances.sum(axis=1, keepdims=True) + 1e-12
    kinds = np.array([script_of(label) or "0" * label.isdigit() for label in model.labels])
    starts = np.cumsum([0, *map(len, words)])
    return [
        _read_word(canvas, word, _heeding_neighbours(chances[start:stop], kinds), model.labels)
        for word, (start, stop) in zip(words, pairwise(starts), strict=True)
    ]


def _allowed(labels: Sequence[str], hints: Hints) -> Array:
    def allows(char: str) -> bool:
        return char in ABOVE + JOINER or (
            char not in hints.blacklist and char in (hints.whitelist or char)
        )

    return np.array([all(map(allows, label)) for label in labels])


def _heeding_neighbours(chances: Array, kinds: Array) -> Array:
    """Tell l from 1, or ப from u, by the rest of the word."""
    totals = {kind: chances[:, kinds == kind].sum() for kind in sorted(set(kinds) - {""})}
    if len(chances) < 2 or not totals:
        return chances
    weighted = chances * np.where(
        np.isin(kinds, ["", max(totals, key=totals.__getitem__)]), 1, OTHER_KIND
    )
    scale = chances.sum(axis=1, keepdims=True) / (weighted.sum(axis=1, keepdims=True) + 1e-12)
    return np.asarray(weighted * scale)


def _read_word(
    canvas: Canvas, word: Sequence[Placed], chances: Array, labels: Sequence[str]
) -> list[Reading]:
    return [
        Reading(
            glyph.cut,
            canvas.box_in_line(glyph.box),
            row,
            labels[row.argmax()],
            round(
                min(float(row.max()), 1)
                * float(np.interp(glyph.misfit, [FAIR_FIT, NO_FIT], [1, 0.5])),
                4,
            ),
        )
        for glyph, row in zip(word, chances, strict=True)
    ]
