"""Array helpers for the glyph engines: softmax, pairwise distances, whitening, quantizing."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array

Arrays: TypeAlias = Mapping[str, Array]


def softmax(scores: Array) -> Array:
    # Double precision keeps very unlikely labels in order.
    odds = np.exp(scores - scores.max(axis=1, keepdims=True), dtype=float)
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def squared_distances(points: Array, others: Array) -> Array:
    """Return an (n, m) table for points of shape (n, d) and others of shape (m, d)."""
    lengths = np.einsum("ij,ij->i", points, points)[:, None] + np.einsum("ij,ij->i", others, others)
    return np.asarray(np.maximum(lengths - 2 * points @ others.T, 0))


def least_by_class(costs: Array, classes: Array, count: int) -> Array:
    """Return each class's least cost, or infinity. `classes` labels the columns, and is sorted."""
    present, starts = np.unique(classes, return_index=True)
    least = np.full((len(costs), count), np.inf, np.float32)
    least[:, present] = np.minimum.reduceat(costs, starts, axis=1)
    return least


def group_means(vectors: Array, groups: Array) -> tuple[Array, Array]:
    """Return the mean of each group that occurs, and each vector's row among them."""
    rows = np.unique(groups, return_inverse=True)[1]
    sums = np.zeros((rows.max() + 1, vectors.shape[1]), np.float32)
    np.add.at(sums, rows, vectors)
    return sums / np.bincount(rows)[:, None].astype(np.float32), rows


def whitening(vectors: Array, groups: Array, shrinkage: float) -> Array:
    """Return a matrix under which vectors spread about equally every way within their groups."""
    means, rows = group_means(vectors, groups)
    offsets = vectors - means[rows]
    values, axes = np.linalg.eigh(offsets.T @ offsets / len(offsets))
    return np.asarray(
        axes / np.sqrt(values.clip(min=0) + shrinkage * values.mean() + 1e-6), np.float32
    )


def quantize(name: str, values: Array) -> dict[str, Array]:
    """Return a table as signed bytes, with the step that `dequantize` multiplies them by."""
    step = max(float(abs(values).max()), 1e-6) / 127
    return {
        name: np.rint(values / step).astype(np.int8),
        f"{name}.step": np.array(step, np.float32),
    }


def dequantize(arrays: Arrays, name: str) -> Array:
    return np.asarray(arrays[name] * arrays[f"{name}.step"], np.float32)


def prefixed(prefix: str, arrays: Arrays) -> dict[str, Array]:
    return {f"{prefix}/{name}": array for name, array in arrays.items()}


def unprefixed(prefix: str, arrays: Arrays) -> dict[str, Array]:
    start = f"{prefix}/"
    return {
        name.removeprefix(start): each for name, each in arrays.items() if name.startswith(start)
    }
