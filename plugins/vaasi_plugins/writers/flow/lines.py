"""Printed lines as flowed text needs them: styled words, and measures on the upright page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from vaasi import Box, Line, Page
from vaasi_plugins.writers.flow.elements import Inline, Span


@dataclass(frozen=True, eq=False)
class LevelLine:
    """A printed line's text and measures."""

    text: str
    words: Sequence[Sequence[Inline]]
    left: float
    right: float
    height: float  # of a glyph
    spaces: tuple[float, ...]  # their widths


class Upright:
    """Measures a page as if its lines were level."""

    def __init__(self, page: Page) -> None:
        along = sum(complex(*line.baseline[1]) - complex(*line.baseline[0]) for line in page.lines)
        self._direction = along / abs(along) if along else 1 + 0j
        self._is_sideways = abs(self._direction.imag) > abs(self._direction.real)

    def point(self, x: float, y: float) -> complex:
        return complex(x, y) / self._direction

    def centre(self, box: Box) -> complex:
        return self.point(box.left + box.right, box.top + box.bottom) / 2

    def height(self, box: Box) -> int:
        return box.width if self._is_sideways else box.height

    def sides(self, box: Box) -> tuple[float, float]:
        """Return a box's left and right edge."""
        x, half = self.centre(box).real, (box.height if self._is_sideways else box.width) / 2
        return x - half, x + half

    def glyph_height(self, line: Line) -> float:
        return max(1, median(self.height(g.box) for word in line.words for g in word.glyphs))

    def line(self, line: Line, marked: Mapping[int, Sequence[Inline]]) -> LevelLine:
        """`marked` has the parts of the words that cite footnotes, by the word's `id`."""
        edges = [self.sides(word.box) for word in line.words]
        return LevelLine(
            line.text,
            [marked.get(id(w)) or (Span(w.text, w.bold, w.italic),) for w in line.words],
            left=edges[0][0],
            right=edges[-1][1],
            height=self.glyph_height(line),
            spaces=tuple(after[0] - before[1] for before, after in pairwise(edges)),
        )


def merged(inlines: Iterable[Inline]) -> list[Inline]:
    """Join the spans of one style. A space takes the style that both its neighbours have."""
    result: list[Inline] = []
    for inline in inlines:
        match result[-2:], inline:
            case _, Span(""):
                continue
            case [Span() as last, Span(" ")], Span() if last[1:] == inline[1:]:
                result[-2:] = [last._replace(text=f"{last.text} {inline.text}")]
            case [*_, Span() as last], Span() if last[1:] == inline[1:]:
                result[-1] = last._replace(text=last.text + inline.text)
            case _:
                result.append(inline)
    return result


def without_bold(inlines: Iterable[Inline]) -> list[Inline]:
    """Return the text of a heading or a header cell, whose style gives it its weight."""
    return merged(e._replace(bold=False) if isinstance(e, Span) else e for e in inlines)
