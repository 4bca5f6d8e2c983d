"""Putting corrected text back into the page tree, on the boxes of the words that it replaces."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from fontTools.unicodedata import script as script_of

from vaasi.grid.grid import Grid, GridCell
from vaasi.page import Block, Box, Glyph, Line, Page, Word
from vaasi.proof.storage.cell_text import spread, word_runs
from vaasi.proof.storage.geometry import turned
from vaasi.proof.storage.page_state import PageState, ProofBlock, ProofLine
from vaasi.proof.storage.table_state import ProofCell, ProofTable
from vaasi.stages import COMMON_SCRIPT
from vaasi.util.text import split_letters

NO_LANGUAGE, UNKNOWN_LANGUAGE = "zxx", "und"  # BCP 47


def corrected_page(state: PageState, languages: Mapping[str, str]) -> Page:
    """`languages` has the language of each script, for the words that were typed in."""
    blocks = (_corrected_block(state, block, languages) for block in state.blocks)
    return replace(state.page, blocks=tuple(filter(None, blocks)))


def _corrected_block(
    state: PageState, block: ProofBlock, languages: Mapping[str, str]
) -> Block | None:
    kept = [line for line in block.lines if line.state != "deleted" and line.text.strip()]
    if not kept:
        return block.outline if block.is_picture else None
    fitted = {e: _BoxFitter(state.frame_of(e).quarters, languages).line(e) for e in kept}
    paragraphs = tuple(
        replace(each.outline, lines=lines, kind="table" if block.table else each.outline.kind)
        for each in block.paragraphs
        if (lines := tuple(fitted[line] for line in each.lines if line in fitted))
    )
    box = Box.around(each.box for each in paragraphs)
    grid = _grid(state, block, block.table, kept) if block.table else None
    return replace(block.outline, box=box, paragraphs=paragraphs, grid=grid)


def _grid(state: PageState, block: ProofBlock, table: ProofTable, kept: list[ProofLine]) -> Grid:
    """Return a table's cells, without the rows whose lines are all deleted."""
    copies = {cell: replace(cell) for cell in table.cells}
    table = ProofTable(list(copies.values()), table.header_rows)
    live = {p.cell.rows.start for e in block.lines if e.state != "deleted" for p in e.parts}
    for row in sorted(set(range(table.count("rows"))) - live, reverse=True):
        table.delete("rows", row)
    parts: dict[ProofCell, list[tuple[int, int, int]]] = {cell: [] for cell in copies.values()}
    for index, line in enumerate(kept):
        ends = accumulate((len(part.text.split()) for part in line.parts), initial=0)
        for part, (start, stop) in zip(line.parts, pairwise(ends), strict=True):
            parts[copies[part.cell]] += [(index, start, stop)] if stop > start else []
    cells = (
        GridCell(*cell.place, turned(cell.box, -state.quarters), tuple(parts[cell]))
        for cell in table.cells
    )
    return Grid(tuple(cells), table.header_rows)


def fitted_parts(state: PageState, line: ProofLine) -> list[tuple[Word, ...]]:
    """Return the words of each part of a table's line, with their boxes."""
    return _BoxFitter(state.frame_of(line).quarters, {}).parts(line)


def fitted_line(state: PageState, line: ProofLine) -> Line | None:
    """Return the words of a line's present text with their boxes, or None if it has no text."""
    return _BoxFitter(state.frame_of(line).quarters, {}).line(line) if line.text.strip() else None


class _BoxFitter:
    """Works on boxes turned upright, so that a line always runs to the right."""

    def __init__(self, quarters: int, languages: Mapping[str, str]) -> None:
        self._quarters, self._languages = quarters, languages

    def line(self, line: ProofLine) -> Line:
        if line.parts:
            words = tuple(word for part in self.parts(line) for word in part)
        else:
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

    def parts(self, line: ProofLine) -> list[tuple[Word, ...]]:
        """Fit each part of a table's line by itself, so that a typed word stays in its cell."""
        old, row = line.reading.words if line.reading else (), self._upright(line.box)
        read = spread([part.text for part in line.parts], " ".join(word.text for word in old))
        ends = pairwise(accumulate((len(text.split()) for text in read), initial=0))
        fitted = []
        for (cell, text), (start, stop) in zip(line.parts, ends, strict=True):
            room = row._replace(left=cell.box.left, right=cell.box.right)
            fitted.append(tuple(self._words(old[start:stop], text.split(), room)))
        return fitted

    def _upright(self, box: Box) -> Box:
        return turned(box, self._quarters)

    def _words(self, old: Sequence[Word], new: Sequence[str], whole: Box) -> Iterator[Word]:
        boxes = [self._upright(word.box) for word in old]
        for replaced, added, is_same in word_runs([word.text for word in old], new):
            start, stop, texts = replaced.start, replaced.stop, new[added]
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
                style = old[start] if stop > start else None
                for text, box in zip(texts, _divided(room, widths)[::2], strict=True):
                    yield _styled_as(self._word(text, box), style)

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
        return _styled_as(Word(glyphs, script=script or COMMON_SCRIPT, language=language), old)


def _styled_as(word: Word, old: Word | None) -> Word:
    return replace(word, bold=old.bold, italic=old.italic) if old else word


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
