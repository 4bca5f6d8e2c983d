"""Edit, read and export a proofreading project, under locks that the server's threads share."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

from vaasi.errors import InputError
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.options import Options
from vaasi.pipeline.reader import Reader
from vaasi.proof import exporting
from vaasi.proof.editing.reading import PageReader
from vaasi.proof.editing.rereading import first_state
from vaasi.proof.read_ahead import ReadAhead
from vaasi.proof.script_aids import ScriptAids
from vaasi.proof.search import TextIndex
from vaasi.proof.storage.page_format import encode_state
from vaasi.proof.storage.page_state import (
    ConflictError,
    LineState,
    NoSuchLineError,
    PageState,
    ProofLine,
)
from vaasi.proof.storage.project import PageEntry, Project
from vaasi.proof.storage.undo import record_step, retrace_step
from vaasi.proof.view import PageView, save_view
from vaasi.util.text import normalize

MAX_TEXT = 2000  # characters in a line
PAGES_AHEAD = 5


class Edit(NamedTuple):
    """A change to one line, as a browser tab sends it."""

    text: str
    state: LineState
    revision: int  # of the line as the tab last saw it
    tab: str
    number: int  # among the tab's edits, which may overtake each other


class Replacement(NamedTuple):
    """A new text for a line, which holds only if the line still has the old one."""

    line: int
    old: str
    new: str


class Outcome(NamedTuple):
    """A page after a change of layout."""

    state: PageState
    line: ProofLine | None  # that the change made or moved
    step: int | None  # to undo it by; None if nothing changed


class ProofSession:
    """An open project with its reader: all that the routes can do."""

    def __init__(self, project: Project, options: Options) -> None:
        self.project, self.options = project, options
        self._page_locks: defaultdict[PageEntry, threading.RLock] = defaultdict(threading.RLock)
        self._order_lock = threading.Lock()
        # Taken before a page's lock. PDFium allows one thread, and one page takes all of `jobs`.
        self._reading = threading.RLock()
        is_line_engine = options.get("engine") in (None, LineRecognizer.engine)
        self.load_models(with_adapted=is_line_engine and not options.get("models"))
        self.aids, self.index = ScriptAids(self.reader), TextIndex(project)
        self.background = ReadAhead(self._read_if_wanted)

    def load_models(self, with_adapted: bool = True) -> None:
        models = [
            *self.options.get("models", ()),
            *(self.project.adapted_models() if with_adapted else []),
        ]
        self.reader = Reader(**(self.options | {"models": models}))

    @property
    def can_learn(self) -> bool:
        """Whether a line model is reading, as no other kind can be adapted."""
        return any(isinstance(each, LineRecognizer) for each in self.reader.pipeline.recognizers)

    def add(self, name: str, data: bytes) -> list[PageEntry]:
        with self._reading, self._order_lock:
            return self.project.add(name, data)

    def move_page(self, entry: PageEntry, place: int | None) -> None:
        with self._order_lock:
            self.project.move(entry, place)

    def open_page(self, entry: PageEntry) -> PageState:
        """Return a page's state, reading the page first if it is new."""
        if state := self.project.load_page(entry):
            return state
        with self._reading, self._page_locks[entry]:
            if not (state := self.project.load_page(entry)):
                state = first_state(PageReader(self.project, entry, self.reader))
                save_view(self.project, entry, state.page)
                self._save(entry, state)
            return state

    def read_ahead(self, after: PageEntry | None) -> None:
        """Read the next few pages in the background, or with None all that are unread."""
        entries = self.project.entries
        if after:
            entries = entries[entries.index(after) + 1 :][:PAGES_AHEAD] if after in entries else []
        self.background.ask([entry for entry in entries if not self.index.progress(entry)])

    def edit(self, entry: PageEntry, number: int, edit: Edit) -> tuple[ProofLine, bool]:
        """Return the line as it now stands, and whether the edit was free of conflict."""
        text = _checked(edit.text)
        with self._page_locks[entry]:
            state = self.saved_page(entry)
            line = state.line(number)
            is_own = line.writer[0] == edit.tab
            if is_own and edit.number <= line.writer[1]:
                return line, True
            if not is_own and edit.revision != line.revision:
                return line, line.value == (text, edit.state)
            line.text, line.state = text, edit.state
            line.revision, line.writer = line.revision + 1, (edit.tab, edit.number)
            self._save(entry, state)
            return line, True

    def replace(self, entry: PageEntry, replacements: Iterable[Replacement]) -> list[Replacement]:
        """Make the replacements that still hold, and return them as they were made."""
        made = []
        with self._page_locks[entry]:
            state = self.saved_page(entry)
            for number, old, new in replacements:
                with suppress(NoSuchLineError):
                    if (line := state.line(number)).text == old:
                        line.change(_checked(new), line.state)
                        made.append(Replacement(number, old, line.text))
            self._save(entry, state)
        return made

    def change(
        self, entry: PageEntry, layout: int | None, action: Callable[[PageState], ProofLine | None]
    ) -> Outcome:
        """Change a page's layout, if that is still the `layout` which the proofreader saw."""
        with self._page_locks[entry]:
            state = self.saved_page(entry)
            if layout not in (None, state.layout):
                raise ConflictError
            before, last_line = encode_state(state), state.last_line
            changed = action(state)
            state.prune()
            if encode_state(state) == before:
                return Outcome(state, changed, None)
            view = PageView(self.project, entry, state)
            for line in state.lines:
                if line.id > last_line and line.image is None:
                    line.image = view.line(line)
            record_step(self.project, entry, before, state)
            self._save(entry, state)
            return Outcome(state, changed, state.layout)

    def change_by_reading(
        self,
        entry: PageEntry,
        layout: int | None,
        action: Callable[[PageState, PageReader], ProofLine | None],
    ) -> Outcome:
        """Make a change of layout that reads the scan."""
        with self._reading:
            self.open_page(entry)
            reader = PageReader(self.project, entry, self.reader)
            return self.change(entry, layout, lambda state: action(state, reader))

    def undo(self, entry: PageEntry, step: int, is_redo: bool) -> PageState:
        with self._page_locks[entry]:
            state = retrace_step(self.project, entry, self.saved_page(entry), step, is_redo)
            self._save(entry, state)
            return state

    def download(self, format_name: str, fail: Callable[[str], None]) -> exporting.Download:
        with self._reading:
            pages = exporting.exported_pages(self.project, self.reader, self.open_page, fail)
            return exporting.download(self.project, self.reader, format_name, pages, fail)

    def saved_page(self, entry: PageEntry) -> PageState:
        if (state := self.project.load_page(entry)) is None:
            raise NoSuchLineError(f"page {entry.id} has not been read yet")
        return state

    def _read_if_wanted(self, entry: PageEntry) -> None:
        if entry in self.project.entries:
            self.open_page(entry)

    def _save(self, entry: PageEntry, state: PageState) -> None:
        self.project.save(entry, state)
        self.index.update(entry, state)


def _checked(text: str) -> str:
    text = normalize(text)
    if len(text) > MAX_TEXT or any(char < " " or "\ud800" <= char <= "\udfff" for char in text):
        raise InputError(f"a line may have {MAX_TEXT} characters, and no control codes")
    return text
