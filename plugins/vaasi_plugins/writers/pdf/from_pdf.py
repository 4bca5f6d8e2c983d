"""Add a text layer to the pages of the user's own PDF, and change nothing else in it."""

import io
import warnings
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path
from typing import BinaryIO

import pikepdf
from pikepdf import Array, Stream

from vaasi import InputError, Line, Page
from vaasi.plugin import Originals
from vaasi_plugins.writers.markup import software_of
from vaasi_plugins.writers.pdf.existing_text import Comparison
from vaasi_plugins.writers.pdf.font import InvisibleFont
from vaasi_plugins.writers.pdf.output import output_for_update
from vaasi_plugins.writers.pdf.resources import add_resource
from vaasi_plugins.writers.pdf.text_layer import FONT_NAME, text_layer
from vaasi_plugins.writers.pdf.text_removal import TextRemover

REPLACED = (
    "the PDF's own text disagrees with what the page shows, and was replaced; "
    "`--existing-text keep` leaves it"
)
KEPT = (
    "the PDF's own text differs from what was read, and was kept in place of it; "
    "`--existing-text replace` replaces it"
)
DAMAGED = "the page's content is damaged, so its own text stays beside what was read"


class UpdatedPdf:
    """Writes all of the PDF that `first` came from to `file`, with text on the pages added."""

    def __init__(self, first: Page, originals: Originals, existing_text: str, file: BinaryIO):
        self._originals, self._existing_text = originals, existing_text
        self.name, self._source = first.source or "the PDF", originals.source(first)
        self._software = software_of(first)
        self._warnings: dict[str, list[int]] = {}
        self._indices: dict[int, None] = {}
        self.password = originals.password(first)
        self._original = _open_binary(self._source)
        try:
            pdf = pikepdf.open(
                self._original, password=self.password, inherit_page_attributes=False
            )
            self._pages = [page.obj for page in pdf.pages]
            self._output = output_for_update(pdf, self._original, file)
        except BaseException:
            self._original.close()
            raise
        self._font, self._remover = InvisibleFont(self._output), TextRemover(self._output)

    @property
    def selection(self) -> list[int] | None:
        """The indices of the pages that were added, unless they are all the pages in order."""
        indices = list(self._indices)
        return None if indices == list(range(len(self._pages))) else indices

    def takes(self, page: Page) -> bool:
        source = page.source if page.source_data is None else page.source_data
        is_same = isinstance(source, type(self._source)) and source == self._source
        return bool(is_same) and page.number - 1 not in self._indices

    def add(self, page: Page) -> None:
        if not 1 <= page.number <= len(self._pages):
            raise InputError(f"the PDF has no page {page.number}")
        self._indices[page.number - 1] = None
        if not page.lines:
            return
        target = self._pages[page.number - 1]
        lines, is_replaced = self._choose_lines(page)
        if not lines:
            return
        contents = target.get("/Contents")
        streams = [contents] if isinstance(contents, Stream) else list(contents or ())
        try:
            content = self._remover.content_without_text(target) if is_replaced else None
        except pikepdf.PdfError:
            self._warn(DAMAGED, page)
        else:
            streams = streams if content is None else [self._output.stream(content)]
            if is_replaced and self._existing_text == "auto":
                self._warn(REPLACED, page)
        name = add_resource(self._output, target, "/Font", FONT_NAME, self._font.reference)
        # Ours goes first, where no state that the page's own content leaves behind can move it.
        layer = self._output.stream(text_layer(page, lines, target, self._font, name))
        target.Contents = Array([layer, *streams])
        self._output.finish_changing(target)

    def _choose_lines(self, page: Page) -> tuple[Sequence[Line], bool]:
        """Return the lines to add, and whether they replace the page's own text."""
        if self._existing_text == "replace":
            return page.lines, True
        if not (existing := self._originals.existing_text(page)).strip():
            return page.lines, False
        comparison = Comparison(existing, page)
        if self._existing_text == "auto" and comparison.is_wrong:
            return page.lines, True
        lines = comparison.lines_to_add()
        if not lines and comparison.differs:
            self._warn(KEPT, page)
        return lines, False

    def _warn(self, message: str, page: Page) -> None:
        self._warnings.setdefault(message, []).append(page.number)

    def finish(self) -> None:
        self._font.finish(self._software)
        self._output.finish()
        for message, numbers in self._warnings.items():
            place = f"page{'s' * (len(numbers) > 1)} {_ranges(numbers)}"
            warnings.warn(f"{self.name}, {place}: {message}", stacklevel=1)

    def close(self) -> None:
        self._output.pdf.close()
        self._original.close()


def _open_binary(source: object) -> BinaryIO:
    return io.BytesIO(source) if isinstance(source, bytes) else Path(str(source)).open("rb")


def _ranges(numbers: Iterable[int]) -> str:
    """Spell page numbers as `--pages` takes them."""
    groups = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in group] for _, group in groups)
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
