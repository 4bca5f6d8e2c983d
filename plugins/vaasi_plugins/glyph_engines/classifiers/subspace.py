"""Groups by zone and loop, then the nearest neighbour in a linear subspace of each group."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from vaasi_plugins.glyph_engines.arrays import (
    Arrays,
    dequantize,
    group_means,
    least_by_class,
    prefixed,
    quantize,
    softmax,
    squared_distances,
    unprefixed,
    whitening,
)
from vaasi_plugins.glyph_engines.classifiers.base import Classifier, Explanation, Reason
from vaasi_plugins.glyph_engines.crops import INKED, Array, GlyphCrop, geometry, resize_to_squares
from vaasi_plugins.glyph_engines.features.morphology import count_holes, responses, thinned
from vaasi_plugins.glyph_engines.features.transforms import FEATURES
from vaasi_plugins.glyph_engines.samples import Samples

GROUPS = (
    "all three zones", "middle and lower zones", "middle and upper zones, with a loop",
    "middle and upper zones, no loop", "middle zone, with a loop", "middle zone, no loop",
)  # fmt: skip
SIDES = 48, 48, 48, 48, 36, 36  # pixels
UPPER, LOWER = 1.2, -0.2  # x-heights beyond which a glyph is in those zones
LOOP_DOUBT = 0.02  # a label whose samples differ more often is learnt with and without loops
MIN_LOOP = 12  # pixels
PLACE_WEIGHT = 4.0
NEIGHBOURS_KEPT = 4  # for each label in each font and group, at least
MAX_NEIGHBOURS = 9000
TEMPERATURE = 0.15
SOFTENING = np.outer([1, 4, 6, 4, 1], [1, 4, 6, 4, 1]).astype(np.float32) / 100


def skeletons(crops: Sequence[GlyphCrop], side: int) -> Array:
    return thinned(resize_to_squares([crop.darkness for crop in crops], side) > INKED)


def _has_loops(crops: Sequence[GlyphCrop]) -> Array:
    return count_holes(skeletons(crops, SIDES[-1]), MIN_LOOP) > 0


def _group(upper: Array, lower: Array, loops: Array) -> Array:
    return np.where(lower, 1 - upper, np.where(upper, 3, 5) - loops)


def groups_of(crops: Sequence[GlyphCrop]) -> Array:
    top, bottom, _ = geometry(crops).T
    return _group(top > UPPER, bottom < LOWER, _has_loops(crops))


def _members(samples: Samples, zone_doubt: float) -> Array:
    """Return, for each group, which samples it learns from."""
    (top, bottom, _), loops = geometry(samples.crops).T, _has_loops(samples.crops)
    share = (np.bincount(samples.classes, loops) / np.bincount(samples.classes))[samples.classes]
    is_unstable = (share > LOOP_DOUBT) & (share < 1 - LOOP_DOUBT)
    members = np.zeros((len(GROUPS), len(loops)), bool)
    for upper in (top > UPPER - zone_doubt, top > UPPER + zone_doubt):
        for lower in (bottom < LOWER - zone_doubt, bottom < LOWER + zone_doubt):
            for looped in (loops, loops ^ is_unstable):
                members[_group(upper, lower, looped), np.arange(len(loops))] = True
    return members


def _fit_transform(vectors: Array, classes: Array, transform: str, shrinkage: float) -> Array:
    """Return the paper's W, with as many columns as the group has labels."""
    matrix, (means, rows) = (
        np.eye(vectors.shape[1], dtype=np.float32),
        group_means(vectors, classes),
    )
    if transform == "none":
        return matrix
    if transform == "pca":
        scatter = np.cov(vectors.T, bias=True)
    else:
        # Whitening by the scatter within labels leaves an ordinary eigenproblem.
        matrix, priors = whitening(vectors, classes, shrinkage), np.bincount(rows) / len(rows)
        offsets = (means - priors @ means) @ matrix
        # The sum over pairs of labels, each weighted by both priors, comes to this.
        scatter = offsets.T @ (offsets * (2 * priors[:, None] if transform == "divergence" else 1))
    return np.asarray(
        matrix @ np.linalg.eigh(scatter)[1][:, ::-1][:, : max(len(means), 8)], np.float32
    )


def _averaged(points: Array, samples: Samples, kept: int) -> tuple[Array, Array]:
    """Average samples of like size, for fewer and steadier neighbours. Return their classes too."""
    rank = np.arange(len(points)) - np.searchsorted(samples.variants, samples.variants)
    bins = samples.variants * kept + rank * kept // np.bincount(samples.variants)[samples.variants]
    neighbours, rows = group_means(points, bins)
    return neighbours, samples.classes[np.flatnonzero(np.diff(rows, prepend=-1))]


class Subspace(Classifier):
    """Averaged neighbours in each group, by features of a blurred skeleton and of position."""

    SETTINGS: ClassVar = {
        "features": tuple(FEATURES),
        "transform": ("fisher", "divergence", "pca", "none"),
    }

    ZONE_DOUBT = 0.12  # x-heights; a sample this near a zone's edge is learnt on both sides
    SHRINKAGE = 0.05  # of the scatter within labels
    AVERAGES_NEIGHBOURS = True

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        kept = max(NEIGHBOURS_KEPT, MAX_NEIGHBOURS // len(np.unique(samples.variants)))
        arrays: dict[str, Array] = {}
        for group, members in enumerate(_members(samples, cls.ZONE_DOUBT)):
            # A small alphabet may leave a group empty, and a glyph may still fall into it.
            own = samples.where(members) if members.any() else samples
            arrays |= prefixed(str(group), cls._fit_group(own, group, settings, kept))
        return arrays

    @classmethod
    def _fit_group(
        cls, samples: Samples, group: int, settings: Mapping[str, str], kept: int
    ) -> dict[str, Array]:
        vectors, classes = cls.vectors(samples.crops, group, settings["features"]), samples.classes
        centre = vectors.mean(axis=0)
        matrix = _fit_transform(vectors, classes, settings["transform"], cls.SHRINKAGE)
        points = (vectors - centre) @ matrix
        means, rows = group_means(points, classes)
        scale = np.sqrt(max(np.square(points - means[rows]).sum(axis=1).mean(), 0.01))
        points = points / scale
        if cls.AVERAGES_NEIGHBOURS:
            points, classes = _averaged(points, samples, kept)
        arrays = {"centre": centre, "matrix": matrix / scale, "classes": classes.astype(np.int16)}
        return arrays | quantize("points", points)

    @cached_property
    def _groups(self) -> list[tuple[Arrays, Array]]:
        groups = (unprefixed(str(group), self.arrays) for group in range(len(GROUPS)))
        return [(arrays, dequantize(arrays, "points")) for arrays in groups]

    @classmethod
    def vectors(cls, crops: Sequence[GlyphCrop], group: int, features: str) -> Array:
        """Return a row of features for each glyph of a group."""
        glyphs = responses(skeletons(crops, SIDES[group]), SOFTENING)
        # A dot or a dash thins to almost nothing, so the ink itself counts for a little.
        glyphs += 0.3 * resize_to_squares([crop.darkness for crop in crops], SIDES[group])
        return np.column_stack([FEATURES[features](glyphs), PLACE_WEIGHT * geometry(crops)])

    def _distances(self, crops: Sequence[GlyphCrop], group: int) -> Array:
        arrays, points = self._groups[group]
        vectors = self.vectors(crops, group, self.settings["features"])
        vectors = (vectors - arrays["centre"]) @ arrays["matrix"]
        return least_by_class(
            squared_distances(vectors, points), arrays["classes"], len(self.labels)
        )

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        groups, distances = groups_of(crops), np.empty((len(crops), len(self.labels)), np.float32)
        for group in np.unique(groups).tolist():
            rows = np.flatnonzero(groups == group)
            distances[rows] = self._distances([crops[row] for row in rows.tolist()], group)
        return softmax(-distances / TEMPERATURE)

    def explain(self, crop: GlyphCrop) -> Explanation:
        (group,) = groups_of([crop])
        (distances,) = self._distances([crop], group)
        nearest = (index for index in distances.argsort()[:4] if np.isfinite(distances[index]))
        neighbours = ", ".join(f"{self.labels[i]} at {distances[i] ** 0.5:.2f}" for i in nearest)
        place = f"from {crop.bottom:.2f} to {crop.top:.2f} x-heights"
        space = f"{self.settings['features']} features, transform {self.settings['transform']}"
        return Explanation(
            [skeletons([crop], SIDES[group])[0]],
            [
                Reason(f"{place}, so group S{group + 1}: {GROUPS[group]}"),
                Reason(f"nearest by {space}: {neighbours}"),
            ],
        )
