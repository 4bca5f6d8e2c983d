"""Text in Word, with the language tags and the font that shaping and spell-checking need."""

from collections.abc import Mapping
from typing import Any

from docx.document import Document
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Length
from docx.text.paragraph import Paragraph

from vaasi_plugins.writers.flow.scripts import script_runs
from vaasi_plugins.writers.markup import xml_text

COMPLEX_FONT = "Nirmala UI"  # comes with Windows, and has all of India's main scripts
SIMPLE_SCRIPTS = {"Latn", "Grek", "Cyrl"}
# Word's proofing tools go by a language together with its region.
REGIONS = {"en": "US", "si": "LK", "ne": "NP"} | dict.fromkeys(
    ["as", "bn", "gu", "hi", "kn", "ml", "mr", "or", "pa", "sa", "ta", "te"], "IN"
)


def set_defaults(document: Document, languages: Mapping[str, str]) -> None:
    """Give every style the complex-script font, and newly typed text the document's languages."""
    styles = document.styles.element
    for fonts in styles.iter(qn("w:rFonts")):
        fonts.attrib.pop(qn("w:cstheme"), None)
        fonts.set(qn("w:cs"), COMPLEX_FONT)
    for default in styles.xpath("w:docDefaults//w:lang"):
        for script, language in reversed(list(languages.items())):
            _set_language(default, script, language)


def add_text(
    paragraph: Paragraph,
    text: str,
    languages: Mapping[str, str],
    is_bold: bool = False,
    size: Length | None = None,
) -> None:
    """Add a run for each stretch of one script. A newline becomes a line break."""
    for script, part in script_runs(xml_text(text)):
        run = paragraph.add_run(part)
        properties = run.element.get_or_add_rPr()
        if is_bold:
            run.font.bold = run.font.cs_bold = True
        if size:
            run.font.size = size
            properties.append(OxmlElement("w:szCs", {qn("w:val"): str(round(2 * size.pt))}))
        if script and script not in SIMPLE_SCRIPTS:
            properties.get_or_add_rFonts().set(qn("w:cs"), COMPLEX_FONT)
            run.font.complex_script = True
        if script and script in languages:
            properties.append(tag := OxmlElement("w:lang"))
            _set_language(tag, script, languages[script])


def _set_language(tag: Any, script: str, language: str) -> None:
    name = f"{language}-{REGIONS[language]}" if language in REGIONS else language
    tag.set(qn("w:val" if script in SIMPLE_SCRIPTS else "w:bidi"), xml_text(name))
