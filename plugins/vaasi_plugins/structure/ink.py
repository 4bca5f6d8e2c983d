"""Measuring the weight, slant and tone of each token's type, from samples of the image."""

from collections.abc import Sequence

import numpy as np

from vaasi.plugin import GreyImage
from vaasi_models.structure.tokens import Array, Token

ALONG = (np.arange(48, dtype=np.float32) + 0.5) / 12  # x-heights; the columns of one window
ABOVE = np.linspace(0.8, 0.2, 6, dtype=np.float32)  # its rows, above the baseline


def measure_ink(grey: GreyImage, tokens: Sequence[Token], direction: complex) -> Array:
    """Return a row of `Ink` for each token, from windows at its start, middle and end."""
    facts = np.array([(e.left, e.right, e.start_y, e.end_y, e.size) for e in tokens], np.float32)
    left, right, start, end, size = facts.T[:, :, None, None, None]
    width = (right - left).clip(1)
    places = np.array([0, 0.5, 1], np.float32)[:, None, None]
    along = places * (width - ALONG[-1] * size).clip(0) + ALONG * size
    x, y = left + along, start + (end - start) * along / width - ABOVE[:, None] * size
    samples = _sample(grey, x, y, direction)
    tones = np.sort(samples.reshape(len(tokens), -1), kind="stable")
    dark, middle, light = (
        tones[:, int(e * tones.shape[1])].astype(np.float32) for e in (0.03, 0.5, 0.97)
    )
    # The tone just above the letters tells light print from dark.
    around = _sample(grey, x, y[:, :, :1] - size * 1.1, direction)
    is_light = np.sort(around.reshape(len(tokens), -1))[:, around[0].size // 2] < (dark + light) / 2
    is_light &= middle < 0.25 * dark + 0.75 * light
    tone, ground = np.where(is_light, light, dark), np.where(is_light, dark, light)
    contrast = np.where(is_light, 1, -1).astype(np.float32) * (light - dark).clip(8)
    ink = (samples - ground[:, None, None, None]) / contrast[:, None, None, None]
    ink = (1.4 * ink - 0.2).clip(0, 1) * (along < width)
    across, down = np.diff(ink, axis=3), np.diff(ink, axis=2)
    amounts, edges = ink.sum(axis=(2, 3)) + 1, abs(across).sum(axis=(2, 3)) + 1
    widths = np.column_stack([amounts.sum(axis=1) / edges.sum(axis=1), (amounts / edges)[:, ::2]])
    across, down = across[:, :, 1:] + across[:, :, :-1], down[..., 1:] + down[..., :-1]
    slant = (across * down).sum(axis=(1, 2, 3)) / ((across * across).sum(axis=(1, 2, 3)) + 1)
    return np.column_stack([np.log(widths * facts[:, 4:]), slant, tone / 255, ground / 255])


def _sample(grey: GreyImage, x: Array, y: Array, direction: complex) -> Array:
    """Return the image's pixels at some points of the levelled page."""
    columns = (x * direction.real - y * direction.imag).astype(np.intp).clip(0, grey.shape[1] - 1)
    rows = (x * direction.imag + y * direction.real).astype(np.intp).clip(0, len(grey) - 1)
    return np.asarray(grey[rows, columns])
