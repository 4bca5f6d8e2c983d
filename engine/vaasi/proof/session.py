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
from vaasi.proof.left_out import FLOWED
from vaasi.proof.left_out_index import LeftOutIndex
from vaasi.proof.read_ahead import ReadAhead
from vaasi.proof.script_aids import ScriptAids
from vaasi.proof.search import TextIndex
from vaasi.proof.storage.cell_layout import settle
from vaasi.proof.storage.page_format import encode_state
from vaasi.proof.storage.page_state import (
    CELL_BREAK,
    ConflictError,
    LineState,
    NoSuchLineError,
    PageState,
    ProofLine,
)
from vaasi.proof.storage.project import PageEntry, Project
from vaasi.proof.storage.undo import record_step, retrace_step
from vaasi.proof.view import PageView, as_grey, save_view
from vaasi.util.text import normalize

MAX_TEXT = 2000  # characters in a line
PAGES_AHEAD = 5


class Edit(NamedTuple):
    """A change to one line, as a browser tab sends it."""

    text: str  # of a table's line, with or without a tab between its cells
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

    def __init__(self, project: Project, options: Options, reader: Reader | None = None) -> None:
        """`reader` has these options, and is used unless the project has a model of its own."""
        self.project, self.options = project, options
        self._page_locks: defaultdict[PageEntry, threading.RLock] = defaultdict(threading.RLock)
        self._order_lock = threading.Lock()
        # Taken before a page's lock. One page takes all of `jobs`.
        self._reading = threading.RLock()
        self._shown: dict[PageEntry, PageState] = {}  # the last one
        is_line_engine = options.get("engine") in (None, LineRecognizer.engine)
        if is_line_engine and not options.get("models") and project.adapted_models():
            self.load_models()
        else:
            self.reader = reader or Reader(**options)
        self.aids, self.index = ScriptAids(self.reader), TextIndex(project)
        self.left_out = LeftOutIndex(project, self.reader)
        self.background = ReadAhead(self._read_if_wanted)

    def load_models(self) -> None:
        """Read from now on with the model that was adapted to the project."""
        models = [*self.options.get("models", ()), *self.project.adapted_models()]
        self.reader = Reader(**(self.options | {"models": models}))

    @property
    def can_learn(self) -> bool:
        """Whether a line model is reading, as no other kind can be adapted."""
        return any(isinstance(each, LineRecognizer) for each in self.reader.pipeline.recognizers)

    def add(self, name: str, data: bytes) -> list[PageEntry]:
        with self._order_lock:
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
                state = first_state(PageReader(self.project, entry, self.reader).page())
                save_view(self.project, entry)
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
        with self._page_locks[entry]:
            state = self.saved_page(entry)
            line = state.line(number)
            texts = edit.text.split(CELL_BREAK) if line.parts else [edit.text]
            _checked(edit.text)
            text = CELL_BREAK.join(map(normalize, texts))
            is_own = line.writer[0] == edit.tab
            if is_own and edit.number <= line.writer[1]:
                return line, True
            if not is_own and edit.revision != line.revision:
                return line, text in (line.text, line.typed) and edit.state == line.state
            before = line.typed
            line.write(text)
            line.state = edit.state
            line.drawn |= line.typed != before and not line.is_corrected  # words changed cells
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
            known = {line: (line.typed, line.revision) for line in state.lines}
            changed = action(state)
            settle(state)
            if encode_state(state) == before:
                return Outcome(state, changed, None)
            view = PageView(self.project, entry, state)
            for line in state.lines:
                if line.id > last_line and line.image is None and line.has_print:
                    line.image = as_grey(view.line(line))
                typed, revision = known.get(line, (line.typed, 0))
                if typed != line.typed and revision == line.revision:  # its cells have changed
                    line.revise()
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

    def download(
        self, format_name: str, fail: Callable[[str], None], only_read: bool = False
    ) -> exporting.Download:
        """Export all pages, reading any that are new; or with `only_read`, leave those out."""
        entries = [e for e in self.project.entries if not only_read or self.project.has_read(e)]
        is_flowed = format_name in FLOWED
        with self._reading:
            pages = exporting.exported_pages(
                self.project, entries, self.reader, self.open_page, fail, is_flowed
            )
            return exporting.download(self.project, self.reader, format_name, pages, fail)

    def saved_page(self, entry: PageEntry) -> PageState:
        if (state := self.project.load_page(entry)) is None:
            raise NoSuchLineError(f"page {entry.id} has not been read yet")
        return state

    def shown_page(self, entry: PageEntry) -> PageState:
        """Return a page's state, not to be changed. A browser asks for its lines one by one."""
        with self._page_locks[entry]:
            if not (shown := self._shown.get(entry)):
                self._shown = {entry: (shown := self.saved_page(entry))}
            return shown

    def _read_if_wanted(self, entry: PageEntry) -> None:
        if entry in self.project.entries:
            self.open_page(entry)

    def _save(self, entry: PageEntry, state: PageState) -> None:
        self.project.save(entry, state)
        self.index.update(entry, state)
        self._shown.pop(entry, None)


def _checked(text: str) -> str:
    text = normalize(text)
    if len(text) > MAX_TEXT or any(char < " " or "\ud800" <= char <= "\udfff" for char in text):
        raise InputError(f"a line may have {MAX_TEXT} characters, and no control codes")
    return text
