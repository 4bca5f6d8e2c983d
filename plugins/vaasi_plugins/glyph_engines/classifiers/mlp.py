"""A backpropagation network on the structural features."""

from collections.abc import Mapping, Sequence

from vaasi_plugins.glyph_engines.classifiers.base import Classifier, Explanation
from vaasi_plugins.glyph_engines.classifiers.network import fit_network, hidden_layer, run_network
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.features.structure import NAMES, describe, structural_features
from vaasi_plugins.glyph_engines.samples import Samples

HIDDEN = 160


class Mlp(Classifier):
    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        return fit_network(structural_features(samples.crops), samples.classes, HIDDEN, seed)

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        return run_network(self.arrays, structural_features(crops), len(self.labels))

    def explain(self, crop: GlyphCrop) -> Explanation:
        views, reasons = describe(crop)
        features, weights = structural_features([crop]), self.arrays["second"]
        second, best = self.classify([crop])[0].argsort()[-2:]
        # Among the units that fire the network is linear, so the lead is a sum over features.
        lead = (weights[:, best] - weights[:, second]) * (
            hidden_layer(self.arrays, features)[0] > 0
        )
        shares = (features[0] - self.arrays["centre"]) * (self.arrays["first"] @ lead)
        weightiest = "; ".join(NAMES[index] for index in shares.argsort()[:-4:-1])
        return Explanation(
            views, [*reasons, f"preferred to {self.labels[second]} most for: {weightiest}"]
        )
