"""Linear discriminant analysis of the structural features."""

from collections.abc import Sequence

import numpy as np

from vaasi_plugins.glyph_engines.arrays import Arrays, group_means, whitening
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.features.structure import structural_features
from vaasi_plugins.glyph_engines.samples import Samples

SHRINKAGE = 0.25


def fit_discriminants(samples: Samples, axes: int) -> tuple[dict[str, Array], Array]:
    """Return the arrays for `project`, and the samples under them, at a spread of 1 in a class."""
    features = structural_features(samples.crops)
    centre, spread = features.mean(axis=0), features.std(axis=0) + 0.02
    standard = (features - centre) / spread
    matrix = whitening(standard, samples.classes, SHRINKAGE)
    means, _ = group_means(standard @ matrix, samples.variants)
    matrix = matrix @ np.linalg.eigh(means.T @ means)[1][:, : -axes - 1 : -1] / spread[:, None]
    vectors = (features - centre) @ matrix
    means, rows = group_means(vectors, samples.classes)
    matrix = (matrix / np.sqrt(np.square(vectors - means[rows]).sum(axis=1).mean() + 1e-6)).astype(
        np.float16
    )
    return {"centre": centre, "matrix": matrix}, (features - centre) @ matrix


def project(arrays: Arrays, crops: Sequence[GlyphCrop]) -> Array:
    return np.asarray((structural_features(crops) - arrays["centre"]) @ arrays["matrix"])
