"""The labelled glyphs that classifiers and templates are fitted to."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop


@dataclass(frozen=True)
class Samples:
    """Glyphs to learn from, sorted by class."""

    crops: Sequence[GlyphCrop]
    classes: Array  # indexes of labels
    variants: Array  # one number for each label in each font, rising
    labels: Sequence[str]

    def where(self, wanted: Array) -> "Samples":
        crops = [self.crops[index] for index in np.flatnonzero(wanted).tolist()]
        return Samples(crops, self.classes[wanted], self.variants[wanted], self.labels)
