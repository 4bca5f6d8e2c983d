"""Export a project's pages with the corrections applied."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from vaasi.errors import InputError, PluginError
from vaasi.formats.line_pairs import pair_files
from vaasi.page import Block, Page, Paragraph, failed_page
from vaasi.pipeline.reader import Reader
from vaasi.proof.editing.corrections import corrected_page
from vaasi.proof.editing.reading import with_scan
from vaasi.proof.left_out import analysed, keeping_corrected
from vaasi.proof.storage.page_state import PageState, kind_for
from vaasi.proof.storage.project import PageEntry, Project

LINES = "lines"  # the format of accepted lines as images with .gt.txt
RUNNING = "prose", "list-item"  # the kinds that go on from page to page


class Download(NamedTuple):
    """An export as one file, with the suffix for its name."""

    suffix: str
    data: bytes


def exported_pages(
    project: Project,
    entries: Iterable[PageEntry],
    reader: Reader,
    state_of: Callable[[PageEntry], PageState],
    fail: Callable[[str], None],
    is_flowed: bool,
) -> Iterator[Page]:
    """Yield each page with its corrections, or a blank for one that cannot be read."""
    last = None
    for entry in entries:
        try:
            page = exported_page(state_of(entry), reader, is_flowed)
        except (InputError, PluginError) as error:  # one bad page must not hold back a book
            fail(str(error))
            page = failed_page(entry.name, entry.number, str(error))
        if last:
            yield _running_on(last) if _is_said_to_continue(page) else last
        last = with_scan(page, project, entry)
    if last:
        yield last


def _running_text(page: Page) -> list[tuple[Block, Paragraph]]:
    paragraphs = ((block, each) for block in page.blocks for each in block.paragraphs)
    return [(b, each) for b, each in paragraphs if (each.kind or kind_for(b.role)) in RUNNING]


def _is_said_to_continue(page: Page) -> bool:
    return any(block.proofread and each.continues for block, each in _running_text(page)[:1])


def _running_on(page: Page) -> Page:
    """Let a page's text run on into the next, as a person has said there that it does."""
    for block, last in _running_text(page)[-1:]:
        paragraphs = tuple(replace(e, runs_on=True) if e is last else e for e in block.paragraphs)
        blocks = (replace(b, paragraphs=paragraphs) if b is block else b for b in page.blocks)
        return replace(page, blocks=tuple(blocks))
    return page


def exported_page(state: PageState, reader: Reader, is_flowed: bool) -> Page:
    """Return a page as a writer is to get it."""
    page = filtered_page(state, reader)
    return keeping_corrected(analysed(page, reader), state) if is_flowed else page


def filtered_page(state: PageState, reader: Reader) -> Page:
    """Return a page corrected, and then passed through the text filters."""
    recognizers = reversed(reader.host.providers("recognizer"))
    languages = {each.script: each.language for each in recognizers if hasattr(each, "language")}
    with reader.naming_page(state.page.source):
        return reader.pipeline.filter(corrected_page(state, languages))


def download(
    project: Project,
    reader: Reader,
    format_name: str,
    pages: Iterable[Page],
    warn: Callable[[str], None],
) -> Download:
    """Return a format as one file: a zip archive, if it takes several."""
    if format_name == LINES:
        files = {
            name: data
            for line in project.accepted_lines()
            for name, data in pair_files(*line).items()
        }
        if not files:
            raise InputError(f"{project.folder}: no line has been accepted yet")
        return Download("-lines.zip", _zipped(files))
    writer = reader.host.pick("writer", format_name)

    def written(some: Iterable[Page]) -> bytes:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
            reader.write(some, file := io.BytesIO(), format_name, warn)
        for each in (each for each in caught if each.category is UserWarning):
            warn(str(each.message))
        return file.getvalue()

    if getattr(writer, "one_page_per_file", False) and len(project.entries) > 1:
        files = {f"{n:05}{writer.suffix}": written([page]) for n, page in enumerate(pages, 1)}
        return Download(f"{writer.suffix}.zip", _zipped(files))
    return Download(writer.suffix, written(pages))


def _zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()
