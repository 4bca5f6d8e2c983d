"""Keep links, bookmarks and page labels right when pages are joined or left out."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Array, Dictionary, Name, String

from vaasi_plugins.writers.pdf.objects import (
    ObjectId,
    descendants,
    dictionaries,
    dictionary,
    entries_of,
    remove,
    tree_items,
    tree_of,
)


class Bookmark(NamedTuple):
    """An item of the outline, and those under it."""

    node: Any
    children: list["Bookmark"]


def labels_of(pdf: pikepdf.Pdf, indices: Iterable[int]) -> list[Dictionary]:
    """Return for each page a label range that starts at it."""
    ranges: dict[int, Any] = {0: Dictionary(S=Name.D)}
    for start, style in tree_items(dictionary(pdf.Root, "/PageLabels"), "/Nums"):
        ranges[start] = dictionary(style)
    starts, labels = sorted(ranges), []
    for index in indices:
        start = starts[bisect_right(starts, index) - 1]
        first = ranges[start].get("/St")
        label = Dictionary(St=(first if isinstance(first, int) else 1) + index - start)
        for key in ("/S", "/P"):
            if isinstance(value := ranges[start].get(key), Name | String):
                label[key] = pikepdf.Object.parse(value.unparse(resolved=True))  # of no document
        labels.append(label)
    return labels


def resolve_named_destinations(pdf: pikepdf.Pdf, pages: Iterable[Any]) -> None:
    """Make links and bookmarks point straight at pages, as two documents may share a name."""
    by_name = entries_of(dictionary(pdf.Root, "/Dests"))
    by_string = tree_items(dictionary(pdf.Root, "/Names", "/Dests"), "/Names")
    named = {bytes(name): _place(value) for name, value in [*by_name, *by_string]}
    links = [link for page in pages for link in dictionaries(page, "/Annots")]
    for link in [*links, *descendants(dictionary(pdf.Root, "/Outlines"), "/First", "/Next")]:
        holder, key = _destination_entry(link)
        if isinstance(name := holder.get(key), Name | String):
            if (place := named.get(bytes(name))) is not None:
                holder[key] = place
            else:  # or it might lead into another document
                remove(link, "/A" if key == "/D" else key)


def drop_dead_links(pdf: pikepdf.Pdf, pages: Collection[Any]) -> None:
    """Remove the links, bookmarks and destinations that lead to none of these pages."""
    present: set[ObjectId] = {page.objgen for page in pages}

    def is_gone(destination: Any) -> bool:
        page = place[0] if (place := _place(destination)) is not None else None
        return not isinstance(page, int) and dictionary(page).objgen not in present

    def is_dead(link: Any) -> bool:
        holder, key = _destination_entry(link)
        return key in holder and is_gone(holder[key])

    for page in pages:
        if any(map(is_dead, annotations := dictionaries(page, "/Annots"))):
            page.Annots = Array([each for each in annotations if not is_dead(each)])
    set_bookmarks(pdf, list(_alive(bookmarks_of(pdf.Root.get("/Outlines")), is_dead)))
    if (opening := _place(pdf.Root.get("/OpenAction"))) is not None and is_gone(opening):
        del pdf.Root.OpenAction
    if "/Dests" in pdf.Root:
        old, pdf.Root.Dests = dictionary(pdf.Root, "/Dests"), pdf.make_indirect(Dictionary())
        for name, value in entries_of(old):
            if not is_gone(value):
                pdf.Root.Dests[name] = value
    if "/Dests" in (names := dictionary(pdf.Root, "/Names")):
        named = tree_items(dictionary(names, "/Dests"), "/Names")
        names.Dests = tree_of((pair for pair in named if not is_gone(pair[1])), "/Names")


def _alive(bookmarks: list[Bookmark], is_dead: Callable[[Any], bool]) -> Iterator[Bookmark]:
    for node, old in bookmarks:
        children = list(_alive(old, is_dead))
        is_heading = "/Dest" not in node and "/A" not in node  # it stands only for its children
        if is_dead(node) or (is_heading and not children):
            yield from children
        else:
            yield Bookmark(node, children)


def bookmarks_of(parent: Any, seen: set[ObjectId] | None = None) -> list[Bookmark]:
    """Return the bookmarks under an outline's root, or under one of its items."""
    seen, bookmarks = set() if seen is None else seen, []
    node = dictionary(parent, "/First")
    while node.is_indirect and node.objgen not in seen:
        seen.add(node.objgen)
        bookmarks.append(Bookmark(node, bookmarks_of(node, seen)))
        node = dictionary(node, "/Next")
    return bookmarks


def set_bookmarks(pdf: pikepdf.Pdf, bookmarks: Sequence[Bookmark]) -> None:
    remove(pdf.Root, "/Outlines")
    if bookmarks:
        pdf.Root.Outlines = pdf.make_indirect(Dictionary(Type=Name.Outlines))
        _link(pdf.Root.Outlines, bookmarks)


def _link(parent: Any, bookmarks: Sequence[Bookmark]) -> int:
    """Chain bookmarks under a parent. Return how many of them, and of theirs, it shows."""
    is_closed = isinstance(count := parent.get("/Count"), int) and count < 0
    remove(parent, "/First", "/Last", "/Count")
    if not bookmarks:
        return 0
    for node, _ in bookmarks:
        remove(node, "/Prev", "/Next", "/SE")
        node.Parent = parent
    for (before, _), (after, _) in pairwise(bookmarks):
        before.Next, after.Prev = after, before
    parent.First, parent.Last = bookmarks[0].node, bookmarks[-1].node
    count = sum(1 + _link(*bookmark) for bookmark in bookmarks)
    parent.Count = -count if is_closed else count
    return 0 if is_closed else count


def _place(destination: Any) -> Any:
    """Return the array that a destination is or holds, which begins with a page; or None."""
    place = destination.get("/D") if isinstance(destination, Dictionary) else destination
    return place if isinstance(place, Array) and len(place) else None


def _destination_entry(link: Any) -> tuple[Any, str]:
    action = dictionary(link, "/A")
    return (action, "/D") if action.get("/S") == Name.GoTo else (link, "/Dest")
