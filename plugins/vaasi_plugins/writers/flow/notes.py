"""Find the marks by which a page's text cites its footnotes, and other raised digits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from vaasi import Glyph, Line, Paragraph, Word
from vaasi_plugins.writers.flow.elements import Inline, NoteMark, Span
from vaasi_plugins.writers.flow.markers import note_marker
from vaasi_plugins.writers.upright import Upright

RAISED = 0.35  # glyph heights above the baseline, for the foot of a digit that is a mark


class Citations(NamedTuple):
    """The footnotes that are cited and the words that have marks, each by its `id`."""

    notes: dict[int, int]  # a paragraph's serial number
    words: dict[int, list[Inline]]


class _Place(NamedTuple):
    word: Word
    start: int  # in its glyphs
    stop: int


def find_citations(
    paragraphs: Sequence[Paragraph], upright: Upright, serials: Iterator[int]
) -> Citations:
    """Pair notes with marks where a page has as many of the one as of the other."""
    notes: dict[str, list[Paragraph]] = defaultdict(list)
    for each in paragraphs:
        if each.kind == "footnote" and not each.continues:
            notes[note_marker(each.lines[0].text).rstrip(".)")].append(each)
    places: dict[str, list[_Place]] = defaultdict(list)
    for each in paragraphs:
        if each.kind in ("prose", "heading", "list-item", "verse", "caption"):
            marker = each.lines[0].words[0] if each.kind == "list-item" else None
            for mark, place in (found for line in each.lines for found in _marks(line, upright)):
                if place.word is not marker or place.start:
                    places[mark].append(place)
    citations = Citations({}, {})
    cited: dict[int, list[tuple[_Place, int | None]]] = defaultdict(list)
    for mark, found in places.items():
        if len(found) == len(notes[mark]):
            for note, place in zip(notes[mark], found, strict=True):
                citations.notes[id(note)] = next(serials)
                cited[id(place.word)].append((place, citations.notes[id(note)]))
        elif mark.isdecimal():  # a power, or the mark of a note that is elsewhere
            for place in (place for place in found if place.start):
                cited[id(place.word)].append((place, None))
    citations.words.update((key, _parts(marks)) for key, marks in cited.items())
    return citations


def _marks(line: Line, upright: Upright) -> Iterator[tuple[str, _Place]]:
    """Yield each run of raised digits, and of signs such as an asterisk."""
    start, end = (upright.point(*point) for point in line.baseline)
    slope = (end - start).imag / ((end - start).real or 1)
    least = RAISED * upright.glyph_height(line)

    def rise(glyph: Glyph) -> float:
        centre = upright.centre(glyph.box)
        baseline = start.imag + slope * (centre - start).real
        return baseline - centre.imag - upright.height(glyph.box) / 2

    def sort_of(glyph: Glyph) -> str | None:
        if glyph.text.isdecimal():
            return "digits" if rise(glyph) > least else None
        return "signs" if not glyph.text[0].isalpha() and note_marker(f"{glyph.text} ") else None

    for word in line.words:
        stop = 0
        for sort, run in groupby(word.glyphs, sort_of):
            glyphs = list(run)
            stop += len(glyphs)
            # A whole number may seem raised where a line curves, but not against its own start.
            is_level = (
                sort == "digits" and stop > len(glyphs) and min(map(rise, word.glyphs)) > least / 2
            )
            if sort and not is_level:
                yield "".join(g.text for g in glyphs), _Place(word, stop - len(glyphs), stop)


def _parts(marks: Sequence[tuple[_Place, int | None]]) -> list[Inline]:
    """Split a word at its marks."""
    word, done = marks[0][0].word, 0
    letters = [glyph.text for glyph in word.glyphs]
    parts: list[Inline] = []
    for (_, start, stop), note in sorted(marks, key=lambda mark: mark[0].start):
        parts.append(Span("".join(letters[done:start]), word.bold, word.italic))
        mark = "".join(letters[start:stop])
        parts.append(NoteMark(mark, note) if note else Span(mark, raised=True))
        done = stop
    parts.append(Span("".join(letters[done:]), word.bold, word.italic))
    return [part for part in parts if part.text]
