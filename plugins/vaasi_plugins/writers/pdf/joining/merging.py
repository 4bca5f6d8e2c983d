"""Join several PDFs, or chosen pages of one, with their layers, forms, links and bookmarks."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain, count
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Array, Dictionary, Name, String

from vaasi_plugins.writers.pdf.joining.extraction import keep_only
from vaasi_plugins.writers.pdf.joining.navigation import (
    Bookmark,
    bookmarks_of,
    labels_of,
    resolve_named_destinations,
    set_bookmarks,
)
from vaasi_plugins.writers.pdf.joining.tag_removal import remove_tags
from vaasi_plugins.writers.pdf.objects import dictionaries, dictionary, listed, tree_items, tree_of
from vaasi_plugins.writers.pdf.signatures import VOID, signature_of
from vaasi_plugins.writers.pdf.tags import is_tagged


@dataclass(frozen=True)
class Part:
    """A finished PDF, and which of its pages are wanted."""

    file: BinaryIO
    name: str | None  # of the user's PDF; None if it was made from images
    password: str
    selection: list[int] | None  # indices of pages; None for all
    signature_warning: str | None  # for when it is not merged


def merge(parts: Sequence[Part], resources: ExitStack) -> pikepdf.Pdf:
    """Return the first of the user's PDFs, changed to hold the wanted pages of all the parts."""
    pdfs = [resources.enter_context(pikepdf.open(p.file, password=p.password)) for p in parts]
    base = next((pdf for pdf, part in zip(pdfs, parts, strict=True) if part.name), pdfs[0])
    has_labels = any("/PageLabels" in pdf.Root for pdf in pdfs)
    chosen: list[list[Any]] = []
    labels: list[Dictionary] = []
    for pdf, part in zip(pdfs, parts, strict=True):
        for loss in _losses(pdf, base, is_joined=len(pdfs) > 1):
            warnings.warn(f"{part.name}: {loss}", stacklevel=1)
        every = [page.obj for page in pdf.pages]
        indices = range(len(every)) if part.selection is None else part.selection
        chosen.append([every[index] for index in indices])
        labels += labels_of(pdf, indices) if has_labels else []
        resolve_named_destinations(pdf, chosen[-1])
        if len(indices) < len(every):
            keep_only(pdf, chosen[-1])
        if len(pdfs) > 1:
            remove_tags(pdf)

    pages: list[Any] = []
    bookmarks: list[Bookmark] = []
    for pdf, own in zip(pdfs, chosen, strict=True):
        outline = pdf.Root.get("/Outlines")
        if pdf is not base:
            own = _import_pages(base, own)
            _import_catalogue(base, pdf)
            outline = _imported(base, pdf, outline)
        pages += own
        bookmarks += bookmarks_of(outline)
    for page in pages:
        page.Parent = base.Root.Pages
    base.Root.Pages.Kids = Array(pages)
    set_bookmarks(base, bookmarks)
    if has_labels:
        base.Root.PageLabels = tree_of(enumerate(labels), "/Nums")
    return base


def _losses(pdf: pikepdf.Pdf, base: pikepdf.Pdf, is_joined: bool) -> Iterator[str]:
    if signature_of(pdf):
        yield VOID
    if pdf.is_encrypted and not base.is_encrypted:
        yield "its pages are not encrypted in the PDF"
    if is_joined and is_tagged(pdf):
        yield "its tags are left out, since they would not cover the pages of the other inputs"


def _import_pages(base: pikepdf.Pdf, pages: list[Any]) -> list[Any]:
    for page in pages:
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
    if "/EmbeddedFiles" in dictionary(pdf.Root, "/Names"):
        _add_attachments(base, _imported(base, pdf, pdf.Root.Names.EmbeddedFiles))


def _add_attachments(base: pikepdf.Pdf, tree: Any) -> None:
    names = base.Root.Names = dictionary(base.Root, "/Names")
    attachments = tree_items(dictionary(names, "/EmbeddedFiles"), "/Names")
    taken = {_text(name) for name, _ in attachments}
    for name, attachment in tree_items(dictionary(tree), "/Names"):
        attachments.append((_free_name(name, taken), attachment))
    names.EmbeddedFiles = base.make_indirect(tree_of(attachments, "/Names"))


def _add_layers(base: pikepdf.Pdf, layers: Any) -> None:
    ours = base.Root.OCProperties = dictionary(base.Root, "/OCProperties")
    ours.D, theirs = dictionary(ours, "/D"), dictionary(layers, "/D")
    groups = dictionaries(layers, "/OCGs")
    on, off = ({group.objgen for group in dictionaries(theirs, key)} for key in ("/ON", "/OFF"))
    starts_off = theirs.get("/BaseState") == Name.OFF
    _extend(ours, "/OCGs", groups)
    for group in groups:
        is_off = group.objgen in off or (starts_off and group.objgen not in on)
        _extend(ours.D, "/OFF" if is_off else "/ON", [group])
    for key in ("/Order", "/AS", "/RBGroups", "/Locked"):
        if key in theirs:
            _extend(ours.D, key, listed(theirs, key))


def _add_fields(base: pikepdf.Pdf, form: Any) -> None:
    if not isinstance(ours := base.Root.get("/AcroForm"), Dictionary):
        base.Root.AcroForm = form
        return
    taken = {_text(field.get("/T")) for field in dictionaries(ours, "/Fields")}
    fields = dictionaries(form, "/Fields")
    for field in fields:
        if "/T" in field:  # fields of one name would share a value
            field.T = _free_name(field.T, taken)
    _extend(ours, "/Fields", fields)


def _free_name(name: Any, taken: set[str]) -> String:
    """Return a name, with a number after it if it is taken, and take that."""
    variants = chain([text := _text(name)], (f"{text} ({number})" for number in count(2)))
    taken.add(free := next(each for each in variants if each not in taken))
    return String(free)


def _text(string: Any) -> str:
    try:
        return str(string)
    except UnicodeDecodeError:
        return bytes(string).decode(errors="replace")


def _extend(dictionary: Any, key: str, more: Any) -> None:
    if not isinstance(dictionary.get(key), Array):
        dictionary[key] = Array()
    dictionary[key].extend(more)
