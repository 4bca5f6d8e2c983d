"""The ledger of outputs: what each file held when a run wrote it, so that edits can be told."""

import hashlib
import json
import os
import re
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from vaasi.batch.inputs import Input
from vaasi.util.atomic import WORKING_PREFIX, replacing
from vaasi.util.paths import relative_path

FOLDER_NAME = f"{WORKING_PREFIX}resume"
FORMAT_VERSION = 2  # format 1 lacks `is_empty`

# For each input, by its identity, the numbers of its failed pages; None if it could not be opened.
Contents = dict[str, list[int] | None]


def digest(*facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:24]


def stamp_of(path: str | Path) -> list[int] | None:
    """Return a file's size and modification time, or None if it is missing."""
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return None
    return [status.st_size, status.st_mtime_ns]


def checksum_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def containers_of(identity: str) -> list[str]:
    """Return an input's identity, and those of the archive and the folders that hold it."""
    return [identity, *(identity[: each.start()] for each in re.finditer(r"[/\\]", identity))]


@dataclass(frozen=True)
class LedgerEntry:
    """What is known of one output."""

    key: str  # a digest of the inputs and settings that made it
    contents: Contents
    stamp: list[int] | None
    checksum: str | None
    is_empty: bool = False  # nothing was found on any of its pages

    def matches(self, path: Path) -> bool:
        """Tell whether a file is as it was written. Its time is no guide: an edit may keep it."""
        return checksum_of(path) == self.checksum


class Ledger:
    """The entries for the outputs under one folder, each in a file of the resume state."""

    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / FOLDER_NAME
        self._real_root = os.path.realpath(root)

    def identity(self, source: Input) -> str:
        """Name an input in a way that does not depend on how its path was spelt."""
        file = self.file_identity(source)
        return f"{file}/{source.member.name}" if source.member else file

    def file_identity(self, source: Input) -> str:
        """Name the file that holds an input. Two pipes of one name are told apart by content."""
        if source.pipe_checksum:
            return f"{source.file} {source.pipe_checksum[:12]}"
        return relative_path(os.path.realpath(source.file), self._real_root)

    def get(self, output: Path) -> LedgerEntry | None:
        with suppress(OSError, ValueError, LookupError, TypeError):
            facts = json.loads(self._path(output).read_bytes())
            if facts["version"] <= FORMAT_VERSION:
                return LedgerEntry(**facts["entry"])
        return None

    def put(self, output: Path, entry: LedgerEntry) -> None:
        with replacing(self._path(output)) as file:
            file.write(json.dumps({"version": FORMAT_VERSION, "entry": asdict(entry)}).encode())

    def remove(self, output: Path) -> None:
        self._path(output).unlink(missing_ok=True)

    def _path(self, output: Path) -> Path:
        name = relative_path(output.parent.resolve() / output.name, self._real_root)
        return self.folder / f"{digest(name)}.output"
