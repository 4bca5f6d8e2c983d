"""A page as it is being set: its elements in reading order, its rules and its pictures."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from vaasi_models.structure.generator.design import Alignment, Design, Font
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.tokens import Label


@dataclass(slots=True)
class Run:
    """Words in one font on one baseline, with equal spaces but for those after a stop."""

    words: list[str]
    left: float
    right: float
    y: float
    font: Font
    space: float
    sentence_space: float = 0.0


class CellPlace(NamedTuple):
    """A cell's table, and its first and last row and column."""

    table: int
    top: int
    bottom: int
    first: int
    last: int


@dataclass(slots=True)
class Element:
    """A paragraph, or as much of one as stands in a column; or a cell."""

    label: Label
    runs: list[Run] = field(default_factory=list)
    level: int = 0
    alignment: Alignment = "left"
    continues: bool = False
    runs_on: bool = False
    cell: CellPlace | None = None


class Inset(NamedTuple):
    """Room that text leaves at one side of its column, between two heights."""

    is_left: bool
    top: float
    bottom: float
    width: float
    taper: float = 0.0  # the share of its width that it lacks at the top


class Mark(NamedTuple):
    """How many things of each kind a canvas had at some time."""

    elements: int
    level_rules: int
    upright_rules: int
    pictures: int


@dataclass
class Canvas:
    """All that has been set. Rules and pictures are as in `TokenPage`."""

    elements: list[Element] = field(default_factory=list)
    level_rules: list[list[float]] = field(default_factory=list)
    upright_rules: list[list[float]] = field(default_factory=list)
    pictures: list[list[float]] = field(default_factory=list)

    def mark(self) -> Mark:
        return Mark(*map(len, vars(self).values()))

    def undo(self, mark: Mark) -> None:
        for things, count in zip(vars(self).values(), mark, strict=True):
            del things[count:]

    def move(self, mark: Mark, right: float, down: float) -> None:
        """Move all that was set since a mark."""
        for element in self.elements[mark.elements :]:
            for run in element.runs:
                run.left, run.right, run.y = run.left + right, run.right + right, run.y + down
        shifts = (down, right, right), (right, down, down), (right, down, right, down)
        others = self.level_rules, self.upright_rules, self.pictures
        for things, count, shift in zip(others, mark[1:], shifts, strict=True):
            things[count:] = [
                [a + b for a, b in zip(e, shift, strict=True)] for e in things[count:]
            ]

    def frame(self, left: float, top: float, right: float, bottom: float) -> None:
        self.level_rules += [[top, left, right], [bottom, left, right]]
        self.upright_rules += [[left, top, bottom], [right, top, bottom]]

    def take(self, mark: Mark) -> list[Element]:
        """Take the elements since a mark out of the reading order, to be put in later."""
        taken = self.elements[mark.elements :]
        del self.elements[mark.elements :]
        return taken


@dataclass
class Column:
    """A place on a canvas where things are set one below the other."""

    canvas: Canvas
    rng: Sampler
    design: Design
    left: float
    right: float
    y: float
    bottom: float
    gap: float = 0.0  # that the last thing asks for below it
    inset: Inset | None = None
    is_open: bool = False  # its last paragraph goes on elsewhere

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def room(self) -> float:
        return self.bottom - self.y

    def inset_at(self, y: float) -> tuple[float, float]:
        """Return how far in from the left and from the right a line is set."""
        if not self.inset or not self.inset.top <= y < self.inset.bottom:
            return 0, 0
        is_left, top, bottom, width, taper = self.inset
        width *= 1 - taper * (bottom - y) / (bottom - top)
        return (width, 0) if is_left else (0, width)

    def skip(self, before: float) -> None:
        """Leave the space between two things: the larger of what each asks for."""
        self.y, self.gap = self.y + max(self.gap, before), 0

    def part(self, left: float, right: float, design: Design | None = None) -> "Column":
        """Return a column between two edges, which begins at the present height."""
        design = design or self.design
        return replace(self, left=left, right=right, design=design, gap=0, is_open=False)

    def split(self, shares: list[float], gutter: float) -> list["Column"]:
        unit, left, parts = (self.width - gutter * (len(shares) - 1)) / sum(shares), self.left, []
        for share in shares:
            parts.append(self.part(left, left + share * unit))
            left += share * unit + gutter
        return parts

    def add(self, label: Label, alignment: Alignment = "left", level: int = 0) -> Element:
        self.canvas.elements.append(element := Element(label, level=level, alignment=alignment))
        return element
