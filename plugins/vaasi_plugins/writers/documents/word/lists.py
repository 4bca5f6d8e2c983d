"""Real, nested Word lists that show the numbers as they were printed."""

import re
from collections import deque
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from docx.document import Document
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

from vaasi_plugins.writers.documents.word.ooxml import element
from vaasi_plugins.writers.flow.markers import is_bullet, number_of

FIRST_ID = 100  # above those of python-docx's template
LEVELS, STYLED_LEVELS = 9, 3
INDENT = 480  # twentieths of a point, for each level
RECENT = 20  # lists that an item may go on with
ROMAN = [
    tens + ones
    for tens in ("", "x", "xx", "xxx")
    for ones in ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
]


class _Numbering(NamedTuple):
    """One way to read a marker: Word's format, the text with `{}` for the number, the number."""

    format: str
    pattern: str
    number: int = 1

    @property
    def counts(self) -> bool:
        return self.format not in ("bullet", "none")


@dataclass
class _List:
    """A numbering definition, and the state that Word's counters have in it."""

    number: int
    definition: Any
    top: int  # the depth of its first item
    levels: dict[int, _Numbering] = field(default_factory=dict)  # each with its start
    counters: dict[int, int] = field(default_factory=dict)

    def shows(self, depth: int, wanted: _Numbering) -> bool:
        """Tell whether the next item at a depth would have a certain marker."""
        level = self.levels.get(depth)
        if level is None or level[:2] != wanted[:2] or not self.reaches(depth):
            return False
        return not level.counts or self.counters.get(depth, level.number - 1) + 1 == wanted.number

    def reaches(self, depth: int) -> bool:
        """Word counts an item for each level that is skipped, so none may be."""
        return depth == self.top or depth - 1 in self.counters


class Lists:
    """Adds items to a document. One whose number follows an earlier one goes on with its list."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._numbering: Any = document.part.numbering_part.element
        self._recent: deque[_List] = deque(maxlen=RECENT)  # the last used first
        self._count = 0

    def add_item(self, marker: str, level: int) -> Paragraph:
        depth, readings = min(level, LEVELS) - 1, _readings(marker)
        fitting = ((e, r) for e in self._recent for r in readings if e.shows(depth, r))
        last = self._recent[0] if self._recent else None
        is_new_level = last is not None and depth not in last.levels and last.reaches(depth)
        if last and is_new_level and readings[0].number == 1:
            chosen, reading = last, readings[0]
        else:
            chosen, reading = next(fitting, None) or (self._new_list(depth), readings[0])
        if depth not in chosen.levels:
            chosen.levels[depth] = reading
            chosen.definition.replace(chosen.definition[1 + depth], _level(depth, reading))
        chosen.counters = {d: n for d, n in chosen.counters.items() if d < depth}
        chosen.counters[depth] = reading.number
        if chosen in self._recent:
            self._recent.remove(chosen)
        self._recent.appendleft(chosen)
        style = "List Bullet" if is_bullet(marker) else "List Number"
        paragraph = self._document.add_paragraph(
            style=f"{style} {min(level, STYLED_LEVELS)}".removesuffix(" 1")
        )
        own: Any = paragraph.paragraph_format.element
        properties = own.get_or_add_pPr().get_or_add_numPr()
        properties.get_or_add_ilvl().val, properties.get_or_add_numId().val = depth, chosen.number
        return paragraph

    def _new_list(self, depth: int) -> _List:
        self._count += 1
        levels = (_level(each, _readings("")[0]) for each in range(LEVELS))
        kind = element("multiLevelType", val="multilevel")
        definition = element("abstractNum", kind, *levels, abstractNumId=FIRST_ID + self._count)
        self._numbering.find(qn("w:num")).addprevious(definition)
        number = element("abstractNumId", val=FIRST_ID + self._count)
        self._numbering.append(element("num", number, numId=FIRST_ID + self._count))
        return _List(FIRST_ID + self._count, definition, depth)


def _level(depth: int, numbering: _Numbering) -> Any:
    return element(
        "lvl",
        element("start", val=numbering.number),
        element("numFmt", val=numbering.format),
        element("lvlText", val=numbering.pattern.replace("{}", f"%{depth + 1}")),
        element("lvlJc", val="left"),
        element("pPr", element("ind", left=INDENT * (depth + 1), hanging=INDENT)),
        ilvl=depth,
    )


def _readings(marker: str) -> list[_Numbering]:
    """Return the ways to read a marker, the likeliest first. One that Word cannot count stays."""
    if is_bullet(marker):
        return [_Numbering("bullet", "•")]
    label = marker.strip("().[]")
    pattern, case = marker.replace(label, "{}"), "lower" if label.islower() else "upper"
    if (number := number_of(marker)) is not None:
        return [_Numbering("decimal", pattern, number)]
    readings = []
    if re.fullmatch("[A-Za-z]", label):
        readings.append(_Numbering(f"{case}Letter", pattern, ord(label.lower()) - ord("a") + 1))
    if label.lower() in ROMAN:
        readings.append(_Numbering(f"{case}Roman", pattern, ROMAN.index(label.lower())))
    return sorted(readings, key=lambda each: each.number) or [_Numbering("none", marker)]
