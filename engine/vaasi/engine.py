"""The Python API: `Engine` and `read`."""

from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO, Unpack

from vaasi.host.registry import is_on_request
from vaasi.imaging.decode import Source
from vaasi.options import Options
from vaasi.page import Document, Page
from vaasi.pipeline.reader import Reader


class Engine:
    """Reads any number of sources with one set of options, loading each model once."""

    def __init__(self, **options: Unpack[Options]) -> None:
        self._reader = Reader(**options)

    @property
    def installed_languages(self) -> tuple[str, ...]:
        """The names that `languages` takes."""
        recognizers = self._reader.host.providers("recognizer")
        unasked = (each for each in recognizers if not is_on_request(each))
        return tuple(dict.fromkeys(each.name for each in unasked))

    def read(self, source: Source, pages: str | None = None) -> Document:
        """Read a path, a file's bytes, a PIL image or an array; `pages` is such as "1-5,9"."""
        return Document(tuple(self.pages(source, pages)))

    def pages(self, source: Source, pages: str | None = None) -> Iterator[Page]:
        """Read a source one page at a time."""
        return self._reader.pages(source, pages)

    def write(
        self,
        pages: Iterable[Page],
        file: BinaryIO,
        format: str = "txt",
        *,
        left_out: Callable[[str], None] | None = None,
    ) -> None:
        """Write pages to a binary file as one document.

        `left_out` is told of each running head and page number that a flowed format omits.
        """
        self._reader.write(pages, file, format, left_out=left_out)


def read(source: Source, pages: str | None = None, **options: Unpack[Options]) -> Document:
    """Read one source. To read many with the same options, make an `Engine`."""
    return Engine(**options).read(source, pages)
