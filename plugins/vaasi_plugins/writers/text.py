"""Plain UTF-8 text."""

from collections.abc import Iterable
from typing import BinaryIO

from vaasi import Page


class TextWriter:
    name = "txt"
    suffix = ".txt"

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        for index, page in enumerate(pages):
            file.write((("\f" if index else "") + page.text).encode())
            file.flush()
