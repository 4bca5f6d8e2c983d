"""The Kohonen map of Karthick and Chitra."""

import numpy as np

from vaasi_plugins.glyph_engines.classifiers.som import STEPS, Som
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.features.masks import MASK_COUNTS
from vaasi_plugins.glyph_engines.samples import Samples


class PublishedSom(Som):
    """A map of the plain counts of lines, circles and arcs, in which only the winner learns."""

    FEATURES = MASK_COUNTS
    RADII = np.zeros(STEPS)

    @classmethod
    def fit_projection(cls, features: Array, samples: Samples) -> dict[str, Array]:
        identity = np.eye(features.shape[1], dtype=np.float32)
        return {"centre": features.mean(axis=0), "matrix": identity}
