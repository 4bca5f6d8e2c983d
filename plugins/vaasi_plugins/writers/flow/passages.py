"""Gather pages into passages, each of the paragraphs that go on from one another."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple, TypeAlias

from vaasi import Block, Box, Kind, Page, Paragraph, Table
from vaasi_plugins.writers.flow.elements import Furniture, PageMark, PageStart
from vaasi_plugins.writers.flow.figures import figure_extents
from vaasi_plugins.writers.flow.furniture import Candidate
from vaasi_plugins.writers.flow.lines import LevelLine, level_line
from vaasi_plugins.writers.flow.notes import Citations, find_citations
from vaasi_plugins.writers.upright import Upright


@dataclass
class Passage:
    """Printed lines that are to become one `Text`."""

    kind: Kind
    first: Paragraph  # without its lines
    lines: list[LevelLine]
    note: int | None = None
    candidate: Candidate | None = None  # if it may be left out
    page_marks: dict[LevelLine, PageMark] = field(default_factory=dict)


class Picture(NamedTuple):
    """A picture, or else text of a figure that has none, with the passages within it."""

    box: Box | None
    passages: list[Passage]


class PrintedTable(NamedTuple):
    """A table, and the measures of its page."""

    table: Table
    upright: Upright


Part: TypeAlias = PageStart | Passage | Picture | PrintedTable


class PassageBuilder:
    """Takes pages in order, and remembers the text and the footnote that run on."""

    def __init__(self) -> None:
        self.parts: list[Part] = []
        self._open: dict[str, Passage] = {}
        self._start: PageStart | None = None
        self._start_at = 0  # its place in `parts`
        self._notes = count(1)

    def add(self, page: Page) -> None:
        last = self._start
        if page.error or (last and skips_pages(last.page, page)):
            self._open.clear()
        start = PageStart(replace(page, blocks=(), omissions=()), last.index + 1 if last else 0)
        self._start, self._start_at = start, len(self.parts)
        self.parts.append(start)
        upright = Upright(page)
        blocks = sorted(map(_with_kinds, page.blocks), key=_is_note)  # notes end their page
        paragraphs = [each for b in blocks if b.role != "table" for each in b.paragraphs]
        citations = find_citations(paragraphs, upright, self._notes)
        extents = figure_extents(blocks)
        pictures = {box: Picture(box, []) for box in extents.values()}
        unplaced = dict(pictures)
        earlier = self._open.get("text")
        for block in blocks:
            if block.kind == "picture" and extents[id(block)] in unplaced:
                self.parts.append(unplaced.pop(extents[id(block)]))
            if not _keeps_lines(block) and (table := block.table):
                self.parts.append(PrintedTable(table, upright))
                continue
            for paragraph in block.paragraphs:
                passage = _passage(paragraph, start, upright, citations)
                if passage.kind == "figure-text":
                    box = extents.get(id(paragraph))
                    (pictures[box] if box else self._figure_without_picture()).passages.append(
                        passage
                    )
                elif (joined := self._add_text(passage, paragraph)) is earlier:
                    joined.page_marks[passage.lines[0]] = PageMark(start.index)
                    self.parts[self._start_at], earlier = replace(start, is_marked=True), None

    def _add_text(self, passage: Passage, paragraph: Paragraph) -> Passage:
        """Add a paragraph, and return the passage that it begins or goes on with."""
        stream = {"prose": "text", "list-item": "text", "footnote": "notes"}.get(passage.kind, "")
        if passage.kind == "heading":
            self._open.pop("text", None)
        if (earlier := self._open.pop(stream, None)) and paragraph.continues:
            earlier.lines += passage.lines
            passage = earlier
        else:
            self.parts.append(passage)
        if stream and paragraph.runs_on:
            self._open[stream] = passage
        return passage

    def _figure_without_picture(self) -> Picture:
        if not isinstance(figure := self.parts[-1], Picture) or figure.box:
            self.parts.append(figure := Picture(None, []))
        return figure

    @property
    def passages(self) -> Iterator[Passage]:
        """Those that are in no figure."""
        return (part for part in self.parts if isinstance(part, Passage))


def skips_pages(before: Page, after: Page) -> bool:
    return after.source == before.source and after.number > before.number + 1


def _is_note(block: Block) -> bool:
    return bool(block.paragraphs) and all(each.kind == "footnote" for each in block.paragraphs)


def _keeps_lines(block: Block) -> bool:
    """A list of contents is a table for a spreadsheet, but lines of text in a document."""
    return all(each.kind == "verse" for each in block.paragraphs)


def _with_kinds(block: Block) -> Block:
    """Where no analyser has given kinds, the role stands. Only a person's is certain."""
    kind: Kind = "prose" if block.role == "body" else block.role
    paragraphs = (
        each if each.kind else replace(each, kind=kind, confidence=float(block.proofread))
        for each in block.paragraphs
    )
    return replace(block, paragraphs=tuple(paragraphs))


def _passage(
    paragraph: Paragraph, start: PageStart, upright: Upright, citations: Citations
) -> Passage:
    kind = paragraph.kind or "prose"
    if kind == "table":  # outside a table's block there are no cells, only rows
        kind = "verse"
    lines = [level_line(line, upright, citations.words) for line in paragraph.lines]
    passage = Passage(kind, replace(paragraph, lines=()), lines, citations.notes.get(id(paragraph)))
    if kind in ("running-head", "page-number"):
        is_at_top = upright.is_at_top(paragraph.box)
        furniture = Furniture(kind, " ".join(line.text for line in lines), is_at_top)
        passage.candidate = Candidate(furniture, start.index, paragraph.confidence)
    return passage
