"""Add a text layer to the pages of the user's own PDF, and change nothing else in it."""

import io
import warnings
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path
from shutil import copyfileobj
from statistics import mode
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Array

from vaasi import InputError, Line, Page
from vaasi.plugin import Originals
from vaasi_plugins.writers.markup import software_of
from vaasi_plugins.writers.pdf.font import InvisibleFont
from vaasi_plugins.writers.pdf.objects import listed
from vaasi_plugins.writers.pdf.output import output_for_update
from vaasi_plugins.writers.pdf.own_text.comparison import Comparison
from vaasi_plugins.writers.pdf.own_text.groups import text_by_group
from vaasi_plugins.writers.pdf.own_text.removal import Removal, TextRemover
from vaasi_plugins.writers.pdf.resources import add_resource
from vaasi_plugins.writers.pdf.signatures import VOID, signature_of
from vaasi_plugins.writers.pdf.tags import Tagger, is_tagged
from vaasi_plugins.writers.pdf.text_layer import FONT_NAME, text_layer

REPLACED = (
    "the PDF's own text disagrees with what the page shows, and was replaced; "
    "`--existing-text keep` leaves it"
)
KEPT = (
    "the PDF's own text differs from what was read, and was kept in place of it; "
    "`--existing-text replace` replaces it"
)
KEPT_BESIDE = (
    "the PDF's own text differs from what was read, and was kept beside it; "
    "`--existing-text replace` replaces it"
)
RETAGGED = (
    "the new text is tagged as plain paragraphs, so the tags of headings, lists and tables "
    "do not cover it"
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
        self._file, self._is_changed = file, False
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
        self._tagger = Tagger(self._output, self._pages) if is_tagged(pdf) else None
        self._signature = signature_of(pdf)

    @property
    def selection(self) -> list[int] | None:
        """The indices of the pages that were added, unless they are all the pages in order."""
        indices = list(self._indices)
        return None if indices == list(range(len(self._pages))) else indices

    @property
    def signature_warning(self) -> str | None:
        """What the changes so far do to a signature."""
        if not (self._signature and self._is_changed):
            return None
        return self._signature.value if self._output.keeps_earlier_bytes else VOID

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
        lines, removal = self._choose_lines(page, target)
        if not lines:
            return
        name = add_resource(self._output, target, "/Font", FONT_NAME, self._font.reference)
        if self._tagger:
            paragraphs = [
                (text_layer(page, some, target, self._font, name), _language_of(some))
                for some in _by_paragraph(lines, page)
            ]
            layer = self._tagger.add(target, paragraphs, removal.forms)
        else:
            layer = text_layer(page, lines, target, self._font, name)
        own = listed(target, "/Contents")
        if removal.content is not None:
            own = [self._output.stream(removal.content)]
            if self._tagger:
                self._warn(RETAGGED, page)
        # Ours goes first, where no state that the page's own content leaves behind can move it.
        target.Contents = Array([self._output.stream(layer), *own])
        self._output.finish_changing(target)
        self._is_changed = True

    def _choose_lines(self, page: Page, target: Any) -> tuple[Sequence[Line], Removal]:
        """Return the lines to add, and the page's content without the text that they replace."""
        if self._existing_text == "replace":
            try:
                return page.lines, self._remover.remove(target, None)
            except pikepdf.PdfError:
                self._warn(DAMAGED, page)
                return page.lines, Removal()
        if not (existing := self._originals.existing_text(page)).strip():
            return page.lines, Removal()
        comparison = Comparison(existing, page)
        if self._existing_text == "auto" and comparison.is_wrong:
            try:
                if mended := self._mend(page, target, existing, comparison):
                    self._warn(REPLACED, page)
                    return mended
            except pikepdf.PdfError:
                self._warn(DAMAGED, page)
                return comparison.lines_lacking(), Removal()
            lines = comparison.lines_lacking()
            self._warn(KEPT_BESIDE if lines else KEPT, page)
        else:
            lines = comparison.lines_lacking() if comparison.is_partial else []
            if not lines and comparison.differs:
                self._warn(KEPT, page)
        return lines, Removal()

    def _mend(
        self, page: Page, target: Any, existing: str, comparison: Comparison
    ) -> tuple[Sequence[Line], Removal] | None:
        """Replace the groups of a page's text that are shown to be wrong, if any is."""
        texts = text_by_group(self._output.pdf, target, page, existing)
        if not (wrong := comparison.wrong_groups(texts)):
            return None
        wrong |= {group for group, text in texts.items() if comparison.is_within_our_lines(text)}
        kept = " ".join(text for group, text in texts.items() if group not in wrong)
        lines = Comparison(kept, page).lines_lacking(" ".join(texts[group] for group in wrong))
        return (lines, self._remover.remove(target, wrong)) if lines else None

    def _warn(self, message: str, page: Page) -> None:
        self._warnings.setdefault(message, []).append(page.number)

    def finish(self) -> None:
        self._font.finish(self._software)
        if self._tagger:
            self._tagger.finish()
        if self._signature and not (self._is_changed or self._output.keeps_earlier_bytes):
            self._original.seek(0)
            copyfileobj(self._original, self._file)
        else:
            self._output.finish()
        for message, numbers in self._warnings.items():
            place = f"page{'s' * (len(numbers) > 1)} {_ranges(numbers)}"
            warnings.warn(f"{self.name}, {place}: {message}", stacklevel=1)

    def close(self) -> None:
        self._output.pdf.close()
        self._original.close()


def _by_paragraph(lines: Iterable[Line], page: Page) -> list[list[Line]]:
    """Group some of a page's lines, or parts of them, as the page does."""
    paragraphs = (paragraph for block in page.blocks for paragraph in block.paragraphs)
    numbers = {line.baseline: n for n, each in enumerate(paragraphs) for line in each.lines}
    return [list(group) for _, group in groupby(lines, lambda line: numbers[line.baseline])]


def _language_of(lines: Iterable[Line]) -> str:
    return mode(word.language for line in lines for word in line.words)


def _open_binary(source: object) -> BinaryIO:
    return io.BytesIO(source) if isinstance(source, bytes) else Path(str(source)).open("rb")


def _ranges(numbers: Iterable[int]) -> str:
    """Spell page numbers as `--pages` takes them."""
    groups = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in group] for _, group in groups)
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
