"""Find the box of each glyph in the ink. A network tells only roughly where along a line it is."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from vaasi.glyph_arrays import box_array
from vaasi.imaging.arrays import Floats, InkMask
from vaasi.imaging.line import LineImage
from vaasi.page import Box

MIN_LETTER_HEIGHT = 0.6  # bodies; a lower shape that no label claims is a dot or a speck
MAX_DRIFT = 0.9  # bodies by which a label may miss its ink, where narrow letters crowd


def place_glyphs(
    line: LineImage, shapes: Sequence[Box], positions: Floats, owners: Sequence[int]
) -> list[Box]:
    """Share out the shapes among glyphs.

    `positions` holds the x of each label, rising, and `owners` the glyph that it is part of.
    """
    ink, body = line.ink, line.body
    lefts, _, rights, _ = box_array(shapes).T[:, :, None]
    positions = _centred(positions, (lefts + rights) / 2)
    # Negative inside a shape, so that of two that overlap the more central one wins.
    outside = np.maximum(lefts - positions, positions - rights)
    claims: list[dict[int, float]] = [{} for _ in shapes]
    for owner, shape, x in zip(
        owners, outside.argmin(axis=0).tolist(), positions.tolist(), strict=True
    ):
        claims[shape].setdefault(owner, x)
    for index, shape in enumerate(shapes):
        if not claims[index] and shape.height > MIN_LETTER_HEIGHT * body:
            _pass_on_claims(index, shapes, claims, MAX_DRIFT * body)
    parts: list[list[Box]] = [[] for _ in range(owners[-1] + 1)]
    nearest_labels = outside.argmin(axis=1).tolist()
    is_near = (outside.min(axis=1) < MAX_DRIFT * body).tolist()
    for box, claim, nearest, near in zip(shapes, claims, nearest_labels, is_near, strict=True):
        if len(claim) > 1:
            for owner, part in zip(claim, _divide(ink, box, list(claim.values())), strict=True):
                parts[owner].append(part)
        elif claim or near:  # the rest is dirt that the network passed over
            parts[next(iter(claim), owners[nearest])].append(box)
    return [boxes[0] if len(boxes) == 1 else Box.around(boxes) for boxes in parts]


def _pass_on_claims(
    empty: int, shapes: Sequence[Box], claims: list[dict[int, float]], drift: float
) -> None:
    """Fill an unclaimed shape from a shared one nearby, moving each claim between by one."""
    for step, nearest in ((-1, max), (1, min)):
        chain = [empty]
        while 0 <= (source := chain[-1] + step) < len(shapes) and claims[source]:
            x, target = claims[source][nearest(claims[source])], shapes[chain[-1]]
            if not target.left - drift < x < target.right + drift:
                break
            chain.append(source)
            if len(claims[source]) > 1:
                for receiver, giver in pairwise(chain):
                    owner = nearest(claims[giver])
                    claims[receiver][owner] = claims[giver].pop(owner)
                return


def _centred(positions: Floats, middles: Floats) -> Floats:
    """Take out a network's habit of answering a little early or late."""
    offsets = middles - positions
    nearest = np.sort(offsets[abs(offsets).argmin(axis=0), np.arange(len(positions))])
    return np.asarray(positions + nearest[len(nearest) // 2])


def _divide(ink: InkMask, box: Box, positions: list[float]) -> list[Box]:
    """Cut touching glyphs apart at the thinnest ink between their positions."""
    window = ink[box.top : box.bottom, box.left : box.right]
    thickness = window.sum(axis=0)
    cuts = [0]
    for before, after in pairwise(positions):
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
