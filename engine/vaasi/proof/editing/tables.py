"""Changes to a table's rows, columns, merged cells and header.

A cell is named by a line that runs through it, and by which of that line's parts it holds.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from vaasi.errors import InputError
from vaasi.page import Word
from vaasi.proof.editing.corrections import fitted_parts
from vaasi.proof.storage.cell_layout import add_blank_line, parts_by_place
from vaasi.proof.storage.geometry import upright
from vaasi.proof.storage.page_state import PageState, ProofBlock, ProofLine
from vaasi.proof.storage.table_state import Axis, Part, ProofCell, ProofTable


def insert_row(state: PageState, line: int, part: int, after: bool) -> ProofLine:
    block, table, cell = _cell_at(state, line, part)
    return add_blank_line(state, block, _insert(state, table, cell, "rows", after))


def insert_column(state: PageState, line: int, part: int, after: bool) -> ProofLine:
    _, table, cell = _cell_at(state, line, part)
    _insert(state, table, cell, "columns", after)
    return state.line(line)


def delete_row(state: PageState, line: int, part: int) -> None:
    _delete(state, line, part, "rows")


def delete_column(state: PageState, line: int, part: int) -> None:
    _delete(state, line, part, "columns")


def merge_cells(state: PageState, line: int, part: int, down: bool) -> ProofLine:
    """Merge a cell with the one to its right, or below it."""
    block, table, cell = _cell_at(state, line, part)
    row = cell.rows.stop if down else cell.rows.start
    column = cell.columns.start if down else cell.columns.stop
    others = [each for each in table.cells if row in each.rows and column in each.columns]
    if not others:
        raise InputError("there is no cell there to merge with")
    merged = table.merge([cell, *others])
    _rehouse(state, block, table, lambda part, _: [Part(merged, part.text)])
    return state.line(line)


def split_cell(state: PageState, line: int, part: int) -> ProofLine:
    """Part a merged cell. Each word goes to the cell that it is printed in."""
    block, table, cell = _cell_at(state, line, part)
    if len(cell.rows) == len(cell.columns) == 1:
        raise InputError("only a merged cell can be split")
    singles = table.split(cell)

    def parts_of(_: Part, words: Sequence[Word]) -> list[Part]:
        return parts_by_place(state, words, singles) or [Part(singles[0], "")]

    _rehouse(state, block, table, parts_of)
    for row in cell.rows:
        used = {part.cell for each in block.lines for part in each.parts}
        if used.isdisjoint(cells := [each for each in table.cells if each.rows.start == row]):
            add_blank_line(state, block, cells)
    return state.line(line)


def set_header(state: PageState, line: int, part: int, rows: int) -> ProofLine:
    _, table, _ = _cell_at(state, line, part)
    if not 0 <= rows <= table.count("rows"):
        raise InputError(f"the table has {table.count('rows')} rows")
    table.header_rows = rows
    return state.line(line)


def _cell_at(state: PageState, line: int, part: int) -> tuple[ProofBlock, ProofTable, ProofCell]:
    """Find a cell, and note that a person has settled its table."""
    block, parts = state.place_of(state.line(line)).block, state.line(line).parts
    if block.table is None or not 0 <= part < len(parts):
        raise InputError("put the cursor in a cell of a table")
    block.outline = replace(block.outline, proofread=True)
    return block, block.table, parts[part].cell


def _insert(
    state: PageState, table: ProofTable, cell: ProofCell, axis: Axis, after: bool
) -> list[ProofCell]:
    """Add a row or column, which on the scan lies along the edge of the cell."""
    span = cell.span(axis)
    start, stop = table.edges(axis, span[-1] if after else span[0])
    edge, reach = stop if after else start, max(1, (stop - start) // 3)
    low, high = replace(cell, box=upright(state.whole, state.page)).edges(axis)
    edges = max(edge - reach, low), min(edge + reach, high)
    return table.insert(axis, span.stop if after else span.start, edges)


def _delete(state: PageState, line: int, part: int, axis: Axis) -> None:
    block, table, cell = _cell_at(state, line, part)
    table.delete(axis, cell.span(axis).start)
    _rehouse(state, block, table, lambda *_: [])


def _rehouse(
    state: PageState,
    block: ProofBlock,
    table: ProofTable,
    parts_of: Callable[[Part, Sequence[Word]], Iterable[Part]],
) -> None:
    """Put other parts in place of those whose cell has gone. A line left with none goes too."""
    cells = set(table.cells)
    for line in (e for e in block.lines if not cells.issuperset(part.cell for part in e.parts)):
        parts: list[Part] = []
        for part, words in zip(line.parts, fitted_parts(state, line), strict=True):
            parts += [part] if part.cell in cells else parts_of(part, words)
        runs = groupby(parts, lambda part: part.cell)
        line.parts = [Part(cell, " ".join(p.text for p in run if p.text)) for cell, run in runs]
        line.text = " ".join(part.text for part in line.parts if part.text)
        if not line.parts:
            state.replace_line(line)
