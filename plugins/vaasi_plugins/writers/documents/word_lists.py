"""Real Word lists that show the numbers as they were printed."""

import re
from typing import Any

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.text.paragraph import Paragraph

from vaasi_plugins.writers.flow.markers import is_bullet, number_of

FIRST_ID = 100  # above those of python-docx's template
DEFINITION = f"""<w:abstractNum {nsdecls("w")}><w:multiLevelType w:val="singleLevel"/>
<w:lvl w:ilvl="0"><w:start/><w:numFmt/><w:lvlText/><w:lvlJc w:val="left"/>
<w:pPr><w:ind w:left="510" w:hanging="510"/></w:pPr></w:lvl></w:abstractNum>"""


class Lists:
    """Adds items to a document. One whose number follows an earlier one goes on with its list."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._numbering: Any = document.part.numbering_part.element
        self._count = 0
        self._awaiting: dict[tuple[str, str, int], int] = {}  # lists, by the marker that is next

    def add_item(self, marker: str) -> Paragraph:
        if is_bullet(marker):
            return self._document.add_paragraph(style="List Bullet")
        kind, pattern, number = _parse(marker)
        list_id = self._awaiting.pop((kind, pattern, number), 0) or self._define(
            kind, pattern, number
        )
        self._awaiting[kind, pattern, number + 1] = list_id
        paragraph = self._document.add_paragraph(style="List Number")
        element: Any = paragraph.paragraph_format.element
        element.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = list_id
        return paragraph

    def _define(self, kind: str, pattern: str, start: int) -> int:
        self._count += 1
        definition = parse_xml(DEFINITION)
        definition.set(qn("w:abstractNumId"), str(FIRST_ID + self._count))
        for tag, value in (("w:start", str(start)), ("w:numFmt", kind), ("w:lvlText", pattern)):
            next(definition.iter(qn(tag))).set(qn("w:val"), value)
        self._numbering.find(qn("w:num")).addprevious(definition)
        return int(self._numbering.add_num(FIRST_ID + self._count).numId)


def _parse(marker: str) -> tuple[str, str, int]:
    """Return Word's kind of numbering, its pattern and the number. Others stay as they are."""
    label = marker.strip("().")
    if (number := number_of(marker)) is not None:
        return "decimal", marker.replace(label, "%1"), number
    if re.fullmatch("[A-Za-z]", label):
        kind = "lowerLetter" if label.islower() else "upperLetter"
        return kind, marker.replace(label, "%1"), ord(label.lower()) - ord("a") + 1
    return "none", marker, 1
