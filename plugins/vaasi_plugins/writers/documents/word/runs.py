"""Text in Word, with the language tags and the font that shaping and spell-checking need."""

from collections.abc import Mapping
from typing import Any

from docx.document import Document
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

from vaasi_plugins.writers.documents.word.ooxml import element
from vaasi_plugins.writers.flow.elements import Span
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


def add_span(paragraph: Paragraph, span: Span, languages: Mapping[str, str]) -> None:
    """Add a run for each stretch of one script."""
    for script, part in script_runs(xml_text(span.text)) if span.text else ():
        run = paragraph.add_run(part)
        properties = run.element.get_or_add_rPr()
        if span.bold:
            run.font.bold = run.font.cs_bold = True
        if span.italic:
            run.font.italic = run.font.cs_italic = True
        if span.raised:
            run.font.superscript = True
        if script and script not in SIMPLE_SCRIPTS:
            properties.get_or_add_rFonts().set(qn("w:cs"), COMPLEX_FONT)
            run.font.complex_script = True
        if script and script in languages:
            properties.append(tag := element("lang"))
            _set_language(tag, script, languages[script])


def _set_language(tag: Any, script: str, language: str) -> None:
    name = f"{language}-{REGIONS[language]}" if language in REGIONS else language
    tag.set(qn("w:val" if script in SIMPLE_SCRIPTS else "w:bidi"), xml_text(name))
