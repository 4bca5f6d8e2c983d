"""Telling the cells of a row from the lines of neighbouring columns, and finding tables."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import median

import numpy as np

from vaasi_models.pages.maps import Map
from vaasi_plugins.layout.blocks import Stack, stack_lines
from vaasi_plugins.layout.lines import TextLine, level_boxes
from vaasi_plugins.layout.network import Array, PageMaps
from vaasi_plugins.layout.rows import SAMPLES, Pair, chained, side_by_side

NARROW = 11.0  # sizes; a stack of shorter lines is seldom a column to be read by itself
WIDE = 25.0  # sizes; two stacks of longer lines are seldom a table
NEAR = 5.0  # sizes; a bullet or a number stands this near to its line
LEVEL = 0.35  # sizes; the cells of a row differ less in height on the page
FULL_LINE = 0.7  # of the longest; most lines of prose are longer
MIN_ROWS = 3
MIN_LEVEL = 0.8  # of the lines of two stacks, if they are to be rows
GEOMETRY_ODDS = 2.75  # what each sign of a table, or of columns, adds to the network's log-odds
COLUMN_SHARE = 0.3  # of a table's rows have print in each of its columns
MIN_PITCH = 1.8  # sizes; lines that are nearer are cells of several lines, set at different heights
MAX_ROW_GAP = 9.0  # sizes between two rows of one table
NEXT_ROW = 3.0  # sizes below a row, within which the middle of the next one lies
OUTLIERS = 0.2  # the share of a table's rows that may be wider than it
MIN_SHARED_WIDTH = 0.6  # of the width of two rows together


def join_rows(lines: list[TextLine], slope: float, maps: PageMaps) -> list[TextLine]:
    """Join cells into rows. Within the outline of several rows, all that is level is one row."""
    lines = chained(lines, _cell_pairs(lines, slope, maps), as_cells=True)
    lines = chained(lines, _stub_pairs(lines, slope), as_cells=True)
    joined, free = [], set(range(len(lines)))
    is_alone = np.zeros(len(lines), bool)
    for stack in stack_lines(lines):
        is_alone[stack] = len(stack) < MIN_ROWS
    for grid in find_grids(lines, level_boxes(lines, slope), heads=is_alone):
        members = [lines[index] for index in grid]
        rows = chained(members, side_by_side(members, slope), as_cells=True)
        joined += _with_empty_cells(rows, slope) if is_table(rows) else rows
        free -= set(grid)
    return joined + [lines[index] for index in sorted(free)]


def _stub_pairs(lines: list[TextLine], slope: float) -> list[Pair]:
    """Pair the rows of each table with a column of labels that was left out on its left."""
    grids = find_grids(lines, level_boxes(lines, slope))
    before = {second: first for first, second in side_by_side(lines, slope)} if grids else {}
    pairs = []
    for grid in grids:
        rows = [row for row in grid if lines[row].cells]
        own = [(before[row], row) for row in rows if row in before and before[row] not in grid]
        if len(own) < max(2 * MIN_ROWS, MIN_LEVEL * len(rows)):
            continue
        lengths = sorted(lines[label].length / lines[label].size for label, _ in own)
        is_prose = lengths[len(own) // 2] > max(NARROW, FULL_LINE * lengths[-1])
        is_level = _count_level(lines, own, slope, 2 * LEVEL) >= MIN_LEVEL * len(own)
        if is_level and not is_prose and not any(len(lines[label].cells) > 2 for label, _ in own):
            pairs += own
    return pairs


def _with_empty_cells(rows: list[TextLine], slope: float) -> list[TextLine]:
    """Give each row a cell in every column, so that a lone dash that has no core is still cut."""
    boxes = [level_boxes(row.parts, slope) for row in rows]
    lefts, _, rights, _ = np.vstack(boxes).T
    edges = np.concatenate([lefts, rights])
    order = np.argsort(edges)
    is_column = np.cumsum(np.where(order < len(lefts), 1, -1)) > max(1, COLUMN_SHARE * len(rows))
    starts, stops = edges[order][np.flatnonzero(np.diff(is_column, prepend=False))].reshape(-1, 2).T
    middles = np.array([own[:, 1::2].mean() for own in boxes])
    filled = []
    for row, own, middle in zip(rows, boxes, middles.tolist(), strict=True):
        is_taken = ((own[:, :1] < stops + row.size) & (own[:, 2:3] > starts - row.size)).any(axis=0)
        is_staggered = np.count_nonzero(abs(middles - middle) < MIN_PITCH * row.size) > 1
        spans = [] if is_staggered else np.column_stack([starts, stops])[~is_taken] - slope * middle
        spans = [x for x in spans if x[0] >= 0 and x[1] - x[0] > row.size / 2]
        empty = [
            TextLine(x, middle + slope * x, np.interp(x, row.x, row.light), row.size, score=0)
            for x in spans
        ]
        parts = sorted([*row.parts, *empty], key=lambda part: part.left)
        filled.append(TextLine.joined(parts, as_cells=True))
    return filled


def _cell_pairs(lines: list[TextLine], slope: float, maps: PageMaps) -> list[Pair]:
    """Decide once for each two stacks of lines, so that a column is never half joined."""
    stacks = stack_lines(lines, MAX_ROW_GAP + MIN_PITCH)
    stack_of = {line: number for number, stack in enumerate(stacks) for line in stack}
    groups = defaultdict(list)
    for first, second in side_by_side(lines, slope):
        groups[stack_of[first], stack_of[second]].append((first, second))
    odds = _row_odds(lines, stacks, groups, slope, maps)
    # A stack that has a gutter along most of one side has no cells on that side.
    rights: Counter[int] = Counter()
    lefts: Counter[int] = Counter()
    next_column: dict[int, float] = defaultdict(lambda: math.inf)
    for (a, b), pairs in groups.items():
        rights[a] += len(pairs) if odds[a, b] > 0 else -len(pairs)
        lefts[b] += len(pairs) if odds[a, b] > 0 else -len(pairs)
        if len(stacks[b]) > 1:
            next_column[a] = min(next_column[a], *(lines[second].left for _, second in pairs))

    def is_row(a: int, b: int) -> bool:
        last = lines[stacks[b][0]]
        # A short line that is in no column, such as the number of a verse, ends the line beside it.
        is_alone = len(stacks[b]) == 1 and last.length < WIDE / 2 * last.size
        if is_alone and last.right < next_column[a] and lefts[a] <= 0:
            return odds[a, b] > -GEOMETRY_ODDS and bool(_count_level(lines, groups[a, b], slope))
        return odds[a, b] > 0 and min(rights[a], lefts[b]) >= 0

    return [pair for key, pairs in groups.items() if is_row(*key) for pair in pairs]


def _row_odds(
    lines: Sequence[TextLine],
    stacks: Sequence[Stack],
    groups: dict[Pair, list[Pair]],
    slope: float,
    maps: PageMaps,
) -> dict[Pair, float]:
    """Return the log-odds that two stacks hold cells of the same rows, given their level lines."""
    boxes = level_boxes(lines, slope)
    lengths = [median(lines[i].length / lines[i].size for i in stack) for stack in stacks]
    odds = {key: _network_odds(lines, pairs, maps) for key, pairs in groups.items()}
    aligned = []
    for (a, b), pairs in groups.items():
        facing, most = _count_facing(stacks[a], stacks[b], boxes)
        if _count_level(lines, pairs, slope) < MIN_LEVEL * facing:
            odds[a, b] -= GEOMETRY_ODDS * (facing >= MIN_ROWS)
        elif min(lengths[a], lengths[b]) > WIDE:
            odds[a, b] -= GEOMETRY_ODDS
        elif len(pairs) >= max(MIN_ROWS, most / 2) or all(
            _is_near(lines[i], lines[j]) for i, j in pairs
        ):
            odds[a, b] += GEOMETRY_ODDS * sum(lengths[stack] < NARROW for stack in (a, b))
            aligned.append((a, b))
    # A stack that lines up with a column of a table is likely to be another.
    in_table = {stack for key in aligned if odds[key] > 0 for stack in key}
    for a, b in aligned:
        odds[a, b] += GEOMETRY_ODDS * (
            bool(in_table & {a, b}) and max(lengths[a], lengths[b]) < WIDE
        )
    return odds


def _network_odds(lines: Sequence[TextLine], pairs: Sequence[Pair], maps: PageMaps) -> float:
    """Return the network's log-odds that the gaps within some pairs are gaps within rows."""
    ends = [(lines[a].right, lines[a].y[-1], lines[b].left, lines[b].y[0]) for a, b in pairs]
    x0, y0, x1, y1 = np.array(ends).T[:, :, None]
    belief = maps.at(Map.ROWS, x0 + SAMPLES * (x1 - x0), y0 + SAMPLES * (y1 - y0)).mean()
    return float(np.log((belief + 0.01) / (1.01 - belief)))


def _count_level(
    lines: Sequence[TextLine], pairs: Sequence[Pair], slope: float, tolerance: float = LEVEL
) -> int:
    def is_level(first: TextLine, second: TextLine) -> bool:
        offset = second.y[0] - first.y[-1] - slope * (second.left - first.right)
        return bool(abs(offset) < tolerance * first.size)

    return sum(is_level(lines[a], lines[b]) for a, b in pairs)


def _count_facing(first: Stack, second: Stack, boxes: Array) -> list[int]:
    """Count the lines of two stacks over the height that both span. The lower count is first."""
    top, bottom = boxes[[first[0], second[0]], 1].max(), boxes[[first[-1], second[-1]], 3].min()
    return sorted(
        int(((boxes[s, 3] > top) & (boxes[s, 1] < bottom)).sum()) for s in (first, second)
    )


def _is_near(first: TextLine, second: TextLine) -> bool:
    return second.left - first.right < NEAR * first.size


def find_grids(lines: Sequence[TextLine], boxes: Array, heads: Array | None = None) -> list[Stack]:
    """Group rows of like width that follow one another, with all the lines that lie among them.

    With `heads`, its marked lines are also taken in from above, and one more row from below.
    """
    order = np.argsort(boxes[:, 1] + boxes[:, 3])
    x, y = (boxes[order, :2] + boxes[order, 2:]).T / 2
    reach = 0 if heads is None else MAX_ROW_GAP * (heads * (boxes[:, 3] - boxes[:, 1]))[order]
    grids, is_free = [], np.ones(len(lines), bool)
    runs = _runs_of_rows([index for index in order.tolist() if lines[index].cells], boxes)
    for rows in sorted(runs, key=len, reverse=True):
        # A row or two that run on into the next column must not take all of that in.
        left, right = (
            np.quantile(boxes[rows, 0], OUTLIERS),
            np.quantile(boxes[rows, 2], 1 - OUTLIERS),
        )
        last = boxes[rows[-1]]
        bottom = last[3] + (0 if heads is None else NEXT_ROW * (last[3] - last[1]))
        is_among = (left < x) & (x < right) & (y < bottom)
        first = boxes[order[is_among & (boxes[rows, 1].min() - reach < y)], 1].min(initial=np.inf)
        inside = is_free & (is_among & (first < y) | np.isin(order, rows))
        if len(rows) > 1 and inside.any():
            grids.append(order[inside].tolist())
            is_free &= ~inside
    return grids


def _runs_of_rows(rows: Stack, boxes: Array) -> list[Stack]:
    runs: list[tuple[Stack, Array]] = []
    for row in rows:
        left, top, right, bottom = box = boxes[row]
        for members, outline in reversed(runs):
            shared = min(right, outline[2]) - max(left, outline[0])
            whole = max(right, outline[2]) - min(left, outline[0])
            is_within = shared > 0.9 * (right - left) and len(members) > 1
            is_alike = is_within or shared > MIN_SHARED_WIDTH * whole
            if is_alike and top - outline[3] < MAX_ROW_GAP * (bottom - top):
                outline[:] = *np.minimum(outline, box)[:2], *np.maximum(outline, box)[2:]
                members.append(row)
                break
        else:
            runs.append(([row], box.copy()))
    return [members for members, _ in runs]


def is_table(rows: Sequence[TextLine]) -> bool:
    """Tell a table from a list with bullets, and from verse with a number here and there."""

    def has_cells(row: TextLine) -> bool:
        if len(row.cells) != 2:
            return bool(row.cells)
        marker, text = row.cells
        return text.left - marker.left > 1.5 * NEAR * row.size or text.length < NEAR * row.size

    return sum(map(has_cells, rows)) > max(1, len(rows) / 3)
