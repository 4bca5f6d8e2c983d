"""One input of a run, and the order in which inputs are read."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from vaasi.batch.archives import Member
from vaasi.errors import InputError


@dataclass(frozen=True, eq=False)
class Input:
    """One file, member of an archive, or pipe to read."""

    name: str  # a member's is such as "book.cbz/001.jpg"
    place: Path  # within an output folder: its file's name, under any folders below the one given
    data: bytes | None = None  # of a pipe, which can be read only once
    is_from_folder: bool = False
    member: Member | None = None
    error: str | None = None  # why this folder or archive cannot be listed
    pipe_checksum: str | None = None  # of all that its pipe gave
    parts: tuple[str, ...] = ()  # the files of its pages, if it is an indirect DjVu's index

    @property
    def file(self) -> str:
        """The name of the file that holds it, which for a member is its archive."""
        return self.name.removesuffix(f"/{self.member.name}") if self.member else self.name

    def source(self) -> str | bytes:
        """Return the path or the bytes to decode."""
        if self.error:
            raise InputError(self.error)
        if self.member is None:
            return self.name if self.data is None else self.data
        try:
            return self.member.read()
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def for_worker(self) -> "Input":
        """Return this input in a form that another process can open."""
        if self.member is None or self.pipe_checksum is None:
            return self
        try:
            return replace(self, data=self.member.read(), member=None)
        except InputError as error:
            return replace(self, error=f"{self.name}: {error}", member=None)


def natural_order(name: str) -> tuple[list[str | int], str]:
    """Sort 2 before 10, without regard to case."""
    parts = re.split(r"(\d{1,100})", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name
