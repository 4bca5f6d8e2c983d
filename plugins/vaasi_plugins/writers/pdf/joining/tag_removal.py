"""Remove the tags of pages that are left out, or all of a document's tags."""

from collections.abc import Collection
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name

from vaasi_plugins.writers.pdf.joining.metadata import edit_metadata
from vaasi_plugins.writers.pdf.objects import (
    ObjectId,
    clear,
    descendants,
    dictionaries,
    dictionary,
    listed,
    remove,
    tree_items,
    tree_of,
)

# PDF/UA, and level A of PDF/A, promise tags.
UNTAGGED = {"pdfuaid:part": None, "pdfuaid:rev": None, "pdfaid:conformance": {"A": "B"}}
STANDING_FOR_CONTENT = "/ActualText", "/Alt", "/E", "/T"
CELLS = Name.TD, Name.TH  # which hold their place in a row even when empty


def remove_tags(pdf: pikepdf.Pdf) -> None:
    """Remove the structure tree, and every claim that the document is tagged."""
    if "/StructTreeRoot" in pdf.Root:
        remove(pdf.Root, "/StructTreeRoot", "/MarkInfo")
        for page in pdf.pages:
            remove(page.obj, "/StructParents")
        edit_metadata(pdf, UNTAGGED)


def remove_tags_of_other_pages(
    pdf: pikepdf.Pdf, pages: Collection[ObjectId], annotations: Collection[ObjectId]
) -> None:
    """Keep the elements that have content on these pages, or among these annotations."""
    root = dictionary(pdf.Root, "/StructTreeRoot")
    nodes = list(descendants(root, "/K"))
    for node in nodes:  # content is on the page that the nearest element above it names
        for kid in dictionaries(node, "/K") if "/Pg" in node else ():
            kid.Pg = kid.get("/Pg", node.Pg)

    def is_kept(kid: Any, parent: Any) -> bool:
        if not isinstance(kid, Dictionary):
            return isinstance(kid, int) and dictionary(parent, "/Pg").objgen in pages
        if "/Rect" in (annotation := dictionary(kid, "/Obj")):
            return annotation.objgen in annotations
        return "/K" in kid or dictionary(kid, "/Pg").objgen in pages

    for node in reversed(nodes):  # each after its kids
        if old := listed(node, "/K"):
            _keep_kids(node, old, [is_kept(kid, node) for kid in old])
            if "/K" not in node or dictionary(node, "/Pg").objgen not in pages:
                remove(node, "/Pg")
    for tree, key in (("/ParentTree", "/Nums"), ("/IDTree", "/Names")):
        if tree in root:
            items = tree_items(dictionary(root, tree), key)
            root[tree] = pdf.make_indirect(tree_of((i for i in items if _is_alive(i[1])), key))


def _keep_kids(node: Any, kids: list[Any], have_content: list[bool]) -> None:
    node.K = Array()
    is_kept = any(have_content)
    for kid, has_content in zip(kids, have_content, strict=True):
        if has_content or (is_kept and dictionary(kid).get("/S") in CELLS):
            node.K.append(kid)
        else:
            clear(dictionary(kid))
            remove(node, *STANDING_FOR_CONTENT)
    if not is_kept:
        del node.K


def _is_alive(elements: Any) -> bool:
    each = list(elements) if isinstance(elements, Array) else [elements]
    return any("/S" in dictionary(element) for element in each)
