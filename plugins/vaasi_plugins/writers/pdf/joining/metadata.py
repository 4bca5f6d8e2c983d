"""Withdraw statements of a PDF's XMP metadata that a change has made untrue."""

from collections.abc import Mapping
from contextlib import suppress

import pikepdf
from lxml import etree

NAMESPACES = {
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "pdfaid": "http://www.aiim.org/pdfa/ns/id/",
    "pdfuaid": "http://www.aiim.org/pdfua/ns/id/",
}


def edit_metadata(pdf: pikepdf.Pdf, changes: Mapping[str, Mapping[str, str] | None]) -> None:
    """Remove the properties that are given None, and map the values of the others."""
    if not isinstance(stream := pdf.Root.get("/Metadata"), pikepdf.Stream):
        return
    with suppress(pikepdf.PdfError, etree.XMLSyntaxError):  # then it states nothing
        parser = etree.XMLParser(resolve_entities=False, huge_tree=True)
        tree = etree.fromstring(stream.read_bytes(), parser).getroottree()
        before = etree.tostring(tree, encoding="utf-8")
        for name, values in changes.items():
            prefix, _, local = name.partition(":")
            _edit(tree, f"{{{NAMESPACES[prefix]}}}{local}", values)
        if (after := etree.tostring(tree, encoding="utf-8")) != before:
            stream.write(after)


def _edit(tree: "etree._ElementTree", tag: str, values: Mapping[str, str] | None) -> None:
    """A property may be written as an element or as an attribute."""
    if values is None:
        etree.strip_elements(tree, tag)
        etree.strip_attributes(tree, tag)
        return
    for element in tree.iter():
        if element.tag == tag and (value := element.text or "") in values:
            element.text = values[value]
        elif (value := element.get(tag) or "") in values:
            element.set(tag, values[value])
