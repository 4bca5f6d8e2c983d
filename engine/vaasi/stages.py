"""The values that pass between stages: hints, regions, word shapes, spans and evidence."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.line import LineImage
from vaasi.page import Box, Role, Segment

Layout: TypeAlias = Literal["page", "block", "line", "word", "glyph"]
"""What the user says that the image holds: a whole page, one column, or just one line, ..."""

COMMON_SCRIPT = "Zyyy"
"""The script of a span of digits and punctuation alone."""

OTHER_SCRIPT = "Zzzz"
"""The script of a span that is in none that the identifier knows."""


@dataclass(frozen=True, kw_only=True)
class Hints:
    """What the user has said of the text. The host enforces the character lists in any case."""

    layout: Layout = "page"
    whitelist: str = ""  # empty allows all
    blacklist: str = ""
    user_words: frozenset[str] = frozenset()
    ink_only: bool = False  # restore no dot or other mark that failed to print

    def allows(self, text: str) -> bool:
        """Tell whether the whitelist and the blacklist permit every character of `text`."""
        return all(
            char not in self.blacklist and (not self.whitelist or char in self.whitelist)
            for char in text
        )


@dataclass(frozen=True)
class Region:
    """A block before it is read, on the upright page. With no paragraphs it is a picture."""

    box: Box
    paragraphs: Sequence[Sequence[LineImage]] = ()
    _: KW_ONLY
    warning: str = ""  # for the user, such as why the region holds no lines
    role: Role = "body"
    rules: Sequence[Segment] = ()  # between the rows and columns of a table
    # Print that is not part of the page's text. The host reads it, and reports it as left out.
    # A sideways region has no paragraphs: the host turns it and segments it again.
    # An isolated one may be dirt, and is reported only if it reads well.
    # "rules" has no paragraphs and is no omission: it reports rules that belong to no table.
    aside: Literal["facing", "sideways", "isolated", "rules"] | None = None

    @property
    def lines(self) -> list[LineImage]:
        return [line for paragraph in self.paragraphs for line in paragraph]


@dataclass(frozen=True)
class WordShape:
    """A word as the gaps in the ink suggest it, in pixels of its line's image."""

    glyphs: tuple[Box, ...]  # from left to right; never empty

    @cached_property
    def box(self) -> Box:
        return Box.around(self.glyphs)


@dataclass(frozen=True, eq=False)
class Span:
    """Neighbouring words of one line that are in one script."""

    line: LineImage
    words: tuple[WordShape, ...]  # never empty
    _: KW_ONLY
    script: str  # ISO 15924
    confidence: float = 1.0  # in the script, from 0 to 1
    hints: Hints = field(default_factory=Hints)
    # If its script is "other": the share of its letters that look like each of some scripts.
    resembles: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def box(self) -> Box:
        return Box.around([word.box for word in self.words])


@dataclass(frozen=True, kw_only=True, eq=False)
class StructureEvidence:
    """What a structure analyser is given beside the page, in the pixels of its boxes."""

    grey: GreyImage | None = None  # None for a stored result
    rules: Sequence[Segment] = ()  # all the page's printed rules
    # The user named a segmenter or gave `--layout block`, or the page is a stored result.
    keeps_order: bool = False


@dataclass(frozen=True)
class Command:
    """A subcommand. Typer makes its options from the signature of `run`."""

    name: str
    run: Callable[..., None]
