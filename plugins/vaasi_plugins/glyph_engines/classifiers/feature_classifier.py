"""The base of the classifiers that take a `FeatureSet`, and can tell which features decided."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from vaasi_plugins.glyph_engines.classifiers.base import Classifier, Explanation, Reason
from vaasi_plugins.glyph_engines.classifiers.discriminant import fit_discriminants
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.features.feature_set import FeatureSet
from vaasi_plugins.glyph_engines.features.structure import STRUCTURAL
from vaasi_plugins.glyph_engines.samples import Samples


class FeatureClassifier(Classifier):
    """Classifies vectors of features. Its arrays hold their mean in training, as `centre`."""

    FEATURES: ClassVar[FeatureSet] = STRUCTURAL

    def classify_features(self, features: Array) -> Array:
        """Turn features of shape (glyphs, features) into probabilities of (glyphs, labels)."""
        raise NotImplementedError

    def explain_decision(self, features: Array) -> Explanation:
        """Say how one glyph's features gave its label."""
        raise NotImplementedError

    def classify_without(self, features: Array, columns: slice) -> Array:
        """Return one glyph's probabilities as they would be if some features told nothing."""
        features = features.copy()
        features[columns] = self.arrays["centre"][columns]
        return np.asarray(self.classify_features(features[None])[0])

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        return self.classify_features(self.FEATURES.extract(crops))

    def explain(self, crop: GlyphCrop) -> Explanation:
        """A group of features decided if the label loses without it, or else if it adds most."""
        (features,) = self.FEATURES.extract([crop])
        best = int(self.classify_features(features[None]).argmax())
        leads = {
            text: _lead(self.classify_without(features, columns), best)
            for text, columns in self.FEATURES.describe(features)
        }
        least = min(leads.values())
        groups = [Reason(text, lead < 0 or lead == least) for text, lead in leads.items()]
        views, reasons = self.explain_decision(features)
        return Explanation([*self.FEATURES.views(crop), *views], [*groups, *reasons])


class ProjectingClassifier(FeatureClassifier):
    """Maps the features linearly before it classifies them, by default onto discriminant axes."""

    AXES: ClassVar[int]

    @classmethod
    def fit_projection(cls, features: Array, samples: Samples) -> dict[str, Array]:
        return fit_discriminants(features, samples, cls.AXES)


def _lead(probabilities: Array, label: int) -> float:
    """Return the log odds of a label against the likeliest other."""
    logs = np.log(probabilities.astype(float).clip(min=1e-300))
    return float(logs[label] - np.delete(logs, label).max())
