"""The job that a worker is sent, the worker that does it, and the outcome that it returns."""

import json
import time
import warnings
import zlib
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import cv2

from vaasi.errors import InputError, VaasiError
from vaasi.formats.page_json import page_from_data
from vaasi.imaging.decode import OpenSource
from vaasi.options import Options
from vaasi.page import Page
from vaasi.pipeline.reader import Reader
from vaasi.util.digest import file_digest


class Job(NamedTuple):
    """A request to read one page of a file, or to count its pages."""

    name: str
    number: int | None  # None asks only how many pages there are
    label: str  # for messages
    data: bytes | None = None  # to read in place of the named file
    is_extract: bool = False  # the data hold just this page


@dataclass(frozen=True)
class Outcome:
    """The answer to a job: an error, a count of pages, or a page as compressed JSON."""

    error: str | None = None
    count: int = 0
    summary: dict[str, Any] | None = None  # for the report
    packed: bytes = b""

    def page(self) -> Page:
        return page_from_data(json.loads(zlib.decompress(self.packed)))


class Worker:
    """Does jobs in one process, with models that are loaded once."""

    def __init__(self, options: Options) -> None:
        cv2.setNumThreads(options.get("jobs") or 1)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the client has shown them
            self.reader = Reader(**options)
        self._last: OpenSource | None = None

    def do(self, job: Job) -> Outcome:
        started = time.perf_counter()
        try:
            opened = self._open(job)
            if job.number is None:
                return Outcome(count=len(opened))
            scan = replace(
                opened.scan(1 if job.is_extract else job.number), source=job.name, number=job.number
            )
            page = self.reader.read_scan(scan, job.label)
            packed = zlib.compress(json.dumps(page.to_data(), default=_plain).encode(), 1)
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

    def _open(self, job: Job) -> OpenSource:
        """Keep a file of many pages open, as finding a TIFF's page means passing all before it."""
        if self._last is not None:
            if self._last.name == job.name and len(self._last) > 1 and job.data is None:
                return self._last
            self._last.close()
            self._last = None
        source = job.name if job.data is None else job.data
        name = job.label if job.is_extract else job.name
        self._last = OpenSource(source, self.reader.pipeline.limits, name)
        return self._last


def _plain(number: Any) -> Any:
    return number.item()  # a plugin may well leave NumPy's numbers in a page


def installation(reader: Reader, options: Options) -> list[str]:
    """List the code and models that a reader's results depend on."""
    files = [Path(each) for each in options.get("plugins", ()) if isinstance(each, str)]
    digests = [f"{path} {file_digest(path)}" for path in files]
    return [
        *reader.pipeline.software,
        *(plugin.origin for plugin in reader.host.modules),
        *digests,
    ]
