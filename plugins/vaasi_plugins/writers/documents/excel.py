"""An Excel workbook with a sheet for each table."""

import io
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, BinaryIO

from xlsxwriter import Workbook

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.documents.office import NO_DATE
from vaasi_plugins.writers.documents.sheets import parse_number, tables_of
from vaasi_plugins.writers.flow.elements import FlowedTable
from vaasi_plugins.writers.markup import software_of, xml_text

MIN_WIDTH, MAX_WIDTH = 6, 50  # characters
HEADER = {"bold": True, "align": "center", "valign": "vcenter", "text_wrap": True}


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    book = Workbook(packed := io.BytesIO(), {"in_memory": True})
    book.set_properties({"created": NO_DATE, "author": software_of(None)[0]})

    @cache
    def style(number_format: str, is_header: bool) -> Any:
        return book.add_format({"num_format": number_format, **(HEADER if is_header else {})})

    counts: Counter[int] = Counter()
    for number, table in tables_of(pages, context):
        counts[number] += 1
        _fill(book.add_worksheet(f"Page {number} table {counts[number]}"), table, style)
    book.close()
    file.write(packed.getvalue())


def _fill(sheet: Any, flowed: FlowedTable, style: Callable[[str, bool], Any]) -> None:
    widths: dict[int, int] = {}
    for cell in flowed.table.cells:
        row, column, text = cell.row, cell.column, flowed.rows[cell.row][cell.column]
        is_header = row < flowed.table.header_rows
        as_text = style("@", is_header)  # so that it stays text when it is edited, too
        if cell.row_span > 1 or cell.column_span > 1:
            last = row + cell.row_span - 1, column + cell.column_span - 1
            sheet.merge_range(row, column, *last, "", as_text)
        if number := parse_number(text):
            sheet.write_number(row, column, float(number.value), style(number.format, is_header))
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take such a string for rich text of its own making.
            sheet.write_rich_string(row, column, *text[:2], xml_text(text[2:]), as_text)
        elif text:
            sheet.write_string(row, column, xml_text(text), as_text)
        if cell.column_span == 1:
            widths[column] = max(widths.get(column, MIN_WIDTH), min(len(text), MAX_WIDTH))
    for column, width in widths.items():
        sheet.set_column(column, column, 1.2 * width + 2)
