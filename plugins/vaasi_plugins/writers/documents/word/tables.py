"""Tables in Word: merged cells, the widths of the page, figures set right, a repeating header."""

from collections.abc import Mapping
from typing import Any

from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.shared import Pt

from vaasi_plugins.writers.documents.numbers import figure_columns, is_figure
from vaasi_plugins.writers.documents.word.ooxml import element
from vaasi_plugins.writers.documents.word.runs import add_span
from vaasi_plugins.writers.documents.word.styles import TABLE_SIZE, Look, define
from vaasi_plugins.writers.flow.elements import FlowedTable, Span
from vaasi_plugins.writers.flow.lines import without_bold

SMALLEST_SIZE = 6  # points
MAX_COLUMNS = 63  # Word opens no file with more
PADDING = 3  # points at either side of a cell's text
TEXT_SHARE = 0.7  # of a printed page's width; a table that is narrower stays so
MAX_WORD = 14  # ems; a longer word, such as a web address, may break
LINES_IN_CELL = 5  # into which long text may have to wrap


def _ems(text: str) -> float:
    """Estimate the width of some text, generously."""
    return sum(0.32 if c in " .,:;()-'/il" else 0.62 if ord(c) < 0x900 else 0.8 for c in text)


def _least_ems(table: FlowedTable) -> list[float]:
    """Return the width that each column needs, so that no word or number breaks."""
    least = [1.0] * len(table.widths)
    for cell in (cell for cell in table.cells if cell.column_span == 1 and cell.text):
        longest = max(*map(_ems, cell.text.split()), _ems(cell.text) / LINES_IN_CELL)
        least[cell.column] = max(least[cell.column], min(longest, MAX_WORD))
    return least


def fitting_size(table: FlowedTable, room: float) -> float:
    """Return the largest type, in points, in which a table fits a width in points."""
    return (room - 2 * PADDING * len(table.widths)) / sum(_least_ems(table))


def _column_widths(table: FlowedTable, room: float, size: float) -> list[float]:
    """Keep the printed proportions, but widen the columns that need it at the others' cost."""
    least = [size * ems + 2 * PADDING for ems in _least_ems(table)]
    spare = [max(0, room * share - need) for share, need in zip(table.widths, least, strict=True)]
    if sum(least) >= room:
        return [need * room / sum(least) for need in least]
    scale = max(0, room * min(1, table.extent / TEXT_SHARE) - sum(least)) / sum(spare)
    return [need + scale * extra for need, extra in zip(least, spare, strict=True)]


def add_table(
    document: Document, flowed: FlowedTable, room: float, languages: Mapping[str, str]
) -> None:
    """Add a table that is at most `room` points wide."""
    table: Any = document.add_table(len(flowed.rows), len(flowed.widths), "Table Grid")
    table.autofit = False
    sides = (element(side, w=20 * PADDING, type="dxa") for side in ("left", "right"))
    table._tbl.tblPr.tblLayout.addnext(element("tblCellMar", *sides))
    size = min(max(int(fitting_size(flowed, room)), SMALLEST_SIZE), TABLE_SIZE)
    grid = [row.cells for row in table.rows]
    for index, width in enumerate(_column_widths(flowed, room, size)):
        table.columns[index].width = Pt(width)
        for cells in grid:
            cells[index].width = Pt(width)
    for index, row in enumerate(table._tbl.tr_lst):
        row.get_or_add_trPr().append(element("cantSplit"))
        if index < flowed.header_rows:
            row.trPr.append(element("tblHeader"))
    styles = {
        each: _style_id(document, f"Table {each}", size) for each in ("Text", "Figure", "Heading")
    }
    figures = figure_columns(flowed)
    for cell in flowed.cells:
        target, is_header = grid[cell.row][cell.column], cell.row < flowed.header_rows
        if cell.is_merged:
            target.merge(grid[cell.row + cell.row_span - 1][cell.column + cell.column_span - 1])
            target.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
        is_right = cell.column in figures and is_figure(cell.text)
        role = "Heading" if is_header else "Figure" if is_right else "Text"
        paragraph = target.paragraphs[0]
        paragraph._p.style = styles[role]
        for span in without_bold(cell.inlines) if is_header else cell.inlines:
            if isinstance(span, Span):
                add_span(paragraph, span, languages)
    for paragraph in table._tbl.xpath(".//w:p[not(w:pPr)]"):  # those that merged cells cover
        paragraph.style = styles["Text"]


def _style_id(document: Document, base: str, size: int) -> str:
    """A table that is too wide for the usual size has styles of its own, based on the usual."""
    name = base if size == TABLE_SIZE else f"{base} {size} pt"
    if name not in document.styles:
        define(document, name, Look(base, size))
    return str(document.styles[name].style_id)
