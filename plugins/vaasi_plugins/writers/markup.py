"""Helpers for the XML writers: safe text, child elements, serializing, software names."""

import re
from urllib.parse import quote

from lxml import etree

import vaasi
from vaasi import Page

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'


def xml_text(text: str) -> str:
    """Replace the characters that XML cannot hold in any form."""
    return _NOT_XML.sub("\ufffd", text)


def percent_encoded(name: str, unsafe: re.Pattern[str]) -> str:
    return unsafe.sub(lambda match: quote(match[0], safe="", errors="surrogateescape"), name)


def software_of(page: Page | None) -> list[str]:
    """Return the engine and then the models that made a page."""
    return (
        [xml_text(each) for each in page.software]
        if page and page.software
        else [f"vaasi {vaasi.__version__}"]
    )


def child(
    parent: etree._Element, tag: str, text: str | None = None, **attributes: object
) -> etree._Element:
    """Append an element, with text and attributes made safe for XML."""
    element = etree.SubElement(parent, tag, {k: xml_text(str(v)) for k, v in attributes.items()})
    element.text = text and xml_text(text)
    return element


def serialize(element: etree._Element) -> bytes:
    etree.indent(element, " ")
    return etree.tostring(element, encoding="utf-8") + b"\n"
