"""Write ALTO 4.4 XML."""

from collections.abc import Iterable, Iterator
from itertools import chain, count, groupby
from typing import BinaryIO, get_args

from lxml import etree

from vaasi import Block, Box, Kind, Line, Page, Paragraph, Table
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.markup import DECLARATION, child, serialize, software_of
from vaasi_plugins.writers.numbering import numbered

OPENING = b'<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#" SCHEMAVERSION="4.4">\n'
ALIGNMENTS = {"centre": "Center", "right": "Right"}
MAX_LEVEL = 9


def write(pages: Iterable[Page], file: BinaryIO, _: WriterContext) -> None:
    """Write all pages as one ALTO document."""
    rest = iter(pages)
    first = next(rest, None)
    head = b"".join(map(serialize, (_description(first), _styles(), _tags())))
    file.write(DECLARATION + OPENING + head + b"<Layout>\n")
    for number, page in numbered(chain([first] if first else [], rest)):
        file.write(serialize(_page(page, number)))
    file.write(b"</Layout>\n</alto>\n")


def _description(page: Page | None) -> etree._Element:
    description = etree.Element("Description")
    child(description, "MeasurementUnit", "pixel")
    if page and page.source:
        child(child(description, "sourceImageInformation"), "fileName", page.source)
    engine, *models = software_of(page)
    processing = child(description, "Processing", ID="ocr")
    if models:
        child(processing, "processingStepSettings", "models: " + ", ".join(models))
    software = child(processing, "processingSoftware")
    child(software, "softwareName", engine.partition(" ")[0])
    child(software, "softwareVersion", engine.partition(" ")[2])
    return description


def _styles() -> etree._Element:
    styles = etree.Element("Styles")
    for name, value in ALIGNMENTS.items():
        child(styles, "ParagraphStyle", ID=name, ALIGN=value)
    return styles


def _tags() -> etree._Element:
    """Declare every tag, since they stand before the pages that tell which are used."""
    tags = etree.Element("Tags")
    labels = {
        "kind": get_args(Kind),
        "level": [f"level-{level}" for level in range(1, MAX_LEVEL + 1)],
        "flow": ["continues", "runs-on"],
    }
    for kind, own in labels.items():
        for label in own:
            child(tags, "StructureTag", ID=label, TYPE=kind, LABEL=label)
    return tags


def _references(paragraph: Paragraph, block: Block) -> dict[str, str]:
    """Return the tags and the style of a paragraph."""
    tags = (
        paragraph.kind or (block.role != "body" and block.role),
        paragraph.level and f"level-{min(paragraph.level, MAX_LEVEL)}",
        paragraph.continues and "continues",
        paragraph.runs_on and "runs-on",
    )
    references = {
        "TAGREFS": " ".join(tag for tag in tags if isinstance(tag, str)),
        "STYLEREFS": paragraph.alignment if paragraph.alignment in ALIGNMENTS else "",
    }
    return {name: value for name, value in references.items() if value}


def _position(box: Box) -> dict[str, int]:
    return {"HPOS": box.left, "VPOS": box.top, "WIDTH": box.width, "HEIGHT": box.height}


def _page(page: Page, number: int) -> etree._Element:
    element = etree.Element("Page", ID=f"page_{number}", PHYSICAL_IMG_NR=str(number))
    element.attrib.update({"WIDTH": str(page.width), "HEIGHT": str(page.height)})
    if page.error:
        element.set("QUALITY", "Damaged")
    space = child(element, "PrintSpace", None, **_position(Box(0, 0, page.width, page.height)))
    ids = (f"p{number}_{serial}" for serial in count(1))
    for block in page.blocks:
        tag = "Illustration" if block.kind == "picture" else "ComposedBlock"
        region = child(space, tag, ID=next(ids), text=None, **_position(block.box))
        if table := block.table:
            _add_rows(region, table, ids)
            continue
        for paragraph in block.paragraphs:
            _add_text_block(region, paragraph, ids, **_references(paragraph, block))
    return element


def _add_rows(region: etree._Element, table: Table, ids: Iterator[str]) -> None:
    """ALTO has no cells, but composed blocks nest and have a type of one's own choosing."""

    def composed(parent: etree._Element, kind: str, box: Box) -> etree._Element:
        return child(parent, "ComposedBlock", None, ID=next(ids), TYPE=kind, **_position(box))

    whole = _position(Box.around(cell.box for cell in table.cells))
    for name, value in {"TYPE": "table", **whole}.items():
        region.set(name, str(value))
    for number, group in groupby(table.cells, lambda cell: cell.row):
        cells = list(group)
        kind = "table-header" if number < table.header_rows else "table-row"
        row = composed(region, kind, Box.around(cell.box for cell in cells))
        for cell in cells:
            element = composed(row, "table-cell", cell.box)
            if cell.lines:
                _add_text_block(element, Paragraph(cell.lines), ids)


def _add_text_block(
    parent: etree._Element, paragraph: Paragraph, ids: Iterator[str], **references: str
) -> None:
    element = child(
        parent, "TextBlock", None, ID=next(ids), **_position(paragraph.box), **references
    )
    for line in paragraph.lines:
        _add_line(element, line, next(ids))


def _add_line(parent: etree._Element, line: Line, element_id: str) -> None:
    baseline = " ".join(f"{x},{y}" for x, y in line.baseline)
    element = child(
        parent, "TextLine", None, ID=element_id, BASELINE=baseline, **_position(line.box)
    )
    for index, word in enumerate(line.words, 1):
        if index > 1:
            child(element, "SP")
        attributes = {"CONTENT": word.text, "WC": f"{word.confidence:.2f}", "LANG": word.language}
        if style := " ".join(["bold"] * word.bold + ["italics"] * word.italic):
            attributes["STYLE"] = style
        string = child(
            element, "String", None, ID=f"{element_id}_{index}", **_position(word.box), **attributes
        )
        if word.printed:
            child(string, "ALTERNATIVE", word.printed, PURPOSE="as printed")
