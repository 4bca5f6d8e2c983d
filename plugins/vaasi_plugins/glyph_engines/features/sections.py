"""The routing paper's inputs: 7×7 grids of ±1, and the five sections of a Hindi syllable."""

from typing import NamedTuple

import numpy as np

from vaasi_plugins.glyph_engines.crops import INKED, Array, GlyphCrop, resize_to_squares

SIDE = 14  # of the grid before it is halved
WRITTEN = 0.35  # of a cell, that must be dark for it to count as written on
HEADLINE_FROM, HEADLINE_TO = 1.0, 1.5  # x-heights above the baseline between which it is sought
HEADLINE_EDGE = 0.7  # of the fullest row's ink
MIN_SIGN = 0.22  # x-heights beyond the headline or the baseline; less is a ragged edge
MAX_BAR_WIDTH, MIN_BAR_FILL = 0.36, 0.8  # of the centre's height


class Sections(NamedTuple):
    """A Hindi syllable in parts. The images have no rows if the syllable has nothing there."""

    top: Array
    centre: Array
    bottom: Array
    has_left_line: bool
    has_right_line: bool


def grid_of(darkness: Array) -> Array:
    """Return 49 values of ±1. Of two rows or columns, the one that may hold a line is kept."""
    ink = darkness > INKED
    if not ink.any():
        return np.full((SIDE // 2) ** 2, -1, np.float32)
    rows, columns = (np.flatnonzero(ink.any(axis=axis)) for axis in (1, 0))
    inked = darkness[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    grid = resize_to_squares([inked], SIDE)[0] > WRITTEN
    for _ in range(2):
        first, second = grid[::2], grid[1::2]
        grid = np.where((second.sum(axis=1) > first.sum(axis=1))[:, None], second, first).T
    return np.where(grid, np.float32(1), np.float32(-1)).ravel()


def sections_of(crop: GlyphCrop) -> Sections:
    image = crop.darkness
    unit = len(image) / (crop.top - crop.bottom)
    start, stop = _headline_rows(crop, unit)
    baseline = max(min(round(crop.top * unit), len(image)), stop + 1)
    centre = image[stop + 1 : baseline]
    parts = _parted_by_columns(centre > INKED)
    has_left, has_right = (len(parts) > 1 and _is_line(centre[:, parts[i]]) for i in (0, -1))
    if parts := parts[has_left : len(parts) - has_right]:
        centre = centre[:, parts[0].start : parts[-1].stop]
    top = image[: start - 1] if start > MIN_SIGN * unit else image[:0]
    bottom = image[baseline:] if len(image) - baseline > MIN_SIGN * unit else image[:0]
    return Sections(top, centre, bottom, has_left, has_right)


def _headline_rows(crop: GlyphCrop, unit: float) -> tuple[int, int]:
    ink = (crop.darkness > INKED).sum(axis=1)
    heights = crop.top - np.arange(len(ink)) / unit
    peak = int((ink * ((heights > HEADLINE_FROM) & (heights < HEADLINE_TO))).argmax())
    thin = np.flatnonzero(np.pad(ink, 1) <= HEADLINE_EDGE * ink[peak]) - 1
    return int(thin[thin < peak][-1]) + 1, int(thin[thin > peak][0])


def _parted_by_columns(ink: Array) -> list[slice]:
    """Return the columns of each part that blank columns set off, leaving out specks."""
    edges = np.flatnonzero(np.diff(ink.any(axis=0), prepend=False, append=False)).tolist()
    parts = map(slice, edges[::2], edges[1::2])
    return [part for part in parts if ink[:, part].any(axis=1).mean() > 0.25]


def _is_line(darkness: Array) -> bool:
    ink = darkness > INKED
    return bool(ink.shape[1] <= MAX_BAR_WIDTH * len(ink) and ink.any(axis=1).mean() >= MIN_BAR_FILL)
