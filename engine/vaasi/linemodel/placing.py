"""Finding the ink of each glyph. A network tells only roughly where along the line it is."""

from collections.abc import Sequence

import numpy as np

from vaasi.imaging.arrays import Floats, InkMask
from vaasi.page import Box


def place_glyphs(
    ink: InkMask, shapes: Sequence[Box], positions: Floats, owners: Sequence[int]
) -> list[Box]:
    """Share out the shapes among glyphs.

    `positions` holds the x of each label, rising, and `owners` the glyph that it is part of.
    """
    edges = np.array(shapes)[:, [0, 2]]
    middles = edges.mean(axis=1)
    positions = _centred(positions, middles)
    # Negative inside a shape, so that of two that overlap the more central one wins.
    outside = np.maximum(edges[:, :1] - positions, positions - edges[:, 1:])
    claims: list[dict[int, float]] = [{} for _ in shapes]
    for owner, shape, x in zip(owners, outside.argmin(axis=0), positions.tolist(), strict=True):
        claims[shape].setdefault(owner, x)
    parts: list[list[Box]] = [[] for _ in range(owners[-1] + 1)]
    for box, claim, nearest in zip(shapes, claims, outside.argmin(axis=1).tolist(), strict=True):
        if len(claim) > 1:
            for owner, part in zip(claim, _divide(ink, box, list(claim.values())), strict=True):
                parts[owner].append(part)
        else:
            parts[next(iter(claim), owners[nearest])].append(box)
    return [boxes[0] if len(boxes) == 1 else Box.around(boxes) for boxes in parts]


def _centred(positions: Floats, middles: Floats) -> Floats:
    """Take out a network's habit of answering a little early or late."""
    offsets = middles[:, None] - positions
    nearest = np.sort(offsets[abs(offsets).argmin(axis=0), np.arange(len(positions))])
    return np.asarray(positions + nearest[len(nearest) // 2])


def _divide(ink: InkMask, box: Box, positions: list[float]) -> list[Box]:
    """Cut touching glyphs apart at the thinnest ink between their positions."""
    window = ink[box.top : box.bottom, box.left : box.right]
    thickness = window.sum(axis=0)
    cuts = [0]
    for before, after in zip(positions, positions[1:], strict=False):
        middle, reach = (before + after) / 2 - box.left, (after - before) / 3
        low = min(max(round(middle - reach), cuts[-1] + 1), box.width - 1)
        high = max(round(middle + reach), low + 1)
        cuts.append(low + int(thickness[low:high].argmin()))
    parts = []
    for left, right in zip(cuts, [*cuts[1:], box.width], strict=True):
        right = max(right, left + 1)
        rows = np.flatnonzero(window[:, left:right].any(axis=1)).tolist() or [0, box.height - 1]
        parts.append(
            Box(box.left + left, box.top + rows[0], box.left + right, box.top + rows[-1] + 1)
        )
    return parts
