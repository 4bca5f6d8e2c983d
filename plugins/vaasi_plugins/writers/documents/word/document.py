"""Write the flowed text as a Word document."""

import io
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, BinaryIO

from docx.shared import Emu, Inches
from docx.text.paragraph import Paragraph

from vaasi import Page
from vaasi.plugin import Originals, WriterContext
from vaasi_plugins.writers.documents.office import without_dates
from vaasi_plugins.writers.documents.pictures import PictureCutter
from vaasi_plugins.writers.documents.word.lists import Lists
from vaasi_plugins.writers.documents.word.notes import Footnotes
from vaasi_plugins.writers.documents.word.page_marks import add_bookmark, page_labels
from vaasi_plugins.writers.documents.word.runs import add_span, set_defaults
from vaasi_plugins.writers.documents.word.sections import (
    Section,
    begin_section,
    plan_sections,
    split_pages,
)
from vaasi_plugins.writers.documents.word.styles import ALIGNMENTS, VERSE_STEPS, new_document
from vaasi_plugins.writers.documents.word.tables import MAX_COLUMNS, add_table
from vaasi_plugins.writers.flow.document import flow_pages
from vaasi_plugins.writers.flow.elements import (
    Element,
    Figure,
    Flow,
    FlowedTable,
    Inline,
    NoteMark,
    PageStart,
    Span,
    Text,
)
from vaasi_plugins.writers.flow.lines import without_bold
from vaasi_plugins.writers.markup import xml_text

MAX_LEVEL = 9
STYLES = {"verse": "Verse", "caption": "Caption", "footnote": "Note"}  # by kind
PROSE_STYLES = {"centre": "Centred", "right": "Set Right"}  # by alignment
MAX_PICTURE = 0.85  # of the height within the margins, which leaves room for a caption


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    flow = flow_pages(pages, context)
    with Originals() as originals:
        file.write(_Builder(flow, PictureCutter(originals, context)).build())


class _Builder:
    """Builds one document, section by section."""

    def __init__(self, flow: Flow, cutter: PictureCutter) -> None:
        self._document, self._languages, self._cutter = new_document(), flow.languages, cutter
        self._lists, self._footnotes = Lists(self._document), Footnotes(self._document)
        self._notes = {e.note: e for e in flow.elements if isinstance(e, Text) and e.note}
        self._pages = split_pages(flow.elements)
        self._labels = page_labels(self._pages)

    def build(self) -> bytes:
        previous = None
        for section in plan_sections(self._pages):
            begin_section(self._document, section, previous, self._languages)
            for each, following in zip_longest(section.elements, section.elements[1:]):
                self._add(each, following, section)
            previous = section
        self._footnotes.finish()
        set_defaults(self._document, self._languages)
        self._document.save(packed := io.BytesIO())
        return without_dates(packed)

    def _add(self, each: Element, following: Element | None, section: Section) -> None:
        if isinstance(each, Text):
            paragraph = self._add_text(each)
            if each.kind == "caption" and isinstance(following, Figure | FlowedTable):
                paragraph.paragraph_format.keep_with_next = True
        elif isinstance(each, FlowedTable):
            self._add_table(each, section)
            if not (isinstance(following, Text) and following.kind in ("caption", "heading")):
                # Word would join two tables that touch, and a section cannot end in one.
                self._document.add_paragraph(style="Table End")
        elif isinstance(each, Figure):
            self._add_figure(each, section, following)
        elif isinstance(each, PageStart) and not each.is_marked:
            if self._labels[each.index]:
                self._add_page_mark(self._document.add_paragraph(style="Source Page"), each.index)
            else:
                add_bookmark(self._document.element.body.sectPr, each.index)

    def _add_text(self, text: Text) -> Paragraph:
        if text.kind == "list-item":
            paragraph = self._lists.add_item(text.marker, text.level)
        elif text.kind == "heading":
            paragraph = self._document.add_heading(level=min(text.level, MAX_LEVEL))
        else:
            style = STYLES.get(text.kind) or PROSE_STYLES.get(text.alignment)
            paragraph = self._document.add_paragraph(style=style)
        if text.kind in (*STYLES, "heading") and text.alignment in ALIGNMENTS:
            paragraph.alignment = ALIGNMENTS[text.alignment]
        for index, (inlines, indent) in enumerate(text.lines):
            if lead := "\n" * bool(index) + "\t" * min(indent, VERSE_STEPS):
                paragraph.add_run(lead)
            self._add_inlines(
                paragraph, without_bold(inlines) if text.kind == "heading" else inlines
            )
        return paragraph

    def _add_inlines(self, paragraph: Paragraph, inlines: Sequence[Inline]) -> None:
        for inline in inlines:
            if isinstance(inline, Span):
                add_span(paragraph, inline, self._languages)
            elif isinstance(inline, NoteMark):
                note = self._footnotes.cite(paragraph, inline.text)
                self._add_inlines(note, self._notes[inline.note].lines[0].inlines)
            else:
                self._add_page_mark(paragraph, inline.page, "Source Page Mark", " ")

    def _add_page_mark(
        self, paragraph: Paragraph, index: int, style: str | None = None, space: str = ""
    ) -> None:
        add_bookmark(paragraph.add_run(xml_text(self._labels[index]) + space, style).element, index)

    def _add_table(self, table: FlowedTable, section: Section) -> None:
        if len(table.widths) <= MAX_COLUMNS:
            add_table(self._document, table, section.room[0].pt, self._languages)
            return
        for row in table.rows:
            paragraph = self._document.add_paragraph(style="Table Text")
            add_span(paragraph, Span("\t".join(row)), self._languages)

    def _add_figure(self, figure: Figure, section: Section, following: Element | None) -> None:
        """A picture shows the text within it, and has it as its description too."""
        text = "; ".join(" ".join(each.text.split()) for each in figure.texts)
        if not (picture := self._cutter.cut(figure)) and not text:
            return
        paragraph = self._document.add_paragraph(style="Picture" if picture else "Figure Text")
        if isinstance(following, Text) and following.kind == "caption":
            paragraph.paragraph_format.keep_with_next = True
        if picture is None:
            add_span(paragraph, Span(text), self._languages)
            return
        width, height = section.room
        scale = min(Inches(1), width / picture.width, MAX_PICTURE * height / picture.height)
        size = (Emu(round(scale * side)) for side in (picture.width, picture.height))
        shape: Any = paragraph.add_run().add_picture(io.BytesIO(picture.data), *size)
        if text:
            shape._inline.docPr.set("descr", xml_text(text))
