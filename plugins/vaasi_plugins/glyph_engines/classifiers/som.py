"""A Kohonen map of the structural features, with units labelled by the glyphs that they win."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from vaasi_plugins.glyph_engines.arrays import (
    dequantize,
    least_by_class,
    quantize,
    softmax,
    squared_distances,
)
from vaasi_plugins.glyph_engines.classifiers.base import Explanation, Reason
from vaasi_plugins.glyph_engines.classifiers.discriminant import project
from vaasi_plugins.glyph_engines.classifiers.feature_classifier import ProjectingClassifier
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.samples import Samples

SIDE = 24  # units each way
STEPS = 40_000
FIRST_RATE, LAST_RATE = 0.3, 0.02
FIRST_RADIUS, LAST_RADIUS = SIDE / 4, 0.25  # units
TEMPERATURE = 0.15


def _train_map(vectors: Array, radii: Array, rng: np.random.Generator) -> Array:
    grid = np.indices((SIDE, SIDE), np.float32).reshape(2, -1).T
    apart = squared_distances(grid, grid)
    units = vectors[rng.integers(len(vectors), size=len(grid))]
    rates = np.geomspace(FIRST_RATE, LAST_RATE, STEPS).tolist()
    for index, rate, radius in zip(
        rng.integers(len(vectors), size=STEPS), rates, radii.tolist(), strict=True
    ):
        pull = vectors[index] - units
        distances = apart[np.einsum("ij,ij->i", pull, pull).argmin()]
        near = np.flatnonzero(distances <= (3 * radius) ** 2)
        weights = np.exp(-distances[near] / (2 * radius**2)) if radius else np.ones(1)
        units[near] += (rate * weights)[:, None] * pull[near]
    return np.asarray(units)


class Som(ProjectingClassifier):
    """A map with a shrinking neighbourhood, on the discriminant axes of the features."""

    AXES = 32
    SAMPLES = 500
    RADII = np.geomspace(FIRST_RADIUS, LAST_RADIUS, STEPS)  # of the neighbourhood, at each step

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        features = cls.FEATURES.extract(samples.crops)
        arrays = cls.fit_projection(features, samples)
        vectors = project(arrays, features)
        units = _train_map(vectors, cls.RADII, np.random.default_rng(seed))
        votes = np.zeros((len(units), len(samples.labels)), int)
        np.add.at(votes, (squared_distances(vectors, units).argmin(axis=1), samples.classes), 1)
        won = np.flatnonzero(votes.any(axis=1))  # the others lie between labels
        won = won[votes[won].argmax(axis=1).argsort(kind="stable")]
        labelled = {
            "places": won,
            "classes": votes[won].argmax(axis=1),
            "votes": votes[won].max(axis=1),
        }
        return arrays | quantize("units", units[won]) | labelled

    @cached_property
    def _units(self) -> Array:
        return dequantize(self.arrays, "units")

    def classify_features(self, features: Array) -> Array:
        distances = squared_distances(project(self.arrays, features), self._units)
        return softmax(
            -least_by_class(distances, self.arrays["classes"], len(self.labels)) / TEMPERATURE
        )

    def explain_decision(self, features: Array) -> Explanation:
        (distances,) = squared_distances(project(self.arrays, features[None]), self._units)
        winner, activity = distances.argmin(), np.zeros(SIDE * SIDE, np.float32)
        activity[self.arrays["places"]] = np.exp((distances[winner] - distances) / 2)
        row, column = divmod(int(self.arrays["places"][winner]), SIDE)
        label, votes = self.labels[self.arrays["classes"][winner]], self.arrays["votes"][winner]
        verdict = (
            f"the unit in row {row + 1}, column {column + 1} of the map wins at distance "
            f"{distances[winner] ** 0.5:.2f}; it stands for {label}, after {votes} wins in training"
        )
        return Explanation([activity.reshape(SIDE, SIDE)], [Reason(verdict)])
