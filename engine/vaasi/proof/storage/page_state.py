"""One page under proofreading: its blocks in reading order, and what has become of each line."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, cast, get_args

from vaasi.errors import InputError, VaasiError
from vaasi.imaging.arrays import GreyImage
from vaasi.page import Block, Box, Kind, Line, Page, Paragraph, Role
from vaasi.proof.storage.cell_text import spread
from vaasi.proof.storage.geometry import (
    LineFrame,
    comes_after,
    direction_of,
    distance,
    quarters_of,
    upright,
)
from vaasi.proof.storage.table_state import Part, ProofTable

LineState = Literal["open", "accepted", "deleted"]
STATES = get_args(LineState)
FURNITURE = "running-head", "page-number"  # the kinds, and roles, that flowed formats may leave out
LEVELLED = "heading", "list-item"
CELL_BREAK = "\t"


def role_for(kind: Kind) -> Role:
    return cast(Role, kind) if kind in get_args(Role) else "body"


def kind_for(role: Role) -> Kind:
    return "prose" if role == "body" else role


class ConflictError(VaasiError):
    """A change was asked of a page that another tab has changed since."""

    def __init__(self) -> None:
        super().__init__("the page has since been changed elsewhere")


class NoSuchLineError(InputError):
    """A line is not on its page, or no longer."""


@dataclass(eq=False)
class ProofLine:
    """One line under proofreading: its reading, its present text, and whether it is accepted."""

    id: int
    box: Box
    reading: Line | None  # None where nothing was read
    text: str  # as printed: numerals are converted on export
    state: LineState = "open"
    drawn: bool = False  # the proofreader gave it its extent
    revision: int = 0
    writer: tuple[str, int] = ("", 0)  # the browser tab that last changed it, and its edit's number
    image: GreyImage | None = None  # only until it is saved
    parts: list[Part] = field(default_factory=list)  # in a table: its text, cell by cell

    @property
    def typed(self) -> str:
        """Its text, with `CELL_BREAK` between the cells that it runs through."""
        return CELL_BREAK.join(part.text for part in self.parts) if self.parts else self.text

    @property
    def value(self) -> tuple[str, LineState]:
        return self.typed, self.state

    @property
    def is_corrected(self) -> bool:
        """Whether it was edited, accepted or deleted."""
        return (self.text, self.state) != (self.reading.text if self.reading else "", "open")

    @property
    def has_print(self) -> bool:
        """False for a row that was added to a table."""
        return self.reading is not None or not self.parts

    def write(self, typed: str) -> None:
        """Set the text. Unless that has a break for each cell, words keep to their cells."""
        texts = typed.split(CELL_BREAK)
        self.text = " ".join(filter(None, texts))
        if self.parts:
            if len(texts) != len(self.parts):
                texts = spread([part.text for part in self.parts], self.text)
            self.parts = [Part(part.cell, e) for part, e in zip(self.parts, texts, strict=True)]

    def change(self, typed: str, state: LineState) -> None:
        """Change the line in such a way that a tab which still shows it gets a conflict."""
        before, self.state = self.value, state
        self.write(typed)
        if self.value != before:
            self.revise()

    def revise(self) -> None:
        self.revision, self.writer = self.revision + 1, ("", 0)


@dataclass(eq=False)
class ProofParagraph:
    """A paragraph's lines, and what kind of paragraph it is."""

    lines: list[ProofLine]
    outline: Paragraph = field(default_factory=lambda: Paragraph(()))  # all but its lines

    def set_kind(self, kind: Kind, level: int = 1) -> None:
        """Only text that stays what it was goes on from a passage elsewhere, or runs on."""
        old, level = self.outline, max(level, 1) if kind in LEVELLED else 0
        links = (old.continues, old.runs_on) if kind == old.kind else (False, False)
        self.outline = Paragraph(
            (),
            kind=kind,
            level=level,
            alignment=old.alignment,
            continues=links[0],
            runs_on=links[1],
        )


@dataclass(eq=False)
class ProofBlock:
    """A block's lines by paragraph. A picture has none."""

    outline: Block  # its kind, role and rules, and a picture's box
    paragraphs: list[ProofParagraph] = field(default_factory=list)
    table: ProofTable | None = None

    @property
    def lines(self) -> list[ProofLine]:
        return [line for paragraph in self.paragraphs for line in paragraph.lines]

    @property
    def is_picture(self) -> bool:
        return self.outline.kind == "picture"

    @property
    def is_in_flow(self) -> bool:
        return not self.is_picture and self.outline.role not in FURNITURE

    @property
    def box(self) -> Box:
        return Box.around(line.box for line in self.lines) if self.lines else self.outline.box


class Place(NamedTuple):
    """Where a line stands in the reading order."""

    block: ProofBlock
    paragraph: ProofParagraph
    number: int  # in its paragraph, from 0


@dataclass
class PageState:
    """A page under proofreading, as its page.json holds it."""

    page: Page  # without its blocks
    blocks: list[ProofBlock] = field(default_factory=list)
    last_line: int = 0  # the highest id so far; none is used twice, so that undoing finds its image
    last_step: int = 0  # how many changes of layout there have been
    layout: int = 0  # the step that made the present layout

    @property
    def quarters(self) -> int:
        return quarters_of(self.page)

    @property
    def whole(self) -> Box:
        return Box(0, 0, self.page.width, self.page.height)

    @property
    def paragraphs(self) -> list[ProofParagraph]:
        return [paragraph for block in self.blocks for paragraph in block.paragraphs]

    @property
    def lines(self) -> list[ProofLine]:
        return [line for block in self.blocks for line in block.lines]

    def line(self, number: int) -> ProofLine:
        for line in self.lines:
            if line.id == number:
                return line
        raise NoSuchLineError(f"the page has no line {number}")

    def block(self, index: int) -> ProofBlock:
        if not 0 <= index < len(self.blocks):
            raise InputError(f"the page has no block {index}")
        return self.blocks[index]

    def place_of(self, line: ProofLine) -> Place:
        return next(
            Place(block, paragraph, paragraph.lines.index(line))
            for block in self.blocks
            for paragraph in block.paragraphs
            if line in paragraph.lines
        )

    def frame_of(self, line: ProofLine) -> LineFrame:
        reading = line.reading
        is_whole = reading is not None and reading.box == line.box
        boxes = [word.box for word in reading.words] if reading and is_whole else [line.box]
        return LineFrame.around(boxes, direction_of(reading, self.page))

    def new_line(self, box: Box, reading: Line | None, drawn: bool) -> ProofLine:
        """Return a line with an id of its own, and as yet no place."""
        self.last_line += 1
        return ProofLine(self.last_line, box, reading, reading.text if reading else "", drawn=drawn)

    def new_blocks(self, page: Page, drawn: bool = False) -> list[ProofBlock]:
        """Return the blocks of a reading, which as yet have no place."""

        def new_paragraph(paragraph: Paragraph) -> ProofParagraph:
            lines = [self.new_line(line.box, line, drawn) for line in paragraph.lines]
            return ProofParagraph(lines, replace(paragraph, lines=()))

        return [
            ProofBlock(replace(block, paragraphs=()), list(map(new_paragraph, block.paragraphs)))
            for block in page.blocks
        ]

    def insert(self, line: ProofLine, among: list[ProofLine] | None = None) -> None:
        """Put a line beside the nearest one of its column, or of `among`."""
        if not (others := among or self.lines):
            self.insert_block(ProofBlock(Block(line.box), [ProofParagraph([line])]))
            return
        own = upright(line.box, self.page)
        nearest = min(others, key=lambda other: distance(own, upright(other.box, self.page)))
        _, paragraph, number = self.place_of(nearest)
        paragraph.lines.insert(number + comes_after(own, upright(nearest.box, self.page)), line)

    def insert_block(self, block: ProofBlock) -> None:
        """Put a block beside the nearest one."""
        own, place = upright(block.box, self.page), 0
        if boxes := [upright(each.box, self.page) for each in self.blocks]:
            nearest = min(boxes, key=lambda other: distance(own, other))
            place = boxes.index(nearest) + comes_after(own, nearest)
        self.blocks.insert(place, block)

    def replace_line(self, line: ProofLine, *others: ProofLine) -> None:
        """Put other lines, or none, in a line's place."""
        _, paragraph, number = self.place_of(line)
        paragraph.lines[number : number + 1] = others

    def prune(self) -> None:
        """Drop the paragraphs and blocks that have lost all their lines."""
        for block in self.blocks:
            block.paragraphs = [paragraph for paragraph in block.paragraphs if paragraph.lines]
        self.blocks = [block for block in self.blocks if block.paragraphs or block.is_picture]
