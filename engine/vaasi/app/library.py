"""The user's documents. Each is a proofreading project, with a record of its own beside it."""

import hashlib
import json
import os
import re
import secrets
import shutil
import threading
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import platformdirs

from vaasi.errors import InputError, VaasiError
from vaasi.formats.results import naming_bad_data
from vaasi.proof.storage.files import read_file, retrying, write_file
from vaasi.proof.storage.page_format import encode_json
from vaasi.proof.storage.project import Project, base_name

FOLDER_VARIABLE = "VAASI_DATA_DIR"
RECORD = "document.json"
FORMAT_VERSION = 1
MAX_TITLE = 150  # characters
_ID = re.compile("[0-9a-f]{16}")
_DELETED = ".deleted-"


class NoSuchDocumentError(InputError):
    """A document is not in the library, or no longer."""


@dataclass(frozen=True)
class Record:
    """What the application keeps about a document, besides its project."""

    title: str
    added: float  # seconds since 1970
    is_cancelled: bool = False
    # By page id, how often its reading began and never ended. It may be what ends the process.
    attempts: dict[str, int] = field(default_factory=dict)


def data_folder() -> Path:
    """Return the folder that the system sets aside for this user's data of vaasi."""
    given = os.environ.get(FOLDER_VARIABLE)
    return Path(given) if given else platformdirs.user_data_path("vaasi", appauthor=False)


def title_of(file_name: str) -> str:
    return re.sub(r"(?<=.)\.[A-Za-z0-9]{1,5}$", "", base_name(file_name))


def id_of(*parts: bytes) -> str:
    """Return an id that is the same whenever these are. With none, return a new one."""
    digests = b"".join(hashlib.sha256(part).digest() for part in parts)
    return hashlib.sha256(digests).hexdigest()[:16] if parts else secrets.token_hex(8)


def id_of_file(name: str, data: bytes) -> str:
    """The same file opens the same document again, with its corrections."""
    return id_of(name.encode(errors="replace"), data)


class Library:
    """A folder of documents. Theirs are named by ids, which any file system can hold."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._documents = folder, folder / "documents"
        self._lock = threading.Lock()
        try:
            for each in (folder, self._documents):
                each.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise VaasiError(f"{folder}: {error.strerror}") from error
        for leftover in self._documents.glob(f"{_DELETED}*"):
            shutil.rmtree(leftover, ignore_errors=True)

    def ids(self) -> list[str]:
        return [each.name for each in self._documents.iterdir() if self.has(each.name)]

    def has(self, document: str) -> bool:
        return bool(_ID.fullmatch(document)) and os.path.isfile(self.folder_of(document) / RECORD)

    def folder_of(self, document: str) -> Path:
        return self._documents / document

    def record(self, document: str) -> Record:
        if not self.has(document):
            raise NoSuchDocumentError("there is no such document")
        with naming_bad_data(path := self.folder_of(document) / RECORD):
            data = json.loads(read_file(path))
            if data["version"] > FORMAT_VERSION:
                raise ValueError(f"format {data['version']} needs a newer vaasi")
            attempts = {page: int(count) for page, count in dict(data["attempts"]).items()}
            return Record(
                str(data["title"]), float(data["added"]), bool(data["is_cancelled"]), attempts
            )

    def update(self, document: str, **changes: Any) -> None:
        with self._lock:
            self._save(document, replace(self.record(document), **changes))

    @contextmanager
    def adding(self, document: str, title: str, is_cancelled: bool = False) -> Iterator[Path]:
        """Yield the folder of a document, which is made if it is new. It stays if it gets pages."""
        folder, is_new = self.folder_of(document), not self.has(document)
        if is_new:
            Project.open_or_start(folder)
            shown = unicodedata.normalize("NFC", title)[:MAX_TITLE]  # macOS decomposes names
            self._save(document, Record(shown, time.time(), is_cancelled))
        try:
            yield folder
        finally:
            with suppress(VaasiError):  # it may have been deleted meanwhile
                project = Project(folder)
                if is_new and not (project.entries or project.removed):
                    self.delete(document)

    def delete(self, document: str) -> None:
        """Delete vaasi's own copy and the corrections. It is gone at once or not at all."""
        folder = self.folder_of(document)
        leftover = folder.with_name(f"{_DELETED}{secrets.token_hex(8)}")
        try:
            with self._lock:
                retrying(lambda: folder.rename(leftover))
        except OSError as error:
            raise VaasiError(f"{folder}: {error.strerror}") from error
        shutil.rmtree(leftover, ignore_errors=True)

    def _save(self, document: str, record: Record) -> None:
        data = {"version": FORMAT_VERSION, **asdict(record)}
        write_file(self.folder_of(document) / RECORD, encode_json(data))
