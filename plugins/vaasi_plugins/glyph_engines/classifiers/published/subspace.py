"""The hierarchical scheme for Tamil and Roman: zones, loops, then the nearest neighbour."""

from collections.abc import Sequence

import numpy as np

from vaasi_plugins.glyph_engines.classifiers.subspace import SIDES, Subspace, skeletons
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.features.transforms import FEATURES


class PublishedSubspace(Subspace):
    """Every sample is a neighbour in its own group, by features of its bare skeleton."""

    ZONE_DOUBT = 0.0
    SHRINKAGE = 1e-4  # only so that a singular scatter matrix can be inverted
    AVERAGES_NEIGHBOURS = False

    @classmethod
    def vectors(cls, crops: Sequence[GlyphCrop], group: int, features: str) -> Array:
        return FEATURES[features](skeletons(crops, SIDES[group]).astype(np.float32))
