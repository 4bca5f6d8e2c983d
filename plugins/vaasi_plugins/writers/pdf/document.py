"""Putting a PDF together from scans and from the pages of other PDFs."""

import io
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import Any, BinaryIO

import pikepdf
import pypdfium2 as pdfium

from vaasi import InputError, Page
from vaasi.plugin import Originals
from vaasi_plugins.writers.markup import software_of
from vaasi_plugins.writers.pdf.font import InvisibleFont
from vaasi_plugins.writers.pdf.scans import file_of, page_size, scan_as_pdf
from vaasi_plugins.writers.pdf.text_layer import text_layer

HEAD_SIZE = 1024
MIN_EXISTING_TEXT = 0.3  # of what was read; less is a stamp or a page number, and no text layer


@dataclass
class _InputPdf:
    source: Any
    pdf: pikepdf.Pdf
    places: dict[int, int] = field(default_factory=dict)  # its page indices, and ours

    def text_length(self, index: int) -> int:
        with closing(pdfium.PdfDocument(self.source)) as document:
            return len("".join(document[index].get_textpage().get_text_range().split()))

    def bookmarks(self) -> Iterator[tuple[int, str, int]]:
        """Yield the level, title and new page of each bookmark whose page was read."""
        with closing(pdfium.PdfDocument(self.source)) as document:
            for mark in document.get_toc():
                target = mark.get_dest()
                if target and target.get_index() in self.places:
                    yield mark.level, mark.get_title(), self.places[target.get_index()]


def write_pdf(pages: Iterable[Page], file: BinaryIO, with_scans: bool) -> None:
    with ExitStack() as resources:
        builder = _Builder(resources, with_scans)
        for page in pages:
            builder.add(page)
        # qpdf must seek, and the file may be a pipe.
        finished = resources.enter_context(TemporaryFile())
        builder.finish().save(finished, deterministic_id=True)
        finished.seek(0)
        copyfileobj(finished, file)


class _Builder:
    def __init__(self, resources: ExitStack, with_scans: bool) -> None:
        self._resources, self._with_scans = resources, with_scans
        self._originals = resources.enter_context(Originals())
        self._pdf = resources.enter_context(pikepdf.new())
        self._font = InvisibleFont(self._pdf)
        self._inputs: list[_InputPdf] = []
        self._software: list[str] = []

    def add(self, page: Page) -> None:
        self._software = self._software or software_of(page)
        try:
            needs_text = self._add_scan(page) if self._with_scans else self._add_blank(page)
        except (InputError, OSError, pikepdf.PdfError, IndexError) as error:
            if not page.error:
                cause = getattr(error, "strerror", None) or error
                raise InputError(
                    f"{page.source}: cannot put its scan into the PDF: {cause}"
                ) from error
            needs_text = self._add_blank(page)
        if needs_text and page.lines:
            target = self._pdf.pages[-1]
            # OCRmyPDF takes a bare text layer only as one stream with a font called F1.
            name = "/VaasiText" if self._with_scans else "/F1"
            target.add_resource(self._font.reference, pikepdf.Name.Font, pikepdf.Name(name))
            target.contents_add(b"q\n", prepend=True)
            target.contents_add(b"\nQ\n" + text_layer(page, target, self._font, name))
            target.contents_coalesce()
            if self._with_scans and (quarters := round(page.rotation / 90)):
                target.rotate(90 * quarters % 360, relative=True)  # extractors go by what is shown

    def _add_blank(self, page: Page) -> bool:
        self._pdf.add_blank_page(page_size=page_size(page))
        return True

    def _add_scan(self, page: Page) -> bool:
        """Add a page's picture, and tell whether it still needs its text."""
        head = file_of(page, self._originals, HEAD_SIZE)
        if b"%PDF-" not in head or head.startswith((b"\xff\xd8", b"\x89PNG", b"II", b"MM")):
            if page.error:
                return self._add_blank(page)
            single = pikepdf.open(io.BytesIO(scan_as_pdf(page, self._originals)))
            self._pdf.pages.append(self._resources.enter_context(single).pages[0])
            return True
        source, index = self._originals.source(page), page.number - 1
        if (
            not self._inputs
            or self._inputs[-1].source != source
            or index in self._inputs[-1].places
        ):
            opened = pikepdf.open(io.BytesIO(source) if isinstance(source, bytes) else str(source))
            self._inputs.append(_InputPdf(source, self._resources.enter_context(opened)))
        given = self._inputs[-1]
        self._pdf.pages.append(given.pdf.pages[index])
        given.places[index] = len(self._pdf.pages) - 1
        return bool(page.lines) and given.text_length(index) < MIN_EXISTING_TEXT * len(
            "".join(page.text.split())
        )

    def finish(self) -> pikepdf.Pdf:
        self._font.finish()
        if len(self._inputs) == 1:
            self._keep_description(self._inputs[0])
        self._pdf.docinfo["/Producer"] = ", ".join(self._software)
        if marks := [mark for given in self._inputs for mark in given.bookmarks()]:
            with self._pdf.open_outline() as outline:
                parents = [(-1, outline.root)]
                for level, title, index in marks:
                    while parents[-1][0] >= level:
                        parents.pop()
                    parents[-1][1].append(item := pikepdf.OutlineItem(title, index))
                    parents.append((level, item.children))
        return self._pdf

    def _keep_description(self, given: _InputPdf) -> None:
        for key, value in given.pdf.docinfo.items():
            if isinstance(value, pikepdf.String):
                self._pdf.docinfo[key] = str(value)
        if "/PageLabels" in given.pdf.Root and len(given.pdf.pages) == len(given.places) == len(
            self._pdf.pages
        ):
            labels = given.pdf.make_indirect(given.pdf.Root.PageLabels)
            self._pdf.Root.PageLabels = self._pdf.copy_foreign(labels)
