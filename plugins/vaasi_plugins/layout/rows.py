"""Lines that stand side by side: pairing them, and mending wrong breaks."""

from collections.abc import Iterable, Sequence

import numpy as np

from vaasi_models.pages.maps import Map
from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.layout.network import PageMaps

MAX_OFFSET = 0.9  # sizes by which neighbours in a row may differ in height on the page
MAX_SIZE_RATIO = 1.9
MAX_BREAK = 0.7  # sizes; no gutter is so narrow, unless the cores reach into it
MIN_MEASURE = 15.0  # sizes; the width of a column of prose
SAMPLES = np.linspace(0, 1, 9)

Pair = tuple[int, int]  # a line and the next to its right, by their places in a list


def mend_lines(lines: list[TextLine], slope: float, maps: PageMaps) -> list[TextLine]:
    """Join a short piece to a line that it all but touches. Two columns' lines may do that too."""

    def is_one_line(first: TextLine, second: TextLine) -> bool:
        is_short = min(first.length, second.length) < MIN_MEASURE * first.size
        is_near = second.left - first.right < MAX_BREAK * first.size
        return is_short and is_near and not _is_ruled_off(first, second, maps)

    pairs = side_by_side(lines, slope) if lines else []
    return chained(lines, [(a, b) for a, b in pairs if is_one_line(lines[a], lines[b])], False)


def _is_ruled_off(first: TextLine, second: TextLine, maps: PageMaps) -> bool:
    x = first.right + SAMPLES * (second.left - first.right)
    cells = maps.cells_of(x, np.full_like(x, second.y[0]))
    return bool(maps.column_rules[cells].any() or maps.logits[Map.RULE_DOWN][cells].max() > 0)


def side_by_side(lines: Sequence[TextLine], slope: float) -> list[Pair]:
    """Pair lines with the nearest level line to their right, each line once on either side."""
    left, start, right, end, size = np.array(
        [
            (e.left, e.y[0] - slope * e.left, e.right, e.y[-1] - slope * e.right, e.size)
            for e in lines
        ]
    ).T
    by_height = np.argsort(start)
    lows, highs = (
        np.searchsorted(start[by_height], end + side * MAX_OFFSET * size) for side in (-1, 1)
    )
    first = np.repeat(np.arange(len(lines)), highs - lows)
    second = by_height[np.concatenate([np.arange(*each) for each in zip(lows, highs, strict=True)])]
    gap, ratio = left[second] - right[first], size[second] / size[first]
    fits = (gap > -size[first] / 2) & (left[second] > left[first]) & (right[second] > right[first])
    fits &= (ratio < MAX_SIZE_RATIO) & (ratio > 1 / MAX_SIZE_RATIO)
    distance = (gap + 4 * abs(start[second] - end[first]))[fits]
    pairs: dict[int, int] = {}
    taken = set()
    for a, b in np.column_stack([first, second])[fits][np.argsort(distance)].tolist():
        if a not in pairs and b not in taken:
            pairs[a] = b
            taken.add(b)
    return list(pairs.items())


def chained(lines: Sequence[TextLine], pairs: Iterable[Pair], as_cells: bool) -> list[TextLine]:
    """Return the lines, with the paired ones joined."""
    following = dict(pairs)
    chains = []
    for start in sorted(set(range(len(lines))) - set(following.values())):
        chain = [start]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        chains.append(TextLine.joined([lines[index] for index in chain], as_cells))
    return chains
