"""Leave pages out of a PDF, with all that the rest of the file holds of them."""

from collections.abc import Collection
from typing import Any

import pikepdf
from pikepdf import Array, Name

from vaasi_plugins.writers.pdf.joining.metadata import edit_metadata
from vaasi_plugins.writers.pdf.joining.navigation import drop_dead_links
from vaasi_plugins.writers.pdf.joining.tag_removal import remove_tags_of_other_pages
from vaasi_plugins.writers.pdf.joining.unused_resources import remove_unused_resources
from vaasi_plugins.writers.pdf.objects import (
    ObjectId,
    clear,
    descendants,
    dictionaries,
    dictionary,
    listed,
    reachable,
    remove,
)

# They span the document, and cannot be parted by page. The first may hold a search index, or an
# editor's own copy of every page.
WHOLE_DOCUMENT = "/PieceInfo", "/SpiderInfo", "/DPartRoot", "/Threads"
PAGES_BY_NAME = "/Pages", "/Templates", "/IDS", "/URLS"
THUMBNAILS = {"xmp:Thumbnails": None, "xmp:PageInfo": None}


def keep_only(pdf: pikepdf.Pdf, pages: list[Any]) -> None:
    """Remove all the other pages. Named destinations must have been resolved."""
    wanted = {page.objgen for page in pages}
    others = [(n, page.obj) for n, page in enumerate(pdf.pages) if page.obj.objgen not in wanted]
    annotated = [a for page in [*pages, *(p for _, p in others)] for a in _annotations(page)]
    drop_dead_links(pdf, pages)
    shown = {each.objgen for page in pages for each in _annotations(page)}
    remove_tags_of_other_pages(pdf, wanted, shown)
    _keep_fields(dictionary(pdf.Root, "/AcroForm"), shown)
    # They are emptied, since whatever still refers to one would keep its content in the file.
    for annotation in annotated:
        if annotation.objgen not in shown:
            clear(annotation)
    for index, page in reversed(others):
        del pdf.pages[index]
        clear(page)
    for page in pages:
        remove(page, "/B", "/DPart", "/PieceInfo")
    remove(pdf.Root, *WHOLE_DOCUMENT)
    remove(dictionary(pdf.Root, "/Names"), *PAGES_BY_NAME)
    edit_metadata(pdf, THUMBNAILS)
    remove_unused_resources(pdf)
    _keep_layers(dictionary(pdf.Root, "/OCProperties"), pages)


def _annotations(page: Any) -> list[Any]:
    return [each for each in dictionaries(page, "/Annots") if each.is_indirect]


def _keep_fields(form: Any, shown: Collection[ObjectId]) -> None:
    """Keep the fields that have a widget among the annotations that are shown."""
    remove(form, "/XFA")  # it has the whole form again, with every value
    kept = set(shown)
    fields = list(descendants(form, "/Fields", "/Kids"))[1:]
    for field in reversed(fields):  # each after its kids
        if kids := [kid for kid in dictionaries(field, "/Kids") if kid.objgen in kept]:
            field.Kids = Array(kids)
            kept.add(field.objgen)
        elif field.objgen not in kept:
            clear(field)
    for key in ("/Fields", "/CO"):
        if key in form:
            form[key] = Array([each for each in dictionaries(form, key) if each.objgen in kept])


def _keep_layers(layers: Any, pages: list[Any]) -> None:
    if "/OCGs" not in layers:
        return
    used = {each.objgen for each in reachable(*pages) if each.get("/Type") == Name.OCG}
    unused = {each.objgen for each in dictionaries(layers, "/OCGs")} - used

    def pruned(items: list[Any]) -> Array:
        rest = (each for each in items if dictionary(each).objgen not in unused)
        return Array([pruned(list(each)) if isinstance(each, Array) else each for each in rest])

    for holder in list(descendants(layers, "/D", "/Configs", "/AS")):
        for key in ("/OCGs", "/ON", "/OFF", "/Order", "/RBGroups", "/Locked"):
            if key in holder:
                holder[key] = pruned(listed(holder, key))
