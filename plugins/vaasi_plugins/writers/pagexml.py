"""PAGE 2019, which holds one page in a file."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from itertools import islice
from typing import BinaryIO

from lxml import etree

from vaasi import Block, Box, Cell, Line, Page, Paragraph, Table, UsageError
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.markup import DECLARATION, child, serialize, software_of
from vaasi_plugins.writers.upright import Upright

NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
# PAGE's type for each kind. `custom` has the kind itself, in the form that Transkribus uses.
TYPES = {
    "prose": "paragraph",
    "list-item": "paragraph",
    "verse": "paragraph",
    "figure-text": "other",
    "table": "other",
    "running-head": "header",
}


def write(pages: Iterable[Page], file: BinaryIO, _: WriterContext) -> None:
    """Write one page as PAGE XML, down to its glyphs."""
    page, *others = islice(pages, 2)
    if others:
        raise UsageError("PAGE holds one page in a file, so several pages need -o")
    root = etree.Element("PcGts", xmlns=NAMESPACE)
    metadata = child(root, "Metadata")
    child(metadata, "Creator", ", ".join(software_of(page)))
    for tag in ("Created", "LastChange"):
        child(metadata, tag, _date_of(page))
    if page.error:
        child(metadata, "Comments", page.error)
    child(metadata, "MetadataItem", type="imageProperties", name="page", value=page.number)
    _add_page(root, page)
    file.write(DECLARATION + serialize(root))


def _date_of(page: Page) -> str:
    """The schema demands a date. The scan's keeps the result the same from run to run."""
    seconds = os.path.getmtime(page.source) if os.path.isfile(page.source) else 0  # noqa: PTH204
    return datetime.fromtimestamp(int(seconds), UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _add_page(root: etree._Element, page: Page) -> None:
    element = child(
        root, "Page", imageFilename=page.source, imageWidth=page.width, imageHeight=page.height
    )
    if page.rotation:
        element.set("orientation", f"{page.rotation:g}")
    parts, upright = [part for block in page.blocks for part in _parts_of(block)], Upright(page)
    if parts:
        order = child(child(element, "ReadingOrder"), "OrderedGroup", id="order")
        for index in range(len(parts)):
            child(order, "RegionRefIndexed", index=index, regionRef=f"r{index}")
    for index, part in enumerate(parts):
        if isinstance(part, Table):
            _add_table(element, part, f"r{index}")
        else:
            region = _add_element(element, "TextRegion", f"r{index}", part.box)
            region.attrib.update([*_structure(part, upright).items()])
            _add_lines(region, part)
    for index, block in enumerate(page.blocks):
        if block.kind == "picture":
            _add_element(element, "ImageRegion", f"picture{index}", block.box)


def _parts_of(block: Block) -> Sequence[Paragraph | Table]:
    if table := block.table:
        return [table]
    role = None if block.role == "body" else block.role
    return [replace(each, kind=each.kind or role) for each in block.paragraphs]


def _structure(paragraph: Paragraph, upright: Upright) -> dict[str, str]:
    if (kind := paragraph.kind) is None:
        return {}
    level = f" level:{paragraph.level};" * bool(paragraph.level)
    attributes = {"type": TYPES.get(kind, kind), "custom": f"structure {{type:{kind};{level}}}"}
    if kind == "running-head" and not upright.is_at_top(paragraph.box):
        attributes["type"] = "footer"
    if kind == "footnote" and paragraph.continues:
        attributes["type"] = "footnote-continued"
    if paragraph.continues:
        attributes["continuation"] = "true"
    if paragraph.alignment != "left":
        attributes["align"] = paragraph.alignment
    return attributes


def _add_table(parent: etree._Element, table: Table, element_id: str) -> None:
    box, rows = Box.around(cell.box for cell in table.cells), table.rows
    element = _add_element(parent, "TableRegion", element_id, box)
    element.attrib.update({"rows": str(len(rows)), "columns": str(len(rows[0]))})
    for number, cell in enumerate(table.cells):
        region = _add_element(element, "TextRegion", f"{element_id}_c{number}", cell.box)
        child(
            child(region, "Roles"),
            "TableCellRole",
            rowIndex=cell.row,
            columnIndex=cell.column,
            rowSpan=cell.row_span,
            colSpan=cell.column_span,
            header=str(cell.row < table.header_rows).lower(),
        )
        _add_lines(region, cell)


def _add_lines(region: etree._Element, part: Paragraph | Cell) -> None:
    for number, line in enumerate(part.lines):
        _add_line(region, line, f"{region.get('id')}_{number}")
    _add_text(region, part.text)


def _add_line(region: etree._Element, line: Line, element_id: str) -> None:
    element = _add_element(region, "TextLine", element_id, line.box)
    child(element, "Baseline", points=_points(line.baseline))
    for index, word in enumerate(line.words):
        part = _add_element(element, "Word", f"{element_id}_{index}", word.box)
        for number, glyph in enumerate(word.glyphs):
            letter = _add_element(part, "Glyph", f"{element_id}_{index}_{number}", glyph.box)
            _add_text(letter, glyph.text, conf=f"{glyph.confidence:.2f}")
        _add_text(part, word.text, conf=f"{word.confidence:.2f}")
        if style := {name: "true" for name in ("bold", "italic") if getattr(word, name)}:
            child(part, "TextStyle", None, **style)
    _add_text(element, line.text)


def _points(points: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{max(x, 0)},{max(y, 0)}" for x, y in points)


def _add_element(parent: etree._Element, tag: str, element_id: str, box: Box) -> etree._Element:
    left, top, right, bottom = box
    element = child(parent, tag, id=element_id)
    child(
        element,
        "Coords",
        points=_points([(left, top), (right, top), (right, bottom), (left, bottom)]),
    )
    return element


def _add_text(parent: etree._Element, text: str, **attributes: str) -> None:
    child(child(parent, "TextEquiv", None, **attributes), "Unicode", text)
