"""Guess the tables and page numbers of a result that has no roles."""

import re
from dataclasses import replace

from vaasi import Block, Page, Role
from vaasi_plugins.writers.flow.wrapping import Column, measure_columns

MIN_ROWS = 3
CELL_GAP = 2.5  # glyph heights
MIN_GAPPED = 0.6  # of a table's lines
MIN_LINES = 8  # fewer are a note or a label, which has no page number
_PAGE_NUMBER = re.compile(r"[-–—(\[ ]*\d{1,4}[-–—)\] ]*")


def with_roles(page: Page) -> Page:
    """Return a page as it is if its segmenter or a proofreader gave any block a role."""
    if any(block.role != "body" or block.proofread for block in page.blocks):
        return page
    columns = measure_columns(page)
    heights = sorted(line.y for column in columns.values() for line in column.lines)

    def role_of(block: Block, column: Column) -> Role:
        if len(heights) >= MIN_LINES and _PAGE_NUMBER.fullmatch(block.text):
            return "page-number" if column.lines[0].y in (heights[0], heights[-1]) else "body"
        return "table" if _has_cells(column) else "body"

    blocks = (
        replace(block, role=role_of(block, columns[number])) if number in columns else block
        for number, block in enumerate(page.blocks)
    )
    return replace(page, blocks=tuple(blocks))


def _has_cells(column: Column) -> bool:
    """Justified prose can have wide spaces too, but seldom a figure in each line."""
    gap = CELL_GAP * column.height
    rows = [line for line in column.lines if max(line.spaces, default=0) > gap]
    if column.is_justified:
        rows = [line for line in rows if any(map(str.isdigit, line.text))]
    return len(rows) >= max(MIN_ROWS, MIN_GAPPED * len(column.lines))
