"""A font of one blank glyph, whose codes stand for whatever characters a document has."""

import io

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pikepdf import Dictionary, Name

from vaasi_plugins.writers.pdf.output import Output

ADVANCE, ASCENT, DESCENT = 0.5, 0.8, 0.2  # of the font's size
UNITS = 1000
NAME = "VaasiInvisible"
CMAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""
ENTRIES_PER_SECTION = 100  # the most that a CMap allows


class InvisibleFont:
    """The PDF font of the text layer. It gives each new character the next code."""

    def __init__(self, output: Output) -> None:
        self._output = output
        self._codes: dict[str, int] = {}
        self.reference = output.pdf.make_indirect(Dictionary(Type=Name.Font, Subtype=Name.Type0))

    def encode(self, text: str) -> str:
        """Return a hex string, in which no character of the text can be taken for syntax."""
        codes = (self._codes.setdefault(char, len(self._codes) + 1) for char in text)
        return "<" + "".join(f"{code:04X}" for code in codes) + ">"

    def finish(self, software: list[str]) -> None:
        """Fill the font in, now that all its characters are known, and note what read them."""
        if not self._codes:
            return
        output, name = self._output, Name("/" + NAME)
        top, bottom = round(ASCENT * UNITS), -round(DESCENT * UNITS)
        program = _font_file()
        descriptor = Dictionary(
            Type=Name.FontDescriptor, FontName=name, Flags=5, ItalicAngle=0, StemV=80,
            FontBBox=[0, bottom, round(ADVANCE * UNITS), top], Ascent=top, Descent=bottom,
            CapHeight=top, FontFile2=output.stream(program, {"/Length1": len(program)}),
        )  # fmt: skip
        descendant = Dictionary(
            Type=Name.Font, Subtype=Name.CIDFontType2, BaseFont=name, DW=round(ADVANCE * UNITS),
            CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
            FontDescriptor=output.add(descriptor),
            CIDToGIDMap=output.stream(b"\0\1" * (len(self._codes) + 1)),
        )  # fmt: skip
        self.reference.BaseFont, self.reference.Encoding = name, Name("/Identity-H")
        self.reference.DescendantFonts = [output.add(descendant)]
        self.reference.ToUnicode = output.stream(self._to_unicode())
        self.reference.VaasiSoftware = ", ".join(software)
        output.mark_changed(self.reference)

    def _to_unicode(self) -> bytes:
        entries = [
            f"<{code:04X}> <{char.encode('utf-16-be', 'replace').hex()}>"
            for char, code in self._codes.items()
        ]
        parts = (
            entries[i : i + ENTRIES_PER_SECTION]
            for i in range(0, len(entries), ENTRIES_PER_SECTION)
        )
        sections = (
            f"{len(part)} beginbfchar\n" + "\n".join(part) + "\nendbfchar" for part in parts
        )
        return CMAP.format("\n".join(sections)).encode()


def _font_file() -> bytes:
    names, top, bottom = [".notdef", "blank"], round(ASCENT * UNITS), -round(DESCENT * UNITS)
    # A stroke of no width draws nothing, but gives viewers a box to highlight.
    pen = TTGlyphPen(None)
    pen.moveTo((0, bottom))
    pen.lineTo((round(ADVANCE * UNITS), top))
    pen.closePath()
    builder = FontBuilder(UNITS, isTTF=True)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({})
    builder.setupGlyf(dict.fromkeys(names, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (round(ADVANCE * UNITS), 0)))
    builder.setupHorizontalHeader(ascent=top, descent=bottom)
    builder.setupNameTable({"familyName": NAME, "styleName": "Regular"})
    builder.setupPost()
    builder.updateHead(created=0, modified=0)
    builder.font.recalcTimestamp = False
    builder.save(file := io.BytesIO())
    return file.getvalue()
