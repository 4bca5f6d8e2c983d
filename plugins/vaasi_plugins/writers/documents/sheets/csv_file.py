"""The rows of all tables as CSV, with an empty row between tables."""

import csv
import io
import re
from collections.abc import Iterable
from typing import BinaryIO

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.documents.numbers import parse_number
from vaasi_plugins.writers.documents.sheets.tables import tables_of
from vaasi_plugins.writers.markup import xml_text

# Where the separator is a semicolon, a spreadsheet begins a new cell after one.
_FORMULA = re.compile(r"(?:^|(?<=;))(?=[\s\"]*[-+=@＝＋－＠])")
_MINUS = re.compile("[−–]")


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    for index, found in enumerate(tables_of(pages, context)):
        rows = csv.writer(text := io.StringIO())
        if index:
            rows.writerow([])
        rows.writerows(map(_field, row) for row in found.table.rows)
        file.write(text.getvalue().encode())


def _field(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would take for a formula."""
    if parse_number(text):
        return _MINUS.sub("-", text).removeprefix("+").replace(" ", "")
    if re.fullmatch(r"-+|-[\d.,]+", text):
        return text
    return _FORMULA.sub("'", xml_text(text))
