"""Searchable PDF: the scan, under invisible text."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import BinaryIO

from vaasi import Page


@dataclass(frozen=True)
class PdfWriter:
    """Writes a PDF of invisible text, over the scans or on blank pages."""

    name: str
    with_scans: bool
    suffix: str = ".pdf"

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        from vaasi_plugins.writers.pdf.document import write_pdf

        write_pdf(pages, file, self.with_scans)
