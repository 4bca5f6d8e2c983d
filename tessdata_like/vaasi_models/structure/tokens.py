"""The structure network's input and outputs, as training and reading share them.

All positions are on the levelled page, where lines run from left to right.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

FORMAT_VERSION = 1
DENSE = 280  # tokens; on a page with more, each run of short cells is one token
MAX_CELL, MAX_CELL_GAP = 11.0, 30.0  # x-heights
MIN_CROSSING = 0.3  # of the most rows that cross any gap


class Label(IntEnum):
    """What a token is part of. These are the first of a token's outputs."""

    PROSE = 0
    HEADING = 1
    LIST_ITEM = 2
    VERSE = 3
    CAPTION = 4
    FOOTNOTE = 5
    FIGURE_TEXT = 6
    RUNNING_HEAD = 7
    PAGE_NUMBER = 8
    CELL = 9
    HEADER_CELL = 10
    CONTENTS = 11


RUNNING = Label.PROSE, Label.LIST_ITEM, Label.FOOTNOTE  # these may go on in another column


class Output:
    """Where each answer is among a token's logits."""

    LABEL = slice(0, 12)
    LEVEL = slice(12, 15)
    ALIGNMENT = slice(15, 18)  # left, centre, right
    CONTINUES, RUNS_ON = 18, 19
    COUNT = 20


class Relation(IntEnum):
    """The logits for each pair of tokens, of the first to the second."""

    BEFORE = 0
    NEXT = 1  # the second follows it directly, in one paragraph or cell
    SAME_TABLE = 2
    COVERS_ROW = 3  # its cell covers the first row of the second's
    COVERS_COLUMN = 4


class Ink(IntEnum):
    """What the image shows of a token's type."""

    WEIGHT = 0  # the logarithm of its strokes' width
    FIRST_WEIGHT = 1  # the same at its start, and at its end
    LAST_WEIGHT = 2
    SLANT = 3  # a tangent
    TONE = 4  # from 0 for black to 1 for white
    GROUND = 5


@dataclass(slots=True)
class Token:
    """A piece of a line with no wide gap in it. Before recognition it has no text."""

    left: float
    right: float
    start_y: float  # of its baseline
    end_y: float
    size: float  # its x-height
    text: str = ""
    first_word: float = 0.0  # a width
    space: float = 0.0  # the mean width of its spaces
    confidence: float = 1.0
    parts: int = 1  # more if it stands for a run of cells

    @property
    def y(self) -> float:
        return (self.start_y + self.end_y) / 2


@dataclass(frozen=True)
class TokenPage:
    """All that the network is told of a page."""

    tokens: Sequence[Token]  # never empty
    bounds: tuple[float, float, float, float]  # left, top, right and bottom of the image
    level_rules: Array  # y, left and right of each
    upright_rules: Array  # x, top and bottom of each
    pictures: Array  # left, top, right and bottom of each
    ink: Array | None = None  # a row of `Ink` for each token


def runs_of_cells(tokens: Sequence[Token]) -> list[list[int]]:
    """Group all tokens, putting three or more short ones that stand in a row together."""
    left, right, start, end, size = np.array(
        [(e.left, e.right, e.start_y, e.end_y, e.size) for e in tokens]
    ).T
    usual = np.sort(size)[len(size) // 2]
    is_short = right - left < MAX_CELL * usual
    by_height = np.argsort(start)
    lows, highs = (start[by_height].searchsorted(end + side * usual) for side in (-0.8, 0.8))
    following: dict[int, int] = {}
    taken = set()
    for first in np.flatnonzero(is_short)[np.argsort(-right[is_short])].tolist():
        level = by_height[lows[first] : highs[first]]
        if len(level := level[left[level] > max(left[first], right[first] - usual)]):
            second = int(level[left[level].argmin()])
            is_near = left[second] - right[first] < MAX_CELL_GAP * usual
            if is_near and is_short[second] and second not in taken:
                following[first] = second
                taken.add(second)
    # Most rows of a table cross each gap between its columns. Few cross the gutter beside it.
    firsts, seconds = np.array([*following.items()], int).reshape(-1, 2).T
    middles = (right[firsts] + left[seconds]) / 2
    crossing = np.sort(right[firsts]).searchsorted(middles, "right") - np.sort(
        left[seconds]
    ).searchsorted(middles)
    for first in firsts[crossing < MIN_CROSSING * crossing.max(initial=0)].tolist():
        taken.remove(following.pop(first))
    groups = []
    for first in sorted(set(range(len(tokens))) - taken):
        run = [first]
        while run[-1] in following:
            run.append(following[run[-1]])
        groups += [run] if len(run) > 2 else [[each] for each in run]
    return groups


def merged(page: TokenPage, groups: Sequence[Sequence[int]]) -> TokenPage:
    """Return a page with one token for each group, whose members go from left to right."""

    def joined(parts: list[Token]) -> Token:
        if len(parts) == 1:
            return parts[0]
        return replace(
            parts[0],
            right=parts[-1].right,
            end_y=parts[-1].end_y,
            size=sorted(part.size for part in parts)[len(parts) // 2],
            text=" ".join(part.text for part in parts).strip(),
            parts=sum(part.parts for part in parts),
        )

    tokens = [joined([page.tokens[index] for index in group]) for group in groups]
    ink = None if page.ink is None else page.ink[[group[len(group) // 2] for group in groups]]
    return replace(page, tokens=tokens, ink=ink)
