"""Join several PDFs, or chosen pages of one, with their layers, forms, links and bookmarks."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Array, Dictionary, Name

from vaasi_plugins.writers.pdf.navigation import (
    drop_dead_links,
    labels_of,
    resolve_named_destinations,
    take_bookmarks,
)


@dataclass(frozen=True)
class Part:
    """A finished PDF, and which of its pages are wanted."""

    file: BinaryIO
    name: str | None  # of the user's PDF; None if it was made from images
    password: str
    selection: list[int] | None  # indices of pages; None for all


def merge(parts: Sequence[Part], resources: ExitStack) -> pikepdf.Pdf:
    """Return the first of the user's PDFs, changed to hold the wanted pages of all the parts."""
    pdfs = [resources.enter_context(pikepdf.open(p.file, password=p.password)) for p in parts]
    base = next((pdf for pdf, part in zip(pdfs, parts, strict=True) if part.name), pdfs[0])
    own = [page.obj for page in base.pages]
    has_labels = any("/PageLabels" in pdf.Root for pdf in pdfs)
    pages: list[Any] = []
    labels: list[Dictionary] = []
    bookmarks: list[pikepdf.OutlineItem] = []
    outlines = [pdf.Root.get("/Outlines") for pdf in pdfs]
    for pdf, part, outline in zip(pdfs, parts, outlines, strict=True):
        every = own if pdf is base else [page.obj for page in pdf.pages]
        indices = range(len(every)) if part.selection is None else part.selection
        chosen = [every[index] for index in indices]
        labels += labels_of(pdf, indices) if has_labels else []
        resolve_named_destinations(pdf, chosen)
        if pdf is not base:
            chosen = _import_pages(base, chosen)
            _import_catalogue(base, pdf)
            outline = _imported(base, pdf, outline)
            if pdf.is_encrypted and not base.is_encrypted:
                warnings.warn(f"{part.name}: its pages are not encrypted in the PDF", stacklevel=1)
        pages += chosen
        bookmarks += take_bookmarks(base, outline)

    _set_pages(base, pages, own)
    drop_dead_links(base, pages, bookmarks)
    if has_labels:
        base.Root.PageLabels = Dictionary(Nums=[x for pair in enumerate(labels) for x in pair])
    return base


def _import_pages(base: pikepdf.Pdf, pages: list[Any]) -> list[Any]:
    for page in pages:
        if "/StructParents" in page:  # its number would name tags of the other document
            del page.StructParents
        base.pages.append(pikepdf.Page(page))
    return [base.Root.Pages.Kids[index] for index in range(-len(pages), 0)]


def _imported(base: pikepdf.Pdf, pdf: pikepdf.Pdf, entry: Any) -> Any:
    is_there = isinstance(entry, Dictionary)
    return base.copy_foreign(pdf.make_indirect(entry)) if is_there else None


def _import_catalogue(base: pikepdf.Pdf, pdf: pikepdf.Pdf) -> None:
    if (layers := _imported(base, pdf, pdf.Root.get("/OCProperties"))) is not None:
        _add_layers(base, layers)
    if (form := _imported(base, pdf, pdf.Root.get("/AcroForm"))) is not None:
        _add_fields(base, form)
    for name, attachment in pdf.attachments.items():
        copy = _imported(base, pdf, attachment.obj)
        names = base.Root.get("/Names")
        if names is None:
            names = base.Root.Names = Dictionary()
        if "/EmbeddedFiles" not in names:
            names.EmbeddedFiles = pikepdf.NameTree.new(base).obj
        tree = pikepdf.NameTree(base.make_indirect(names.EmbeddedFiles))
        tree[next(each for each in _variants(name) if each not in tree)] = copy


def _add_layers(base: pikepdf.Pdf, layers: Any) -> None:
    if "/OCProperties" not in base.Root:
        base.Root.OCProperties = Dictionary(OCGs=[], D=Dictionary())
    ours, theirs = base.Root.OCProperties, layers.get("/D", Dictionary())
    groups = [group for group in layers.get("/OCGs", ()) if group is not None]
    listed = {
        key: {g.objgen for g in theirs.get(key, ()) if g is not None} for key in ("/ON", "/OFF")
    }
    starts_off = theirs.get("/BaseState") == Name.OFF
    _extend(ours, "/OCGs", groups)
    if "/D" not in ours:
        ours.D = Dictionary()
    for group in groups:
        is_off = group.objgen in listed["/OFF"] or (
            starts_off and group.objgen not in listed["/ON"]
        )
        _extend(ours.D, "/OFF" if is_off else "/ON", [group])
    for key in ("/Order", "/AS", "/RBGroups", "/Locked"):
        if key in theirs:
            _extend(ours.D, key, theirs[key])


def _add_fields(base: pikepdf.Pdf, form: Any) -> None:
    if "/AcroForm" not in base.Root:
        base.Root.AcroForm = form
        return
    taken = {str(field.get("/T")) for field in base.Root.AcroForm.get("/Fields", ()) if field}
    fields = [field for field in form.get("/Fields", ()) if isinstance(field, Dictionary)]
    for field in fields:
        if "/T" in field:  # fields of one name would share a value
            field.T = next(each for each in _variants(str(field.T)) if each not in taken)
    _extend(base.Root.AcroForm, "/Fields", fields)


def _variants(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name} ({number})" for number in count(2))


def _extend(dictionary: Any, key: str, more: Any) -> None:
    if not isinstance(dictionary.get(key), Array):
        dictionary[key] = Array()
    dictionary[key].extend(more)


def _set_pages(base: pikepdf.Pdf, pages: list[Any], own: list[Any]) -> None:
    wanted = {page.objgen for page in pages}
    for index, page in reversed(list(enumerate(own))):
        if page.objgen not in wanted:
            del base.pages[index]
            for key in list(page.keys()):  # or whatever still refers to it would keep its scan
                del page[key]
    if len(pages) > 1:
        for page in pages:
            page.Parent = base.Root.Pages
        base.Root.Pages.Kids = Array(pages)
