"""A backpropagation network on the structural features."""

from collections.abc import Mapping

from vaasi_plugins.glyph_engines.classifiers.base import Explanation, Reason
from vaasi_plugins.glyph_engines.classifiers.feature_classifier import FeatureClassifier
from vaasi_plugins.glyph_engines.classifiers.network import fit_network, hidden_layer, run_network
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.samples import Samples

HIDDEN = 160


class Mlp(FeatureClassifier):
    """One hidden layer between the features and the labels."""

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        return fit_network(cls.FEATURES.extract(samples.crops), samples.classes, HIDDEN, seed)

    def classify_features(self, features: Array) -> Array:
        return run_network(self.arrays, features, len(self.labels))

    def explain_decision(self, features: Array) -> Explanation:
        second, best = self.classify_features(features[None])[0].argsort()[-2:]
        # Among the units that fire the network is linear, so the lead is a sum over features.
        weights, fires = self.arrays["second"], hidden_layer(self.arrays, features) > 0
        lead = (weights[:, best] - weights[:, second]) * fires
        shares = (features - self.arrays["centre"]) * (self.arrays["first"] @ lead)
        largest = "; ".join(self.FEATURES.names[index] for index in shares.argsort()[:-4:-1])
        return Explanation([], [Reason(f"preferred to {self.labels[second]} most for: {largest}")])
