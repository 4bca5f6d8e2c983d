"""A project's files. docs/proofreading.md describes the format."""

import hashlib
import json
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from vaasi.errors import InputError, VaasiError
from vaasi.formats.line_pairs import LinePair
from vaasi.formats.results import naming_bad_data
from vaasi.formats.text_files import read_text
from vaasi.imaging.decode import OpenSource, decode
from vaasi.imaging.limits import Limits
from vaasi.proof.page_state import FORMAT_VERSION, PageState
from vaasi.util.atomic import replacing

INDEX = "project.json"
ADAPTED_MODEL = "book.onnx"
LOCK = ".lock"
KIND = "vaasi project"

T = TypeVar("T")


class PageEntry(NamedTuple):
    """One page in the project's index."""

    id: int  # from 1, in the project's order
    name: str  # of its file, as that was given
    file: str  # its copy, under sources/
    number: int  # within that file


def is_project(folder: Path) -> bool:
    return os.path.isfile(folder / INDEX)


class Project:
    """A project folder: its index, copies of the scans, and the saved state of each page."""

    def __init__(self, folder: Path) -> None:
        if not is_project(folder):
            raise InputError(f"{folder}: not a proofreading project; it has no {INDEX}")
        self.folder = folder
        self.entries = self._load(self.path(INDEX), _entries_from_data)

    @classmethod
    def open_or_start(cls, folder: Path) -> "Project":
        if not is_project(folder):
            if folder.is_dir() and any(not each.name.startswith(".") for each in folder.iterdir()):
                raise InputError(f"{folder}: it holds other files; give a new or empty folder")
            _write(folder / INDEX, _index([]))
        return cls(folder)

    def path(self, *parts: str) -> Path:
        """Return a path in the project. Neither a name nor a link can lead out of it."""
        path = self.folder.joinpath(*parts)
        if not path.resolve().is_relative_to(self.folder.resolve()):
            raise InputError(f"{path}: it leads outside the project")
        return path

    def page_file(self, entry: PageEntry, name: str) -> Path:
        return self.path("pages", f"{entry.id:05}", name)

    def source_of(self, entry: PageEntry) -> Path:
        return self.path("sources", entry.file)

    def adapted_models(self) -> list[Path]:
        return [path for path in [self.path(ADAPTED_MODEL)] if path.exists()]

    def files(self) -> list[Path]:
        return [self.path(INDEX), *self.folder.glob("sources/*"), *self.folder.glob("pages/*/*")]

    def add(self, name: str, data: bytes) -> list[PageEntry]:
        """Copy a file in, unless it is there under that name. Return its pages."""
        digest = hashlib.sha256(data).hexdigest()[:20]
        same = (entry for entry in self.entries if entry.file.startswith(digest))
        if known := [entry for entry in same if Path(entry.name).name == Path(name).name]:
            return known
        with OpenSource(data, Limits(), name) as opened:
            count = len(opened)
            opened.image(1)  # a damaged scan is refused now, not when its turn comes
        suffix = Path(name).suffix.lower()
        file = digest + (suffix if re.fullmatch(r"\.[a-z0-9]{1,5}", suffix) else "")
        added = [PageEntry(len(self.entries) + n, name, file, n) for n in range(1, count + 1)]
        _write(self.path("sources", file), data)
        _write(self.path(INDEX), _index(self.entries + added))
        self.entries = self.entries + added
        return added

    def load_page(self, entry: PageEntry) -> PageState | None:
        """Return a page's state, or None if it has not been read yet."""
        path = self.page_file(entry, "page.json")
        return self._load(path, PageState.from_data) if path.exists() else None

    def save(self, entry: PageEntry, page_state: PageState) -> None:
        self.save_file(entry, "page.json", _json(page_state.to_data()))

    def save_file(self, entry: PageEntry, name: str, data: bytes) -> None:
        _write(self.page_file(entry, name), data)

    def accepted_lines(self) -> Iterator[tuple[str, LinePair]]:
        """Yield each accepted line that has text, with a name for it."""
        for entry in self.entries:
            for line in page_state.lines if (page_state := self.load_page(entry)) else []:
                if line.state == "accepted" and line.text:
                    grey = next(decode(self.page_file(entry, f"{line.id}.png"))).grey
                    yield f"{entry.id:05}-{line.id:03}", LinePair(grey, line.text)

    @staticmethod
    def _load(path: Path, build: Callable[[Any], T]) -> T:
        with naming_bad_data(path):
            data = json.loads(read_text(path))
            if data["version"] > FORMAT_VERSION:
                raise ValueError(f"format {data['version']} needs a newer vaasi")
            return build(data)


def _entries_from_data(data: dict[str, Any]) -> list[PageEntry]:
    if data["format"] != KIND:
        raise ValueError("it is not vaasi's")
    return [
        PageEntry(int(p["id"]), str(p["name"]), str(p["file"]), int(p["number"]))
        for p in data["pages"]
    ]


def _index(entries: list[PageEntry]) -> bytes:
    return _json(
        {"format": KIND, "version": FORMAT_VERSION, "pages": [each._asdict() for each in entries]}
    )


def _json(data: object) -> bytes:
    # A file's name may hold bytes that are no text. JSON's own escapes carry them.
    return json.dumps(data, ensure_ascii=False, default=lambda n: n.item()).encode(
        errors="backslashreplace"
    )


def _write(path: Path, data: bytes) -> None:
    try:
        with replacing(path) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # corrections are handwork, and must outlast a power cut
    except OSError as error:
        raise VaasiError(f"{path}: {error.strerror}") from error
