"""A new document, and the styles that give every paragraph its look."""

from typing import Any, NamedTuple

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE as StyleType
from docx.enum.text import WD_PARAGRAPH_ALIGNMENT as Align
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from vaasi_plugins.writers.documents.office import NO_DATE
from vaasi_plugins.writers.documents.word.ooxml import element
from vaasi_plugins.writers.markup import software_of

ALIGNMENTS = {"centre": Align.CENTER, "right": Align.RIGHT}
BODY_SIZE, TABLE_SIZE = 11, 10  # points
VERSE_STEPS = 12  # tab stops, an em apart
GREY = RGBColor(0x76, 0x76, 0x76)


class Look(NamedTuple):
    """What a paragraph style changes of the one that it is based on. Lengths are in points."""

    base: str | None = "Normal"
    size: float | None = None
    before: float | None = None
    after: float | None = None
    alignment: Align | None = None
    bold: bool | None = None


LOOKS = {
    "Normal": Look(None, after=7),
    "Heading 1": Look(size=18, before=18, after=8),
    "Heading 2": Look(size=14, before=14, after=6),
    "Heading 3": Look(size=12, before=12, after=4),
    **{f"Heading {level}": Look(size=BODY_SIZE, before=10, after=4) for level in range(4, 10)},
    "Centred": Look(alignment=Align.CENTER),
    "Set Right": Look(alignment=Align.RIGHT),
    "Verse": Look(before=3, after=10),
    "Caption": Look(size=10, before=4, after=8, bold=False),
    "Picture": Look(before=6, after=4, alignment=Align.CENTER),
    "Figure Text": Look(size=9),
    "footnote text": Look(size=9, after=2),
    "Note": Look("footnote text", after=4),
    "Source Page": Look(size=8, after=2, alignment=Align.RIGHT),
    "Table Text": Look(size=TABLE_SIZE, before=1, after=1),
    "Table Figure": Look("Table Text", alignment=Align.RIGHT),
    "Table Heading": Look("Table Text", alignment=Align.CENTER, bold=True),
    "Table End": Look(size=4, after=0),
    "Header": Look(size=9, alignment=Align.CENTER),
    "Footer": Look(size=9, alignment=Align.CENTER),
}


def new_document() -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.author = properties.comments = ""
    properties.last_modified_by = software_of(None)[0]
    properties.created = properties.modified = NO_DATE
    # An older mode makes Word say "Compatibility Mode" and turn features off.
    (mode,) = document.settings.element.xpath("//*[@w:name='compatibilityMode']")
    mode.set(qn("w:val"), "15")
    _define_styles(document)
    return document


def _define_styles(document: Document) -> None:
    styles: Any = document.styles
    for name, look in LOOKS.items():
        define(document, name, look)
    for name in ("Picture", "Verse", "Source Page"):
        styles[name].paragraph_format.keep_together = True
    styles["Normal"].paragraph_format.line_spacing = 1.05
    for name in ("Caption", "Figure Text", "footnote text", "Table Text"):
        styles[name].paragraph_format.line_spacing = 1
    for name in (f"List {kind}{n}" for kind in ("Bullet", "Number") for n in ("", " 2", " 3")):
        styles[name].element.pPr.remove(styles[name].element.pPr.find(qn("w:contextualSpacing")))
        styles[name].paragraph_format.space_after = Pt(4)
    verse = styles["Verse"].paragraph_format
    verse.left_indent = Pt(2 * BODY_SIZE)
    for step in range(1, VERSE_STEPS + 1):
        verse.tab_stops.add_tab_stop(Pt((2 + step) * BODY_SIZE))
    styles.add_style("footnote reference", StyleType.CHARACTER, True).font.superscript = True
    _set_size(styles.add_style("Source Page Mark", StyleType.CHARACTER), LOOKS["Source Page"].size)
    for name in ("Source Page", "Source Page Mark", "Figure Text"):
        styles[name].font.color.rgb = GREY
    styles["Source Page"].paragraph_format.keep_with_next = True


def define(document: Document, name: str, look: Look) -> None:
    """Add a paragraph style, or change one that the template has."""
    styles: Any = document.styles
    if name not in styles:
        style = styles.add_style(name, StyleType.PARAGRAPH, builtin=name.islower())
        style.base_style, style.quick_style = styles[look.base], True
    style = styles[name]
    style.font.color.rgb = None  # the template's headings and captions are blue
    if look.bold is not None:
        style.font.bold = style.font.cs_bold = look.bold
    _set_size(style, look.size)
    layout = style.paragraph_format
    layout.alignment = look.alignment
    if look.before is not None:
        layout.space_before = Pt(look.before)
    if look.after is not None:
        layout.space_after = Pt(look.after)


def _set_size(style: Any, size: float | None) -> None:
    """Tamil and other complex scripts have a size of their own."""
    if size:
        style.font.size = Pt(size)
        for old in style.element.rPr.findall(qn("w:szCs")):
            style.element.rPr.remove(old)
        style.element.rPr.sz.addnext(element("szCs", val=round(2 * size)))
