"""Plain UTF-8 text."""

from collections.abc import Iterable
from itertools import pairwise
from typing import BinaryIO

from vaasi import Line, Page


class TextWriter:
    """Writes the text of each page, with a form feed between pages."""

    name = "txt"
    suffix = ".txt"

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        for index, page in enumerate(pages):
            file.write((("\f" if index else "") + self._text(page)).encode(errors="replace"))
            file.flush()

    def _text(self, page: Page) -> str:
        return page.text


class SpacedTextWriter(TextWriter):
    """Keeps a wide gap between words as several spaces."""

    name = "txt-spaced"

    def _text(self, page: Page) -> str:
        paragraphs = (paragraph for block in page.blocks for paragraph in block.paragraphs)
        return "\n".join("".join(map(_spaced, each.lines)) for each in paragraphs)


def _spaced(line: Line) -> str:
    pitch = max(
        1, sum(word.box.width for word in line.words) / sum(len(word.glyphs) for word in line.words)
    )
    text = line.words[0].text
    for before, word in pairwise(line.words):
        gap = max(word.box.left - before.box.right, before.box.left - word.box.right)
        text += " " * max(1, int(gap / pitch)) + word.text
    return text + "\n"
