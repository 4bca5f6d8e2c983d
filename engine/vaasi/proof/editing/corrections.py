"""Putting corrected text back into the page tree, on the boxes of the words that it replaces."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

from fontTools.unicodedata import script as script_of
from rapidfuzz.distance import Levenshtein

from vaasi.page import Box, Glyph, Line, Page, Paragraph, Word
from vaasi.proof.storage.geometry import turned
from vaasi.proof.storage.page_state import PageState, ProofLine
from vaasi.stages import COMMON_SCRIPT
from vaasi.util.text import split_letters

NO_LANGUAGE, UNKNOWN_LANGUAGE = "zxx", "und"  # BCP 47


def corrected_page(state: PageState, languages: Mapping[str, str]) -> Page:
    """`languages` has the language of each script, for the words that were typed in."""

    def fitted(lines: list[ProofLine]) -> tuple[Line, ...]:
        kept = (line for line in lines if line.state != "deleted" and line.text.strip())
        return tuple(_BoxFitter(state.frame_of(e).quarters, languages).line(e) for e in kept)

    blocks = []
    for block in state.blocks:
        if paragraphs := tuple(map(Paragraph, filter(None, map(fitted, block.paragraphs)))):
            box = Box.around(each.box for each in paragraphs)
            blocks.append(replace(block.outline, box=box, paragraphs=paragraphs))
        elif block.is_picture:
            blocks.append(block.outline)
    return replace(state.page, blocks=tuple(blocks))


def fitted_line(state: PageState, line: ProofLine) -> Line | None:
    """Return the words of a line's present text with their boxes, or None if it has no text."""
    return _BoxFitter(state.frame_of(line).quarters, {}).line(line) if line.text.strip() else None


class _BoxFitter:
    """Works on boxes turned upright, so that a line always runs to the right."""

    def __init__(self, quarters: int, languages: Mapping[str, str]) -> None:
        self._quarters, self._languages = quarters, languages

    def line(self, line: ProofLine) -> Line:
        old = line.reading.words if line.reading else ()
        words = tuple(self._words(old, line.text.split(), self._upright(line.box)))
        if line.state == "accepted":
            words = tuple(
                replace(w, glyphs=tuple(replace(g, confidence=1.0) for g in w.glyphs))
                for w in words
            )
        if line.reading:
            return replace(line.reading, words=words)
        left, _, right, bottom = self._upright(line.box)
        start, end = (turned(Box(x, bottom, x, bottom), -self._quarters)[:2] for x in (left, right))
        return Line(words, baseline=(start, end))

    def _upright(self, box: Box) -> Box:
        return turned(box, self._quarters)

    def _words(self, old: Sequence[Word], new: Sequence[str], whole: Box) -> Iterator[Word]:
        steps = Levenshtein.opcodes([word.text for word in old], list(new))
        boxes = [self._upright(word.box) for word in old]
        for is_same, group in groupby(steps, lambda step: step.tag == "equal"):
            first, *_, last = list(group) * 2
            start, stop, texts = (
                first.src_start,
                last.src_end,
                new[first.dest_start : last.dest_end],
            )
            if is_same:
                yield from old[start:stop]
            elif boxed := _respaced(old[start:stop], texts):
                yield from (self._word(word.text, word.box, word) for word in boxed)
            elif len(texts) == stop - start:
                yield from map(self._word, texts, boxes[start:stop], old[start:stop])
            elif texts:
                room = Box.around(boxes[start:stop]) if stop > start else _gap(boxes, start, whole)
                # A space is as wide as a letter.
                widths = [width for text in texts for width in (len(split_letters(text)), 1)][:-1]
                yield from map(self._word, texts, _divided(room, widths)[::2])

    def _word(self, text: str, box: Box, old: Word | None = None) -> Word:
        letters = split_letters(text)
        if old and len(old.glyphs) == len(letters):
            boxes = [glyph.box for glyph in old.glyphs]
        else:
            boxes = [turned(each, -self._quarters) for each in _divided(box, [1] * len(letters))]
        glyphs = tuple(
            Glyph(letter, each, 1.0) for letter, each in zip(letters, boxes, strict=True)
        )
        script = next((script_of(char) for char in text if char.isalpha()), None)
        if old and script in (None, old.script):
            return replace(old, glyphs=glyphs)
        language = self._languages.get(script, UNKNOWN_LANGUAGE) if script else NO_LANGUAGE
        return Word(glyphs, script=script or COMMON_SCRIPT, language=language)


def _respaced(old: Sequence[Word], texts: Sequence[str]) -> list[Word] | None:
    """Return the same glyphs as other words, if only the spaces between them have moved."""
    glyphs = [(glyph, word) for word in old for glyph in word.glyphs]
    counts = {end: n for n, end in enumerate(accumulate((len(g.text) for g, _ in glyphs)), 1)}
    ends = list(accumulate(map(len, texts)))
    if "".join(texts) != "".join(word.text for word in old) or not counts.keys() >= set(ends):
        return None
    groups = (glyphs[start:stop] for start, stop in pairwise([0, *map(counts.get, ends)]))
    return [replace(group[0][1], glyphs=tuple(g for g, _ in group)) for group in groups]


def _gap(boxes: Sequence[Box], place: int, whole: Box) -> Box:
    left = boxes[place - 1].right if place else whole.left
    right = boxes[place].left if place < len(boxes) else whole.right
    left = min(left, right, whole.right - 1)
    return whole._replace(left=left, right=max(right, left + 1))


def _divided(box: Box, widths: Sequence[int]) -> list[Box]:
    edges = [box.left + box.width * total // sum(widths) for total in accumulate(widths, initial=0)]
    return [box._replace(left=left, right=max(right, left + 1)) for left, right in pairwise(edges)]
