"""Real footnotes, which python-docx has no part for."""

from typing import Any

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.text.paragraph import Paragraph

from vaasi_plugins.writers.documents.word.ooxml import element
from vaasi_plugins.writers.flow.markers import number_of

SEPARATORS = {-1: "separator", 0: "continuationSeparator"}  # by id
# Word shows the text as a note's own mark. LibreOffice, which takes the fallback, would double it.
LABEL = f"""<mc:AlternateContent {nsdecls("w")}
xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"
xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">
<mc:Choice Requires="w15"><w:t/></mc:Choice><mc:Fallback><w:footnoteRef/></mc:Fallback>
</mc:AlternateContent>"""


class Footnotes:
    """Adds footnotes. Word counts those that follow in number; others keep their printed mark."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._root: Any = element("footnotes")
        for key, kind in SEPARATORS.items():
            rule = element("p", element("r", element(kind)))
            self._root.append(element("footnote", rule, type=kind, id=key))
        self._count = 0
        self._numbers = range(0)  # of those that Word counts

    def cite(self, paragraph: Paragraph, mark: str) -> Paragraph:
        """Put a mark at the end of a paragraph, and return the paragraph for its note."""
        self._count += 1
        self._root.append(element("footnote", content := element("p"), id=self._count))
        note = Paragraph(content, self._document)
        note.style = "footnote text"
        cited, own = (each.add_run(style="footnote reference") for each in (paragraph, note))
        number = number_of(mark)
        if number and (not self._numbers or number == self._numbers.stop):
            self._numbers = range(self._numbers.start or number, number + 1)
            cited.element.append(element("footnoteReference", id=self._count))
            own.element.append(element("footnoteRef"))
        else:
            cited.element.append(element("footnoteReference", customMarkFollows=1, id=self._count))
            cited.add_text(mark)
            own.element.append(label := parse_xml(LABEL))
            label[0][0].text = mark
        note.add_run(" ")
        return note

    def finish(self) -> None:
        """Put the notes into the document, once it has all its sections."""
        if not self._count:
            return
        main = self._document.part
        name = PackURI("/word/footnotes.xml")
        part = XmlPart(name, CONTENT_TYPE.WML_FOOTNOTES, self._root, main.package)
        main.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
        first = self._numbers.start or 1
        separators = (element("footnote", id=key) for key in SEPARATORS)
        (later,) = self._document.settings.element.xpath("w:compat")
        later.addprevious(element("footnotePr", element("numStart", val=first), *separators))
        for later in self._document.element.xpath("//w:sectPr/*[self::w:type or self::w:pgSz][1]"):
            later.addprevious(element("footnotePr", element("numStart", val=first)))
