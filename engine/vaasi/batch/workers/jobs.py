"""The job that a worker is sent, the worker that does it, and the outcome that it returns."""

import time
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import cv2

from vaasi.batch.inputs import Input
from vaasi.errors import InputError, VaasiError
from vaasi.formats.packed_page import pack_page, unpack_page
from vaasi.imaging.decode import OpenSource
from vaasi.imaging.limits import Limits
from vaasi.options import Options
from vaasi.page import Page
from vaasi.pipeline.build import limits_of
from vaasi.pipeline.reader import Reader
from vaasi.util.digest import file_digest


class Job(NamedTuple):
    """A request to read one page of a file, or to count its pages."""

    source: Input
    number: int | None  # None asks only how many pages there are
    label: str  # for messages
    is_extract: bool = False  # its data hold just this page


@dataclass(frozen=True)
class Outcome:
    """The answer to a job: an error, a count of pages, or a packed page."""

    error: str | None = None
    count: int = 0
    summary: dict[str, Any] | None = None  # for the report
    packed: bytes = b""

    def page(self) -> Page:
        return unpack_page(self.packed)


class LastOpened:
    """Keeps a file of many pages open, as finding a TIFF's page means passing all before it."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._source: Input | None = None
        self._opened: OpenSource | None = None

    def open(self, job: Job) -> OpenSource:
        source = job.source  # in a worker, a new copy with each job
        is_same = self._source is not None and vars(self._source) == vars(source)
        if is_same and self._opened is not None and len(self._opened) > 1:
            return self._opened
        self.close()
        name = job.label if job.is_extract else source.name
        self._source, self._opened = source, OpenSource(source.source(), self._limits, name)
        return self._opened

    def close(self) -> None:
        if self._opened is not None:
            self._opened.close()
            self._opened = None


class Worker:
    """Does jobs in one process, with models that are loaded once."""

    def __init__(self, options: Options) -> None:
        cv2.setNumThreads(options.get("jobs") or 1)
        self._options, self._files = options, LastOpened(limits_of(options))

    @cached_property
    def reader(self) -> Reader:
        """Made on first use, since counting pages needs none."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the client has shown them
            return Reader(**self._options)

    def load_plugins(self) -> None:
        with suppress(Exception):  # `do` meets it again, and reports it with the page
            _ = self.reader

    def close(self) -> None:
        self._files.close()

    def do(self, job: Job) -> Outcome:
        started = time.perf_counter()
        try:
            opened = self._files.open(job)
            if job.number is None:
                return Outcome(count=len(opened))
            scan = replace(
                opened.scan(1 if job.is_extract else job.number),
                source=job.source.name,
                number=job.number,
            )
            page = self.reader.read_scan(scan, job.label)
            packed = pack_page(page)
        except VaasiError as error:
            is_named = isinstance(error, InputError) or str(error).startswith(job.label)
            return Outcome(str(error) if is_named else f"{job.label}: {error}")
        except Exception as error:  # a fault of ours must cost one page, like any other
            return Outcome(f"{job.label}: internal error: {type(error).__name__}: {error}")
        words = page.words
        summary = {
            "scripts": sorted({word.script for word in words}),
            "words": len(words),
            "confidence": round(fmean(word.confidence for word in words), 3) if words else None,
            "warnings": list(page.warnings),
            "seconds": round(time.perf_counter() - started, 3),
        }
        return Outcome(summary=summary, packed=packed)


def installation(reader: Reader, options: Options) -> list[str]:
    """List the code and models that a reader's results depend on."""
    files = [Path(each) for each in options.get("plugins", ()) if isinstance(each, str)]
    digests = [f"{path} {file_digest(path)}" for path in files]
    return [
        *reader.pipeline.software,
        *(plugin.origin for plugin in reader.host.modules),
        *digests,
    ]
