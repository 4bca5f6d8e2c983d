"""Tesseract's TSV and box files."""

import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from vaasi import Box, Page
from vaasi_plugins.writers.numbering import numbered

COLUMNS = "level page_num block_num par_num line_num word_num left top width height conf text"
_BREAKS_A_ROW = re.compile(r"[\s\x00-\x1f\ud800-\udfff]")


def _field(text: str) -> str:
    return _BREAKS_A_ROW.sub("\ufffd", text)


class TsvWriter:
    """Writes a row for each page, block, paragraph, line and word, in Tesseract's columns."""

    name = "tsv"
    suffix = ".tsv"

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        file.write(COLUMNS.replace(" ", "\t").encode() + b"\n")
        for number, page in numbered(pages):
            file.write("".join(_rows(page, number)).encode())


def _rows(page: Page, number: int) -> Iterator[str]:
    def row(path: list[int], box: Box, confidence: str = "-1", text: str = "") -> str:
        place = [len(path), *path, *[0] * (5 - len(path)), box.left, box.top, box.width, box.height]
        return "\t".join([*map(str, place), confidence, _field(text)]) + "\n"

    yield row([number], Box(0, 0, page.width, page.height))
    for b, block in enumerate(page.blocks, 1):
        yield row([number, b], block.box)
        for p, paragraph in enumerate(block.paragraphs, 1):
            yield row([number, b, p], paragraph.box)
            for n, line in enumerate(paragraph.lines, 1):
                yield row([number, b, p, n], line.box)
                for w, word in enumerate(line.words, 1):
                    yield row(
                        [number, b, p, n, w], word.box, f"{100 * word.confidence:.6f}", word.text
                    )


class BoxWriter:
    """A glyph on each line, with y measured from the bottom and pages counted from 0."""

    name = "box"
    suffix = ".box"

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        for number, page in numbered(pages):
            for glyph in (glyph for word in page.words for glyph in word.glyphs):
                left, top, right, bottom = glyph.box
                edges = f"{left} {page.height - bottom} {right} {page.height - top}"
                file.write(f"{_field(glyph.text)} {edges} {number - 1}\n".encode())
