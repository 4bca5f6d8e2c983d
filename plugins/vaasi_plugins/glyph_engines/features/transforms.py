"""Block moments, DCT and Haar features of thinned glyphs, which come in shape (n, side, side)."""

from collections.abc import Callable

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array

BLOCK = 12  # pixels
MAX_ORDER = 3


def _blocks(glyphs: Array, side: int) -> Array:
    count, across = len(glyphs), glyphs.shape[1] // side
    return glyphs.reshape(count, across, side, across, side).swapaxes(2, 3)


def block_moments(glyphs: Array) -> Array:
    """The geometric moments of each 12×12 block, up to the third order."""
    powers = np.linspace(-1, 1, BLOCK, dtype=np.float32)[:, None] ** np.arange(MAX_ORDER + 1)
    moments = powers.T @ _blocks(glyphs, BLOCK) @ powers
    orders = np.add.outer(*[np.arange(MAX_ORDER + 1)] * 2)
    return np.asarray(
        moments[..., orders <= MAX_ORDER].reshape(len(glyphs), -1) / BLOCK, np.float32
    )


def block_dct(glyphs: Array) -> Array:
    """The lowest sixth of the frequencies, each way, of each quarter."""
    side = glyphs.shape[1] // 2
    basis = np.cos(np.pi * (np.arange(side)[:, None] + 0.5) * np.arange(side // 6) / side)
    basis = (basis / np.linalg.norm(basis, axis=0)).astype(np.float32)
    return np.asarray(basis.T @ _blocks(glyphs, side) @ basis).reshape(len(glyphs), -1)


def haar(glyphs: Array) -> Array:
    """The low band of a Haar transform of two levels, which is the sum of each 4×4 block over 4."""
    return np.asarray(_blocks(glyphs, 4).sum(axis=(3, 4)) / 4).reshape(len(glyphs), -1)


FEATURES: dict[str, Callable[[Array], Array]] = {
    "dct": block_dct,
    "moments": block_moments,
    "haar": haar,
}
