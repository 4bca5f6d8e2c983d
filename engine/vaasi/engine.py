"""The Python API."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import BinaryIO, Literal, TypedDict, Unpack, get_args

from vaasi.errors import PluginError, UsageError
from vaasi.hookspecs import TextFilter
from vaasi.host import Host, blame, not_installed
from vaasi.imaging.decode import Source, decode
from vaasi.page import Document, Page
from vaasi.pipeline import Pipeline
from vaasi.routing import choose_recognizers
from vaasi.stages import Layout

Numerals = Literal["european", "keep"]


class Options(TypedDict, total=False):
    """The keyword arguments of `Engine` and `read`. docs/python.md describes them."""

    languages: str | Iterable[str] | None
    layout: Layout
    numerals: Numerals
    engine: str | None
    binarizer: str | None
    deskewer: str | None
    segmenter: str | None
    script_identifier: str | None
    settings: Mapping[str, str]
    jobs: int | None
    debug_dir: str | os.PathLike[str] | None
    plugins: Iterable[object]


class Engine:
    """Reads any number of sources with one set of options, loading each model once."""

    def __init__(self, **options: Unpack[Options]) -> None:
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        self._host = Host(options.get("plugins", ()))
        for warning in self._host.warnings:
            warnings.warn(warning, RuntimeWarning, stacklevel=2)
        self._pipeline = _build_pipeline(self._host, options)

    def read(self, source: Source) -> Document:
        """Read every page of a path, a file's bytes, a PIL image or an array."""
        return Document(tuple(self.pages(source)))

    def pages(self, source: Source) -> Iterator[Page]:
        """Read a source one page at a time."""
        for scan in decode(source):
            try:
                yield self._pipeline.read(scan)
            except PluginError as error:
                where = f"{scan.source or 'the image'}, page {scan.number}"
                raise PluginError(f"{where}: {error}") from error

    def write(self, pages: Iterable[Page], file: BinaryIO, format: str = "txt") -> None:
        """Write pages to a binary file as one document."""
        writer = self._host.pick("writer", format)
        with blame("writer", writer):
            writer.write(pages, file)


def read(source: Source, **options: Unpack[Options]) -> Document:
    """Read one source. To read many with the same options, make an `Engine`."""
    return Engine(**options).read(source)


def _build_pipeline(host: Host, options: Options) -> Pipeline:
    languages = options.get("languages") or []
    names = languages.split("+") if isinstance(languages, str) else list(languages)
    recognizers = choose_recognizers(host.providers("recognizer"), names, options.get("engine"))
    identifier = host.pick("script_identifier", options.get("script_identifier"))
    layout, jobs, debug_dir = (
        options.get("layout", "page"),
        options.get("jobs"),
        options.get("debug_dir"),
    )
    _require_one_of("layout", layout, get_args(Layout))
    if jobs is not None and jobs < 1:
        raise UsageError(f"jobs must be at least 1, not {jobs}")
    return Pipeline(
        binarizer=host.pick("binarizer", options.get("binarizer")),
        deskewer=host.pick("deskewer", options.get("deskewer")),
        segmenter=host.pick("segmenter", options.get("segmenter")),
        identifier=identifier,
        recognizers=recognizers,
        filters=_choose_filters(host.providers("text_filter"), options),
        layout=layout,
        threads=jobs or _usable_cores(),
        debug_dir=Path(debug_dir) if debug_dir else None,
    )


def _choose_filters(installed: list[TextFilter], options: Options) -> list[tuple[TextFilter, str]]:
    values = {"numerals": options.get("numerals", "european"), **options.get("settings", {})}
    _require_one_of("numerals", values["numerals"], get_args(Numerals))
    known = [text_filter.option for text_filter in installed]
    for name in options.get("settings", {}):
        if name not in known:
            raise not_installed("setting", name, known)
    return [(each, values[each.option]) for each in installed if each.option in values]


def _require_one_of(option: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise UsageError(f"{option} must be one of {', '.join(choices)}, not {value!r}")


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
