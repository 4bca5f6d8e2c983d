"""hOCR 1.2, in the profile that docs/formats.md describes."""

import math
import re
import shutil
from collections import Counter
from collections.abc import Iterable, Sequence
from tempfile import SpooledTemporaryFile
from typing import BinaryIO

from lxml import etree

from vaasi import Block, Box, Line, Page, Paragraph, Table, Word
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.markup import (
    DECLARATION,
    percent_encoded,
    serialize,
    software_of,
    xml_text,
)
from vaasi_plugins.writers.numbering import numbered

CAPABILITIES = (
    "ocr_page ocr_carea ocr_photo ocr_table ocr_par ocr_line ocrx_word "
    "ocrp_lang ocrp_wconf ocrp_font"
)
OPENING = b'<!DOCTYPE html>\n<html xmlns="http://www.w3.org/1999/xhtml">\n'
MAX_OVERLAP = 0.17  # of the larger box; hocr-check allows 0.2, and trimming shrinks the boxes
MAX_TRIM = 0.15  # of a line's height; steeper lines keep their true boxes
SPOOL_BYTES = 4_000_000
# Consumers split a title at every semicolon and know no escapes but a URL's.
_NOT_IN_TITLE = re.compile('[%;"\\\\\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]')


def write(pages: Iterable[Page], file: BinaryIO, _: WriterContext) -> None:
    """Write all pages as one hOCR document, with glyph boxes and confidences."""
    languages: set[str] = set()
    scripts: set[str] = set()
    count, page = 0, None
    # The head names the languages, which are known only after the last page.
    with SpooledTemporaryFile(SPOOL_BYTES) as body:
        for number, page in numbered(pages):
            count += 1
            body.write(serialize(_PageMarkup(number).page(page)))
            languages.update(word.language for word in page.words)
            scripts.update(word.script for word in page.words)
        file.write(
            DECLARATION + OPENING + serialize(_head(page, count, languages, scripts)) + b"<body>\n"
        )
        body.seek(0)
        shutil.copyfileobj(body, file)
    file.write(b"</body>\n</html>\n")


def _head(last: Page | None, pages: int, languages: set[str], scripts: set[str]) -> etree._Element:
    head = etree.Element("head")
    etree.SubElement(head, "title").text = "OCR result"
    etree.SubElement(
        head, "meta", {"http-equiv": "Content-Type"}, content="text/html; charset=utf-8"
    )
    engine, *models = software_of(last)
    metadata = {
        "ocr-system": engine,
        "vaasi-models": ", ".join(models),
        "ocr-capabilities": CAPABILITIES,
        "ocr-number-of-pages": str(pages),
        "ocr-langs": " ".join(sorted(languages)),
        "ocr-scripts": " ".join(sorted(scripts)),
    }
    for name, content in metadata.items():
        if content:
            etree.SubElement(head, "meta", name=name, content=content)
    return head


class _PageMarkup:
    """Builds one page's elements, and numbers their ids."""

    def __init__(self, number: int) -> None:
        self._number = number
        self._counts: Counter[str] = Counter()
        self._line_boxes: dict[int, Box] = {}  # by id(line)

    def page(self, page: Page) -> etree._Element:
        name = percent_encoded(page.source, _NOT_IN_TITLE)
        title = [f'image "{name}"'] if name else []
        title += [_bbox(Box(0, 0, page.width, page.height)), f"ppageno {self._number - 1}"]
        if page.dpi:
            title.append(f"scan_res {page.dpi[0]} {page.dpi[1]}")
        element = self._element("div", "ocr_page", title)
        element.set("data-page", str(page.number))
        if page.error:
            element.set("data-error", xml_text(page.error))
        blocks = [(block, block.table) for block in page.blocks]
        lines = [line for block, table in blocks for line in _lines_of(block, table)]
        boxes = _trim_overlaps([line.box for line in lines])
        self._line_boxes = dict(zip(map(id, lines), boxes, strict=True))
        element.extend([self._block(block, table) for block, table in blocks])
        return element

    def _around(self, lines: Iterable[Line]) -> Box:
        return Box.around(self._line_boxes[id(line)] for line in lines)

    def _block(self, block: Block, table: Table | None) -> etree._Element:
        kind = "ocr_photo" if block.kind == "picture" else "ocr_carea"
        lines = _lines_of(block, table)
        element = self._element("div", kind, [_bbox(self._around(lines) if lines else block.box)])
        if block.role != "body":
            element.set("data-role", xml_text(block.role))
        if table:
            element.append(self._table(block, table))
        else:
            for paragraph in block.paragraphs:
                element.append(child := self._paragraph(paragraph.lines))
                child.attrib.update([*_structure(paragraph).items()])
        return element

    def _table(self, block: Block, table: Table) -> etree._Element:
        element = self._element("table", "ocr_table", [_bbox(block.box)])
        element.attrib.update([*_structure(block.paragraphs[0]).items()])
        element.set("data-header-rows", str(table.header_rows))
        if ends := [str(value) for rule in block.rules for end in rule for value in end]:
            element.set("data-rules", " ".join(ends))
        printed = {id(word): n for n, line in enumerate(block.lines, 1) for word in line.words}
        rows = [etree.SubElement(element, "tr") for _ in table.rows]
        for cell in table.cells:
            child = etree.SubElement(rows[cell.row], "th" if cell.row < table.header_rows else "td")
            child.text = ""
            child.set("data-box", " ".join(map(str, cell.box)))
            for name, count in (("rowspan", cell.row_span), ("colspan", cell.column_span)):
                if count > 1:
                    child.set(name, str(count))
            if cell.lines:
                child.append(paragraph := self._paragraph(cell.lines))
                for span, line in zip(paragraph, cell.lines, strict=True):
                    span.set("data-line", str(printed[id(line.words[0])]))
        return element

    def _paragraph(self, lines: Sequence[Line]) -> etree._Element:
        element = self._element("p", "ocr_par", [_bbox(self._around(lines))])
        languages = Counter(word.language for line in lines for word in line.words)
        element.set("lang", languages.most_common(1)[0][0])
        element.extend([self._line(line) for line in lines])
        return element

    def _line(self, line: Line) -> etree._Element:
        box = self._around([line])
        element = self._element("span", "ocr_line", [_bbox(box), _baseline_property(line, box)])
        element.extend([self._word(word) for word in line.words])
        return element

    def _word(self, word: Word) -> etree._Element:
        text, (texts, boxes, confidences) = word.text, word.glyph_arrays
        title = [
            _bbox(word.box),
            f"x_wconf {round(100 * word.confidence)}",
            "x_bboxes " + " ".join(map(str, boxes.ravel().tolist())),
            "x_confs " + " ".join([str(round(100 * each)) for each in confidences]),
        ]
        if font := "-".join(name for name in ("bold", "italic") if getattr(word, name)):
            title.append(f'x_font "{font}"')
        element = self._element("span", "ocrx_word", title)
        element.set("lang", word.language)
        element.set("data-script", word.script)
        if len(texts) < len(text):  # which characters each glyph's box is for
            element.set("data-glyphs", " ".join(str(len(each)) for each in texts))
        element.text = xml_text(text)
        return element

    def _element(self, tag: str, kind: str, title: list[str]) -> etree._Element:
        self._counts[kind] += 1
        element_id = f"{kind.partition('_')[2]}_{self._number}"
        element_id += f"_{self._counts[kind]}" if kind != "ocr_page" else ""
        element = etree.Element(tag, {"class": kind, "id": element_id, "title": "; ".join(title)})
        element.text = ""  # an HTML parser takes <div/> for an opening tag
        return element


def _structure(paragraph: Paragraph) -> dict[str, str]:
    """hOCR's own classes for headings and captions hide lines from its common consumers."""
    facts = {
        "data-kind": paragraph.kind,
        "data-level": paragraph.level,
        "data-alignment": paragraph.alignment != "left" and paragraph.alignment,
        "data-continues": paragraph.continues and "true",
        "data-runs-on": paragraph.runs_on and "true",
        "data-confidence": paragraph.confidence < 1 and str(paragraph.confidence),
    }
    return {name: str(value) for name, value in facts.items() if value and paragraph.kind}


def _lines_of(block: Block, table: Table | None) -> Sequence[Line]:
    return [line for cell in table.cells for line in cell.lines] if table else block.lines


def _trim_overlaps(boxes: list[Box]) -> list[Box]:
    """Trim the boxes of close, slightly sloping lines, which hOCR checkers take for an error."""
    for index in range(1, len(boxes)):
        upper, lower = boxes[index - 1], boxes[index]
        width = min(upper.right, lower.right) - max(upper.left, lower.left)
        if width <= 0 or lower.top <= upper.top:
            continue
        area = max(upper.width * upper.height, lower.width * lower.height)
        trim = math.ceil((upper.bottom - lower.top - MAX_OVERLAP * area / width) / 2)
        if 0 < trim <= MAX_TRIM * min(upper.height, lower.height):
            boxes[index - 1] = upper._replace(bottom=upper.bottom - trim)
            boxes[index] = lower._replace(top=lower.top + trim)
    return boxes


def _bbox(box: Box) -> str:
    return f"bbox {box.left} {box.top} {box.right} {box.bottom}"


def _baseline_property(line: Line, box: Box) -> str:
    """Give a line's baseline, or its quarter turns: a baseline cannot describe those."""
    (x0, y0), (x1, y1) = line.baseline
    across, down = x1 - x0, y1 - y0
    if abs(down) > abs(across):
        return f"textangle {90 if down < 0 else 270}"
    if across < 0:
        return "textangle 180"
    slope = down / across if across else 0.0
    return f"baseline {slope:.4f} {round(y0 + slope * (box.left - x0) - box.bottom)}"
