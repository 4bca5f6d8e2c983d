"""What a flowed document is made of."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from vaasi import Box, Kind, Page


class Span(NamedTuple):
    """A stretch of text in one style."""

    text: str
    bold: bool = False
    italic: bool = False
    raised: bool = False


class NoteMark(NamedTuple):
    """The mark by which the text cites a footnote."""

    text: str
    note: int  # the footnote's `Text.note`


class PageMark(NamedTuple):
    """The place within a paragraph where a page begins."""

    page: int  # the index of its `PageStart`
    text: str = ""


Inline: TypeAlias = Span | NoteMark | PageMark


def plain_text(inlines: Iterable[Inline]) -> str:
    return "".join(inline.text for inline in inlines)


class TextLine(NamedTuple):
    """A line of verse, or the whole of any other paragraph."""

    inlines: Sequence[Inline]
    indent: int = 0  # ems


@dataclass(frozen=True)
class Text:
    """A paragraph of any kind. An item's or a footnote's `marker` is not in its lines."""

    kind: Kind
    lines: Sequence[TextLine]
    marker: str = ""
    level: int = 1
    alignment: str = "left"
    note: int | None = None  # identifies a footnote whose mark was found in the text

    @property
    def text(self) -> str:
        """All that was printed, with the marker."""
        lines = "\n".join(plain_text(line.inlines) for line in self.lines)
        return f"{self.marker} {lines}" if self.marker else lines


class FlowedCell(NamedTuple):
    """A cell with its text on one line."""

    row: int
    column: int
    row_span: int
    column_span: int
    inlines: Sequence[Inline]
    confidence: float  # of its most doubtful word

    @property
    def text(self) -> str:
        return plain_text(self.inlines)

    @property
    def is_merged(self) -> bool:
        return self.row_span > 1 or self.column_span > 1


@dataclass(frozen=True)
class FlowedTable:
    """A table's cells, row by row."""

    cells: Sequence[FlowedCell]
    header_rows: int
    widths: Sequence[float]  # of its columns as printed, in shares of the whole
    extent: float = 1.0  # its share of the width of its page

    @property
    def rows(self) -> list[list[str]]:
        """The text in each row and column. A cell that spans several has it in the first."""
        height = max(cell.row + cell.row_span for cell in self.cells)
        rows = [[""] * len(self.widths) for _ in range(height)]
        for cell in self.cells:
            rows[cell.row][cell.column] = cell.text
        return rows


@dataclass(frozen=True)
class Figure:
    """A picture and the text within it. Either may be missing."""

    page: Page  # without its text
    box: Box | None
    texts: Sequence[Text] = ()


@dataclass(frozen=True)
class PageStart:
    """A page begins. If a paragraph runs on into it, this follows that paragraph."""

    page: Page  # without its text
    index: int  # in the document, from 0
    is_marked: bool = False  # by a `PageMark` in that paragraph


@dataclass(frozen=True)
class Furniture:
    """A page number or a running head that is left out of the text."""

    kind: Kind
    text: str
    is_at_top: bool


Element: TypeAlias = Text | FlowedTable | Figure | PageStart | Furniture


@dataclass(frozen=True)
class Flow:
    """A document's elements in reading order, and the language of each script in it."""

    elements: Sequence[Element]
    languages: Mapping[str, str]
