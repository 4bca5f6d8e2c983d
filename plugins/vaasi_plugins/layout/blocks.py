"""Stacking lines into blocks, and dividing blocks into paragraphs."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from vaasi_plugins.layout.lines import TextLine, vertical_pairs
from vaasi_plugins.layout.network import Array

MAX_PITCH = 6.0  # sizes from one line's middle to the next; double spacing stays within it
MAX_SIZE_RATIO = 1.45
PARAGRAPH_SKIP = 1.35  # usual pitches
INDENT = 1.2  # sizes
MAX_INDENTS = 8  # a line that begins further in is centred or set to the right

Stack = list[int]  # lines from the top down, by their places in a list


def stack_lines(lines: Sequence[TextLine], max_pitch: float = MAX_PITCH) -> list[Stack]:
    """Group lines that stand one below the other, with no rival for either."""
    pairs = _vertical_neighbours(lines, max_pitch)
    downs, ups = Counter(upper for upper, _ in pairs), Counter(lower for _, lower in pairs)
    below = {upper: lower for upper, lower in pairs if downs[upper] == ups[lower] == 1}
    stacks = [[line] for line in sorted(set(range(len(lines))) - set(below.values()))]
    for stack in stacks:
        while stack[-1] in below:
            stack.append(below.pop(stack[-1]))
    return stacks + [[line] for line in below]  # lines that cross can form a ring


def _vertical_neighbours(lines: Sequence[TextLine], max_pitch: float) -> list[tuple[int, int]]:
    near = []
    down: dict[int, float] = defaultdict(lambda: math.inf)
    up = down.copy()
    for upper, lower, pitch in vertical_pairs(*lines):
        smaller, larger = sorted((lines[upper].size, lines[lower].size))
        down[upper], up[lower] = min(down[upper], pitch), min(up[lower], pitch)
        if pitch < max_pitch * smaller and larger < MAX_SIZE_RATIO * smaller:
            near.append((upper, lower, pitch))
    # A long line sees past a short one to the line beyond, which is no neighbour.
    return [(a, b) for a, b, pitch in near if pitch < 1.5 * min(down[a], up[b])]


def split_paragraphs(boxes: Array) -> list[int]:
    """Return the lines of a block, given their level boxes, that follow a skip or are indented."""
    if len(boxes) < 2:
        return []
    pitch = np.diff(boxes[:, 1] + boxes[:, 3])
    starts = (pitch > PARAGRAPH_SKIP * np.sort(pitch)[len(pitch) * 2 // 5]) | _indents(boxes)
    return list((1 + np.flatnonzero(starts)).tolist())


def _indents(boxes: Array) -> Array:
    """Tell, for each line but the first, whether it is a paragraph's indented first line."""
    left, top, right, bottom = boxes.T
    indent, steps = INDENT * (bottom - top).mean(), np.diff(left)
    is_centred = abs(np.diff(left + right)) < indent * 2 / 3
    stands_out = (steps > indent) & np.append(steps[1:] < -indent, False) & ~is_centred
    # In dialogue, one indented line follows another; the short line before gives it away.
    depth = left[1:] - np.sort(left)[len(left) // 4]
    shortfall = right.max() - right
    is_justified = np.mean(shortfall < indent) > 0.5
    follows_end = (depth > indent) & (depth < MAX_INDENTS * indent) & (shortfall[:-1] > 2 * indent)
    return np.asarray(stands_out | (follows_end & is_justified))
