"""The Python API."""

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import BinaryIO, Unpack

import cv2

from vaasi.errors import InputError, PluginError
from vaasi.host.registry import Host, is_on_request
from vaasi.host.validation import ProviderError, blame
from vaasi.imaging.decode import OpenSource, Scan, Source
from vaasi.options import Options, build_pipeline
from vaasi.page import Document, Page
from vaasi.util.page_ranges import PageRanges


class Engine:
    """Reads any number of sources with one set of options, loading each model once."""

    def __init__(self, **options: Unpack[Options]) -> None:
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        self._host = Host(options.get("plugins", ()), list(options.get("disabled_plugins", ())))
        for warning in self._host.warnings:
            warnings.warn(warning, RuntimeWarning, stacklevel=2)
        self._pipeline = build_pipeline(self._host, options)

    @property
    def installed_languages(self) -> tuple[str, ...]:
        """The names that `languages` takes."""
        recognizers = self._host.providers("recognizer")
        unasked = (each for each in recognizers if not is_on_request(each))
        return tuple(dict.fromkeys(each.name for each in unasked))

    def read(self, source: Source, pages: str | None = None) -> Document:
        """Read a path, a file's bytes, a PIL image or an array; `pages` is such as "1-5,9"."""
        return Document(tuple(self.pages(source, pages)))

    def pages(self, source: Source, pages: str | None = None) -> Iterator[Page]:
        """Read a source one page at a time."""
        ranges = PageRanges(pages)
        with OpenSource(source, self._pipeline.limits) as opened:
            for number in ranges.among(len(opened)):
                page = self._read_scan(opened.scan(number), opened.label(number))
                yield page if isinstance(source, str | os.PathLike) else replace(page, _data=source)

    def write(self, pages: Iterable[Page], file: BinaryIO, format: str = "txt") -> None:
        """Write pages to a binary file as one document."""
        writer = self._host.pick("writer", format)
        with self._naming_plugins(""), blame("writer", writer):
            writer.write(pages, file)

    def _read_scan(self, scan: Scan, label: str) -> Page:
        with self._naming_page(label):
            return self._pipeline.read(scan)

    @contextmanager
    def _naming_page(self, label: str) -> Iterator[None]:
        try:
            with self._naming_plugins(f"{label}: "):
                yield
        except InputError as error:
            raise InputError(f"{label}: {error}") from None
        except MemoryError:
            raise InputError(f"{label}: not enough memory") from None

    @contextmanager
    def _naming_plugins(self, where: str) -> Iterator[None]:
        try:
            yield
        except ProviderError as error:
            cause = error.__cause__
            if isinstance(cause, cv2.error) and cause.code == cv2.Error.StsNoMem:
                raise MemoryError from None
            raise PluginError(
                f"{where}plugin {self._host.origin_of(error.provider)}: {error}"
            ) from cause


def read(source: Source, pages: str | None = None, **options: Unpack[Options]) -> Document:
    """Read one source. To read many with the same options, make an `Engine`."""
    return Engine(**options).read(source, pages)
