"""A page as it will be exported: its Word file, read back into JSON for the browser to show."""

import base64
import io
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.table import Table
from docx.text.paragraph import Paragraph
from docx.text.run import Run
from lxml import etree

from vaasi.proof import left_out
from vaasi.proof.editing.reading import with_scan
from vaasi.proof.exporting import exported_page
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.project import PageEntry
from vaasi.proof.web.json_bodies import Json

PAGE_MARK = "Source Page"  # the style of the line that names a page, as the browser does too
FIRST_NOTE = "w:footnotePr/w:numStart/@w:val"
ROMAN = {10: "x", 9: "ix", 5: "v", 4: "iv", 1: "i"}


def page_preview(session: ProofSession, entry: PageEntry) -> Json:
    """Return a page's content, and the places of what is left out of it."""
    state = session.saved_page(entry)
    page = exported_page(state, session.reader, is_flowed=True)
    furniture = session.left_out.paragraphs(entry, page)
    kept = with_scan(left_out.without(page, furniture), session.project, entry)
    warnings = list(page.warnings)
    session.reader.write([kept], file := io.BytesIO(), "docx", warnings.append)
    return {
        "width": page.width,
        "height": page.height,
        "quarters": state.quarters,
        "content": WordContent(file).elements(),
        "warnings": warnings,
        "omissions": [{"reason": each.reason, "box": each.box} for each in page.omissions],
        "furniture": [{"text": each.text, "box": each.box} for each in furniture],
    }


class WordContent:
    """Reads the paragraphs, tables, pictures and footnotes of a Word file that vaasi wrote."""

    def __init__(self, file: io.BytesIO) -> None:
        self._document: Any = docx.Document(file)
        self._counts = defaultdict[str, Counter[int]](Counter)  # of items, by list and level
        self._notes: dict[str, str] = {}  # each footnote's mark, by its id
        (self._next_note,) = self._document.settings.element.xpath(FIRST_NOTE) or [1]

    def elements(self) -> list[Json]:
        return [*self._elements_in(self._document), *self._footnotes()]

    def _elements_in(self, container: Any) -> Iterator[Json]:
        for each in container.iter_inner_content():
            if isinstance(each, Table):
                yield self._table(each)
            elif (paragraph := self._paragraph(each))["runs"] and paragraph["style"] != PAGE_MARK:
                yield paragraph

    def _paragraph(self, paragraph: Any) -> Json:
        style = paragraph.style
        alignment = paragraph.alignment or style.paragraph_format.alignment
        level, marker = self._numbering(paragraph)
        return {
            "style": style.name,
            "alignment": alignment.name.lower() if alignment else "left",
            "level": level,
            "marker": marker,
            "runs": list(filter(None, map(self._run, paragraph.runs))),
        }

    def _run(self, run: Run) -> Json | None:
        for picture in run.element.xpath(".//a:blip/@r:embed"):
            part = self._document.part.related_parts[picture]
            (width,) = run.element.xpath(".//wp:extent/@cx")
            section = self._document.sections[0]
            share = int(width) / (section.page_width - section.left_margin - section.right_margin)
            address = f"data:{part.content_type};base64,{base64.b64encode(part.blob).decode()}"
            return {"picture": address, "share": share}
        text = run.text
        for note in run.element.xpath("w:footnoteReference/@w:id"):
            if not text:  # Word counts it, unless it has a mark of its own
                text, self._next_note = str(self._next_note), int(self._next_note) + 1
            self._notes[note] = text
        fonts = [run.font, run.style.font] if run.element.style else [run.font]
        marks = (n for n in ("bold", "italic", "superscript") if any(getattr(f, n) for f in fonts))
        return {"text": text, "marks": list(marks)} if text and not run.font.hidden else None

    def _numbering(self, paragraph: Any) -> tuple[int, str]:
        """Return an item's level, from 1, and its bullet or number as Word will show it."""
        sources = paragraph.paragraph_format.element, paragraph.style.element
        found = [each for source in sources for each in source.xpath("w:pPr/w:numPr[w:numId]")]
        if not found:
            return 0, ""
        list_id, level = _value(found[0], "w:numId"), int(_value(found[0], "w:ilvl") or 0)
        numbering = self._document.part.numbering_part.element
        abstract_id = f"../w:num[@w:numId = {list_id}]/w:abstractNumId/@w:val"
        definitions = numbering.xpath(
            f"w:abstractNum[@w:abstractNumId = {abstract_id}]/w:lvl[@w:ilvl = {level}]"
        )
        if not definitions:
            return 0, ""
        kind, pattern = _value(definitions[0], "w:numFmt"), _value(definitions[0], "w:lvlText")
        counts = self._counts[list_id]
        number = int(_value(definitions[0], "w:start") or 1) + counts[level]
        self._counts[list_id] = Counter({n: count for n, count in counts.items() if n <= level})
        self._counts[list_id][level] += 1
        marker = pattern.replace(f"%{level + 1}", _numeral(number, kind))
        return level + 1, marker if marker.isprintable() else "•"  # Word's own is in a symbol font

    def _table(self, table: Table) -> Json:
        cells: dict[object, Json] = {}
        rows: list[list[Json]] = []
        for row in table.rows:
            rows.append([])
            for element, cell in {cell._tc: cell for cell in row.cells}.items():
                if element in cells:
                    cells[element]["rowSpan"] += 1
                    continue
                content = list(self._elements_in(cell))
                cells[element] = {"rowSpan": 1, "columnSpan": cell.grid_span, "content": content}
                rows[-1].append(cells[element])
        header_rows = len(table._tbl.xpath("w:tr[w:trPr/w:tblHeader]"))
        return {"rows": rows, "headerRows": header_rows}

    def _footnotes(self) -> Iterator[Json]:
        parts = self._document.part.related_parts.values()
        for part in (each for each in parts if each.partname.endswith("/footnotes.xml")):
            notes: dict[str | None, Any] = {
                note.get(qn("w:id")): note for note in parse_xml(part.blob)
            }
            for note, mark in self._notes.items():
                for each in notes[note].iter(qn("w:p")):
                    yield self._paragraph(Paragraph(each, self._document)) | {"marker": mark}


def _value(element: etree._Element, tag: str) -> str:
    child = element.find(qn(tag))
    return "" if child is None else child.get(qn("w:val"), "")


def _numeral(number: int, kind: str) -> str:
    """Write a number in one of Word's kinds of numbering."""
    if kind.endswith("Letter"):
        text = chr(ord("a") + (number - 1) % 26)
    elif kind.endswith("Roman"):
        text = ""
        for value, letters in ROMAN.items():
            count, number = divmod(number, value)
            text += letters * count
    else:
        text = str(number)
    return text.upper() if kind.startswith("upper") else text
