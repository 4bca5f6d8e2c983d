"""Export a project's pages with the corrections applied."""

import io
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from vaasi.errors import InputError, PluginError
from vaasi.formats.line_pairs import pair_files
from vaasi.page import Page, failed_page
from vaasi.pipeline.reader import Reader
from vaasi.proof.editing.corrections import corrected_page
from vaasi.proof.editing.reading import with_scan
from vaasi.proof.storage.page_state import PageState
from vaasi.proof.storage.project import PageEntry, Project

LINES = "lines"  # the format of accepted lines as images with .gt.txt


class Download(NamedTuple):
    """An export as one file, with the suffix for its name."""

    suffix: str
    data: bytes


def exported_pages(
    project: Project,
    reader: Reader,
    state_of: Callable[[PageEntry], PageState],
    fail: Callable[[str], None],
) -> Iterator[Page]:
    """Yield each page, corrected and then passed through the text filters."""
    recognizers = reversed(reader.host.providers("recognizer"))
    languages = {each.script: each.language for each in recognizers if hasattr(each, "language")}
    for entry in project.entries:
        try:
            page = corrected_page(state_of(entry), languages)
            with reader.naming_page(entry.name):
                page = reader.pipeline.filter(page)
        except (InputError, PluginError) as error:  # one bad page must not hold back a book
            fail(str(error))
            page = failed_page(entry.name, entry.number, str(error))
        yield with_scan(page, project, entry)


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
        reader.write(some, file := io.BytesIO(), format_name, warn)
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
