"""The inputs of `vaasi convert`: JSON and hOCR results, and the scans that they name."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from vaasi.batch.archives import MemberFinder
from vaasi.batch.discovery import find_files
from vaasi.batch.inputs import Input
from vaasi.batch.output.outputs import Destination
from vaasi.batch.output.own_outputs import excluding
from vaasi.batch.output.result_kinds import HOCR, OWN_JSON, kind_of_result
from vaasi.batch.reporting import Reporter
from vaasi.errors import InputError
from vaasi.page import Page

SUFFIXES = ".json", ".hocr", ".html", ".xhtml", ".htm"  # the fullest format first


def find_results(
    arguments: Sequence[str], destination: Destination, reporter: Reporter
) -> list[Input]:
    """Expand folders. Of one scan's results in several formats, one is taken."""
    excluded = excluding([destination.path if destination.is_folder else None], arguments)
    written = [writer.suffix for writer in destination.writers]
    preferred = sorted(SUFFIXES, key=written.__contains__)  # what is written may be our own

    def unwanted(path: Path) -> str | None:
        if (reason := excluded(path)) or path.is_dir():
            return reason
        if not _is_result(path):
            return "neither vaasi's JSON nor hOCR"
        better = map(path.with_suffix, preferred[: preferred.index(path.suffix.lower())])
        twin = next(filter(_is_result, better), None)
        return f"{twin.name} is converted instead" if twin else None

    results = []
    for name in arguments:
        if os.path.isdir(name):
            results += find_files([name], unwanted, reporter, "JSON or hOCR results")
        else:  # a pipe is left for `load` to read
            results.append(Input(name, Path(Path(name).name)))
    return results


def _is_result(path: Path) -> bool:
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES or not os.path.isfile(path):
        return False
    try:
        return suffix == ".hocr" or kind_of_result(path, suffix) in (OWN_JSON, HOCR)
    except OSError:
        return True  # loading it will report the cause


def with_scans(pages: Iterable[Page]) -> Iterator[Page]:
    """Give the pages that were read from an archive their scans, which no path leads to."""
    unpack = lru_cache(maxsize=1)(partial(_unpack, MemberFinder()))
    return (replace(page, source_data=unpack(page.source)) for page in pages)


def _unpack(members: MemberFinder, source: str) -> bytes | None:
    with suppress(InputError):  # a writer that needs the scan will report that it is missing
        if member := members.find(source):
            return member.read()
    return None
