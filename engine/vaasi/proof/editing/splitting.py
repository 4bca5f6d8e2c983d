"""Split a line and join two, so that both the reading and its corrections carry over."""

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from vaasi.errors import InputError
from vaasi.page import Box, Glyph, Line, Word
from vaasi.proof.editing.corrections import fitted_line
from vaasi.proof.storage.geometry import centre, gap
from vaasi.proof.storage.page_state import ConflictError, PageState, ProofLine
from vaasi.util.text import normalize


def split_line(state: PageState, line: int, before: str, after: str) -> ProofLine:
    """Make two lines of one, whose text is `before` and `after`. Return the second."""
    whole, texts = state.line(line), [normalize(before), normalize(after)]
    if not all(texts):
        raise InputError("put the cursor where the line is to be split")
    if "".join(texts).replace(" ", "") != whole.text.replace(" ", ""):
        raise ConflictError
    return divide(state, whole, texts)[1]


def divide(state: PageState, whole: ProofLine, texts: Sequence[str]) -> list[ProofLine]:
    """Put a line for each part of its text in a line's place."""
    fitted = fitted_line(state, replace(whole, text=" ".join(texts), parts=[]))
    assert fitted
    ends = accumulate((len(text.split()) for text in texts), initial=0)
    parts = [fitted.part(start, stop) for start, stop in pairwise(ends)]

    def owner(glyph: Glyph) -> Line:
        point = centre(glyph.box)
        return min(parts, key=lambda part: min(gap(point, word.box) for word in part.words))

    lines = []
    for part in parts:
        words = tuple(
            replace(word, glyphs=glyphs)
            for word in (whole.reading.words if whole.reading else ())
            if (glyphs := tuple(glyph for glyph in word.glyphs if owner(glyph) is part))
        )
        reading = replace(part, words=words) if words else None
        box = Box.around(word.box for word in (*part.words, *words))
        lines.append(state.new_line(box, reading, drawn=True))
        lines[-1].text, lines[-1].state = part.text, whole.state
    state.replace_line(whole, *lines)
    return lines


def join_line(state: PageState, line: int) -> ProofLine:
    """Join a line to the nearest one in its row, or else to the next in reading order."""
    first = state.line(line)
    kept = [each for each in state.lines if each.state != "deleted"]
    if first not in kept:
        raise InputError("restore the line before joining it")
    frame, following = state.frame_of(first), kept[kept.index(first) + 1 :]
    row = [each for each in kept if each is not first and frame.is_level(state.frame_of(each))]
    if not (row or following):
        raise InputError("there is no line beside this one or after it")

    def rank(other: ProofLine) -> tuple[bool, bool, float]:
        is_apart = abs(kept.index(other) - kept.index(first)) > 1
        step = frame.along(other.box) - frame.along(first.box)
        return is_apart, step < 0, abs(step)

    return join(state, first, min(row, key=rank) if row else following[0])


def join(state: PageState, first: ProofLine, second: ProofLine) -> ProofLine:
    """Put one line in the place of `first`. In one row, words keep their order on the page."""
    frame, pair = state.frame_of(first), (first, second)
    is_level = frame.is_level(state.frame_of(second))

    def merged(lines: Iterable[Line | None]) -> tuple[Word, ...]:
        runs = (line.words for line in lines if line)
        return tuple(heapq.merge(*runs, key=lambda word: frame.along(word.box) if is_level else 0))

    ends = [end for each in pair if each.reading for end in each.reading.baseline]
    ends = sorted(ends, key=lambda end: frame.along(Box(*end, *end))) if is_level else ends[:2]
    read = merged(each.reading for each in pair)
    reading = Line(read, baseline=(ends[0], ends[-1])) if read else None
    joined = state.new_line(Box.around([first.box, second.box]), reading, drawn=True)
    joined.text = " ".join(word.text for word in merged(fitted_line(state, e) for e in pair))
    joined.state = first.state if first.state == second.state else "open"
    state.replace_line(first, joined)
    state.replace_line(second)
    return joined
