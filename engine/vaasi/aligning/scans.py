"""Reading a file's pages, and writing the lines that align."""

import hashlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from vaasi.aligning.etext import EText
from vaasi.aligning.truth import ground_truths
from vaasi.batch.inputs import Input
from vaasi.errors import InputError, PluginError
from vaasi.formats.line_pairs import LinePair, write_line_pair
from vaasi.imaging.decode import OpenSource
from vaasi.pipeline.reader import Reader
from vaasi.util.page_ranges import PageRanges
from vaasi.util.text import normalize

MAX_STEM = 40  # characters


class PageCounts(NamedTuple):
    """How many lines of one page aligned, and how many were read."""

    label: str
    aligned: int
    lines: int


def align_source(
    source: Input,
    pages: str | None,
    reader: Reader,
    etext: EText,
    folder: Path,
    fail: Callable[[str], None],
) -> Iterator[PageCounts]:
    """Write a file's aligned lines into `folder`, and yield the counts of each page."""
    ranges = PageRanges(pages)
    try:
        opened = OpenSource(source.source(), reader.pipeline.limits, source.name)
    except InputError as error:
        fail(str(error))
        return
    with opened:
        for number in ranges.among(len(opened)):
            try:
                yield _align_page(opened, number, reader, etext, folder)
            except (InputError, PluginError) as error:
                fail(str(error))


def _align_page(
    opened: OpenSource, number: int, reader: Reader, etext: EText, folder: Path
) -> PageCounts:
    scan, label = opened.scan(number), opened.label(number)
    with reader.naming_page(label):
        page, images = reader.pipeline.read_as_printed(scan)
    # Two volumes may each have a 001.tif, and go to one folder.
    digest = hashlib.sha256(scan.grey.tobytes()).hexdigest()[:6]
    stem = f"{Path(opened.name).stem.lstrip('.')[:MAX_STEM]}-{number:04}-{digest}"
    texts = list(ground_truths(page.lines, etext))
    for row, (image, text) in enumerate(zip(images, texts, strict=True), 1):
        if text:
            write_line_pair(folder, f"{stem}-{row:03}", LinePair(image, normalize(text)))
    return PageCounts(label, sum(map(bool, texts)), len(texts))
