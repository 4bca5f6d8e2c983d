"""Expand the command line's files, folders, archives and pipes into a list of inputs."""

import atexit
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from tempfile import NamedTemporaryFile

from vaasi.batch import archives
from vaasi.batch.inputs import Input, natural_order
from vaasi.batch.reporting import Reporter
from vaasi.errors import InputError
from vaasi.imaging.file_types import HEAD_SIZE, SUFFIXES, kind_of
from vaasi.imaging.limits import Limits
from vaasi.util.atomic import WORKING_PREFIX

STDIN = "stdin"
CLUTTER = {"thumbs.db", "__macosx", "@eadir"}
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
        if (archive := _archive_path(each)) is None:
            scans.append(each)
            continue
        try:
            scans += _members(each, archive, reporter, max_pages, max_unpacked)
        except InputError as error:
            scans.append(replace(each, error=f"{each.name}: {error}"))
    return scans


def find_files(
    arguments: Sequence[str], unwanted: ReasonToPassOver, reporter: Reporter, sought: str
) -> list[Input]:
    """Expand folders. `unwanted` is asked of each file and subfolder in them."""
    inputs = []
    for argument in arguments:
        path = Path(argument)
        if argument == "-":
            inputs.append(Input(STDIN, Path(STDIN), sys.stdin.buffer.read()))
        elif os.path.isdir(argument):
            found = list(_walk(path, Path(), unwanted, reporter, set()))
            if not found:
                reporter.unreadable(argument, f"{argument}: the folder holds no {sought}")
            inputs += found
        else:
            is_pipe = os.path.exists(argument) and path.is_fifo()
            inputs.append(Input(argument, Path(path.name), path.read_bytes() if is_pipe else None))
    return inputs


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


def _may_hold_pages(path: Path) -> bool:
    def head(size: int) -> bytes:
        with path.open("rb") as file:
            return file.read(size)

    if not path.is_file():  # a pipe or a device is no page, but a broken link was meant as one
        return not path.exists() and path.suffix.lower() in (*SUFFIXES, *archives.SUFFIXES)
    return _is_scan(path.name, head) or archives.is_archive(path)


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


def _archive_path(found: Input) -> str | None:
    """Return where an input's archive can be opened, or None if it is no archive."""
    if found.data is None:
        is_archive = os.path.isfile(found.name) and archives.is_archive(Path(found.name))
        return found.name if is_archive else None
    if not found.data.startswith(archives.SIGNATURE):
        return None
    copy = NamedTemporaryFile(suffix=".zip")  # noqa: SIM115
    atexit.register(copy.close)
    copy.write(found.data)
    copy.flush()
    return copy.name


def _members(
    found: Input, archive: str, reporter: Reporter, max_pages: int, max_unpacked: int
) -> list[Input]:
    members = archives.list_members(archive)
    members.sort(key=lambda member: [*map(natural_order, member.name.split("/"))])
    scans = []
    for member in members:
        name = f"{found.name}/{member.name}"
        if any(map(_is_hidden, member.name.split("/"))):
            reporter.pass_over(name, HIDDEN)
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
