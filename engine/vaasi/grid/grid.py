"""A table's cells as they are stored: places in rows and columns, and references to words."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from vaasi.geometry import Box


@dataclass(frozen=True, slots=True)
class GridCell:
    """One stored cell. Rows and columns count from 0."""

    row: int
    column: int
    row_span: int
    column_span: int
    box: Box
    # Each is an index in the block's lines, its first word, and the word after its last.
    parts: tuple[tuple[int, int, int], ...]


@dataclass(frozen=True, slots=True)
class Grid:
    """The stored cells of a block. They cover each row and column exactly once."""

    cells: tuple[GridCell, ...]
    header_rows: int

    def to_data(self) -> dict[str, Any]:
        """Return the grid as it stands in JSON results."""
        cells = [(c.row, c.column, c.row_span, c.column_span, c.box, c.parts) for c in self.cells]
        return {"header_rows": self.header_rows, "cells": cells}


def is_rectangle(grid: Grid) -> bool:
    """Tell whether the cells fill a rectangle without overlap, and the header is within it."""
    cells = grid.cells
    if not cells or any(min(c.row, c.column, c.row_span - 1, c.column_span - 1) < 0 for c in cells):
        return False
    height = max(cell.row + cell.row_span for cell in cells)
    width = max(cell.column + cell.column_span for cell in cells)
    if sum(cell.row_span * cell.column_span for cell in cells) != height * width:
        return False
    places = {
        place
        for c in cells
        for place in product(
            range(c.row, c.row + c.row_span), range(c.column, c.column + c.column_span)
        )
    }
    return len(places) == height * width and 0 <= grid.header_rows <= height


def covers(grid: Grid, word_counts: Sequence[int]) -> bool:
    """Tell whether each word, of lines with these numbers of words, is in exactly one cell."""
    reached = [0] * len(word_counts)
    for line, start, stop in sorted(part for cell in grid.cells for part in cell.parts):
        if not (0 <= line < len(reached) and reached[line] == start < stop):
            return False
        reached[line] = stop
    return reached == list(word_counts)
