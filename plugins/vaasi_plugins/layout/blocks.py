"""Stacking lines into blocks, and dividing blocks into paragraphs."""

from collections import Counter

import numpy as np

from vaasi_plugins.layout.boxes import Array, Boxes, Grid

MAX_PITCH = 4.2  # sizes from one line's middle to the next; double spacing stays within it
MAX_SIZE_RATIO = 1.7
PARAGRAPH_SKIP = 1.35  # usual pitches
INDENT = 0.9  # sizes
MAX_INDENTS = 5  # a line that begins further in is centred or set to the right


def stack_lines(lines: Boxes, grid: Grid) -> list[list[int]]:
    """Group lines that stand one below the other, with no rival for either."""
    pairs = _vertical_neighbours(lines, grid)
    downs, ups = Counter(upper for upper, _ in pairs), Counter(lower for _, lower in pairs)
    above = {lower: upper for upper, lower in pairs if downs[upper] == ups[lower] == 1}
    blocks: list[list[int]] = []
    block_of: dict[int, list[int]] = {}
    for line in np.argsort(lines.middle, kind="stable").tolist():
        if line in above:
            block_of[line] = block_of[above[line]]
        else:
            blocks.append(block_of.setdefault(line, []))
        block_of[line].append(line)
    return blocks


def _vertical_neighbours(lines: Boxes, grid: Grid) -> list[tuple[int, int]]:
    numbers = np.arange(1, len(lines) + 1)
    spines = grid.paint(lines.left, lines.middle, lines.right - 1, lines.middle, numbers).T
    columns, rows = np.nonzero(spines)
    met = spines[columns, rows].astype(np.int64) - 1
    same_column = columns[1:] == columns[:-1]
    upper, lower = np.divmod(np.unique((met[:-1] * len(lines) + met[1:])[same_column]), len(lines))
    smaller, larger = np.sort([lines.size[upper], lines.size[lower]], axis=0)
    pitch = lines.middle[lower] - lines.middle[upper]
    near = (pitch < MAX_PITCH * smaller) & (larger < MAX_SIZE_RATIO * smaller)
    upper, lower, pitch = upper[near], lower[near], pitch[near]
    # A long line sees past a short one to the line beyond, which is no neighbour.
    down, up = np.full((2, len(lines)), np.inf)
    np.minimum.at(down, upper, pitch)
    np.minimum.at(up, lower, pitch)
    adjacent = pitch < 1.5 * np.minimum(down[upper], up[lower])
    return list(zip(upper[adjacent].tolist(), lower[adjacent].tolist(), strict=True))


def split_paragraphs(block: list[int], lines: Boxes) -> list[list[int]]:
    """Start a paragraph after a skip, or at an indent."""
    if len(block) < 2:
        return [block]
    own = lines[np.array(block)]
    pitch = np.diff(own.middle)
    starts = (pitch > PARAGRAPH_SKIP * np.percentile(pitch, 40)) | _indents(own)
    return [part.tolist() for part in np.split(np.array(block), 1 + np.flatnonzero(starts))]


def _indents(lines: Boxes) -> Array:
    """Tell, for each line but the first, whether it is a paragraph's indented first line."""
    indent, steps = INDENT * np.median(lines.size), np.diff(lines.left)
    is_centred = abs(np.diff(lines.centre)) < indent / 3
    stands_out = (steps > indent) & np.append(steps[1:] < -indent, False) & ~is_centred
    # In dialogue, one indented line follows another; the short line before gives it away.
    depth = lines.left[1:] - np.percentile(lines.left, 25)
    shortfall = lines.right.max() - lines.right
    is_justified = np.mean(shortfall < indent) > 0.5
    follows_end = (depth > indent) & (depth < MAX_INDENTS * indent) & (shortfall[:-1] > 2 * indent)
    return np.asarray(stands_out | (follows_end & is_justified))
