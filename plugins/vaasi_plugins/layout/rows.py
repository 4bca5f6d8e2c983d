"""Lines that stand side by side: pairing them, and mending wrong breaks and joins."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from vaasi.plugin import GreyImage
from vaasi_models.pages.maps import Map
from vaasi_plugins.layout.lines import TextLine, level_boxes, vertical_pairs
from vaasi_plugins.layout.network import PageMaps

MAX_OFFSET = 0.9  # sizes by which neighbours in a row may differ in height on the page
MAX_SIZE_RATIO = 1.9
MAX_BREAK = 0.7  # sizes; no gutter is so narrow, unless the cores reach into it
MAX_BRIDGED = 9.0  # sizes; the widest word space of a justified line
MAX_RIVER = 3.0  # sizes; word spaces up to this wide may line up in a few lines by chance
MAX_PITCH = 5.5  # sizes to a line that can bridge a gap
MIN_COLUMN = 3  # lines
MIN_MEASURE = 15.0  # sizes; the width of a column of prose
MIN_GUTTER = 1.2  # sizes
EDGE_TOLERANCE = 0.6  # sizes by which the lines of one column may differ in where they begin
MAX_CROSSING = 3  # lines in succession that are cut at one gutter
SAMPLES = np.linspace(0, 1, 9)

Pair = tuple[int, int]  # a line and the next to its right, by their places in a list


def mend_lines(lines: list[TextLine], slope: float, maps: PageMaps) -> list[TextLine]:
    """Join pieces that all but touch, or that the lines above and below show to be one line."""
    for widest in (MAX_BRIDGED, MAX_RIVER):  # a line that is mended may show the same of the next
        if not (pairs := _broken_lines(lines, slope, maps, widest)):
            break
        lines = chained(lines, pairs, as_cells=False)
    return lines


def _broken_lines(lines: list[TextLine], slope: float, maps: PageMaps, widest: float) -> list[Pair]:
    if not (pairs := side_by_side(lines, slope)):
        return []
    above, below = _adjacent(lines)

    def is_one_line(first: int, second: int) -> bool:
        gap = (lines[second].left - lines[first].right) / lines[first].size
        if gap > widest or _is_ruled_off(lines[first], lines[second], maps):
            return False
        bridged = [bool(side[first] & side[second]) for side in (above, below)]
        is_parted = [bool(side[first] and side[second]) for side in (above, below)]
        if any(bridged) and bridged == is_parted:
            return True
        # Cores may reach into a gutter, so that two columns' lines all but touch.
        is_short = min(lines[first].length, lines[second].length) < MIN_MEASURE * lines[first].size
        if gap < MAX_BREAK and is_short:
            return True
        is_narrow = gap < (MAX_RIVER if any(bridged) else MAX_BREAK)
        return is_narrow and count_beyond(first, second) < MIN_COLUMN

    def count_beyond(first: int, second: int) -> int:
        """Count the lines, one below the other, that stay to the right of a gap."""
        count, edge = 1, lines[first].right - MAX_RIVER * lines[first].size
        for side in (above, below):
            line = second
            while count < MIN_COLUMN and side[line]:
                line = max(side[line], key=lambda each: lines[each].left)
                if lines[line].left < edge:
                    break
                count += 1
        return count

    return [pair for pair in pairs if is_one_line(*pair)]


def split_at_gutters(lines: list[TextLine], slope: float, grey: GreyImage) -> list[TextLine]:
    """Cut the lines that run on into a column, and are blank just before its left edge."""
    for _ in range(MAX_CROSSING):
        seconds = [second for _, second in side_by_side(lines, slope)]
        if len(seconds) < MIN_COLUMN:
            break
        lefts, tops, _, bottoms = level_boxes([lines[i] for i in seconds], slope).T
        edges, reach = np.sort(lefts), EDGE_TOLERANCE * (bottoms - tops)
        aligned = edges.searchsorted(lefts + reach) - edges.searchsorted(lefts - reach)
        above, below = _adjacent(lines)
        column = set(np.array(seconds)[aligned >= MIN_COLUMN].tolist())
        cuts = {
            across: lines[second].left
            for second in sorted(column)
            if column & (above[second] | below[second])  # numbers in the margin stand alone
            for across in above[second] | below[second]
            if _has_gutter_before(grey, lines[across], lines[second].left)
        }
        if not cuts:
            break
        lines = [
            part
            for i, e in enumerate(lines)
            for part in (e.without(cuts[i] - MIN_GUTTER * e.size, cuts[i]) if i in cuts else [e])
        ]
    return lines


def _has_gutter_before(grey: GreyImage, line: TextLine, edge: float) -> bool:
    if not line.left + 2 * MIN_GUTTER * line.size < edge < line.right - line.size:
        return False
    top = max(0, round(float(line.y_at(np.array(edge))) - line.size / 2))

    def contrast(start: float, stop: float) -> int:
        columns = slice(round(edge + start * line.size), round(edge + stop * line.size))
        window = grey[top : top + round(line.size), columns]
        return int(np.ptp(window)) if window.size else 0

    return 3 * contrast(-MIN_GUTTER - 0.1, -EDGE_TOLERANCE / 2) < contrast(0, 1)


def _adjacent(lines: Sequence[TextLine]) -> tuple[dict[int, set[int]], dict[int, set[int]]]:
    """Return the lines just above each line, and those just below."""
    above, below = defaultdict(set), defaultdict(set)
    for upper, lower, pitch in vertical_pairs(*lines):
        if pitch < MAX_PITCH * lines[lower].size:
            above[lower].add(upper)
            below[upper].add(lower)
    return above, below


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
