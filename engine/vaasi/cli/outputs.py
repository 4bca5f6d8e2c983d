"""Where results go: which inputs make which files, and writing a file whole or not at all."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from vaasi.errors import UsageError
from vaasi.hookspecs import Writer
from vaasi.host import Host

DEFAULT_FORMAT = "txt"
IMAGE_SUFFIXES = frozenset(
    ".png .jpg .jpeg .gif .tif .tiff .bmp .webp .jp2 .pbm .pgm .ppm .pnm".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class Task:
    inputs: Sequence[str]
    outputs: dict[str, Path | None]  # by format; None is standard output


def plan_outputs(
    inputs: Sequence[str], output: str | None, formats: str | None, host: Host
) -> list[Task]:
    names = dict.fromkeys(name.strip() for name in (formats or DEFAULT_FORMAT).split(","))
    writers: list[Writer] = [host.pick("writer", name) for name in names]
    if output is None or output == "-":
        if len(writers) > 1:
            raise UsageError("several formats cannot share standard output; give -o")
        return [Task(inputs, {writers[0].name: None})]
    path = Path(output)
    if output.endswith(("/", os.sep)) or path.is_dir():
        tasks = [
            Task([name], _files(path / stem, writers)) for name, stem in _stems(inputs).items()
        ]
    elif len(writers) > 1:
        is_format_suffix = any(path.suffix == writer.suffix for writer in writers)
        tasks = [Task(inputs, _files(path.with_suffix("") if is_format_suffix else path, writers))]
    else:
        tasks = [Task(inputs, {writers[0].name if formats else _format_of(path, host): path})]
    protect_inputs(inputs, [path for task in tasks for path in task.outputs.values() if path])
    return tasks


def _files(stem: Path, writers: Sequence[Writer]) -> dict[str, Path | None]:
    return {writer.name: stem.with_name(stem.name + writer.suffix) for writer in writers}


def _format_of(path: Path, host: Host) -> str:
    writers: list[Writer] = host.providers("writer")
    for writer in writers:
        if writer.suffix == path.suffix.lower():
            return writer.name
    if not path.suffix:
        return DEFAULT_FORMAT
    suffixes = ", ".join(writer.suffix for writer in writers)
    raise UsageError(f"{path}: no format has this suffix; use one of {suffixes}, or give -f")


def _stems(inputs: Sequence[str]) -> dict[str, Path]:
    """Name each result by its input's stem, or by as much more as tells the inputs apart."""
    names = {Path(os.path.abspath(name)): name for name in inputs}  # noqa: PTH100
    root = Path(os.path.commonpath([path.parent for path in names]))
    choices = {path: [Path(path.stem), Path(path.name), path.relative_to(root)] for path in names}
    while True:
        uses = Counter(str(options[0]).casefold() for options in choices.values())
        clashing = [o for o in choices.values() if uses[str(o[0]).casefold()] > 1 and len(o) > 1]
        if not clashing:
            return {names[path]: options[0] for path, options in choices.items()}
        for options in clashing:
            del options[0]


def protect_inputs(inputs: Sequence[str | Path], outputs: Sequence[Path]) -> None:
    sources = {Path(name).resolve() for name in inputs}
    for path in outputs:
        # `-o *.png` with the output's name forgotten would otherwise destroy the first scan.
        if path.resolve() in sources or (path.suffix.lower() in IMAGE_SUFFIXES and path.exists()):
            raise UsageError(f"{path}: the output would replace an input or an image")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only once it is complete."""
    if path.exists() and not path.is_file():  # a pipe or a device
        with path.open("wb") as file:
            yield file
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".vaasi-{os.getpid()}.part")
    try:
        with unfinished.open("wb") as file:
            yield file
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
