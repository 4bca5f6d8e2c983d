"""The rule-based classifier of Seethalakshmi and others.

A rule names the numbers of lines, circles and arcs that a letter may have, and fires only if all
of them hold. Where rules conflict, the nearest label by size, centroid and counts wins.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from vaasi_plugins.glyph_engines.arrays import (
    group_means,
    least_by_class,
    softmax,
    squared_distances,
    whitening,
)
from vaasi_plugins.glyph_engines.classifiers.base import Classifier, Explanation, Reason
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.features.masks import BASIC_COUNTS, MASK_COUNTS_AND_SIZES
from vaasi_plugins.glyph_engines.samples import Samples

SHRINKAGE = 0.01
LISTED = 8  # labels of a conflict


class PublishedRules(Classifier):
    """One rule for each label, which allows the counts that its samples have in any font."""

    FEATURES = MASK_COUNTS_AND_SIZES

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        features = cls.FEATURES.extract(samples.crops)
        counts = features[:, : len(BASIC_COUNTS)]
        label_starts = np.unique(samples.classes, return_index=True)[1]
        means, rows = group_means(features, samples.variants)
        # The paper leaves the metric open. This is Mahalanobis's, to each label's mean in a font.
        spread = (features - means[rows]).std(axis=0) + 0.005
        metric = whitening(features / spread, samples.variants, SHRINKAGE) / spread[:, None]
        return {
            "fewest": np.minimum.reduceat(counts, label_starts).astype(np.uint8),
            "most": np.maximum.reduceat(counts, label_starts).astype(np.uint8),
            "metric": metric,
            "means": means @ metric,
            "classes": samples.classes[np.unique(samples.variants, return_index=True)[1]],
        }

    def _match(self, features: Array) -> tuple[Array, Array]:
        """Return, for each glyph and label, whether the rule fires, and the distance."""
        counts = features[:, None, : len(BASIC_COUNTS)]
        fires = ((self.arrays["fewest"] <= counts) & (counts <= self.arrays["most"])).all(axis=2)
        distances = squared_distances(features @ self.arrays["metric"], self.arrays["means"])
        by_label = least_by_class(distances, self.arrays["classes"], len(self.labels))
        return np.asarray(fires), by_label

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        fires, distances = self._match(self.FEATURES.extract(crops))
        probabilities, is_read = np.zeros(fires.shape), fires.any(axis=1)
        probabilities[is_read] = softmax(np.where(fires, -distances / 2, -np.inf)[is_read])
        return probabilities

    def explain(self, crop: GlyphCrop) -> Explanation:
        features = self.FEATURES.extract([crop])
        (fires,), (distances,) = self._match(features)
        (counts, _), (sizes, _) = self.FEATURES.describe(features[0])
        fired = [self.labels[index] for index in distances.argsort() if fires[index]]
        listed = " ".join(fired[:LISTED]) + " ..." * (len(fired) > LISTED)
        outcome = f"rules fire for {listed}" if fired else "no rule fires"
        reasons = [Reason(f"{counts}: {outcome}"), Reason(f"{sizes}: no conflict", decided=False)]
        if len(fired) > 1:
            nearest = f"by these and the counts, {fired[0]} is the nearest of those {len(fired)}"
            reasons[1] = Reason(f"{sizes}: {nearest}")
        return Explanation(self.FEATURES.views(crop), reasons)
