"""Reopen the scan that a page was read from, for writers that show it."""

import sys
from typing import Any

from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.decode import OpenSource, Source
from vaasi.imaging.greyscale import without_transparency
from vaasi.imaging.limits import Limits
from vaasi.page import Page

NO_LIMITS = Limits(sys.maxsize, sys.maxsize, sys.maxsize)  # the page has been read once already


class Originals:
    """Opens the scans of pages, keeping the last file open. Use it in a `with` statement."""

    def __init__(self) -> None:
        self._source: Any = None
        self._opened: OpenSource | None = None

    def __enter__(self) -> "Originals":
        return self

    def __exit__(self, *_: object) -> None:
        if self._opened is not None:
            self._opened.close()

    def source(self, page: Page) -> Source:
        """Return the path, or the bytes, image or array, that a page was read from."""
        source: Source = page.source if page.source_data is None else page.source_data
        if isinstance(source, str) and not source:
            raise InputError("the page does not say which scan it was read from")
        return source

    def image(self, page: Page) -> Image.Image:
        """Return a page's scan as a viewer shows it, in mode 1, L, P, RGB or CMYK."""
        source = self.source(page)
        if page.error and isinstance(source, str | bytes):  # its decoder may be why it failed
            from vaasi.imaging.isolated import decode_isolated

            return decode_isolated(source, page.number)
        opened = self._open(page)
        return without_transparency(opened.image(min(page.number, len(opened))))

    def file_type(self, page: Page) -> str | None:
        """Return the type of a page's file, such as "JPEG" or "PDF"; None if it is in no file."""
        return self._open(page).kind

    def password(self, page: Page) -> str:
        """Return the password that opens a page's file, which is empty if it needs none."""
        return self._open(page).password

    def existing_text(self, page: Page) -> str:
        """Return the text that can be extracted from the page of a PDF, before ours is added."""
        return self._open(page).text(page.number)

    def _open(self, page: Page) -> OpenSource:
        source = self.source(page)
        is_same = (
            source == self._source
            if isinstance(source, str) and isinstance(self._source, str)
            else source is self._source
        )
        if self._opened is None or not is_same:
            self.__exit__()
            self._opened = None
            self._source, self._opened = source, OpenSource(source, NO_LIMITS, page.source)
        return self._opened
