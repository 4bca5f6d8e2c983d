"""The plugins and the pipeline for one set of options, with errors that name page and plugin."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import BinaryIO, Unpack, get_args

import cv2

from vaasi.errors import InputError, PluginError
from vaasi.host.registry import Host
from vaasi.host.validation import ProviderError, calling_provider
from vaasi.host.writer_context import WriterContext, warn_in_python
from vaasi.imaging.decode import OpenSource, Scan, Source
from vaasi.options import ExistingText, Options
from vaasi.page import Document, Page
from vaasi.pipeline.build import build_pipeline, require_one_of
from vaasi.pipeline.structure import analyse_stored
from vaasi.util.page_ranges import PageRanges


class Reader:
    """What `vaasi.Engine` wraps. The commands use it directly, for its `host` and `pipeline`."""

    def __init__(self, **options: Unpack[Options]) -> None:
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        self.host = Host(options.get("plugins", ()), list(options.get("disabled_plugins", ())))
        for warning in self.host.warnings:
            warnings.warn(warning, RuntimeWarning, stacklevel=3)
        self.pipeline = build_pipeline(self.host, options)
        self._existing_text = options.get("existing_text") or "auto"
        require_one_of("existing_text", self._existing_text, get_args(ExistingText))

    def read(self, source: Source, pages: str | None = None) -> Document:
        """Read a whole source."""
        return Document(tuple(self.pages(source, pages)))

    def pages(self, source: Source, pages: str | None = None) -> Iterator[Page]:
        """Read a source one page at a time."""
        ranges = PageRanges(pages)
        with OpenSource(source, self.pipeline.limits) as opened:
            for number in ranges.among(len(opened)):
                page = self.read_scan(opened.scan(number), opened.label(number))
                yield (
                    page
                    if isinstance(source, str | os.PathLike)
                    else replace(page, source_data=source)
                )

    def write(
        self,
        pages: Iterable[Page],
        file: BinaryIO,
        format: str = "txt",
        warn: Callable[[str], None] = warn_in_python,
        left_out: Callable[[str], None] | None = None,
        attach: Callable[[str, bytes], str] | None = None,
    ) -> None:
        """Write pages to a binary file as one document. `WriterContext` explains the rest."""
        writer = self.host.pick("writer", format)
        with self._naming_plugins(""), calling_provider("writer", writer):
            if hasattr(writer, "with_context"):
                recognizers = self.host.providers("recognizer")
                context = WriterContext(
                    recognizers=recognizers,
                    warn=warn,
                    left_out=left_out,
                    attach=attach,
                    existing_text=self._existing_text,
                    analysed=partial(analyse_stored, self.host.default("structure_analyser")),
                )
                writer = writer.with_context(context)
            writer.write(pages, file)

    def read_scan(self, scan: Scan, label: str) -> Page:
        """Read one decoded page. `label` names it in errors."""
        with self.naming_page(label):
            return self.pipeline.read(scan)

    @contextmanager
    def naming_page(self, label: str) -> Iterator[None]:
        """Put `label` before the message of an error that is raised within."""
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
                f"{where}plugin {self.host.origin_of(error.provider)}: {error}"
            ) from cause
