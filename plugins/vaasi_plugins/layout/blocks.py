"""Grouping and ordering a page's lines before they are read, by the structure network."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vaasi import Box, Role
from vaasi_models.structure.tokens import Token
from vaasi_plugins.layout.lines import TextLine, level_boxes
from vaasi_plugins.layout.rows import chained, side_by_side
from vaasi_plugins.layout.tables import with_empty_cells
from vaasi_plugins.structure.levelling import Graphics, Levelling
from vaasi_plugins.structure.order import into_blocks, role_of
from vaasi_plugins.structure.passages import Passage, find_passages


class LineBlock(NamedTuple):
    """A region before its lines are cut: paragraphs of printed lines, or else a picture."""

    paragraphs: Sequence[Sequence[TextLine]] = ()
    role: Role = "body"
    picture: Box | None = None

    @property
    def lines(self) -> list[TextLine]:
        return [line for paragraph in self.paragraphs for line in paragraph]


def find_blocks(lines: Sequence[TextLine], slope: float, graphics: Graphics) -> list[LineBlock]:
    """Return the blocks in reading order. The cells of a table's row become one line."""
    if not lines:
        return [LineBlock(picture=box) for box in graphics.pictures]
    levelling = Levelling(complex(1, slope) / abs(complex(1, slope)))
    ends = levelling.points(np.array([[(e.left, e.y[0]), (e.right, e.y[-1])] for e in lines]))
    tokens = [
        Token(start.real, end.real, start.imag + line.size / 2, end.imag + line.size / 2, line.size)
        for line, (start, end) in zip(lines, ends.tolist(), strict=True)
    ]
    page, boxes = levelling.page(tokens, graphics), level_boxes(lines, slope)

    def joined(passage: Passage) -> list[TextLine]:
        rows = [TextLine.joined([lines[e] for e in row], as_cells=True) for row in passage.lines]
        return with_empty_cells(rows, boxes, slope) if passage.is_table else rows

    return [
        LineBlock(picture=graphics.pictures[each])
        if isinstance(each, int)
        else LineBlock(list(map(joined, each)), role_of(each[0]))
        for each in into_blocks(tokens, find_passages(page), page.pictures.tolist())
    ]


def one_block(lines: Sequence[TextLine], slope: float, graphics: Graphics) -> list[LineBlock]:
    """Return the pictures, and then all the lines as rows that go straight across."""
    rows = chained(lines, side_by_side(lines, slope), as_cells=True)
    rows.sort(key=lambda row: row.centroid[1] - slope * row.centroid[0])
    return [*(LineBlock(picture=box) for box in graphics.pictures), LineBlock([rows])]
