"""Plain text with each paragraph on one line."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import BinaryIO

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.flow.document import flow_pages
from vaasi_plugins.writers.flow.elements import (
    Element,
    Figure,
    FlowedTable,
    Furniture,
    PageStart,
    Text,
)
from vaasi_plugins.writers.numbering import document_name


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    elements = flow_pages(pages, context).elements
    chunks: list[str] = []
    follows_item = False
    for element in elements:
        if text := _text_of(element):
            is_item = isinstance(element, Text) and element.kind == "list-item"
            chunks.append("\n" * bool(chunks and not (is_item and follows_item)) + text + "\n")
            follows_item = is_item
    file.write("".join(chunks).encode(errors="replace"))
    if not context.left_out:
        _count_left_out(elements, context)


def _text_of(element: Element) -> str:
    if isinstance(element, FlowedTable):
        return "\n".join("\t".join(row) for row in element.rows)
    if isinstance(element, Figure):
        return "\n".join(each.text for each in element.texts)
    return element.text if isinstance(element, Text) else ""


def _count_left_out(elements: Sequence[Element], context: WriterContext) -> None:
    counts = Counter(e.kind.replace("-", " ") for e in elements if isinstance(e, Furniture))
    if counts:
        name = document_name(e.page for e in elements if isinstance(e, PageStart))
        what = " and ".join(f"{n} {kind}{'s' * (n > 1)}" for kind, n in sorted(counts.items()))
        context.warn(f"{name}: txt-flowed left out {what}; --list-left-out names each")
