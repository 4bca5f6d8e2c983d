"""What a proofreader can do to a project. The server's threads take turns here."""

import threading
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from vaasi.errors import InputError
from vaasi.formats.line_pairs import png_of
from vaasi.options import Options
from vaasi.page import Box
from vaasi.pipeline.reader import Reader
from vaasi.proof import exporting
from vaasi.proof.page_state import ProofLine, Sheet, State
from vaasi.proof.project import Entry, Project
from vaasi.proof.reading import read_box, read_sheet
from vaasi.util.text import normalize

MAX_TEXT = 2000  # characters in a line
MIN_SIDE = 4  # pixels, of a drawn box


class Edit(NamedTuple):
    text: str
    state: State
    revision: int  # of the line as the tab last saw it
    tab: str
    number: int  # among the tab's edits, which may overtake each other


class Progress(NamedTuple):
    accepted: int
    lines: int


class Desk:
    def __init__(self, project: Project, options: Options) -> None:
        self.project, self.options = project, options
        self._page_locks: defaultdict[Entry, threading.RLock] = defaultdict(threading.RLock)
        self._decoding = threading.RLock()  # PDFium allows one thread at a time
        self._progress: dict[Entry, Progress] = {}
        self.load_models(with_adapted=not options.get("models") and not options.get("engine"))
        for entry in project.entries:
            with suppress(InputError):  # it is reported when that page is opened
                if sheet := project.sheet(entry):
                    self._count(entry, sheet)

    def load_models(self, with_adapted: bool = True) -> None:
        models = [
            *self.options.get("models", ()),
            *(self.project.adapted_models() if with_adapted else []),
        ]
        self.reader = Reader(**(self.options | {"models": models}))

    def progress(self, entry: Entry) -> Progress | None:
        return self._progress.get(entry)

    def add(self, name: str, data: bytes) -> list[Entry]:
        with self._decoding:
            return self.project.add(name, data)

    def sheet(self, entry: Entry, read_again: bool = False) -> Sheet:
        if not read_again and (sheet := self.project.sheet(entry)):
            return sheet
        with self._decoding, self._page_locks[entry]:
            if read_again or not (sheet := self.project.sheet(entry)):
                sheet = read_sheet(self.project, entry, self.reader)
                self._count(entry, sheet)
            return sheet

    def edit(self, entry: Entry, number: int, edit: Edit) -> tuple[ProofLine, bool]:
        """Return the line as it now stands, and whether the edit was free of conflict."""
        text = normalize(edit.text)
        if len(text) > MAX_TEXT or any(char < " " or "\ud800" <= char <= "\udfff" for char in text):
            raise InputError(f"a line may have {MAX_TEXT} characters, and no control codes")
        with self._page_locks[entry]:
            sheet = self.project.sheet(entry)
            if sheet is None or (line := sheet.line(number)) is None:
                raise InputError(f"page {entry.id} has no line {number}")
            is_own = line.writer[0] == edit.tab
            if is_own and edit.number <= line.writer[1]:
                return line, True
            if not is_own and edit.revision != line.revision:
                return line, False
            line.text, line.state = text, edit.state
            line.revision, line.writer = line.revision + 1, (edit.tab, edit.number)
            self._save(entry, sheet)
            return line, True

    def draw(self, entry: Entry, box: Box) -> tuple[Sheet, ProofLine]:
        with self._decoding, self._page_locks[entry]:
            sheet = self.sheet(entry)
            page = sheet.page
            box = Box(
                max(box.left, 0),
                max(box.top, 0),
                min(box.right, page.width),
                min(box.bottom, page.height),
            )
            if min(box.width, box.height) < MIN_SIDE:
                raise InputError("the box is too small, or off the page")
            reading, image = read_box(self.project, entry, self.reader, box, page.rotation)
            line = sheet.insert(box, reading, drawn=True)
            self.project.save_file(entry, f"{line.id}.png", png_of(image))
            self._save(entry, sheet)
            return sheet, line

    def download(self, format_name: str, fail: Callable[[str], None]) -> exporting.Download:
        with self._decoding:
            pages = exporting.exported_pages(self.project, self.reader, self.sheet, fail)
            return exporting.download(self.project, self.reader, format_name, pages)

    def _save(self, entry: Entry, sheet: Sheet) -> None:
        self.project.save(entry, sheet)
        self._count(entry, sheet)

    def _count(self, entry: Entry, sheet: Sheet) -> None:
        states = [line.state for line in sheet.lines if line.state != "deleted"]
        self._progress[entry] = Progress(states.count("accepted"), len(states))
