"""Templates: the mean image of each label in each font.

They guide segmentation and give the baseline. They never choose a glyph's label.
"""

from collections.abc import Sequence

import numpy as np

from vaasi_plugins.glyph_engines.arrays import (
    Arrays,
    dequantize,
    group_means,
    quantize,
    squared_distances,
    whitening,
)
from vaasi_plugins.glyph_engines.crops import Array, Part, geometry, resize_to_squares
from vaasi_plugins.glyph_engines.samples import Samples

SIDE = 12  # pixels
SHRINKAGE = 1.0
KEPT_AXES = 96
# A distance of 1 is that of an ordinary degraded glyph of a known font.
ASPECT_SPREAD = 0.2  # of the logarithm, for a distance of 1
PLACE_SPREAD = 0.22  # x-heights


def _pixels(images: Sequence[Array]) -> Array:
    pixels = resize_to_squares(images, SIDE).reshape(len(images), -1)
    return np.asarray(pixels / np.sqrt(np.square(pixels).mean(axis=1, keepdims=True) + 1e-6))


def fit_templates(samples: Samples) -> dict[str, Array]:
    pixels, groups = _pixels([crop.darkness for crop in samples.crops]), samples.variants
    means, rows = group_means(pixels, groups)
    centre = pixels.mean(axis=0)
    axes = np.linalg.eigh((pixels - centre).T @ (pixels - centre))[1][:, -KEPT_AXES:]
    matrix = axes @ whitening(pixels @ axes, groups, SHRINKAGE)
    usual = np.square((pixels - means[rows]) @ matrix).sum(axis=1).mean()
    matrix /= np.sqrt(max(usual, 1e-3))
    classes = np.zeros(len(means), np.int16)
    classes[rows] = samples.classes
    # Coarse steps lose nothing here, and compress well.
    shapes = quantize("shapes", (means - centre) @ matrix)
    shapes = {"shapes": (shapes["shapes"] + 2.0) // 4, "shapes.step": 4 * shapes["shapes.step"]}
    return {
        "centre": centre,
        "matrix": matrix.astype(np.float16),
        "shapes": shapes["shapes"].astype(np.int8),
        "shapes.step": shapes["shapes.step"],
        "places": group_means(geometry(samples.crops), groups)[0].astype(np.float16),
        "classes": classes,
    }


class Templates:
    """A model's templates, in a whitened space in which distances are compared."""

    def __init__(self, arrays: Arrays, parts: Sequence[Part]) -> None:
        """`parts` has the part of each label."""
        self._centre, self._matrix = arrays["centre"], arrays["matrix"].astype(np.float32)
        self.classes = arrays["classes"]
        self.tops, self.bottoms, aspects = arrays["places"].astype(np.float32).T
        self._shapes = np.column_stack([dequantize(arrays, "shapes"), aspects / ASPECT_SPREAD])
        self._parts = np.array(parts)[self.classes]
        self.widest = float(((self.tops - self.bottoms) * np.exp(aspects)).max())  # x-heights

    def knows(self, part: Part) -> bool:
        return bool((self._parts == part).any())

    def shapes_of(self, images: Sequence[Array]) -> Array:
        aspects = np.log([image.shape[1] / len(image) for image in images], dtype=np.float32)
        return np.column_stack(
            [(_pixels(images) - self._centre) @ self._matrix, aspects / ASPECT_SPREAD]
        )

    def nearest(
        self, shapes: Array, part: Part, heights: Array | None = None
    ) -> tuple[Array, Array]:
        """Return each shape's template and distance. `heights` has rows of top and bottom."""
        rows = np.flatnonzero(self._parts == part)
        known = self._shapes[rows]
        if heights is not None:
            theirs = np.column_stack([self.tops[rows], self.bottoms[rows]])
            known = np.column_stack([known, theirs / PLACE_SPREAD])
            shapes = np.column_stack([shapes, heights.astype(np.float32) / PLACE_SPREAD])
        distances = squared_distances(shapes, known)
        return rows[distances.argmin(axis=1)], distances.min(axis=1)
