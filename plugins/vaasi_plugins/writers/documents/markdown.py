"""CommonMark, with the tables of GitHub's dialect."""

import re
from collections.abc import Iterable, Sequence
from typing import BinaryIO

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.flow.document import flow_pages
from vaasi_plugins.writers.flow.elements import FlowedTable, Heading, Text
from vaasi_plugins.writers.flow.markers import is_bullet, number_of
from vaasi_plugins.writers.markup import xml_text

# Besides CommonMark's own marks: the mathematics, superscripts, emoji and bare links of dialects.
_INLINE = re.compile(r"[\\`*_\[\]<>|~$^#{}@]|&(?=#?\w+;)|:(?=//|[a-z_+-]+:)|(?<=www)\.|=(?==)")
_LINE_START = re.compile(r"^[-+=:]|(?<=\d)[.)](?= |$)")
LIST_BREAK = "<!-- -->"  # without it, a list that skips a number would be numbered anew


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    chunks: list[str] = []
    last_number = None
    for element in flow_pages(pages, context).elements:
        number = _list_number(element.marker) if isinstance(element, Text) else None
        if isinstance(element, Text):
            if number is not None and last_number is not None and number != last_number + 1:
                chunks.append(LIST_BREAK)
            chunks.append(_text(element))
        elif isinstance(element, Heading):
            chunks.append(f"{'#' * element.level} {_escaped(element.text)}")
        elif isinstance(element, FlowedTable):
            chunks.append(_table(element.rows, element.table.header_rows))
        else:
            continue
        last_number = number
    file.write("\n".join(f"{chunk}\n" for chunk in chunks).encode())


def _escaped(text: str) -> str:
    return _INLINE.sub(r"\\\g<0>", xml_text(text))


def _line(text: str) -> str:
    first, space, rest = _escaped(text).partition(" ")
    return _LINE_START.sub(r"\\\g<0>", first) + space + rest


def _list_number(marker: str) -> int | None:
    return None if marker.startswith("(") else number_of(marker)


def _text(text: Text) -> str:
    first, *rest = text.lines
    if _list_number(text.marker) is not None:
        lead = f"{text.marker} "
    else:
        lead = "- " if text.marker else ""
        first = f"{text.marker} {first}" if text.marker and not is_bullet(text.marker) else first
    return lead + ("\\\n" + " " * len(lead)).join(map(_line, [first, *rest]))


def _table(rows: Sequence[Sequence[str]], header_rows: int) -> str:
    """Markdown has exactly one row of headings, and no cell that spans others."""
    heading = rows[0] if header_rows else [""] * len(rows[0])
    cells = [[_escaped(text) for text in row] for row in [heading, *rows[bool(header_rows) :]]]
    cells.insert(1, ["---"] * len(heading))
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)
