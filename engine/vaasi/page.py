"""The page tree: Document > Page > Block > Paragraph > Line > Word > Glyph.

All are immutable. Text, boxes and confidences come from the glyphs, so they cannot disagree.
Boxes are in pixels of the input image as a viewer shows it.
"""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from vaasi.geometry import Box as Box
from vaasi.geometry import Segment as Segment
from vaasi.grid.grid import Grid, covers

if TYPE_CHECKING:
    from vaasi.glyph_arrays import GlyphArrays

FORMAT_VERSION = 1  # of what `Page.to_data` makes; formats/page_json.py reads it back

Role = Literal["body", "heading", "table", "running-head", "page-number"]
"""What a block of text is on its page."""

Kind = Literal[
    "prose",
    "heading",
    "list-item",
    "verse",
    "caption",
    "footnote",
    "figure-text",
    "running-head",
    "page-number",
    "table",
]
"""What a paragraph is. "verse" is any passage that keeps its lines, such as an address or code."""

Alignment = Literal["left", "centre", "right"]

Reason = Literal["unknown-script", "illegible", "facing", "sideways", "isolated"]
"""Why print was left out of a page's text."""


@dataclass(frozen=True, slots=True)
class Glyph:
    """What a reader takes for one letter. In an Indic script that is a syllable."""

    text: str
    box: Box
    confidence: float  # from 0 to 1


@dataclass(frozen=True)
class Word:
    """The glyphs between two spaces, with their script and language."""

    glyphs: tuple[Glyph, ...]  # in logical order; never empty
    _: KW_ONLY
    script: str  # ISO 15924
    language: str  # BCP 47
    printed: str | None = None  # the text as it was read, if a filter has changed it
    bold: bool = False  # these two are against the page's own body type
    italic: bool = False

    @cached_property
    def text(self) -> str:
        return "".join([glyph.text for glyph in self.glyphs])

    @cached_property
    def box(self) -> Box:
        return Box.around([glyph.box for glyph in self.glyphs])

    @cached_property
    def confidence(self) -> float:
        """That of the most doubtful glyph."""
        return min([glyph.confidence for glyph in self.glyphs])

    @cached_property
    def glyph_arrays(self) -> "GlyphArrays":
        """The glyphs' `texts`, `boxes` and `confidences`, quicker to get than `glyphs`."""
        from vaasi.glyph_arrays import GlyphArrays, box_array  # NumPy loads late

        texts, confidences = zip(*((e.text, e.confidence) for e in self.glyphs), strict=True)
        return GlyphArrays(texts, box_array(glyph.box for glyph in self.glyphs), confidences)

    def to_data(self) -> dict[str, Any]:
        """Return the word as it stands in JSON results."""
        if has_glyph_objects(self):  # as one that was loaded has; it needs no arrays for this
            glyphs = [(glyph.text, *glyph.box, glyph.confidence) for glyph in self.glyphs]
        else:
            texts, boxes, confidences = self.glyph_arrays
            glyphs = list(zip(texts, *boxes.T.tolist(), confidences, strict=True))
        return {
            "text": self.text,
            "printed": self.printed,
            "box": self.box,
            "confidence": self.confidence,
            "script": self.script,
            "language": self.language,
            "glyphs": glyphs,
            **{name: True for name in ("bold", "italic") if getattr(self, name)},
        }


class WordAttributes(NamedTuple):
    """A word's fields other than its glyphs."""

    script: str
    language: str
    printed: str | None = None
    bold: bool = False
    italic: bool = False


def attributes_of(word: Word) -> WordAttributes:
    """Return a word's fields other than its glyphs."""
    return WordAttributes(word.script, word.language, word.printed, word.bold, word.italic)


def word_of_arrays(part: "tuple[GlyphArrays, Box]", attributes: WordAttributes) -> Word:
    """Return a word of some glyphs and their box. It makes `Glyph` objects only when asked."""
    word = object.__new__(Word)
    own, glyphs = vars(word), part[0]
    own["glyph_arrays"], own["box"] = part
    own["text"], own["confidence"] = "".join(glyphs.texts), min(glyphs.confidences)
    own["script"], own["language"], own["printed"], own["bold"], own["italic"] = attributes
    return word


def has_glyph_objects(word: Word) -> bool:
    """Tell whether a word was made of `Glyph` objects, or has made them since."""
    return "glyphs" in vars(word)


class _GlyphsOnDemand:
    """Stands for `Word.glyphs` in a word that has only arrays. The field, if set, hides it."""

    def __get__(self, word: Word | None, _: object = None) -> object:
        if word is None:
            return self
        texts, boxes, confidences = word.glyph_arrays
        glyphs = tuple(map(Glyph, texts, map(Box._make, boxes.tolist()), confidences))
        return vars(word).setdefault("glyphs", glyphs)


Word.glyphs = _GlyphsOnDemand()  # type: ignore[assignment]


@dataclass(frozen=True, slots=True)
class Line:
    """One printed line of words."""

    words: tuple[Word, ...]  # never empty
    _: KW_ONLY
    baseline: Segment

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def box(self) -> Box:
        return Box.around([word.box for word in self.words])

    def part(self, start: int, stop: int) -> "Line":
        """Return a line of only `words[start:stop]`, with their stretch of the baseline."""
        words = self.words[start:stop]
        box = Box.around(word.box for word in words)
        origin, end = (complex(*point) for point in self.baseline)
        along = end - origin or 1
        corners = (complex(x, y) for x in box[::2] for y in box[1::2])
        shares = sorted(((corner - origin) / along).real for corner in corners)
        a, b = (origin + share * along for share in (shares[0], shares[-1]))
        ends = (round(a.real), round(a.imag)), (round(b.real), round(b.imag))
        return Line(words, baseline=ends)

    def to_data(self) -> dict[str, Any]:
        """Return the line as it stands in JSON results."""
        return {"baseline": self.baseline, "words": [word.to_data() for word in self.words]}


@dataclass(frozen=True, slots=True)
class Paragraph:
    """Consecutive lines of one block. A passage that goes on elsewhere is several paragraphs."""

    lines: tuple[Line, ...]  # never empty
    _: KW_ONLY
    kind: Kind | None = None  # None if it was never analysed
    level: int = 0  # from 1, for headings and list items. An item's marker is its first word
    alignment: Alignment = "left"
    continues: bool = False  # it begins in the middle of a passage
    runs_on: bool = False  # it ends in the middle of one
    confidence: float = 1.0  # the probability of its kind

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def box(self) -> Box:
        return Box.around(line.box for line in self.lines)

    def to_data(self) -> dict[str, Any]:
        """Return the paragraph as it stands in JSON results, where defaults are left out."""
        plain = Paragraph(())
        names = "kind", "level", "alignment", "continues", "runs_on", "confidence"
        data = {n: getattr(self, n) for n in names if getattr(self, n) != getattr(plain, n)}
        return data | {"lines": [line.to_data() for line in self.lines]}


@dataclass(frozen=True, slots=True, kw_only=True)
class Cell:
    """One cell of a table. Rows and columns count from 0."""

    row: int
    column: int
    row_span: int
    column_span: int
    box: Box
    lines: tuple[Line, ...]  # its parts of the block's lines; none if it is empty

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    def to_data(self) -> dict[str, Any]:
        """Return the cell as it stands in JSON results."""
        names = "row", "column", "row_span", "column_span", "box", "text"
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True, slots=True)
class Table:
    """The cells of a block, row by row. They cover each row and column exactly once."""

    cells: tuple[Cell, ...]
    header_rows: int

    @property
    def rows(self) -> tuple[tuple[str, ...], ...]:
        """The text in each row and column. A cell that spans several has it in the first."""
        height = max(cell.row + cell.row_span for cell in self.cells)
        width = max(cell.column + cell.column_span for cell in self.cells)
        texts = {(cell.row, cell.column): cell.text for cell in self.cells}
        return tuple(tuple(texts.get((y, x), "") for x in range(width)) for y in range(height))

    @property
    def text(self) -> str:
        """Each row as a line, with tabs between its cells."""
        return "\n".join("\t".join(row).replace("\n", " ") for row in self.rows)

    def to_data(self) -> dict[str, Any]:
        """Return the table as it stands in JSON results."""
        return {"header_rows": self.header_rows, "cells": [cell.to_data() for cell in self.cells]}


@dataclass(frozen=True, slots=True)
class Block:
    """A stretch of one column, or a picture, which has no paragraphs."""

    box: Box
    paragraphs: tuple[Paragraph, ...] = ()
    _: KW_ONLY
    kind: Literal["text", "picture"] = "text"
    role: Role = "body"
    rules: tuple[Segment, ...] = ()  # printed between the rows and columns of a table
    proofread: bool = False  # a person has set its role or paragraphs, so they are not analysed
    grid: Grid | None = None  # a table's cells, as they are stored; `table` gives their text

    @property
    def text(self) -> str:
        return "\n\n".join(paragraph.text for paragraph in self.paragraphs)

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(line for paragraph in self.paragraphs for line in paragraph.lines)

    @property
    def table(self) -> Table | None:
        """The cells, if the role is "table". They are worked out if no grid fits the words."""
        if self.role != "table" or not (lines := self.lines):
            return None
        grid = self.grid
        if grid is None or not covers(grid, [len(line.words) for line in lines]):
            from vaasi.grid.cells import find_grid

            grid = find_grid(lines, self.rules)
        cells = (
            Cell(
                row=cell.row,
                column=cell.column,
                row_span=cell.row_span,
                column_span=cell.column_span,
                box=cell.box,
                lines=tuple(lines[line].part(start, stop) for line, start, stop in cell.parts),
            )
            for cell in sorted(grid.cells, key=lambda cell: (cell.row, cell.column))
        )
        return Table(tuple(cells), grid.header_rows)

    def to_data(self, with_table: bool = False) -> dict[str, Any]:
        """Return the block as it stands in JSON results."""
        data: dict[str, Any] = {
            "kind": self.kind,
            "role": self.role,
            "box": self.box,
            "paragraphs": [paragraph.to_data() for paragraph in self.paragraphs],
        }
        if self.rules:
            data["rules"] = self.rules
        if self.proofread:
            data["proofread"] = True
        if self.grid:
            data["grid"] = self.grid.to_data()
        if with_table and (table := self.table):
            data["table"] = table.to_data()
        return data


@dataclass(frozen=True, slots=True)
class Omission:
    """Print that is left out of a page's text, with the best reading of it, if there is any."""

    box: Box
    reason: Reason
    lines: tuple[Line, ...] = ()

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    def to_data(self) -> dict[str, Any]:
        """Return the omission as it stands in JSON results."""
        lines = [line.to_data() for line in self.lines]
        return {"reason": self.reason, "box": self.box, "text": self.text, "lines": lines}


@dataclass(frozen=True, slots=True, kw_only=True)
class Page:
    """The result of reading one page, with its source and any warnings."""

    source: str  # the file's name as it was given; empty for an image in memory
    number: int  # within its source, from 1
    width: int
    height: int
    blocks: tuple[Block, ...]  # in reading order
    dpi: tuple[int, int] | None = None  # as the file states it
    rotation: float = 0.0  # degrees by which the print is turned anticlockwise in the image
    warnings: tuple[str, ...] = ()
    omissions: tuple[Omission, ...] = ()  # what the warnings say was left out
    error: str | None = None  # why it could not be read; it then only keeps its place in a run
    software: tuple[str, ...] = ()  # the engine and its models, each as "name version"
    source_data: Any = field(default=None, compare=False, repr=False)  # if the source is no file

    @property
    def text(self) -> str:
        """Each line with a newline after it, and an empty line between paragraphs."""
        return "\n".join(f"{block.text}\n" for block in self.blocks if block.paragraphs)

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(line for block in self.blocks for line in block.lines)

    @property
    def tables(self) -> tuple[Table, ...]:
        return tuple(filter(None, (block.table for block in self.blocks)))

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for line in self.lines for word in line.words)

    def to_data(self, with_tables: bool = False) -> dict[str, Any]:
        """Return the page as it stands in JSON results. It loads back whole without its tables."""
        return {
            "version": FORMAT_VERSION,
            "source": self.source,
            "number": self.number,
            "width": self.width,
            "height": self.height,
            "dpi": self.dpi,
            "rotation": self.rotation,
            "warnings": self.warnings,
            "error": self.error,
            "software": self.software,
            "blocks": [block.to_data(with_tables) for block in self.blocks],
            "omissions": [omission.to_data() for omission in self.omissions],
        }

    def map_words(self, change: Callable[[Word], Word]) -> "Page":
        """Return a copy in which each word is replaced by `change(word)`."""

        def changed(paragraph: Paragraph) -> Paragraph:
            lines = (replace(ln, words=tuple(map(change, ln.words))) for ln in paragraph.lines)
            return replace(paragraph, lines=tuple(lines))

        blocks = (replace(b, paragraphs=tuple(map(changed, b.paragraphs))) for b in self.blocks)
        return replace(self, blocks=tuple(blocks))


def failed_page(source: str, number: int, error: str, software: tuple[str, ...] = ()) -> Page:
    """Return the blank that keeps the place of a page that could not be read."""
    return Page(
        source=source, number=number, width=1, height=1, blocks=(), error=error, software=software
    )


@dataclass(frozen=True, slots=True)
class Document:
    """The pages of one source, in order."""

    pages: tuple[Page, ...]

    @property
    def text(self) -> str:
        """The pages' text, with a form feed between pages."""
        return "\f".join(page.text for page in self.pages)
