"""ZIP and CBZ files of pages. A member is unpacked into memory, and never to a path."""

import io
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from vaasi.errors import InputError

SUFFIXES = ".zip", ".cbz"
SIGNATURE = b"PK\x03\x04"
MEGABYTE = 1_000_000
MAX_UNPACKED = 20_000  # megabytes; the default of --max-unpacked
MAX_MEMBER = 2_000  # megabytes, since a member is held in memory
DOCUMENT_MARKS = {"[Content_Types].xml", "mimetype"}  # Office, OpenDocument and EPUB are ZIPs too
# Python unpacks the other methods without bound, whatever size a member declares.
METHODS = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED
ENCRYPTED, UTF8_NAME = 0x1, 0x800  # a member's flags


@dataclass(frozen=True)
class Member:
    """A file in an archive."""

    archive: str | bytes  # its path, or what a pipe gave
    index: int
    name: str
    size: int
    checksum: int

    def head(self, size: int) -> bytes:
        """Return at most `size` bytes from the start. Raises `InputError` with the bare cause."""
        with _explained():
            archive = _open(self.archive)
            info = archive.infolist()[self.index]
            if self.checksum != info.CRC:
                raise InputError("its archive changed during the run")
            if info.flag_bits & ENCRYPTED:
                raise InputError("its archive has a password; unpack it first")
            if info.compress_type not in METHODS:
                raise InputError("it is packed by another method than Deflate; unpack it first")
            with archive.open(info) as file:
                return file.read(size)

    def read(self) -> bytes:
        if self.size > MAX_MEMBER * MEGABYTE:
            raise InputError(f"it unpacks to over {MAX_MEMBER:,} MB; unpack it first")
        return self.head(self.size + 1)  # reaching the end tests the checksum


def is_archive(path: Path) -> bool:
    """Tell whether a regular file is a ZIP that may hold pages, or is named as one."""
    with suppress(OSError), path.open("rb") as file:
        if file.read(len(SIGNATURE)) == SIGNATURE and path.suffix.lower() not in SUFFIXES:
            with suppress(InputError):
                return DOCUMENT_MARKS.isdisjoint(each.name for each in list_members(str(path)))
    return path.suffix.lower() in SUFFIXES


def list_members(archive: str | bytes) -> list[Member]:
    """Return an archive's files as they are stored. Raises `InputError` with the bare cause."""
    with _explained():
        return [
            Member(archive, index, _name(info), info.file_size, info.CRC)
            for index, info in enumerate(_open(archive).infolist())
            if not info.is_dir()
        ]


class MemberFinder:
    """Finds the members that results name as their sources, listing each archive once."""

    def __init__(self) -> None:
        self._archives: dict[Path, dict[Path, Member]] = {}

    def find(self, source: str) -> Member | None:
        """`source` is such as `book.cbz/001.jpg`."""
        archive = next(filter(os.path.isfile, Path(source).parents), None)
        if archive is None:
            return None
        if archive not in self._archives:
            members = self._archives[archive] = {}
            with suppress(InputError):
                for each in list_members(str(archive)) if is_archive(archive) else ():
                    members.setdefault(Path(f"{archive}/{each.name}"), each)
        return self._archives[archive].get(Path(source))


def _name(info: zipfile.ZipInfo) -> str:
    name = info.filename
    if not info.flag_bits & UTF8_NAME:
        with suppress(UnicodeError):  # many programs write UTF-8 and do not say so
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


def _open(archive: str | bytes) -> zipfile.ZipFile:
    modified = Path(archive).stat().st_mtime_ns if isinstance(archive, str) else 0
    return _last_opened(archive, modified, os.getpid())


@lru_cache(maxsize=4)
def _last_opened(archive: str | bytes, _modified: int, _process: int) -> zipfile.ZipFile:
    """Keep an archive's index. A forked worker opens its own, not to share a file position."""
    return zipfile.ZipFile(archive if isinstance(archive, str) else io.BytesIO(archive))


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except MemoryError:
        raise InputError("not enough memory") from None
    except Exception as error:  # zipfile raises all kinds
        cause = getattr(error, "strerror", None) or f"truncated or damaged ZIP ({error})"
        raise InputError(cause) from error
