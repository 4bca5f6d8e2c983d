"""Write pages as one PDF. Each run of them from one PDF, or from images, is a part of it."""

import io
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import Any, BinaryIO

import pikepdf

from vaasi import InputError, Page
from vaasi.plugin import Originals
from vaasi_plugins.writers.pdf.from_images import NewPdf
from vaasi_plugins.writers.pdf.from_pdf import UpdatedPdf
from vaasi_plugins.writers.pdf.joining.merging import Part, merge
from vaasi_plugins.writers.pdf.output import save
from vaasi_plugins.writers.pdf.scans import is_from_pdf


def write_pdf(pages: Iterable[Page], file: BinaryIO, with_scans: bool, existing_text: str) -> None:
    # The parts share one temporary file, as there may be more of them than can be open at once.
    with Originals() as originals, TemporaryFile() as spool, ExitStack() as resources:
        parts = list(_write_parts(pages, originals if with_scans else None, existing_text, spool))
        finished = parts[0].file
        if len(parts) > 1 or parts[0].selection is not None:
            finished = resources.enter_context(TemporaryFile())  # qpdf cannot write to a pipe
            save(merge(parts, resources), finished)
        elif parts[0].signature_warning:
            warnings.warn(f"{parts[0].name}: {parts[0].signature_warning}", stacklevel=1)
        finished.seek(0)
        copyfileobj(finished, file)


def _write_parts(
    pages: Iterable[Page], originals: Originals | None, existing_text: str, spool: BinaryIO
) -> Iterator[Part]:
    rest = iter(pages)
    page = next(rest, None)
    while True:
        file = io.BufferedRandom(_Section(spool))
        writer: NewPdf | UpdatedPdf
        if page and originals and is_from_pdf(page, originals):
            with _naming(page):
                writer = UpdatedPdf(page, originals, existing_text, file)
        else:
            writer = NewPdf(originals, file)
        with closing(writer):
            while page:
                with _naming(page):
                    writer.add(page)
                if (page := next(rest, None)) and not writer.takes(page):
                    break
            writer.finish()
        file.flush()
        yield Part(file, writer.name, writer.password, writer.selection, writer.signature_warning)
        if page is None:
            return


@contextmanager
def _naming(page: Page) -> Iterator[None]:
    try:
        yield
    except (InputError, pikepdf.PdfError, pikepdf.PasswordError) as error:
        cause = str(error).removeprefix(f"{page.source}: ")
        raise InputError(f"{page.source}: cannot put its scan into the PDF: {cause}") from error


class _Section(io.RawIOBase):
    """What is written from the present end of a file on, as a file of its own."""

    def __init__(self, whole: BinaryIO) -> None:
        self._whole, self._start = whole, whole.seek(0, io.SEEK_END)
        self._position = self._size = 0

    def readable(self) -> bool:
        return True

    writable = seekable = readable

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self._size)[whence])
        return self._position

    def readinto(self, buffer: Any) -> int:
        self._whole.seek(self._start + self._position)
        data = self._whole.read(max(0, min(len(buffer), self._size - self._position)))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)

    def write(self, data: Any) -> int:
        self._whole.seek(self._start + self._position)
        self._position += (count := self._whole.write(data))
        self._size = max(self._size, self._position)
        return count
