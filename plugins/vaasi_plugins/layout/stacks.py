"""Finding the lines that stand one below the other in a column."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

from vaasi_plugins.layout.lines import TextLine, vertical_pairs

MAX_PITCH = 6.0  # sizes from one line's middle to the next; double spacing stays within it
MAX_SIZE_RATIO = 1.45

Stack = list[int]  # lines from the top down, by their places in a list


def stack_lines(lines: Sequence[TextLine]) -> list[Stack]:
    """Group lines that stand one below the other, with no rival for either."""
    pairs = _vertical_neighbours(lines)
    downs, ups = Counter(upper for upper, _ in pairs), Counter(lower for _, lower in pairs)
    below = {upper: lower for upper, lower in pairs if downs[upper] == ups[lower] == 1}
    stacks = [[line] for line in sorted(set(range(len(lines))) - set(below.values()))]
    for stack in stacks:
        while stack[-1] in below:
            stack.append(below.pop(stack[-1]))
    return stacks + [[line] for line in below]  # lines that cross can form a ring


def _vertical_neighbours(lines: Sequence[TextLine]) -> list[tuple[int, int]]:
    near = []
    down: dict[int, float] = defaultdict(lambda: math.inf)
    up = down.copy()
    for upper, lower, pitch in vertical_pairs(*lines):
        smaller, larger = sorted((lines[upper].size, lines[lower].size))
        down[upper], up[lower] = min(down[upper], pitch), min(up[lower], pitch)
        if pitch < MAX_PITCH * smaller and larger < MAX_SIZE_RATIO * smaller:
            near.append((upper, lower, pitch))
    # A long line sees past a short one to the line beyond, which is no neighbour.
    return [(a, b) for a, b, pitch in near if pitch < 1.5 * min(down[a], up[b])]
