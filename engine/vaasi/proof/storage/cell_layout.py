"""Keep each table's cells in step with its block's lines, after any change to either."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from vaasi.page import Box, Paragraph, Word
from vaasi.proof.storage.geometry import centre, gap, turned, upright
from vaasi.proof.storage.page_state import PageState, ProofBlock, ProofLine
from vaasi.proof.storage.table_state import Part, ProofCell, ProofTable


def settle(state: PageState) -> None:
    """Drop what has become empty. Give each word of a table a cell, and each cell a line."""
    state.prune()
    for block in state.blocks:
        if block.outline.role == "table" and not block.is_picture:
            _settle_table(state, block)
        else:
            block.table = None
            for line in block.lines:
                line.parts = []
        block.outline = replace(block.outline, grid=None)


def parts_by_place(
    state: PageState, words: Sequence[Word], cells: Sequence[ProofCell]
) -> list[Part]:
    """Give each word to the nearest cell."""
    runs = groupby(words, lambda word: _nearest(cells, upright(word.box, state.page)))
    return [Part(cell, " ".join(word.text for word in run)) for cell, run in runs]


def add_blank_line(state: PageState, block: ProofBlock, cells: Sequence[ProofCell]) -> ProofLine:
    """Give a row that has no print a line to type in."""
    box = turned(Box.around(cell.box for cell in cells), -state.quarters)
    line = state.new_line(box, None, drawn=True)
    line.parts = [Part(cell, "") for cell in cells]
    row = cells[0].rows.start
    later = (e for e in block.lines if e.parts and max(p.cell.rows.start for p in e.parts) > row)
    if following := next(later, None):
        _, paragraph, number = state.place_of(following)
        paragraph.lines.insert(number, line)
    else:
        block.paragraphs[-1].lines.append(line)
    return line


def _settle_table(state: PageState, block: ProofBlock) -> None:
    is_new = block.table is None
    table = block.table = block.table or _table_as_read(state, block)
    for line in block.lines:
        if not line.parts or not {part.cell for part in line.parts} <= set(table.cells):
            _place_line(state, table, line)
        line.write(line.text)
    used = {part.cell for line in block.lines for part in line.parts}
    for row in reversed(range(table.count("rows"))):
        cells = [cell for cell in table.cells if cell.rows.start == row]
        if used.isdisjoint(cells):
            if is_new and cells:
                add_blank_line(state, block, cells)
            else:
                table.delete("rows", row)
    used = {part.cell for line in block.lines for part in line.parts}
    for cell in (cell for cell in table.cells if cell not in used):
        _add_empty_part(block, cell)


def _table_as_read(state: PageState, block: ProofBlock) -> ProofTable:
    """Return the cells of the lines' readings. Corrections would only blur where words stand."""
    lines = [line for line in block.lines if line.reading and line.state != "deleted"]
    readings = tuple(line.reading for line in lines if line.reading)
    found = replace(block.outline, paragraphs=(Paragraph(readings),)).table
    if found is None:
        return ProofTable()
    table, cell_of = ProofTable([], found.header_rows), dict[int, ProofCell]()
    for each in found.cells:
        box = upright(each.box, state.page)
        cell = ProofCell.at(each.row, each.column, each.row_span, each.column_span, box)
        table.cells.append(cell)
        cell_of |= {id(word): cell for part in each.lines for word in part.words}
    for line, reading in zip(lines, readings, strict=True):
        runs = groupby(reading.words, lambda word: cell_of[id(word)])
        line.parts = [Part(cell, " ".join(word.text for word in run)) for cell, run in runs]
    return table


def _place_line(state: PageState, table: ProofTable, line: ProofLine) -> None:
    """Put a line in the cells that it lies on, or else in a new row."""
    box = upright(line.box, state.page)
    middle = centre(box).imag
    cells = [cell for cell in table.cells if cell.box.top <= middle <= cell.box.bottom]
    if not table.cells:
        cells = table.cells = [ProofCell.at(0, 0, 1, 1, box)]
    elif not cells:
        above = sum(table.edges("rows", row)[0] < middle for row in range(table.count("rows")))
        cells = table.insert("rows", above, (box.top, box.bottom)) or table.cells
    if line.reading:
        line.parts = parts_by_place(state, line.reading.words, cells)
    else:  # it may have been typed into another table
        boxes = [(part.cell.box, part.text) for part in line.parts] or [(box, "")]
        line.parts = [Part(_nearest(cells, each), text) for each, text in boxes]


def _nearest(cells: Sequence[ProofCell], box: Box) -> ProofCell:
    point = centre(box)
    return min(cells, key=lambda cell: (gap(point, cell.box), abs(point - centre(cell.box))))


def _add_empty_part(block: ProofBlock, cell: ProofCell) -> None:
    """Let the first line of a cell's row hold what may be typed in it."""
    parts = ((line, part.cell.rows) for line in block.lines for part in line.parts)
    in_row = (each for each in parts if each[1].start == cell.rows.start)
    line, _ = min(in_row, key=lambda each: len(each[1]))
    before = sum(part.cell.columns.start < cell.columns.start for part in line.parts)
    line.parts.insert(before, Part(cell, ""))
