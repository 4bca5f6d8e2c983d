"""Connected components of ink, and ways to join and slice them into candidate glyphs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import cv2
import numpy as np

from vaasi import Box
from vaasi_plugins.glyph_engines.crops import Array, with_fringe

MIN_AREA = 7  # pixels at the working size; a full stop has about twenty
STACKED = 0.5  # of the narrower one's width, that a dot must share with its letter
MIN_SLICE = 0.22  # x-heights
STEM, DOUBLED = 0.8, 1.3  # x-heights of ink in a column; and times the usual width of such ink
MAX_NECK = 0.62  # x-heights of ink in a column where glyphs may have met


@dataclass(frozen=True, eq=False)
class Piece:
    """A connected component, a slice of one, or several of these joined."""

    box: Box  # on the canvas
    ink: Array  # booleans, within the box
    is_sliced: bool = False  # its left side is no gap, but a cut through ink

    @cached_property
    def area(self) -> int:
        return int(np.count_nonzero(self.ink))

    @property
    def centre(self) -> float:
        return (self.box.left + self.box.right) / 2

    def darkness(self, canvas_darkness: Array) -> Array:
        left, top, right, bottom = self.box
        return with_fringe(canvas_darkness[top:bottom, left:right], self.ink)


def joined(pieces: Sequence[Piece]) -> Piece:
    if len(pieces) == 1:
        return pieces[0]
    box = Box.around(piece.box for piece in pieces)
    ink = np.zeros((box.height, box.width), bool)
    for piece in pieces:
        top, left = piece.box.top - box.top, piece.box.left - box.left
        ink[top : top + piece.box.height, left : left + piece.box.width] |= piece.ink
    return Piece(box, ink, pieces[0].is_sliced)


def components(ink: Array) -> list[Piece]:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.view(np.uint8))
    pieces = [
        Piece(Box(x, y, x + width, y + height), labels[y : y + height, x : x + width] == label)
        for label, (x, y, width, height, area) in enumerate(stats.tolist())
        if label and area >= MIN_AREA
    ]
    return sorted(pieces, key=lambda piece: piece.centre)


def with_dots_attached(pieces: Sequence[Piece]) -> list[Piece]:
    """Join each piece that stands above or below a larger one to that, and sort them."""
    ordered = sorted(pieces, key=lambda piece: piece.centre)
    groups = {index: [piece] for index, piece in enumerate(ordered)}
    for index in sorted(groups, key=lambda index: ordered[index].area):
        near = [i for i in range(index - 4, index + 5) if i != index and i in groups]
        share, host = max(
            ((_stacking(ordered[index], ordered[i]), i) for i in near), default=(0, 0)
        )
        if share >= STACKED:
            groups[host] += groups.pop(index)
    return [joined(group) for group in groups.values()]


def _stacking(piece: Piece, other: Piece) -> float:
    a, b = piece.box, other.box
    if other.area < piece.area or min(a.bottom, b.bottom) > max(a.top, b.top) + 1:
        return 0.0
    return (min(a.right, b.right) - max(a.left, b.left)) / min(a.width, b.width)


def sliced(piece: Piece, x_height: float) -> list[Piece]:
    """Slice a piece at each neck where two glyphs may touch."""
    thickness = np.convolve(piece.ink.sum(axis=0), [0.25, 0.5, 0.25], "same")
    least = max(2, round(MIN_SLICE * x_height))
    inner = np.arange(least, piece.box.width - least + 1)
    inner = inner[thickness[inner] <= np.minimum(thickness[inner - 1], thickness[inner + 1])]
    necks = [
        x for x in _doubled_stems(thickness, x_height) if least <= x <= piece.box.width - least
    ]
    for x in inner[np.argsort(thickness[inner], kind="stable")].tolist():
        if thickness[x] <= MAX_NECK * x_height and all(abs(x - neck) >= least for neck in necks):
            necks.append(x)
    slices = []
    for left, right in pairwise([0, *sorted(necks), piece.box.width]):
        if len(rows := np.flatnonzero(piece.ink[:, left:right].any(axis=1))):
            top, bottom, (x, y) = int(rows[0]), int(rows[-1]) + 1, piece.box[:2]
            box = Box(x + left, y + top, x + right, y + bottom)
            slices.append(Piece(box, piece.ink[top:bottom, left:right], is_sliced=left > 0))
    return slices


def _doubled_stems(thickness: Array, x_height: float) -> list[int]:
    """Return the middles of broad uprights. Letters that meet stem to stem leave no neck."""
    edges = np.flatnonzero(np.diff(thickness > STEM * x_height, prepend=False, append=False))
    lefts, widths = edges[::2], edges[1::2] - edges[::2]
    if not len(widths):
        return []
    return list((lefts + widths // 2)[widths >= DOUBLED * np.median(widths)].tolist())
