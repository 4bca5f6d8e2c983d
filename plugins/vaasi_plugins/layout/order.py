"""Reading order: down each column, and columns from left to right."""

from collections.abc import Sequence

import numpy as np

from vaasi import Box
from vaasi_plugins.layout.boxes import Array

MAX_TANGLE = 300  # blocks; more than this that no straight cut parts are noise, read downwards


def reading_order(boxes: Sequence[Box], tolerance: float) -> list[int]:
    """Order boxes, ignoring overlaps of up to `tolerance` pixels."""
    if not boxes:
        return []
    edges = np.array(boxes, float)
    shrink = np.minimum(tolerance / 2, (edges[:, 2:] - edges[:, :2]) / 3)
    edges += np.hstack([shrink, -shrink])
    if len(boxes) > MAX_TANGLE:
        return list(np.argsort(edges[:, 1], kind="stable").tolist())
    before, order = _precedence(edges), []
    waiting = before.sum(axis=0).astype(float)
    for _ in boxes:
        # In a cycle nothing is free; the box that waits for the fewest then goes first.
        chosen = int(np.lexsort((edges[:, 1], waiting))[0])
        order.append(chosen)
        waiting -= before[chosen]
        waiting[chosen] = np.inf
    return order


def _precedence(edges: Array) -> Array:
    """Return whether each box comes before each other, by Breuel's two rules."""
    left, top, right, bottom = edges.T
    middle, area = (top + bottom) / 2, (right - left) * (bottom - top)
    is_left_of = right[:, None] <= left
    share_columns = ~is_left_of & ~is_left_of.T
    share_rows = (top[:, None] < bottom) & (bottom[:, None] > top)
    # Text flows around an inset, and is finished before the inset is read.
    inset = share_columns & share_rows
    above = share_columns & ~share_rows & (middle[:, None] < middle)
    parted = (above.astype(np.float32) @ above.astype(np.float32)) > 0
    # What stands wholly above a column, and beside nothing, is a heading or a page number.
    beside = (share_rows & ~share_columns).any(axis=1)
    in_column = beside | (
        (above | above.T) & beside & (right[:, None] - left[:, None] < 1.5 * (right - left))
    ).any(axis=1)
    leads = (
        is_left_of
        & ~parted.T
        & (share_rows | (middle[:, None] < middle) | (in_column[:, None] & in_column))
    )
    return np.asarray(above | leads | (inset & (area[:, None] > area)))
