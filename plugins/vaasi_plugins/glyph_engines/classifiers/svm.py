"""Support vector machines, one for each pair of labels."""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np

from vaasi_plugins.glyph_engines.arrays import dequantize, quantize, softmax, squared_distances
from vaasi_plugins.glyph_engines.classifiers.base import Explanation, Reason
from vaasi_plugins.glyph_engines.classifiers.discriminant import project
from vaasi_plugins.glyph_engines.classifiers.feature_classifier import ProjectingClassifier
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.samples import Samples

CAPACITY, NU = 10.0, 0.02
DEGREE = 3
# Each kernel's gamma, over the vectors' mean squared length, and its coefficient.
KERNELS = {"rbf": (0.7, 0.0), "linear": (1.0, 0.0), "poly": (1.0, 1.0), "sigmoid": (0.3, -0.5)}
SHARPNESS = 8.0  # turns margins into probabilities


class Svm(ProjectingClassifier):
    """Pairwise machines on the discriminant axes of the structural features."""

    AXES = 48
    SETTINGS: ClassVar = {"type": ("c", "nu"), "kernel": tuple(KERNELS)}

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        from sklearn.svm import SVC, NuSVC

        features = cls.FEATURES.extract(samples.crops)
        arrays = cls.fit_projection(features, samples)
        vectors = project(arrays, features)
        gamma, coefficient = KERNELS[settings["kernel"]]
        gamma /= float(np.square(vectors).sum(axis=1).mean())
        kernel = {
            "kernel": settings["kernel"],
            "gamma": gamma,
            "coef0": coefficient,
            "degree": DEGREE,
        }
        machine = SVC(C=CAPACITY, **kernel) if settings["type"] == "c" else NuSVC(nu=NU, **kernel)
        # It learns from the vectors as they will be stored.
        stored = quantize("vectors", vectors)
        machine.fit(dequantize(stored, "vectors"), samples.classes)
        largest = abs(machine.dual_coef_).max()
        # For two classes alone, scikit-learn turns the signs round.
        sign = -1 if len(samples.labels) == 2 else 1
        return arrays | {
            "vectors": stored["vectors"][machine.support_],
            "vectors.step": stored["vectors.step"],
            "counts": machine.n_support_,
            "weights": (sign * machine.dual_coef_ / largest).astype(np.float16),
            "intercepts": (sign * machine.intercept_).astype(np.float16),
            "weights.step": np.array(largest, np.float32),
            "kernel": np.array([gamma, coefficient, DEGREE]),
        }

    @cached_property
    def _vectors(self) -> Array:
        return dequantize(self.arrays, "vectors")

    @cached_property
    def _weights(self) -> Array:
        return dequantize(self.arrays, "weights")

    def _similarities(self, points: Array) -> Array:
        gamma, coefficient, degree = self.arrays["kernel"].tolist()
        match self.settings["kernel"]:
            case "rbf":
                return np.asarray(np.exp(-gamma * squared_distances(points, self._vectors)))
            case "poly":
                return np.asarray((gamma * points @ self._vectors.T + coefficient) ** int(degree))
            case "sigmoid":
                return np.asarray(np.tanh(gamma * points @ self._vectors.T + coefficient))
        return np.asarray(points @ self._vectors.T)

    def _margins(self, features: Array) -> Array:
        """Return, for each glyph, by how much each label (row) beats each other one (column)."""
        count, similarities = len(self.labels), self._similarities(project(self.arrays, features))
        shares = np.zeros((len(features), count, count), np.float32)
        for own, (start, stop) in enumerate(pairwise([0, *self.arrays["counts"].cumsum()])):
            rivals = np.arange(count) != own
            shares[:, own, rivals] = similarities[:, start:stop] @ self._weights[:, start:stop].T
        intercepts = np.zeros((count, count), np.float32)
        intercepts[np.triu_indices(count, 1)] = self.arrays["intercepts"]
        upper = np.triu(shares + shares.swapaxes(1, 2) + intercepts, 1)
        return np.asarray(
            upper - upper.swapaxes(1, 2) + np.diag(np.full(count, np.inf, np.float32))
        )

    def classify_features(self, features: Array) -> Array:
        """A label's score is the probability that it wins all its pairs."""
        return softmax(-np.logaddexp(0, -SHARPNESS * self._margins(features)).sum(axis=2))

    def explain_decision(self, features: Array) -> Explanation:
        (margins,) = self._margins(features[None])
        best, *rivals = self.classify_features(features[None])[0].argsort()[:-5:-1]
        row = margins[best]
        closest = ", ".join(f"over {self.labels[i]} {row[i]:.2f}" for i in rivals)
        contests = f"wins {np.count_nonzero(row > 0) - 1} of {len(row) - 1} pairs"
        machine = f"{self.settings['type']}-SVM with {self.settings['kernel']} kernel"
        return Explanation([], [Reason(f"{machine}: {contests}; margin {closest}")])
