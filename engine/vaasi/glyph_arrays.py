"""Glyphs as arrays, which are far quicker to make, move and store than an object for each."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaasi.geometry import Box


class GlyphArrays(NamedTuple):
    """The texts, boxes and confidences of some glyphs."""

    texts: tuple[str, ...]
    boxes: NDArray[np.integer]  # a row of left, top, right and bottom for each; read-only
    confidences: tuple[float, ...]


def box_array(boxes: Iterable[Box]) -> NDArray[np.integer]:
    """Return boxes as the rows of a read-only array."""
    edges = np.fromiter(chain.from_iterable(boxes), int)
    edges.flags.writeable = False
    return edges.reshape(-1, 4)


def join_glyphs(parts: Sequence[GlyphArrays]) -> GlyphArrays:
    """Return the glyphs of several words as one."""
    texts, boxes, confidences = zip(*parts, strict=True) if parts else ((), [box_array(())], ())
    return GlyphArrays(tuple(chain(*texts)), np.concatenate(boxes), tuple(chain(*confidences)))


def split_glyphs(glyphs: GlyphArrays, counts: Iterable[int]) -> Iterator[tuple[GlyphArrays, Box]]:
    """Yield runs of so many glyphs, each with the box around it. No run is empty."""
    (texts, boxes, confidences), ends = glyphs, list(accumulate(counts, initial=0))
    boxes.flags.writeable = False
    low = np.minimum.reduceat(boxes[:, :2], ends[:-1]).tolist()
    high = np.maximum.reduceat(boxes[:, 2:], ends[:-1]).tolist()
    for (a, b), (left, top), (right, bottom) in zip(pairwise(ends), low, high, strict=True):
        yield GlyphArrays(texts[a:b], boxes[a:b], confidences[a:b]), Box(left, top, right, bottom)
