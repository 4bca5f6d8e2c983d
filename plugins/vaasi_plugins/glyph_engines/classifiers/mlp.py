"""A backpropagation network on the structural features."""

from collections.abc import Mapping, Sequence

from vaasi_plugins.glyph_engines.classifiers import Classifier, Explanation, Samples
from vaasi_plugins.glyph_engines.classifiers.network import hidden_layer, learn_network, run_network
from vaasi_plugins.glyph_engines.crops import Array, Cut
from vaasi_plugins.glyph_engines.features.structure import NAMES, describe, structure

HIDDEN = 160


class Mlp(Classifier):
    @classmethod
    def learn(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        return learn_network(structure(samples.cuts), samples.classes, HIDDEN, seed)

    def judge(self, cuts: Sequence[Cut]) -> Array:
        return run_network(self.arrays, structure(cuts), len(self.labels))

    def explain(self, cut: Cut) -> Explanation:
        views, reasons = describe(cut)
        features, weights = structure([cut]), self.arrays["second"]
        second, best = self.judge([cut])[0].argsort()[-2:]
        # Among the units that fire the network is linear, so the lead is a sum over features.
        lead = (weights[:, best] - weights[:, second]) * (
            hidden_layer(self.arrays, features)[0] > 0
        )
        shares = (features[0] - self.arrays["centre"]) * (self.arrays["first"] @ lead)
        weightiest = "; ".join(NAMES[index] for index in shares.argsort()[:-4:-1])
        return Explanation(
            views, [*reasons, f"preferred to {self.labels[second]} most for: {weightiest}"]
        )
