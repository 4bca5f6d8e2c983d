"""An Excel workbook with a sheet for each table."""

import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import count
from typing import Any, BinaryIO

from xlsxwriter import Workbook

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.documents.numbers import Number, numbers_of
from vaasi_plugins.writers.documents.office import NO_DATE
from vaasi_plugins.writers.documents.sheets.tables import joined_over_pages, tables_of
from vaasi_plugins.writers.flow.elements import FlowedCell, FlowedTable, Span
from vaasi_plugins.writers.markup import software_of, xml_text

MIN_WIDTH, MAX_WIDTH = 6, 50  # characters
MAX_NAME = 31  # UTF-16 units, in the name of a sheet
DOUBTFUL = 0.9  # confidence; docs/benchmarks.md shows how often such words are wrong
HEADER = {"bold": True, "align": "center", "valign": "vcenter", "text_wrap": True}
SHADED = {"bg_color": "#FFF2A8"}
KEY = "Shaded cells were read with doubt. Check them against the scan."
_NOT_IN_NAME = re.compile("[][:*?/\\\\\U00010000-\U0010ffff]")

Style = Callable[..., Any]


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    book = Workbook(packed := io.BytesIO(), {"in_memory": True})
    book.set_properties({"created": NO_DATE, "author": software_of(None)[0]})
    style = cache(lambda **properties: book.add_format(properties))
    counts: Counter[int] = Counter()
    taken = {"history"}  # Excel keeps that name for itself
    for parts in joined_over_pages(tables_of(pages, context)):
        number = parts[0].number
        counts[number] += 1
        name = _sheet_name(parts[0].title, f"Page {number} table {counts[number]}", taken)
        taken.add(name.lower())
        counts.update(part.number for part in parts[1:])
        _fill(book.add_worksheet(name), [part.table for part in parts], style)
    book.close()
    file.write(packed.getvalue())


def _sheet_name(title: str, default: str, taken: set[str]) -> str:
    words = _NOT_IN_NAME.sub(" ", xml_text(title)).split()

    def fitted(ending: str) -> str:
        name, room = " ".join(words), MAX_NAME - len(ending)
        if len(name) > room:
            name = name[: room + 1].rpartition(" ")[0] or name[:room]
        return (name.strip("' ") or default) + ending

    names = (fitted(f" ({copy})" if copy > 1 else "") for copy in count(1))
    return next(name for name in names if name.lower() not in taken)


def _fill(sheet: Any, parts: Sequence[FlowedTable], style: Style) -> None:
    """Write a table's parts below each other, with the header of the first alone."""
    widths: dict[int, int] = {}
    height, has_doubts = 0, False
    for index, table in enumerate(parts):
        skipped, numbers = table.header_rows if index else 0, numbers_of(table)
        for cell in table.cells:
            # A label may reach from the header into the body.
            if (rows := cell.row + cell.row_span - max(cell.row, skipped)) <= 0:
                continue
            look = _look(cell) | (HEADER if skipped <= cell.row < table.header_rows else {})
            placed = cell._replace(row=height + max(0, cell.row - skipped), row_span=rows)
            _write_cell(sheet, placed, numbers.get((cell.row, cell.column)), partial(style, **look))
            has_doubts |= cell.confidence < DOUBTFUL
            if cell.column_span == 1:
                widths[cell.column] = max(widths.get(cell.column, MIN_WIDTH), len(cell.text))
        height += len(table.rows) - skipped
    for column, width in widths.items():
        sheet.set_column(column, column, 1.2 * min(width, MAX_WIDTH) + 2)
    if header_rows := parts[0].header_rows:
        sheet.freeze_panes(header_rows, 0)
        sheet.repeat_rows(0, header_rows - 1)
    if has_doubts:
        sheet.write_string(height + 1, 0, KEY, style(italic=True, **SHADED))


def _look(cell: FlowedCell) -> dict[str, Any]:
    """Return a cell's emphasis, if all its words have it, and its shading and wrapping."""
    spans = [each for each in cell.inlines if isinstance(each, Span) and each.text.strip()]
    return {
        "bold": bool(spans) and all(span.bold for span in spans),
        "italic": bool(spans) and all(span.italic for span in spans),
        "text_wrap": len(cell.text) > MAX_WIDTH,
        "valign": "top",
    } | (SHADED if cell.confidence < DOUBTFUL else {})


def _write_cell(sheet: Any, cell: FlowedCell, number: Number | None, style: Style) -> None:
    row, column, text = cell.row, cell.column, cell.text
    as_text = style(num_format="@")  # so that it stays text when it is edited, too
    if cell.is_merged:
        last = row + cell.row_span - 1, column + cell.column_span - 1
        sheet.merge_range(row, column, *last, "", as_text)
    if number:
        sheet.write_number(row, column, float(number.value), style(num_format=number.format))
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take such a string for rich text of its own making.
        sheet.write_rich_string(row, column, *text[:2], xml_text(text[2:]), as_text)
    elif text:
        sheet.write_string(row, column, xml_text(text), as_text)
