"""Sums that the engines share."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array

Arrays: TypeAlias = Mapping[str, Array]


def softmax(scores: Array) -> Array:
    odds = np.exp(
        scores - scores.max(axis=1, keepdims=True), dtype=float
    )  # keeps faint rivals in order
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def squared_distances(points: Array, others: Array) -> Array:
    lengths = np.einsum("ij,ij->i", points, points)[:, None] + np.einsum("ij,ij->i", others, others)
    return np.asarray(np.maximum(lengths - 2 * points @ others.T, 0))


def least_by_class(costs: Array, classes: Array, count: int) -> Array:
    """Reduce columns, which are sorted by class, to each class's least. It is infinite for none."""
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


def to_bytes(name: str, values: Array) -> dict[str, Array]:
    """Store a large table in a byte a value."""
    step = max(float(abs(values).max()), 1e-6) / 127
    return {
        name: np.rint(values / step).astype(np.int8),
        f"{name}.step": np.array(step, np.float32),
    }


def from_bytes(arrays: Arrays, name: str) -> Array:
    return np.asarray(arrays[name] * arrays[f"{name}.step"], np.float32)


def prefixed(prefix: str, arrays: Arrays) -> dict[str, Array]:
    return {f"{prefix}/{name}": array for name, array in arrays.items()}


def under(prefix: str, arrays: Arrays) -> dict[str, Array]:
    start = f"{prefix}/"
    return {
        name.removeprefix(start): each for name, each in arrays.items() if name.startswith(start)
    }
