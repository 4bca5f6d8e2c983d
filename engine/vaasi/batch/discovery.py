"""Expand the command line's files, folders, archives and pipes into a list of inputs."""

import hashlib
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from vaasi.batch import archives
from vaasi.batch.inputs import Input, natural_order
from vaasi.batch.reporting import Reporter
from vaasi.errors import InputError
from vaasi.imaging import djvu
from vaasi.imaging.file_types import HEAD_SIZE, SUFFIXES, kind_of
from vaasi.imaging.limits import Limits
from vaasi.util.atomic import WORKING_PREFIX
from vaasi.util.paths import path_key

STDIN = "stdin"
CLUTTER = {"thumbs.db", "__macosx", "@eadir", "$recycle.bin", "system volume information"}
DESCRIPTOR = re.compile(r"/(dev|proc/self)/fd/\d+")  # it names another file in a worker
HIDDEN = "hidden, or the system's own"
NOT_A_SCAN = "not an image or a PDF"

ReasonToPassOver = Callable[[Path], str | None]


def find_scans(
    arguments: Sequence[str],
    excluded: ReasonToPassOver,
    reporter: Reporter,
    max_pages: int = Limits.max_pages,
    max_unpacked: int = archives.MAX_UNPACKED,
) -> list[Input]:
    """Expand folders and archives into images and PDFs, and report all else that they hold."""

    def unwanted(path: Path) -> str | None:
        return excluded(path) or (None if path.is_dir() or _may_hold_pages(path) else NOT_A_SCAN)

    scans = []
    for each in find_files(arguments, unwanted, reporter, "images or PDFs"):
        if (archive := _as_archive(each)) is None:
            scans.append(each)
            continue
        try:
            scans += _members(each, archive, reporter, max_pages, max_unpacked)
        except InputError as error:
            scans.append(replace(each, error=f"{each.name}: {error}"))
    return scans


def without_djvu_parts(inputs: Sequence[Input]) -> list[Input]:
    """Drop the page files of each indirect DjVu whose index, which gives them too, is an input."""
    whole = [_with_djvu_parts(each) for each in inputs]
    parts = {path_key(part) for each in whole for part in each.parts}
    return [each for each in whole if each.parts or not parts or path_key(each.name) not in parts]


def _with_djvu_parts(source: Input) -> Input:
    path = Path(source.name)
    if source.data is not None or not os.path.isfile(path):
        return source
    if not _is_djvu_index(path.name, partial(_head, path)):
        return source
    try:
        return replace(source, parts=tuple(map(str, djvu.part_files(path))))
    except (InputError, OSError):  # reading it will report the cause
        return source


def _is_djvu_index(name: str, read_head: Callable[[int], bytes]) -> bool:
    suffix = PurePosixPath(name).suffix.lower()
    if suffix in SUFFIXES and suffix not in djvu.SUFFIXES:
        return False
    try:
        return djvu.is_index(read_head(HEAD_SIZE))
    except (InputError, OSError):
        return False


def find_files(
    arguments: Sequence[str], unwanted: ReasonToPassOver, reporter: Reporter, sought: str
) -> list[Input]:
    """Expand folders. `unwanted` is asked of each file and subfolder in them."""
    inputs = []
    for argument in arguments:
        path = Path(argument)
        if argument == "-":
            inputs.append(_piped(STDIN, sys.stdin.buffer.read()))
        elif os.path.isdir(argument):
            found = list(_walk(path, Path(), unwanted, reporter, set()))
            if not found:
                reporter.unreadable(argument, f"{argument}: the folder holds no {sought}")
            inputs += found
        elif os.path.exists(argument) and (path.is_fifo() or DESCRIPTOR.fullmatch(argument)):
            try:
                inputs.append(_piped(argument, path.read_bytes()))
            except OSError as error:
                cause = f"{argument}: {error.strerror}"
                inputs.append(Input(argument, Path(path.name), error=cause))
        else:
            inputs.append(Input(argument, Path(path.name)))
    return inputs


def _piped(name: str, data: bytes) -> Input:
    return Input(name, Path(Path(name).name), data, pipe_checksum=hashlib.sha256(data).hexdigest())


def _walk(
    folder: Path, place: Path, unwanted: ReasonToPassOver, reporter: Reporter, above: set[Path]
) -> Iterator[Input]:
    if (real := folder.resolve()) in above:
        reporter.pass_over(folder, "a link to a folder that holds it")
        return
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: natural_order(entry.name))
        folders = set(filter(Path.is_dir, entries))
    except OSError as error:
        cause = f"{folder}: {error.strerror}"
        yield Input(str(folder), place.parent / real.name, is_from_folder=True, error=cause)
        return
    for entry in entries:
        if entry.name.startswith(WORKING_PREFIX):
            continue
        if reason := HIDDEN if _is_hidden(entry.name) else unwanted(entry):
            reporter.pass_over(entry, reason)
        elif entry in folders:
            yield from _walk(entry, place / entry.name, unwanted, reporter, above | {real})
        else:
            yield Input(str(entry), place / entry.name, is_from_folder=True)


def _is_hidden(name: str) -> bool:
    return (name.startswith(".") and name not in (".", "..")) or name.casefold() in CLUTTER


def _head(path: Path, size: int) -> bytes:
    with path.open("rb") as file:
        return file.read(size)


def _may_hold_pages(path: Path) -> bool:
    if not path.is_file():  # a pipe or a device is no page, but a broken link was meant as one
        return not path.exists() and path.suffix.lower() in (*SUFFIXES, *archives.SUFFIXES)
    return _is_scan(path.name, partial(_head, path)) or archives.is_archive(path)


def _is_scan(name: str, read_head: Callable[[int], bytes]) -> bool:
    if PurePosixPath(name).suffix.lower() in SUFFIXES:
        return True
    try:
        head = read_head(HEAD_SIZE)
    except OSError:
        return True  # reading it will report the cause
    except InputError:
        return False
    # A sidecar may well quote a PDF's header.
    return kind_of(head) not in (None, "PDF") or head.startswith(b"%PDF-")


def _as_archive(found: Input) -> str | bytes | None:
    """Return the path or the bytes of an input's archive, or None if it is no archive."""
    if found.data is not None:
        return found.data if found.data.startswith(archives.SIGNATURE) else None
    is_archive = os.path.isfile(found.name) and archives.is_archive(Path(found.name))
    return found.name if is_archive else None


def _members(
    found: Input, archive: str | bytes, reporter: Reporter, max_pages: int, max_unpacked: int
) -> list[Input]:
    members = archives.list_members(archive)
    members.sort(key=lambda member: [*map(natural_order, member.name.split("/"))])
    scans = []
    for member in members:
        name = f"{found.name}/{member.name}"
        if any(map(_is_hidden, member.name.split("/"))):
            reporter.pass_over(name, HIDDEN)
        elif _is_djvu_index(member.name, member.head):
            reporter.pass_over(name, "a DjVu index; the page files are read by themselves")
        elif _is_scan(member.name, member.head):
            scans.append(replace(found, name=name, data=None, member=member))
        else:
            reporter.pass_over(name, NOT_A_SCAN)
    Limits(max_pages=max_pages).check("pages", len(scans))
    megabytes = sum(each.member.size for each in scans if each.member) / archives.MEGABYTE
    if megabytes > max_unpacked:
        raise InputError(
            f"its pages unpack to {megabytes:,.1f} MB, over the limit of {max_unpacked:,}; "
            "raise it with --max-unpacked"
        )
    if not scans:
        if not found.is_from_folder:
            raise InputError("the archive holds no images or PDFs")
        reporter.pass_over(found.name, "an archive with no images or PDFs")
    return scans
