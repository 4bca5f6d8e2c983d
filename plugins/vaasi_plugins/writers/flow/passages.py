"""Gather the printed lines of blocks into passages: paragraphs, stanzas and items of lists."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from vaasi_plugins.writers.flow.markers import is_bullet, split_marker
from vaasi_plugins.writers.flow.wrapping import Column, LevelLine

SMALLER = 0.87  # of the text's size; a footnote or a caption
CLOSING_MARKS = ".?!:;।॥\"'’”)"
MAX_STEP = 3.0  # glyph heights between two lines of one item


@dataclass
class Passage:
    """Lines that belong together. Each run of them is to become one line."""

    runs: list[list[LevelLine]] = field(default_factory=list)
    marker: str = ""


@dataclass
class _End:
    """The last line so far of a passage, which a later block may go on with."""

    passage: Passage
    column: Column
    is_prose: bool

    @property
    def line(self) -> LevelLine:
        return self.passage.runs[-1][-1]

    @property
    def is_wrapped(self) -> bool:
        """Whether it is more than a label: it has run on before, or is a line of justified text."""
        column, length = self.column, self.line.right - self.line.left
        is_long = column.is_justified and length > (column.right - column.left) / 2
        return is_long or len(self.passage.runs[-1]) > 1

    @property
    def is_unfinished(self) -> bool:
        is_flush = self.column.is_justified and self.column.is_flush(self.line)
        return is_flush and self.is_wrapped and not self.line.ends_sentence


class PassageBuilder:
    """Takes blocks in reading order, and remembers the paragraph that is still open."""

    def __init__(self) -> None:
        self._open: _End | None = None

    def close(self) -> None:
        """Let nothing go on with the last paragraph."""
        self._open = None

    def add(self, column: Column, is_first_on_page: bool, is_proofread: bool) -> list[Passage]:
        """Return the passages that a block begins. It may also add to an earlier one."""
        earlier = self._open
        is_smaller = earlier and column.height < SMALLER * earlier.column.height
        if earlier and earlier.is_wrapped and is_smaller and not is_first_on_page:
            return list(PassageBuilder()._passages(column, is_proofread))
        passages = list(self._passages(column, is_proofread))
        # A lone line in the middle of a sentence is a caption or a note in the margin.
        if earlier and passages and len(column.lines) == 1 and earlier.is_unfinished:
            self._open = earlier
        return passages

    def _passages(self, column: Column, is_proofread: bool) -> Iterator[Passage]:
        for paragraph in column.paragraphs:
            is_prose = column.is_prose(paragraph)
            if is_proofread and paragraph is not column.paragraphs[0]:
                self.close()
            for index, line in enumerate(paragraph):
                end, marker = self._open, split_marker(line.text)[0]
                if end and _runs_on(end, column, line, is_prose, is_within=index > 0):
                    passage = end.passage
                    passage.runs[-1].append(line)
                elif end and index and not marker and (is_proofread or not _ends_prose(end)):
                    passage = end.passage
                    passage.runs.append([line])
                else:
                    passage = Passage([[line]], marker)
                    yield passage
                self._open = _End(passage, column, is_prose)


def _ends_prose(end: _End) -> bool:
    return end.is_prose and len(end.passage.runs[-1]) > 1 and end.line.ends_sentence


def _runs_on(end: _End, column: Column, line: LevelLine, is_prose: bool, is_within: bool) -> bool:
    """`is_within` tells that the line is not the first of its printed paragraph."""
    last, marker = end.line, split_marker(line.text)[0]
    if marker and (end.passage.marker or last.ends_sentence or _is_plain_bullet(marker)):
        return False
    if not end.column.wraps(last, line):
        return False
    if end.passage.marker and end.column is column:  # its further lines may hang
        is_near = line.y - last.y < MAX_STEP * column.height
        is_open = not last.ends_sentence and (is_prose or line.text[0].islower())
        return is_prose if is_within else is_near and is_open
    if is_within:
        return is_prose
    if marker or not (is_prose and end.is_prose):
        return False
    if end.column is column and not end.is_unfinished:
        return False  # only an unfinished sentence overrules the layout's paragraphs
    if column.is_indented(line) and not end.passage.marker:
        return False
    is_short = line.right - line.left < (end.column.right - end.column.left) / 2
    if len(column.lines) == 1 and is_short and line.text[-1] not in CLOSING_MARKS:
        return False  # a label, and not the paragraph's last line
    if not last.ends_sentence:
        return end.is_wrapped or line.text[0].islower()
    return (
        end.is_wrapped
        and end.column.is_justified
        and (_has_indents(column) or _has_indents(end.column))
    )


def _is_plain_bullet(marker: str) -> bool:
    """A dash may also begin a line in the middle of a sentence."""
    return is_bullet(marker) and marker not in "–-"


def _has_indents(column: Column) -> bool:
    starts = (paragraph[:2] for paragraph in column.paragraphs)
    pairs = (pair for start in starts for pair in pairwise(start))
    return any(column.is_indented(a) and not column.is_indented(b) for a, b in pairs)
