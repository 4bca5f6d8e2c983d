"""A named vector of features, as the SVM, network, rule and map classifiers take it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop

CHUNK = 2000  # glyphs at a time, to bound the memory


@dataclass(frozen=True)
class FeatureSet:
    """How to measure glyphs, and what the columns mean: counts, then sizes, then zones."""

    counts: Sequence[str]
    sizes: Sequence[str]
    zones: Sequence[str]
    measure: Callable[[Sequence[GlyphCrop]], Array]
    views: Callable[[GlyphCrop], list[Array]]  # pictures of one glyph's features

    @property
    def names(self) -> tuple[str, ...]:
        return *self.counts, *self.sizes, *self.zones

    def extract(self, crops: Sequence[GlyphCrop]) -> Array:
        """Return a row for each glyph, with the values that `names` lists."""
        return np.vstack([self.measure(crops[i : i + CHUNK]) for i in range(0, len(crops), CHUNK)])

    def describe(self, features: Array) -> list[tuple[str, slice]]:
        """Put one glyph's counts, sizes and zones into words, each with its columns."""
        values = dict(zip(self.names, features.tolist(), strict=True))
        counts = ", ".join(f"{name} {values[name]:.0f}" for name in self.counts if values[name])
        sizes = ", ".join(f"{name} {values[name]:.2f}" for name in self.sizes)
        first_size, first_zone = len(self.counts), len(self.counts) + len(self.sizes)
        groups = [
            (counts or "no lines, circles or arcs", slice(first_size)),
            (sizes, slice(first_size, first_zone)),
            (f"{len(self.zones)} measures of where ink and strokes lie", slice(first_zone, None)),
        ]
        return [(text, columns) for text, columns in groups if len(features[columns])]
