"""Searchable PDF: the scan, under invisible text."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, BinaryIO, Self

from vaasi import Page, UsageError

EXISTING_TEXT = ("keep", "replace", "auto")


@dataclass(frozen=True)
class PdfWriter:
    """Writes a PDF of invisible text, over the scans or on blank pages."""

    name: str
    with_scans: bool
    suffix: str = ".pdf"
    existing_text: str = "auto"

    def with_options(self, options: Mapping[str, Any]) -> Self:
        if (mode := options.get("existing_text") or "auto") not in EXISTING_TEXT:
            raise UsageError(
                f"existing_text must be one of {', '.join(EXISTING_TEXT)}, not {mode!r}"
            )
        return replace(self, existing_text=mode)

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        from vaasi_plugins.writers.pdf.document import write_pdf

        write_pdf(pages, file, self.with_scans, self.existing_text)
