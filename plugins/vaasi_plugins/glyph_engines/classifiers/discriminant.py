"""Linear maps of feature vectors: discriminant analysis, or plain scaling."""

import numpy as np

from vaasi_plugins.glyph_engines.arrays import Arrays, group_means, whitening
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.samples import Samples

SHRINKAGE = 0.25


def fit_discriminants(features: Array, samples: Samples, axes: int) -> dict[str, Array]:
    """Return the arrays with which `project` gives each class a spread of about 1."""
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
    return {"centre": centre, "matrix": matrix}


def fit_scaling(features: Array, samples: Samples) -> dict[str, Array]:
    """Return arrays with which `project` only puts all features on one scale."""
    means, rows = group_means(features, samples.classes)
    spread = (features - means[rows]).std(axis=0) + 0.25 * features.std(axis=0) + 0.02
    return {"centre": features.mean(axis=0), "matrix": np.diag(1 / spread)}


def project(arrays: Arrays, features: Array) -> Array:
    return np.asarray((features - arrays["centre"]) @ arrays["matrix"])
