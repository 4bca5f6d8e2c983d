"""Dividing a page's lines into blocks, each with its role."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from vaasi import Role
from vaasi_plugins.layout.blocks import Stack, stack_lines
from vaasi_plugins.layout.lines import TextLine, usual_size
from vaasi_plugins.layout.network import Array
from vaasi_plugins.layout.tables import find_grids, is_table

MIN_LINES = 8  # fewer are a note or a label, which has no running head
MAX_NUMBER_LENGTH = 6.0  # sizes; room for "- 123 -"
MAX_HEAD_SIZE = 1.3  # of the page's usual size
MIN_HEAD_SKIP = 1.25  # usual pitches between a running head and the text
MAX_NOTE_GAP = 3.5  # sizes between a footnote's mark and its text
LARGE_HEADING = 1.45  # usual sizes
MAX_HEADING_LINES = 4


def find_blocks(
    lines: Sequence[TextLine], boxes: Array, rules: Sequence[Array]
) -> list[tuple[Role, Stack]]:
    """Return every line in one block. `boxes` are the lines' level boxes, as are the `rules`."""
    size = usual_size(lines)
    blocks = list(_margins(lines, boxes, size))
    taken = {line for _, stack in blocks for line in stack}
    for grid in find_grids(lines, boxes):
        rows = [line for line in grid if line not in taken]
        if is_table([lines[row] for row in rows]):
            blocks.append(("table", rows))
    taken = {line for _, stack in blocks for line in stack}

    def role_of(index: int) -> Role | None:
        if index in taken:
            return None
        is_heading = lines[index].heading > 0.5 or lines[index].size > LARGE_HEADING * size
        return "heading" if is_heading else "body"

    for stack in (
        part for whole in stack_lines(lines) for part in _between_rules(whole, boxes, rules)
    ):
        runs = [(role, list(run)) for role, run in groupby(stack, role_of)]
        plain = [
            (role if len(run) <= MAX_HEADING_LINES else role and "body", run) for role, run in runs
        ]
        for role, same in groupby(plain, lambda run: run[0]):
            if role:
                blocks.append((role, [line for _, run in same for line in run]))
    return blocks


def _between_rules(stack: Stack, boxes: Array, rules: Sequence[Array]) -> list[Stack]:
    """Divide a stack at the rules that cross all of it."""
    left, right = boxes[stack, 0].min(), boxes[stack, 2].max()
    heights = sorted(rule[1] for rule in rules if rule[0] < left and rule[2] > right)
    return [list(part) for _, part in groupby(stack, lambda line: bisect(heights, boxes[line, 1]))]


def _margins(lines: Sequence[TextLine], boxes: Array, size: float) -> Iterator[tuple[Role, Stack]]:
    """Find running heads and page numbers: a first or last row that stands apart."""
    middles = (boxes[:, 1] + boxes[:, 3]) / 2
    steps = np.diff(np.sort(middles))
    pitches = np.sort(steps[steps > size])
    if len(pitches) < MIN_LINES - 1:
        return
    pitch = max(pitches[len(pitches) // 2], 2.2 * size)
    for is_top, depths in ((True, middles - middles.min()), (False, middles.max() - middles)):
        row = np.flatnonzero(depths < size).tolist()
        is_apart = depths[depths >= size].min() > MIN_HEAD_SKIP * pitch
        inset = boxes[row, 0].min() - boxes[:, 0].min()
        if len(row) == 1 and lines[row[0]].length < MAX_NUMBER_LENGTH * size < inset / 2:
            is_apart = True  # a number at the middle or the right needs no space around it
        shortest = min(part.length for line in row for part in lines[line].parts) / size
        is_small = all(lines[line].size < MAX_HEAD_SIZE * size for line in row)
        has_number = shortest < MAX_NUMBER_LENGTH
        is_plain = is_top and all(lines[line].heading < 0.5 for line in row)
        is_few = sum(len(lines[line].parts) for line in row) <= (3 if is_top else 2)
        is_note = not is_top and any(_begins_with_mark(lines[line]) for line in row)
        if is_apart and is_few and not is_note and (has_number or (is_small and is_plain)):
            for line in row:
                is_number = lines[line].length < MAX_NUMBER_LENGTH * size
                yield "page-number" if is_number else "running-head", [line]


def _begins_with_mark(line: TextLine) -> bool:
    """Tell whether a line may be a footnote, which must not be left out as a running foot."""
    mark, *rest = line.parts
    is_short = mark.length < MAX_NUMBER_LENGTH / 2 * line.size
    return is_short and bool(rest) and rest[0].left - mark.right < MAX_NOTE_GAP * line.size
