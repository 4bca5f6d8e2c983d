"""A Word document of the flowed text, with headings, lists, tables and pictures."""

import io
from collections.abc import Iterable, Mapping
from typing import BinaryIO

import docx
from docx.document import Document
from docx.enum.text import WD_PARAGRAPH_ALIGNMENT as Align
from docx.shared import Emu, Inches, Length, Mm, Pt
from PIL import Image

from vaasi import InputError, Page
from vaasi.plugin import Originals, WriterContext
from vaasi_plugins.writers.documents.office import NO_DATE, without_dates
from vaasi_plugins.writers.documents.sheets import parse_number
from vaasi_plugins.writers.documents.word_lists import Lists
from vaasi_plugins.writers.documents.word_runs import add_text, set_defaults
from vaasi_plugins.writers.flow.document import flow_pages
from vaasi_plugins.writers.flow.elements import FlowedTable, Heading, Picture, Text
from vaasi_plugins.writers.markup import software_of
from vaasi_plugins.writers.numbering import page_name

PAPER, MARGIN = (Mm(210), Mm(297)), Mm(20)
TEXT_WIDTH, TEXT_HEIGHT = (side - 2 * MARGIN for side in PAPER)
ASSUMED_SIDE = 10  # inches; the longer one of a scan that states no resolution
JPEG_QUALITY = 90
USUAL_TYPE, SMALLEST_TYPE = 11, 6  # points
CHARACTER_WIDTH = 0.62  # of the type's size


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    flow, document = flow_pages(pages, context), _new_document()
    set_defaults(document, flow.languages)
    lists = Lists(document)
    with Originals() as originals:
        for element in flow.elements:
            if isinstance(element, Heading):
                add_text(document.add_heading(level=element.level), element.text, flow.languages)
            elif isinstance(element, Text):
                marker = element.marker
                paragraph = lists.add_item(marker) if marker else document.add_paragraph()
                add_text(paragraph, "\n".join(element.lines), flow.languages)
            elif isinstance(element, FlowedTable):
                _add_table(document, element, flow.languages)
            else:
                try:
                    _add_picture(document, element, originals.image(element.page))
                except InputError as error:
                    context.warn(f"{page_name(element.page)}: left out a picture: {error}")
    document.save(packed := io.BytesIO())
    file.write(without_dates(packed))


def _new_document() -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.author = properties.comments = ""
    properties.last_modified_by = software_of(None)[0]
    properties.created = properties.modified = NO_DATE
    (section,) = document.sections
    section.page_width, section.page_height = PAPER
    section.left_margin = section.right_margin = MARGIN
    section.top_margin = section.bottom_margin = MARGIN
    return document


def _add_table(document: Document, flowed: FlowedTable, languages: Mapping[str, str]) -> None:
    table = document.add_table(len(flowed.rows), len(flowed.rows[0]), "Table Grid")
    grid = [row.cells for row in table.rows]
    lengths = [2 + max(map(_room_for, column)) for column in zip(*flowed.rows, strict=True)]
    for index, (column, length) in enumerate(zip(table.columns, lengths, strict=True)):
        column.width = Emu(TEXT_WIDTH * length // sum(lengths))
        for cells in grid:
            cells[index].width = column.width
    size = _type_size(sum(lengths))
    for cell in flowed.table.cells:
        target, text = grid[cell.row][cell.column], flowed.rows[cell.row][cell.column]
        if cell.row_span > 1 or cell.column_span > 1:
            target.merge(grid[cell.row + cell.row_span - 1][cell.column + cell.column_span - 1])
        paragraph, is_header = target.paragraphs[0], cell.row < flowed.table.header_rows
        if is_header or parse_number(text):
            paragraph.alignment = Align.CENTER if is_header else Align.RIGHT
        add_text(paragraph, text, languages, is_bold=is_header, size=size)
    document.add_paragraph()  # Word would join two tables that touch


def _room_for(text: str) -> int:
    """Return the characters that a cell needs in width. Long text can wrap."""
    return max([min(len(text), len(text) // 4 + 6), *map(len, text.split())])


def _type_size(characters: int) -> Length | None:
    """Return a smaller size for a table that is too wide for the usual one."""
    size = int(Emu(TEXT_WIDTH).pt / characters / CHARACTER_WIDTH)
    return Pt(max(size, SMALLEST_TYPE)) if size < USUAL_TYPE else None


def _add_picture(document: Document, picture: Picture, scan: Image.Image) -> None:
    page, box = picture.page, picture.box
    if scan.size != (page.width, page.height):
        raise InputError("the scan is not of the size that was read")
    across, down = page.dpi or (max(scan.size) / ASSUMED_SIDE,) * 2
    quarters = round(page.rotation / 90)
    image = scan.crop(box).rotate(-90 * quarters, expand=True)
    width, height = (box.width / across, box.height / down)[:: -1 if quarters % 2 else 1]
    scale = min(Inches(1), TEXT_WIDTH / width, TEXT_HEIGHT / height)
    encoded = io.BytesIO()
    if image.mode in ("1", "P"):
        image.save(encoded, "PNG")
    else:
        image.convert("L" if image.mode == "L" else "RGB").save(
            encoded, "JPEG", quality=JPEG_QUALITY
        )
    document.add_picture(encoded, Emu(round(scale * width)), Emu(round(scale * height)))
