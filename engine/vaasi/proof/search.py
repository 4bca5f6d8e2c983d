"""The text of every page that has been read, kept in memory to search and to count."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from vaasi.errors import InputError
from vaasi.proof.storage.page_format import LineText, PageText
from vaasi.proof.storage.page_state import PageState
from vaasi.proof.storage.project import PageEntry, Project

HYPHENS = "-", "\u00ad", "\u2010"

# Given the text of two lines: may a word be broken between them, though there is no hyphen?
MayBreak = Callable[[str, str], bool]


class Progress(NamedTuple):
    """How many of a page's lines are accepted."""

    accepted: int
    lines: int


class Stretch(NamedTuple):
    """Some of a line's text."""

    page: int
    line: LineText
    start: int
    stop: int


class Hit(NamedTuple):
    """A place where some text was found."""

    first: Stretch
    rest: Stretch | None = None  # if it goes on in the next line
    is_spaced: bool = False  # the line's end then stands for a space in it


class TextIndex:
    """The lines of a project's pages. Whoever saves a page updates it."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._pages: dict[int, PageText] = {}  # without the deleted lines
        self._progress: dict[int, Progress] = {}
        for entry in project.entries + project.removed:
            with suppress(InputError):  # it is reported when that page is opened
                if (text := project.load_texts(entry)) is not None:
                    self._take(entry, text)

    def update(self, entry: PageEntry, state: PageState) -> None:
        self._take(entry, PageText.of(state))

    def progress(self, entry: PageEntry) -> Progress | None:
        """Return None for a page that has not been read."""
        return self._progress.get(entry.id)

    def warnings(self, entry: PageEntry) -> tuple[str, ...]:
        return self._pages[entry.id].warnings if entry.id in self._pages else ()

    def find(self, text: str, whole_words: bool, may_break: MayBreak) -> Iterator[Hit]:
        """Yield the places of some text, in reading order. No two overlap."""
        if not text:
            return
        search = _Search(text, whole_words, may_break)
        for entry in self._project.entries:
            if entry.id not in self._pages:
                search.forget_line()
                continue
            for line in self._pages[entry.id].lines:
                yield from search.in_next_line(entry.id, line)

    def _take(self, entry: PageEntry, text: PageText) -> None:
        kept = [line for line in text.lines if line.state != "deleted"]
        self._pages[entry.id] = text._replace(lines=kept)
        # To accept a running head is to keep it in the text, so a page is finished without.
        counted = [line for line in kept if not line.is_furniture or line.state == "accepted"]
        accepted = sum(line.state == "accepted" for line in counted)
        self._progress[entry.id] = Progress(accepted, len(counted))


class _Search:
    """Goes through lines in reading order, and remembers the end of the one before."""

    def __init__(self, text: str, whole_words: bool, may_break: MayBreak) -> None:
        self._text, self._whole_words, self._may_break = text, whole_words, may_break
        self._last: Stretch | None = None  # of the line before, what follows its hits
        self._cuts = defaultdict[str, list[int]](list)  # of the text, by the character after them
        for cut in range(1, len(text)):
            self._cuts[text[cut]].append(cut)

    def forget_line(self) -> None:
        self._last = None

    def in_next_line(self, page: int, line: LineText) -> list[Hit]:
        last = None if line.is_furniture else self._last
        broken = last and self._broken_hit(last, page, line)
        hits, done = ([broken], broken.rest.stop) if broken and broken.rest else ([], 0)
        start = line.text.find(self._text, done)
        while start >= 0:
            stop = start + len(self._text)
            before = line.text[:start] or (_word_start(last.line.text) if last else "")
            if is_hit := self._is_bounded(before, line.text[stop:]):
                hits.append(Hit(Stretch(page, line, start, stop)))
                done = stop
            start = line.text.find(self._text, stop if is_hit else start + 1)
        if line.text and not line.is_furniture:
            self._last = Stretch(page, line, done, len(line.text))
        return hits

    def _broken_hit(self, last: Stretch, page: int, line: LineText) -> Hit | None:
        before, after = last.line.text, line.text
        for cut in self._cuts.get(after[:1], ()):
            head, tail = self._text[:cut], self._text[cut:]
            if not after.startswith(tail):
                continue
            is_spaced, head = head.endswith(" "), head.rstrip()
            stop = len(before) - (before.endswith(HYPHENS) and not head.endswith(HYPHENS))
            start, has_hyphen = stop - len(head), before.endswith(HYPHENS)
            if start < last.start or before[start:stop] != head or (is_spaced and before[stop:]):
                continue
            is_joined = is_spaced or has_hyphen or self._may_break(before, after)
            if is_joined and self._is_bounded(before[:start], after[len(tail) :]):
                first = last._replace(start=start, stop=stop)
                return Hit(first, Stretch(page, line, 0, len(tail)), is_spaced)
        return None

    def _is_bounded(self, before: str, after: str) -> bool:
        """A hit never ends within a letter, where replacing it would strand a vowel sign."""
        left, right = (unicodedata.category(char or " ")[0] for char in (before[-1:], after[:1]))
        if self._whole_words:
            return after not in HYPHENS and not {left, right} & set("LMN")
        return right != "M"


def _word_start(line: str) -> str:
    """Return a line up to its final hyphen, whose word the next line ends; or else nothing."""
    return line[:-1] if line.endswith(HYPHENS) else ""
