"""Expand the command line's files, folders and pipes into a list of inputs."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from vaasi.imaging.file_types import HEAD_SIZE, SUFFIXES, kind_of

STDIN = "stdin"
CLUTTER = {"thumbs.db", "__macosx", "@eadir"}


@dataclass(frozen=True, eq=False)
class Input:
    """One file or pipe to read."""

    name: str
    place: Path  # within an output folder: its name, under any folders below the one given
    data: bytes | None = None  # of a pipe, which can be read only once
    is_from_folder: bool = False


def natural_order(name: str) -> tuple[list[str | int], str]:
    """ShapedGlyph 2 before 10, without regard to case."""
    parts = re.split(r"(\d{1,100})", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def find_inputs(
    arguments: Sequence[str], is_result: Callable[[Path], bool], fail: Callable[[str, str], None]
) -> list[Input]:
    """Expand folders, in which results of an earlier run are passed over."""
    inputs = []
    for argument in arguments:
        path = Path(argument)
        if argument == "-":
            inputs.append(Input(STDIN, Path(STDIN), sys.stdin.buffer.read()))
        elif os.path.isdir(argument):
            files = [file for file in _walk(path, fail, set()) if not is_result(file)]
            inputs += [
                Input(str(file), file.relative_to(path), is_from_folder=True) for file in files
            ]
            if not files:
                fail(argument, f"{argument}: the folder holds no images or PDFs")
        else:
            is_pipe = os.path.exists(argument) and path.is_fifo()
            inputs.append(Input(argument, Path(path.name), path.read_bytes() if is_pipe else None))
    return inputs


def _walk(folder: Path, fail: Callable[[str, str], None], above: set[Path]) -> Iterator[Path]:
    if (real := folder.resolve()) in above:  # a link to a folder that holds it
        return
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: natural_order(entry.name))
    except OSError as error:
        fail(str(folder), f"{folder}: {error.strerror}")
        return
    for entry in entries:
        if entry.name.startswith(".") or entry.name.casefold() in CLUTTER:
            continue
        if entry.is_dir():
            yield from _walk(entry, fail, above | {real})
        elif entry.suffix.lower() in SUFFIXES or _has_pages(entry):
            yield entry


def _has_pages(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            head = file.read(HEAD_SIZE)
    except OSError:
        return True  # reading it will report the cause
    # A sidecar may well quote a PDF's header.
    return kind_of(head) not in (None, "PDF") or head.startswith(b"%PDF-")
