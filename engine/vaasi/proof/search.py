"""The text of every page that has been read, kept in memory to search and to count."""

import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from vaasi.errors import InputError
from vaasi.proof.storage.page_format import LineText
from vaasi.proof.storage.page_state import PageState
from vaasi.proof.storage.project import PageEntry, Project


class Progress(NamedTuple):
    """How many of a page's lines are accepted."""

    accepted: int
    lines: int


class Hit(NamedTuple):
    """A place where some text was found."""

    page: int
    line: LineText
    start: int  # in the line's text


class TextIndex:
    """The lines of a project's pages. Whoever saves a page updates it."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._lines: dict[int, list[LineText]] = {}  # by page, without the deleted ones
        self._progress: dict[int, Progress] = {}
        for entry in project.entries + project.removed:
            with suppress(InputError):  # it is reported when that page is opened
                if (lines := project.load_texts(entry)) is not None:
                    self._take(entry, lines)

    def update(self, entry: PageEntry, state: PageState) -> None:
        self._take(entry, [LineText(line.id, *line.value) for line in state.lines])

    def progress(self, entry: PageEntry) -> Progress | None:
        """Return None for a page that has not been read."""
        return self._progress.get(entry.id)

    def find(self, text: str, whole_words: bool) -> Iterator[Hit]:
        """Yield the places of some text, in reading order. No two overlap."""
        for entry in self._project.entries if text else ():
            for line in self._lines.get(entry.id, ()):
                start = line.text.find(text)
                while start >= 0:
                    stop = start + len(text)
                    is_hit = _is_bounded(line.text, start, stop, whole_words)
                    if is_hit:
                        yield Hit(entry.id, line, start)
                    start = line.text.find(text, stop if is_hit else start + 1)

    def _take(self, entry: PageEntry, lines: list[LineText]) -> None:
        kept = self._lines[entry.id] = [line for line in lines if line.state != "deleted"]
        self._progress[entry.id] = Progress(sum(e.state == "accepted" for e in kept), len(kept))


def _is_bounded(text: str, start: int, stop: int, whole_words: bool) -> bool:
    """A hit never ends within a letter, where replacing it would strand a vowel sign."""
    before, after = (unicodedata.category(text[n : n + 1] or " ")[0] for n in (start - 1, stop))
    return not {before, after} & set("LMN") if whole_words else after != "M"
