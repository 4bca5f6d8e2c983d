"""The SVM of Seethalakshmi and others: the mask features go straight to the machines."""

from vaasi_plugins.glyph_engines.classifiers.discriminant import fit_scaling
from vaasi_plugins.glyph_engines.classifiers.svm import Svm
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.features.masks import MASKS
from vaasi_plugins.glyph_engines.samples import Samples


class PublishedSvm(Svm):
    """Pairwise machines on the paper's features, which are scaled but not mixed."""

    FEATURES = MASKS

    @classmethod
    def fit_projection(cls, features: Array, samples: Samples) -> dict[str, Array]:
        return fit_scaling(features, samples)
