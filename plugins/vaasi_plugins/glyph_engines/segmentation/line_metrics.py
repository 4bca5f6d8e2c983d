"""Estimate a line's baseline and x-height from the templates that its glyphs match."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop, Part
from vaasi_plugins.glyph_engines.segmentation.canvas import Canvas
from vaasi_plugins.glyph_engines.segmentation.components import Piece
from vaasi_plugins.glyph_engines.segmentation.templates import Templates

MIN_INFORMATIVE = 0.6  # x-heights; the size of a dot or a dash says little
MAX_DISTANCE = 12.0  # to the nearest template; a piece that is further matches nothing
REACH = 6.0  # x-heights along the line within which glyphs agree on the baseline


@dataclass(frozen=True)
class LineMetrics:
    """The x-height and the baseline, which may curve, of the line on a canvas."""

    canvas: Canvas
    x_height: float  # pixels
    knots: Array  # x
    baseline: Array  # the row at each knot

    def heights(self, pieces: Sequence[Piece]) -> Array:
        """Return rows of top and bottom, in x-heights above the baseline."""
        base = np.interp([piece.centre for piece in pieces], self.knots, self.baseline)
        edges = np.array([(piece.box.top, piece.box.bottom) for piece in pieces])
        return np.asarray((base[:, None] - edges) / self.x_height)

    def crop(self, piece: Piece, part: Part) -> GlyphCrop:
        top, bottom = self.heights([piece])[0].tolist()
        return GlyphCrop(piece.darkness(self.canvas.darkness), top, bottom, part)


def _weighted_median(values: Array, weights: Array) -> float:
    order = np.argsort(values)
    total = weights[order].cumsum()
    return float(values[order][np.searchsorted(total, total[-1] / 2)])


def estimate_metrics(
    canvas: Canvas, pieces: Sequence[Piece], templates: Templates, part: Part
) -> LineMetrics:
    shapes = templates.shapes_of([piece.darkness(canvas.darkness) for piece in pieces])
    x = np.array([piece.centre for piece in pieces])
    tops, bottoms = np.array([(piece.box.top, piece.box.bottom) for piece in pieces]).T
    widths = np.array([piece.box.width for piece in pieces])
    middles, heights = canvas.middle[x.astype(int)], None
    # The second round knows o from O, and a comma from a quotation mark.
    for _ in range(2):
        nearest, distances = templates.nearest(shapes, part, heights)
        tall = templates.tops[nearest] - templates.bottoms[nearest]
        trust = (bottoms - tops) * np.where(tall > MIN_INFORMATIVE, 1, 0.05) / (1 + distances) ** 2
        sizes = (bottoms - tops) / tall
        drops = bottoms + templates.bottoms[nearest] * _weighted_median(sizes, trust) - middles
        # Letters that have run together resemble nothing, or a dash. The line's ink then tells.
        is_unmatched = (distances > MAX_DISTANCE) | (widths > templates.widest * 1.5 * canvas.body)
        sizes, drops = (
            np.where(is_unmatched, canvas.body, sizes),
            np.where(is_unmatched, canvas.body / 2, drops),
        )
        x_height = _weighted_median(sizes, trust)
        nearness = (np.exp(-np.square((x - each) / (REACH * x_height))) + 1e-6 for each in x)
        baseline = middles + np.array([_weighted_median(drops, trust * each) for each in nearness])
        metrics = LineMetrics(canvas, x_height, x, baseline)
        heights = metrics.heights(pieces)
    return metrics
