"""Searchable PDF: the scan, under invisible text."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import BinaryIO, Self

from vaasi import Page
from vaasi.plugin import WriterContext


@dataclass(frozen=True)
class PdfWriter:
    """Writes a PDF of invisible text, over the scans or on blank pages."""

    name: str
    with_scans: bool
    suffix: str = ".pdf"
    existing_text: str = "auto"

    def with_context(self, context: WriterContext) -> Self:
        return replace(self, existing_text=context.existing_text)

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        from vaasi_plugins.writers.pdf.document import write_pdf

        write_pdf(pages, file, self.with_scans, self.existing_text)
