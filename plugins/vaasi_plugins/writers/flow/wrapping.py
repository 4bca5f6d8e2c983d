"""Tell the line ends that only the column's width caused from those that the author meant."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import mean, median

from vaasi import Block, Line, Page
from vaasi_plugins.writers.flow.markers import split_marker

# Lengths are in glyph heights.
FLUSH = 0.8  # by which the lines of justified text differ in where they end
INDENT = 0.9
SPACE = 0.7
MIN_FLUSH_LINES = 3
MIN_FLUSH = 0.6  # of the lines of justified text, not counting each paragraph's last
STANZA = range(4, 9)  # lines
MIN_FULL = 0.8  # of the lines of ragged prose have no room for the next word
MIN_PROSE_WIDTH = 32  # characters; a few shorter lines are an address or verse
MIN_NARROW_LINES = 8

_SENTENCE_END = re.compile(r"[.?!:।॥][\"'’”)\]]*$")
_SENTENCE_WITHIN = re.compile(r"\S{4}[.?!।] \S")
_HYPHENATED = re.compile(r"[^\s\d-]-$")


@dataclass(frozen=True, eq=False)
class LevelLine:
    """A printed line's text and measures, with the page turned upright."""

    text: str
    left: float
    right: float
    y: float
    height: float  # of a glyph
    first_word: float  # its width
    spaces: tuple[float, ...]  # their widths

    @property
    def ends_sentence(self) -> bool:
        return bool(_SENTENCE_END.search(self.text))


@dataclass(frozen=True)
class Column:
    """The lines of a block by paragraph, and the edges that they were set between."""

    paragraphs: Sequence[Sequence[LevelLine]]
    left: float
    right: float
    height: float
    is_justified: bool

    @property
    def lines(self) -> list[LevelLine]:
        return [line for paragraph in self.paragraphs for line in paragraph]

    def is_indented(self, line: LevelLine) -> bool:
        return line.left > self.left + INDENT * self.height

    def is_flush(self, line: LevelLine) -> bool:
        return line.right > self._edge(line) - 1.5 * FLUSH * self.height

    def _edge(self, line: LevelLine) -> float:
        return self._narrowed.get(line, self.right)

    @cached_property
    def _narrowed(self) -> dict[LevelLine, float]:
        """The right edge of paragraphs that are set narrower, as quotations or beside a picture."""
        edges: dict[LevelLine, float] = {}
        for lines in self.paragraphs:
            right, flush = _right_edge(lines, self.height)
            if flush >= max(MIN_FLUSH_LINES, len(lines) / 2) and self._looks_like_prose(lines):
                edges |= dict.fromkeys(lines, min(right, self.right))
        return edges

    def _looks_like_prose(self, lines: Sequence[LevelLine]) -> bool:
        has_indent = lines[0].left > lines[1].left + INDENT * self.height
        return has_indent or any(map(_has_prose_marks, lines))

    def is_full(self, line: LevelLine, following: LevelLine) -> bool:
        """Tell whether a line has no room for the first word of the next."""
        if _HYPHENATED.search(line.text) or self.is_flush(line):
            return True
        return line.right + SPACE * self.height + following.first_word > self._edge(line)

    def wraps(self, line: LevelLine, following: LevelLine) -> bool:
        """Tell whether a line of prose runs on into the next."""
        if self.is_justified and line.ends_sentence:
            return self.is_flush(line)
        return self.is_full(line, following)

    def is_prose(self, lines: Sequence[LevelLine]) -> bool:
        """Tell a paragraph of prose from verse or an address."""
        if len(lines) < 2:
            return True
        ends = lines[:-1]
        if self.is_justified:
            # Verse may be justified too, but then its last line is as long as the others.
            is_square = (
                len(lines) in STANZA and lines[-1].ends_sentence and all(map(self.is_flush, lines))
            )
            if is_square and not self._looks_like_prose(lines):
                return False
            return any(self.is_flush(line) or _HYPHENATED.search(line.text) for line in ends)
        is_narrow = max(len(line.text) for line in self.lines) < MIN_PROSE_WIDTH
        if is_narrow and len(lines) < MIN_NARROW_LINES:
            return False
        if any(map(_has_prose_marks, lines)):
            return mean(self.is_full(*pair) for pair in pairwise(lines)) >= MIN_FULL / 2
        is_capitalized = len(lines) > 2 and all(line.text[0].isupper() for line in lines)
        is_stopped = len(lines) > 2 and all(line.text[-1] in ",;:.!?" for line in ends)
        pairs = (pair for paragraph in self.paragraphs for pair in pairwise(paragraph))
        full = [self.is_full(*pair) for pair in pairs if not split_marker(pair[1].text)[0]]
        is_filled = sum(full) >= MIN_FULL * len(full)
        return is_filled and not is_capitalized and not is_stopped


def _has_prose_marks(line: LevelLine) -> bool:
    return bool(_SENTENCE_WITHIN.search(line.text) or _HYPHENATED.search(line.text))


def _right_edge(lines: Sequence[LevelLine], height: float) -> tuple[float, int]:
    """Return where the longer lines end, and how many end there."""
    rights = sorted(line.right for line in lines)
    right = rights[-1 - len(rights) // 5]
    return right, sum(abs(each - right) < FLUSH * height for each in rights)


def measure_columns(page: Page) -> dict[int, Column]:
    """Return the column of each block of running text and each heading, by its place."""
    along = sum(complex(*line.baseline[1]) - complex(*line.baseline[0]) for line in page.lines)
    direction = along / abs(along) if along else 1 + 0j
    columns = {
        number: _own_column(block, direction)
        for number, block in enumerate(page.blocks)
        if block.paragraphs and block.role in ("body", "heading")
    }
    justified = [column for column in columns.values() if column.is_justified]
    return {number: _within(column, justified) for number, column in columns.items()}


def _own_column(block: Block, direction: complex) -> Column:
    paragraphs = [[_level(line, direction) for line in each.lines] for each in block.paragraphs]
    lines = [line for paragraph in paragraphs for line in paragraph]
    height = median(line.height for line in lines)
    right, flush = _right_edge(lines, height)
    by_paragraph = (_right_edge(paragraph, height)[1] for paragraph in paragraphs)
    flush = max(flush, sum(count for count in by_paragraph if count >= MIN_FLUSH_LINES))
    is_justified = flush >= MIN_FLUSH_LINES and flush > MIN_FLUSH * (len(lines) - len(paragraphs))
    right = right if is_justified else max(line.right for line in lines)
    left = sorted(line.left for line in lines)[len(lines) // 5]
    return Column(paragraphs, left, right, height, is_justified)


def _within(column: Column, justified: Sequence[Column]) -> Column:
    """A block that is too short to show its edges takes those of justified text around it."""
    slack = 2 * FLUSH * column.height
    around = [e for e in justified if e.left - slack < column.left < column.right < e.right + slack]
    is_long = len(column.lines) >= MIN_NARROW_LINES
    if column.is_justified or not around:
        return column
    outer = min(around, key=lambda each: each.right - each.left)
    if is_long and column.right - column.left < (outer.right - outer.left) / 2:
        return column
    return Column(column.paragraphs, outer.left, outer.right, column.height, is_justified=True)


def _level(line: Line, direction: complex) -> LevelLine:
    is_sideways = abs(direction.imag) > abs(direction.real)
    edges, heights = [], []
    for word in line.words:
        box = word.box
        x = (complex(box.left + box.right, box.top + box.bottom) / 2 / direction).real
        half = (box.height if is_sideways else box.width) / 2
        edges.append((x - half, x + half))
        heights += [g.box.width if is_sideways else g.box.height for g in word.glyphs]
    return LevelLine(
        line.text,
        left=edges[0][0],
        right=edges[-1][1],
        y=mean((complex(*end) / direction).imag for end in line.baseline),
        height=max(1, median(heights)),
        first_word=edges[0][1] - edges[0][0],
        spaces=tuple(after[0] - before[1] for before, after in pairwise(edges)),
    )
