"""A whole plugin: a writer of capitals. docs/plugins.md explains it."""

from collections.abc import Iterable
from typing import BinaryIO

from vaasi import Page
from vaasi.plugin import Writer, hookimpl

VAASI_API = 1


class Shouting:
    name = "shout"
    suffix = ".shout"

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        for page in pages:
            file.write(page.text.upper().encode())


@hookimpl
def vaasi_writers() -> list[Writer]:
    return [Shouting()]
