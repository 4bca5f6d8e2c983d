"""Plain text with each paragraph on one line."""

from collections.abc import Iterable
from typing import BinaryIO

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.flow.document import flow_pages
from vaasi_plugins.writers.flow.elements import FlowedTable, Heading, Text


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    chunks: list[str] = []
    follows_item = False
    for element in flow_pages(pages, context).elements:
        is_item = isinstance(element, Text) and bool(element.marker)
        if isinstance(element, Text):
            text = f"{element.marker} " * is_item + "\n".join(element.lines)
        elif isinstance(element, Heading):
            text = element.text
        elif isinstance(element, FlowedTable):
            text = "\n".join("\t".join(row) for row in element.rows)
        else:
            continue
        chunks.append("\n" * bool(chunks and not (is_item and follows_item)) + text + "\n")
        follows_item = is_item
    file.write("".join(chunks).encode(errors="replace"))
