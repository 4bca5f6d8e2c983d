"""What a flowed document is made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from vaasi import Box, Page, Table


@dataclass(frozen=True)
class Heading:
    """A heading on one line. Level 1 has the largest type."""

    text: str
    level: int


@dataclass(frozen=True)
class Text:
    """A paragraph as one line, or verse as several. An item of a list has its printed marker."""

    lines: Sequence[str]
    marker: str = ""


@dataclass(frozen=True)
class FlowedTable:
    """A table, with the text of each row and column on one line."""

    table: Table
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Picture:
    """Where a picture is. The page is without its text."""

    page: Page
    box: Box


Element = Heading | Text | FlowedTable | Picture


@dataclass(frozen=True)
class Flow:
    """A document's elements in reading order, and the language of each script in it."""

    elements: Sequence[Element]
    languages: Mapping[str, str]
