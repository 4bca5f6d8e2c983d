"""Plan the output files from `-o` and `-f`: which inputs make which files."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path, PurePath

from vaasi.batch.inputs import Input
from vaasi.errors import UsageError
from vaasi.hookspecs import Writer
from vaasi.host.registry import Host
from vaasi.imaging.file_types import SUFFIXES
from vaasi.util.paths import file_keys, folded, path_key

DEFAULT_FORMAT = "txt"
SCAN_SUFFIXES = SUFFIXES - {".pdf"}
BINARY_SUFFIXES = SUFFIXES | {".docx", ".epub", ".gz", ".ods", ".odt", ".xlsx", ".xz", ".zip"}


@dataclass(frozen=True)
class Task:
    """Inputs that make one document, and the files that it is written to."""

    inputs: Sequence[Input]
    outputs: dict[str, Path | None]  # by format; None is standard output

    @property
    def files(self) -> list[Path]:
        """The outputs that can be replaced whole, as a pipe or a device cannot."""
        return [
            p for p in self.outputs.values() if p and (os.path.isfile(p) or not os.path.exists(p))
        ]

    @property
    def is_resumable(self) -> bool:
        return len(self.files) == len(self.outputs)


class Destination:
    """The path and the writers that `-o` and `-f` ask for."""

    def __init__(self, output: str | None, formats: str | None, host: Host) -> None:
        self.path = None if output in (None, "-") else Path(str(output))
        self.is_folder = self.path is not None and (
            str(output).endswith(("/", os.sep)) or os.path.isdir(self.path)
        )
        if not formats:
            formats = (
                _format_of(self.path, host) if self.path and not self.is_folder else DEFAULT_FORMAT
            )
        names = dict.fromkeys(name.strip() for name in formats.split(","))
        self.writers: list[Writer] = [host.pick("writer", name) for name in names]
        if len(self.writers) > 1 and self.path is None:
            raise UsageError("several formats cannot share standard output; give -o")
        # Of formats with one suffix, all but the host's first have their name before it.
        self._endings: dict[str, str] = {}
        for writer in (each for each in host.providers("writer") if each.name in names):
            is_taken = writer.suffix in self._endings.values()
            self._endings[writer.name] = f".{writer.name}" * is_taken + writer.suffix

    @property
    def folder(self) -> Path | None:
        return self.path if self.is_folder or self.path is None else self.path.parent

    @property
    def is_binary(self) -> bool:
        return any(writer.suffix in BINARY_SUFFIXES for writer in self.writers)

    def plan(self, inputs: Sequence[Input]) -> list[Task]:
        """Return one task for all the inputs, or one for each file if the output is a folder."""
        path = self.path
        if not inputs:
            return []
        if path is None or (len(self.writers) == 1 and not self.is_folder):
            return [Task(inputs, {self.writers[0].name: path})]
        if self.is_folder:
            files = _by_file(inputs)
            stems = _stems({name: parts[0].place for name, parts in files.items()})
            return [Task(parts, self._files(path / stems[name])) for name, parts in files.items()]
        suffix = next((w.suffix for w in self.writers if path.name.endswith(w.suffix)), "")
        return [
            Task(inputs, self._files(path.with_name(path.name.removesuffix(suffix) or path.name)))
        ]

    def _files(self, stem: Path) -> dict[str, Path | None]:
        return {w.name: stem.with_name(stem.name + self._endings[w.name]) for w in self.writers}


def _by_file(inputs: Sequence[Input]) -> dict[Path, list[Input]]:
    """Put the members of an archive together, and drop an input that is given twice."""
    files: dict[Path, dict[int | None, Input]] = defaultdict(dict)
    for each in inputs:
        path = Path(os.path.abspath(each.file))  # noqa: PTH100
        files[path][each.member.index if each.member else None] = each
    return {path: list(parts.values()) for path, parts in files.items()}


def _stems(places: dict[Path, Path]) -> dict[Path, Path]:
    """Name each file's result by its stem, or by as much more as tells the files apart."""
    choices = {
        path: [place.parent / place.stem, place, longest]
        for (path, place), longest in zip(places.items(), _distinct_paths(places), strict=True)
    }
    while True:
        uses = Counter(folded(str(options[0])) for options in choices.values())
        clashing = [o for o in choices.values() if uses[folded(str(o[0]))] > 1 and len(o) > 1]
        if not clashing:
            return {path: options[0] for path, options in choices.items()}
        for options in clashing:
            del options[0]


def _distinct_paths(paths: Iterable[PurePath]) -> list[Path]:
    """Drop the folders that absolute paths share. If their drives differ, each becomes a folder."""
    parts = [[*re.findall(r"[^\\/:?]+", path.drive), *path.parts[1:]] for path in paths]
    levels = zip(*(each[:-1] for each in parts), strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
    return [Path(*each[shared:]) for each in parts]


def _format_of(path: Path, host: Host) -> str:
    writers: list[Writer] = host.providers("writer")
    fitting = [writer for writer in writers if path.name.lower().endswith(writer.suffix)]
    if fitting:
        return max(fitting, key=lambda writer: len(writer.suffix)).name
    if not path.suffix:
        return DEFAULT_FORMAT
    suffixes = ", ".join(dict.fromkeys(writer.suffix for writer in writers))
    raise UsageError(f"{path}: no format has this suffix; use one of {suffixes}, or give -f")


def protect_inputs(inputs: Iterable[str | Path], outputs: Iterable[Path]) -> None:
    """Raise `UsageError` if an output would replace an input, an image or another output."""
    taken = {key for name in inputs for key in file_keys(name)}
    for path in outputs:
        # `-o *.png` with the output's name forgotten would otherwise destroy the first scan.
        is_scan = path.suffix.lower() in SCAN_SUFFIXES and os.path.exists(path)
        if not taken.isdisjoint(file_keys(path)) or is_scan:
            raise UsageError(
                f"{path}: writing it would replace an input, an image or another output"
            )
        taken.add(path_key(path))  # two outputs may be hard links, which replacing them parts
