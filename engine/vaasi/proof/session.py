"""Edit, read and export a proofreading project, under locks that the server's threads share."""

import threading
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from vaasi.errors import InputError
from vaasi.formats.line_pairs import encode_png
from vaasi.options import Options
from vaasi.page import Box
from vaasi.pipeline.reader import Reader
from vaasi.proof import exporting
from vaasi.proof.page_state import LineState, PageState, ProofLine
from vaasi.proof.project import PageEntry, Project
from vaasi.proof.reading import read_and_save, read_box
from vaasi.util.text import normalize

MAX_TEXT = 2000  # characters in a line
MIN_SIDE = 4  # pixels, of a drawn box


class Edit(NamedTuple):
    """A change to one line, as a browser tab sends it."""

    text: str
    state: LineState
    revision: int  # of the line as the tab last saw it
    tab: str
    number: int  # among the tab's edits, which may overtake each other


class Progress(NamedTuple):
    """How many of a page's lines are accepted."""

    accepted: int
    lines: int


class ProofSession:
    """An open project with its reader: all that the routes can do."""

    def __init__(self, project: Project, options: Options) -> None:
        self.project, self.options = project, options
        self._page_locks: defaultdict[PageEntry, threading.RLock] = defaultdict(threading.RLock)
        self._decoding = threading.RLock()  # PDFium allows one thread at a time
        self._progress: dict[PageEntry, Progress] = {}
        self.load_models(with_adapted=not options.get("models") and not options.get("engine"))
        for entry in project.entries:
            with suppress(InputError):  # it is reported when that page is opened
                if page_state := project.load_page(entry):
                    self._count(entry, page_state)

    def load_models(self, with_adapted: bool = True) -> None:
        models = [
            *self.options.get("models", ()),
            *(self.project.adapted_models() if with_adapted else []),
        ]
        self.reader = Reader(**(self.options | {"models": models}))

    def progress(self, entry: PageEntry) -> Progress | None:
        return self._progress.get(entry)

    def add(self, name: str, data: bytes) -> list[PageEntry]:
        with self._decoding:
            return self.project.add(name, data)

    def open_page(self, entry: PageEntry, read_again: bool = False) -> PageState:
        """Return a page's state, reading the page first if it is new or `read_again` is set."""
        if not read_again and (page_state := self.project.load_page(entry)):
            return page_state
        with self._decoding, self._page_locks[entry]:
            if read_again or not (page_state := self.project.load_page(entry)):
                page_state = read_and_save(self.project, entry, self.reader)
                self._count(entry, page_state)
            return page_state

    def edit(self, entry: PageEntry, number: int, edit: Edit) -> tuple[ProofLine, bool]:
        """Return the line as it now stands, and whether the edit was free of conflict."""
        text = normalize(edit.text)
        if len(text) > MAX_TEXT or any(char < " " or "\ud800" <= char <= "\udfff" for char in text):
            raise InputError(f"a line may have {MAX_TEXT} characters, and no control codes")
        with self._page_locks[entry]:
            page_state = self.project.load_page(entry)
            if page_state is None or (line := page_state.line(number)) is None:
                raise InputError(f"page {entry.id} has no line {number}")
            is_own = line.writer[0] == edit.tab
            if is_own and edit.number <= line.writer[1]:
                return line, True
            if not is_own and edit.revision != line.revision:
                return line, False
            line.text, line.state = text, edit.state
            line.revision, line.writer = line.revision + 1, (edit.tab, edit.number)
            self._save(entry, page_state)
            return line, True

    def draw(self, entry: PageEntry, box: Box) -> tuple[PageState, ProofLine]:
        """Read a box that the proofreader drew, and add it as a line."""
        with self._decoding, self._page_locks[entry]:
            page_state = self.open_page(entry)
            page = page_state.page
            box = Box(
                max(box.left, 0),
                max(box.top, 0),
                min(box.right, page.width),
                min(box.bottom, page.height),
            )
            if min(box.width, box.height) < MIN_SIDE:
                raise InputError("the box is too small, or off the page")
            reading, image = read_box(self.project, entry, self.reader, box, page.rotation)
            line = page_state.insert(box, reading, drawn=True)
            self.project.save_file(entry, f"{line.id}.png", encode_png(image))
            self._save(entry, page_state)
            return page_state, line

    def download(self, format_name: str, fail: Callable[[str], None]) -> exporting.Download:
        with self._decoding:
            pages = exporting.exported_pages(self.project, self.reader, self.open_page, fail)
            return exporting.download(self.project, self.reader, format_name, pages, fail)

    def _save(self, entry: PageEntry, page_state: PageState) -> None:
        self.project.save(entry, page_state)
        self._count(entry, page_state)

    def _count(self, entry: PageEntry, page_state: PageState) -> None:
        states = [line.state for line in page_state.lines if line.state != "deleted"]
        self._progress[entry] = Progress(states.count("accepted"), len(states))
