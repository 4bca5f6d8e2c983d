"""Keep links, bookmarks and page labels right when pages are joined or left out."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, OutlineItem, String


def labels_of(pdf: pikepdf.Pdf, indices: Iterable[int]) -> list[Dictionary]:
    """Return for each page a label range that starts at it."""
    ranges: dict[int, Any] = {0: Dictionary(S=Name.D)}
    if isinstance(tree := pdf.Root.get("/PageLabels"), Dictionary):
        ranges.update(pikepdf.NumberTree(pdf.make_indirect(tree)).items())
    starts, labels = sorted(ranges), []
    for index in indices:
        start = starts[bisect_right(starts, index) - 1]
        label = Dictionary(St=int(ranges[start].get("/St", 1)) + index - start)
        for key, kind in (("/S", Name), ("/P", String)):
            if key in ranges[start]:
                label[key] = kind(str(ranges[start][key]))
        labels.append(label)
    return labels


def resolve_named_destinations(pdf: pikepdf.Pdf, pages: Iterable[Any]) -> None:
    """Make links and bookmarks point straight at pages, as two documents may share a name."""
    named: dict[str, Any] = dict(pdf.Root.get("/Dests", Dictionary()).items())
    if isinstance(tree := pdf.Root.get("/Names", Dictionary()).get("/Dests"), Dictionary):
        named.update(pikepdf.NameTree(pdf.make_indirect(tree)).items())
    links = [link for page in pages for link in _annotations(page)]
    for link in [*links, *_outline_nodes(pdf.Root.get("/Outlines"))]:
        holder, key = _destination_entry(link)
        if isinstance(name := holder.get(key), Name | String) and str(name) in named:
            found = named[str(name)]
            holder[key] = found.get("/D", name) if isinstance(found, Dictionary) else found


def take_bookmarks(pdf: pikepdf.Pdf, outline: Any) -> list[OutlineItem]:
    """Return the top bookmarks of an outline whose objects are in `pdf`."""
    if not isinstance(outline, Dictionary):
        return []
    pdf.Root.Outlines = outline  # pikepdf reads only the catalogue's
    return list(pdf.open_outline().root)


def drop_dead_links(pdf: pikepdf.Pdf, pages: list[Any], bookmarks: list[OutlineItem]) -> None:
    """Set a document's bookmarks, without the bookmarks and links to pages that it lacks."""
    present = {page.objgen for page in pages}

    def is_dead(link: Any) -> bool:
        holder, key = _destination_entry(link)
        if not isinstance(destination := holder.get(key), Array) or not len(destination):
            return False
        page = destination[0]
        return page is None or (isinstance(page, Dictionary) and page.objgen not in present)

    def alive(items: Iterable[OutlineItem]) -> Iterator[OutlineItem]:
        for item in items:
            item.children[:] = list(alive(item.children))
            yield from item.children if is_dead(item.obj) else [item]

    for page in pages:
        if any(map(is_dead, annotations := _annotations(page))):
            page.Annots = Array([each for each in annotations if not is_dead(each)])
    if bookmarks:
        with pdf.open_outline() as outline:
            outline.root[:] = list(alive(bookmarks))


def _annotations(page: Any) -> list[Any]:
    listed = page.get("/Annots")
    return [a for a in listed if isinstance(a, Dictionary)] if isinstance(listed, Array) else []


def _outline_nodes(root: Any) -> Iterator[Any]:
    waiting, seen = [root], set()
    while waiting:
        if isinstance(node := waiting.pop(), Dictionary) and node.objgen not in seen:
            seen.add(node.objgen)
            waiting += [node.get("/First"), node.get("/Next")]
            yield node


def _destination_entry(link: Any) -> tuple[Any, str]:
    action = link.get("/A")
    is_go_to = isinstance(action, Dictionary) and action.get("/S") == Name.GoTo
    return (action, "/D") if is_go_to else (link, "/Dest")
