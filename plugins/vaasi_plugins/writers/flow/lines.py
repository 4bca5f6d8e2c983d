"""Printed lines as flowed text needs them: styled words, and measures on the upright page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from vaasi import Line
from vaasi_plugins.writers.flow.elements import Inline, Span
from vaasi_plugins.writers.upright import Upright


@dataclass(frozen=True, eq=False)
class LevelLine:
    """A printed line's text and measures."""

    text: str
    words: Sequence[Sequence[Inline]]
    left: float
    right: float
    height: float  # of a glyph
    spaces: tuple[float, ...]  # their widths


def level_line(line: Line, upright: Upright, marked: Mapping[int, Sequence[Inline]]) -> LevelLine:
    """`marked` has the parts of the words that cite footnotes, by the word's `id`."""
    edges = [upright.sides(word.box) for word in line.words]
    return LevelLine(
        line.text,
        [marked.get(id(w)) or (Span(w.text, w.bold, w.italic),) for w in line.words],
        left=edges[0][0],
        right=edges[-1][1],
        height=upright.glyph_height(line),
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
