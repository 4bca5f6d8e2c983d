"""Remove the resources that no content names, since pages often share one list of them all."""

import re
from contextlib import suppress
from typing import Any

import pikepdf
from pikepdf import Dictionary, Name, Stream, String

from vaasi_plugins.writers.pdf.objects import (
    ObjectId,
    dictionary,
    entries_of,
    listed,
    reachable,
    remove,
    without,
)

KINDS = "/XObject", "/Font", "/Pattern", "/Shading", "/ExtGState", "/Properties", "/ColorSpace"
IMPLIED = {b"/DefaultGray", b"/DefaultRGB", b"/DefaultCMYK"}  # used without being named
# Content is searched and not parsed, which works on damaged content too.
NAME = re.compile(rb"/[^\s\0/%()<>\[\]{}]*")
ESCAPE = re.compile(rb"#([0-9a-fA-F]{2})")

Catalogue = dict[bytes, list[tuple[str, Name, Any]]]  # by name: its kind, its key and the resource


def remove_unused_resources(pdf: pikepdf.Pdf) -> None:
    """Give each page, form, pattern and Type 3 font a list of only what it uses."""
    catalogues: dict[ObjectId, Catalogue] = {}
    form = dictionary(pdf.Root, "/AcroForm")
    defaults, in_fields = dictionary(form, "/DR"), set[bytes]()
    remove(form, "/DR")
    for owner in reachable(pdf.Root):
        if isinstance(style := owner.get("/DA"), String):
            in_fields |= _names(bytes(style))
        if owner.get("/Type") == Name.Pages:  # its pages have been given what they inherit
            remove(owner, "/Resources")
        elif isinstance(resources := owner.get("/Resources"), Dictionary):
            if not resources.is_indirect or resources.objgen not in catalogues:
                catalogues[resources.objgen] = _catalogue(resources)
            owner.Resources = _used(_names_in(owner), resources, catalogues[resources.objgen])
    if len(defaults):
        form.DR = _used(in_fields, defaults, _catalogue(defaults))


def _catalogue(resources: Any) -> Catalogue:
    catalogue: Catalogue = {}
    for kind in KINDS:
        for key, resource in entries_of(dictionary(resources, kind)):
            catalogue.setdefault(bytes(key), []).append((kind, key, resource))
    return catalogue


def _used(names: set[bytes], resources: Any, catalogue: Catalogue) -> Any:
    used, waiting = without(resources, *KINDS), sorted(names | IMPLIED)
    seen = set(waiting)
    for name in waiting:
        for kind, key, resource in catalogue.get(name, ()):
            used[kind] = dictionary(used, kind)
            used[kind][key] = resource
            # A form or a font that has no resources takes these.
            for inner in _borrowers(kind, resource):
                waiting += sorted(more := _names_in(inner) - seen)
                seen |= more
    return used


def _borrowers(kind: str, resource: Any) -> list[Any]:
    if kind == "/ExtGState":
        resource = dictionary(resource, "/SMask").get("/G")
    if not isinstance(resource, Dictionary | Stream) or "/Resources" in resource:
        return []
    is_drawn = resource.get("/Subtype") in (Name.Form, Name.Type3) or "/PaintType" in resource
    return [resource] if is_drawn else []


def _names_in(owner: Any) -> set[bytes]:
    glyphs = (glyph for _, glyph in entries_of(dictionary(owner, "/CharProcs")))
    streams = [owner] if isinstance(owner, Stream) else [*listed(owner, "/Contents"), *glyphs]
    names: set[bytes] = set()
    for stream in streams:
        with suppress(pikepdf.PdfError):  # what cannot be decoded draws nothing
            names |= _names(stream.read_bytes() if isinstance(stream, Stream) else b"")
    return names


def _names(content: bytes) -> set[bytes]:
    spelt = set(NAME.findall(content))
    return {ESCAPE.sub(lambda found: bytes.fromhex(found[1].decode()), name) for name in spelt}
