"""A table with a rule for each label in each font: a range for every structural feature.

The rule whose conditions are missed by least fires. Distance settles a tie.
"""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from vaasi_plugins.glyph_engines.arrays import group_means, least_by_class, softmax
from vaasi_plugins.glyph_engines.classifiers.base import Explanation, Reason
from vaasi_plugins.glyph_engines.classifiers.feature_classifier import FeatureClassifier
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.samples import Samples

USUAL = 15, 85  # percentiles of a feature that its condition admits
STEP = 0.75  # spreads, in which the table holds its limits
WORST_MISS = 6.0  # spreads; one blot must not outweigh all else
TIE_WEIGHT = 0.1
SIZE_WEIGHT = 6.0  # of each measure of size, against the hundreds of zones
TEMPERATURE = 8.0


class Rules(FeatureClassifier):
    """Rules with soft conditions on all the structural features."""

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        features = cls.FEATURES.extract(samples.crops)
        means, rows = group_means(features, samples.variants)
        spread = (features - means[rows]).std(axis=0) + 0.01
        starts = np.flatnonzero(np.diff(rows, prepend=-1))
        limits = [
            np.percentile(features[a:b], USUAL, axis=0) for a, b in pairwise([*starts, len(rows)])
        ]
        centre = features.mean(axis=0)
        low, high = (
            np.rint((np.array(limits) - centre) / (STEP * spread)).clip(-127, 127).swapaxes(0, 1)
        )
        return {
            "centre": centre,
            "spread": spread,
            "low": low.astype(np.int8),
            "range": (high - low).astype(np.uint8),
            "classes": samples.classes[starts],
        }

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """The middle of each condition and its reach to either side, in spreads."""
        reach = self.arrays["range"] * np.float32(STEP / 2)
        return self.arrays["low"] * np.float32(STEP) + reach, reach

    @cached_property
    def _weights(self) -> Array:
        names, sizes = self.FEATURES.names, self.FEATURES.sizes
        return np.array([SIZE_WEIGHT if name in sizes else 1 for name in names], np.float32)

    def _offsets(self, features: Array) -> Array:
        return np.asarray(
            abs((features - self.arrays["centre"]) / self.arrays["spread"] - self._table[0])
        )

    def _costs(self, features: Array, weights: Array) -> Array:
        offsets = self._offsets(features)
        misses = (offsets - self._table[1]).clip(0, WORST_MISS)
        return np.asarray((misses * misses + TIE_WEIGHT * offsets) @ weights)

    def _probabilities(self, features: Array, weights: Array) -> Array:
        costs = np.array([self._costs(row, weights) for row in features])
        by_label = least_by_class(costs, self.arrays["classes"], len(self.labels))
        return softmax(-by_label / TEMPERATURE)

    def classify_features(self, features: Array) -> Array:
        return self._probabilities(features, self._weights)

    def classify_without(self, features: Array, columns: slice) -> Array:
        weights = self._weights.copy()
        weights[columns] = 0
        return np.asarray(self._probabilities(features[None], weights)[0])

    def explain_decision(self, features: Array) -> Explanation:
        rule, names = int(self._costs(features, self._weights).argmin()), self.FEATURES.names
        middle, reach = (each[rule] for each in self._table)
        low, high = (
            (middle + side * reach) * self.arrays["spread"] + self.arrays["centre"]
            for side in (-1, 1)
        )
        wanted = zip(
            self.FEATURES.counts, low.round().clip(min=0), high.round().clip(min=0), strict=False
        )
        conditions = ", ".join(
            f"{name} {a:.0f}" + f" to {b:.0f}" * bool(a != b) for name, a, b in wanted if b
        )
        misses = self._offsets(features)[rule] - reach
        label = self.labels[self.arrays["classes"][rule]]
        held = f"{np.count_nonzero(misses < STEP)} of its {len(names)} conditions hold"
        test = f"size and zones fit, with {conditions or 'no strokes'}"
        verdict = f"rule {rule + 1} is missed by least: if {test}, then {label}"
        return Explanation(
            [], [Reason(f"{verdict}; {held}; furthest off: {names[misses.argmax()]}")]
        )
