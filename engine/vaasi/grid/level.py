"""A table's words and rules, turned so that its rows are level."""

from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple, Protocol

from vaasi.geometry import Box, Segment
from vaasi.glyph_arrays import GlyphArrays


class PrintedWord(Protocol):
    """A word of the page tree."""

    @property
    def text(self) -> str: ...
    @property
    def box(self) -> Box: ...
    @property
    def glyph_arrays(self) -> GlyphArrays: ...


class PrintedLine(Protocol):
    """A line of the page tree."""

    @property
    def words(self) -> Sequence[PrintedWord]: ...
    @property
    def baseline(self) -> Segment: ...


class Phrase(NamedTuple):
    """The words of one line from `start` up to `stop`."""

    line: int
    start: int
    stop: int
    left: float
    right: float
    text: str

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def is_number(self) -> bool:
        """Whether it is mostly digits. A number may have a unit, or a misread digit."""
        return sum(map(str.isdigit, self.text)) >= max(1, 2 * sum(map(str.isalpha, self.text)))

    def through(self, last: "Phrase") -> "Phrase":
        """Return this phrase with the next one added."""
        right = max(self.right, last.right)
        return self._replace(stop=last.stop, right=right, text=f"{self.text} {last.text}")


class Rule(NamedTuple):
    """A level or upright rule: where it is across its length, and where it begins and ends."""

    place: float
    start: float
    stop: float


class LevelTable:
    """The geometry that the search for a grid works on."""

    def __init__(self, lines: Sequence[PrintedLine], rules: Sequence[Segment]) -> None:
        along = sum(complex(*line.baseline[1]) - complex(*line.baseline[0]) for line in lines)
        self._direction = along / abs(along) if along else 1 + 0j
        self._heights: list[int] = []
        self.words = [list(self._words(number, line)) for number, line in enumerate(lines)]
        words = [word for line in self.words for word in line]
        self.height = max(1.0, median(self._heights))  # of a glyph
        widths = sum(word.right - word.left for word in words)
        self.pitch = max(1.0, widths / sum(len(word.text) for word in words))  # of a character
        self.left = min(word.left for word in words)
        self.right = max(word.right for word in words)
        ends = [sorted(self._level(*end).imag for end in line.baseline) for line in lines]
        self.middles = [(low + high - self.height) / 2 for low, high in ends]  # of each line
        self.level_rules: list[Rule] = []
        self.upright_rules: list[Rule] = []
        for start, stop in rules:
            self._add_rule(self._level(*start), self._level(*stop))

    def is_ruled_between(self, line: int, left: float, right: float) -> bool:
        """Tell whether an upright rule crosses a line between two places."""
        y = self.middles[line]
        return any(left < r.place < right and r.start < y < r.stop for r in self.upright_rules)

    def ruled_share(self, upper: int, lower: int, left: float, right: float) -> float:
        """Return how much of a width has a rule somewhere between two lines."""
        top, bottom = self.middles[upper], self.middles[lower]
        between = (rule for rule in self.level_rules if top < rule.place < bottom)
        covered, reached = 0.0, left
        for _, start, stop in sorted(between, key=lambda rule: rule.start):
            covered += max(0, min(stop, right) - max(start, reached))
            reached = max(reached, stop)
        return covered / max(1, right - left)

    def in_input(self, left: float, top: float, right: float, bottom: float) -> Box:
        """Return the box in the input around a level one."""
        corners = [complex(x, y) * self._direction for x in (left, right) for y in (top, bottom)]
        xs = [max(0, round(corner.real)) for corner in corners]
        ys = [max(0, round(corner.imag)) for corner in corners]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def _level(self, x: float, y: float) -> complex:
        return complex(x, y) / self._direction

    def _words(self, number: int, line: PrintedLine) -> Iterator[Phrase]:
        is_sideways = abs(self._direction.imag) > abs(self._direction.real)
        for index, word in enumerate(line.words):
            edges = []
            for left, top, right, bottom in word.glyph_arrays.boxes.tolist():
                width, height = (right - left, bottom - top)[:: -1 if is_sideways else 1]
                x = self._level((left + right) / 2, (top + bottom) / 2).real
                edges += [x - width / 2, x + width / 2]
                self._heights.append(height)
            yield Phrase(number, index, index + 1, min(edges), max(edges), word.text)

    def _add_rule(self, start: complex, stop: complex) -> None:
        middle, length = (start + stop) / 2, stop - start
        if abs(length.real) > abs(length.imag):
            self.level_rules.append(Rule(middle.imag, *sorted((start.real, stop.real))))
        else:
            self.upright_rules.append(Rule(middle.real, *sorted((start.imag, stop.imag))))
