"""Find and remove the headline of a Hindi word, which separates its letters and signs."""

from typing import NamedTuple

import numpy as np

from vaasi import Box
from vaasi_plugins.glyph_engines.crops import Array

MIN_COVER = 0.5  # of a word's width; अ and ध have only part of a headline
EDGE = 0.62  # of the fullest row's ink
MAX_THICKNESS = 0.3  # of what hangs below
MAX_ABOVE = 1.0  # the same


class Headline(NamedTuple):
    """The rows of the stroke from which Hindi letters hang. `bottom` is exclusive."""

    top: int
    bottom: int


def find_headline(ink: Array) -> Headline | None:
    """Return the rows of a long stroke in the upper part of a word, if it has one."""
    rows = ink.sum(axis=1)
    inked = np.flatnonzero(rows)
    first, last = int(inked[0]), int(inked[-1]) + 1
    peak = first + int(rows[first : (first + last) // 2 + 1].argmax())
    thin = np.flatnonzero(np.pad(rows, 1) < EDGE * rows[peak]) - 1
    top, bottom = int(thin[thin < peak][-1]) + 1, int(thin[thin > peak][0])
    below = last - bottom
    if rows[peak] < MIN_COVER * ink.shape[1] or top - first > MAX_ABOVE * below:
        return None
    return Headline(top, bottom) if bottom - top <= MAX_THICKNESS * below else None


def split_at_headline(ink: Array, word: Box, hanging: Array, above: Array) -> bool:
    """Copy a word's ink below and above its headline into two masks. Tell whether it has one."""
    columns = slice(word.left, word.right)
    if (headline := find_headline(ink[:, columns])) is None:
        return False
    # A row more on each side, as a scanned headline is ragged.
    top, bottom = max(0, headline.top - 1), headline.bottom + 1
    hanging[bottom:, columns], above[:top, columns] = ink[bottom:, columns], ink[:top, columns]
    return True
