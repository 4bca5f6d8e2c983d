"""A project's files. docs/proofreading-reference.md describes the format."""

import hashlib
import json
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from vaasi.batch.output.ledger import stamp_of
from vaasi.errors import InputError
from vaasi.formats.line_pairs import LinePair, encode_png
from vaasi.formats.results import naming_bad_data
from vaasi.imaging.decode import OpenSource, decode
from vaasi.imaging.limits import Limits
from vaasi.proof.storage import page_format
from vaasi.proof.storage.files import read_file, real_path, write_file
from vaasi.proof.storage.page_format import FORMAT_VERSION, PageText, encode_json
from vaasi.proof.storage.page_state import PageState

INDEX = "project.json"
ADAPTED_MODEL = "book.onnx"
STATE = "page.json"
LOCK = ".lock"
KIND = "vaasi project"

T = TypeVar("T")


class PageEntry(NamedTuple):
    """One page in the project's index."""

    id: int  # from 1, in the order of adding
    name: str  # of its file, as that was given
    file: str  # its copy, under sources/
    number: int  # within that file


def base_name(name: str) -> str:
    """Return a file's name without its folders, whichever system's path it is."""
    return re.split(r"[/\\]", name)[-1]


def is_project(folder: Path) -> bool:
    return os.path.isfile(folder / INDEX)


class Project:
    """A project folder: its index, copies of the scans, and the saved state of each page."""

    def __init__(self, folder: Path) -> None:
        if not is_project(folder):
            raise InputError(f"{folder}: not a proofreading project; it has no {INDEX}")
        self.folder, self._resolved = folder, real_path(folder).rstrip(os.sep) + os.sep
        # In reading order; and those that the proofreader has taken out, whose files stay.
        self.entries, self.removed = _load(self.path(INDEX), _entries_from_data)

    @classmethod
    def open_or_start(cls, folder: Path) -> "Project":
        if not is_project(folder):
            if folder.is_dir() and not all(map(_is_clutter, folder.iterdir())):
                raise InputError(f"{folder}: it holds other files; give a new or empty folder")
            write_file(folder / INDEX, _index([], []))
        return cls(folder)

    def path(self, *parts: str) -> Path:
        """Return a path in the project. Neither a name nor a link can lead out of it."""
        path = self.folder.joinpath(*parts)
        if not real_path(path).startswith(self._resolved):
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
        digest, every = hashlib.sha256(data).hexdigest()[:20], self.entries + self.removed
        same = (entry for entry in every if entry.file.startswith(digest))
        if known := [entry for entry in same if base_name(entry.name) == base_name(name)]:
            return known
        with OpenSource(data, Limits(), name) as opened:
            count = len(opened)
            opened.image(1)  # a damaged scan is refused now, not when its turn comes
        suffix = Path(name).suffix.lower()
        file = digest + (suffix if re.fullmatch(r"\.[a-z0-9]{1,5}", suffix) else "")
        last = max((entry.id for entry in every), default=0)
        added = [PageEntry(last + n, name, file, n) for n in range(1, count + 1)]
        write_file(self.path("sources", file), data)
        self._save_index(self.entries + added, self.removed)
        return added

    def move(self, entry: PageEntry, place: int | None) -> None:
        """Put a page at a place in the reading order, from 0, or with None remove it."""
        entries, removed = (
            [e for e in some if e != entry] for some in (self.entries, self.removed)
        )
        if place is None:
            removed.append(entry)
        else:
            entries.insert(max(place, 0), entry)
        self._save_index(entries, removed)

    def _save_index(self, entries: list[PageEntry], removed: list[PageEntry]) -> None:
        write_file(self.path(INDEX), _index(entries, removed))
        self.entries, self.removed = entries, removed

    def has_read(self, entry: PageEntry) -> bool:
        return os.path.isfile(self.page_file(entry, STATE))

    def stamp_of(self, entry: PageEntry) -> object:
        """Return something that changes when a page is saved."""
        return stamp_of(self.page_file(entry, STATE))

    def load_page(self, entry: PageEntry) -> PageState | None:
        """Return a page's state, or None if it has not been read yet."""
        path = self.page_file(entry, STATE)
        return _load(path, page_format.state_from_data) if path.exists() else None

    def load_texts(self, entry: PageEntry) -> PageText | None:
        """Return the text of a page's lines, far faster than `load_page` does."""
        path = self.page_file(entry, STATE)
        if not path.exists():
            return None
        head = page_format.decode_head(read_file(path, first_line=True))
        return _load(path, page_format.texts_from_data, head)

    def save(self, entry: PageEntry, state: PageState) -> None:
        """Save a page, after the images of any lines that are new."""
        for line in state.lines:
            if line.image is not None:
                self.save_file(entry, f"{line.id}.png", encode_png(line.image))
                line.image = None
        self.save_file(entry, STATE, page_format.encode_state(state))

    def load_file(self, entry: PageEntry, name: str) -> bytes:
        return read_file(self.page_file(entry, name))

    def save_file(self, entry: PageEntry, name: str, data: bytes) -> None:
        write_file(self.page_file(entry, name), data)

    def accepted_lines(self) -> Iterator[tuple[str, LinePair]]:
        """Yield each accepted line that has text, with a name for it."""
        for entry in self.entries:
            text = self.load_texts(entry)
            for line in text.lines if text else []:
                image = self.page_file(entry, f"{line.id}.png")  # a row that was typed in has none
                if line.state == "accepted" and line.text and image.exists():
                    grey = next(decode(image)).grey
                    yield f"{entry.id:05}-{line.id:03}", LinePair(grey, line.text)


def _is_clutter(path: Path) -> bool:
    return path.name.startswith(".") or path.name.lower() in ("desktop.ini", "thumbs.db")


def _load(path: Path, build: Callable[[Any], T], data: Any = None) -> T:
    with naming_bad_data(path):
        data = data or json.loads(read_file(path))
        if data["version"] > FORMAT_VERSION:
            raise ValueError(f"format {data['version']} needs a newer vaasi")
        return build(data)


def _entries_from_data(data: dict[str, Any]) -> tuple[list[PageEntry], list[PageEntry]]:
    def entries(pages: list[dict[str, Any]]) -> list[PageEntry]:
        return [
            PageEntry(int(p["id"]), str(p["name"]), str(p["file"]), int(p["number"])) for p in pages
        ]

    if data["format"] != KIND:
        raise ValueError("it is not vaasi's")
    return entries(data["pages"]), entries(data.get("removed", []))


def _index(entries: list[PageEntry], removed: list[PageEntry]) -> bytes:
    pages, gone = ([each._asdict() for each in some] for some in (entries, removed))
    return encode_json({"format": KIND, "version": FORMAT_VERSION, "pages": pages, "removed": gone})
