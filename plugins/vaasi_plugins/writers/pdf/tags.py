"""Put the text layer into the structure tree of a tagged PDF, which screen readers follow."""

import re
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

from vaasi_plugins.writers.pdf.objects import (
    ObjectId,
    descendants,
    dictionaries,
    dictionary,
    entry,
    listed,
    tree_items,
    tree_of,
)
from vaasi_plugins.writers.pdf.output import Output

GROUPING = Name.Document, Name.Part, Name.Art, Name.Sect, Name.Div  # may hold any paragraphs


def is_tagged(pdf: pikepdf.Pdf) -> bool:
    return bool(dictionary(pdf.Root, "/StructTreeRoot").is_indirect)


class Tagger:
    """Gives each page's new paragraphs a division, which follows that page's own elements."""

    def __init__(self, output: Output, pages: Sequence[Any]) -> None:
        self._output, self._root = output, output.pdf.Root.StructTreeRoot
        self._indices = {page.objgen: index for index, page in enumerate(pages)}
        self._parents = dict(tree_items(dictionary(self._root, "/ParentTree"), "/Nums"))
        stated = self._root.get("/ParentTreeNextKey")
        self._next_key = max(max(self._parents, default=-1) + 1, _whole(stated) or 0)
        self._divisions: dict[int, Any] = {}  # by the index of their page
        self._forms: dict[ObjectId, Mapping[ObjectId, Any]] = {}  # by page

    def add(
        self, page: Any, paragraphs: Sequence[tuple[bytes, str]], forms: Mapping[ObjectId, Any]
    ) -> bytes:
        """Return the content of paragraphs, each given with its language, as tagged content.

        `forms` are the copies that the page now draws in place of its own.
        """
        if (key := _whole(page.get("/StructParents"))) is None:
            key = page.StructParents = self._next_key
        self._next_key = max(self._next_key, key + 1)
        old = self._parents.get(key)
        parents: list[Any] = list(old) if isinstance(old, Array) else []
        parents += [None] * (_count_marks(page) - len(parents))
        division = self._output.pdf.make_indirect(Dictionary(S=Name.Div, Pg=page, K=[]))
        content = b""
        for text, language in paragraphs:
            content += b"/P <</MCID %d>> BDC\n%sEMC\n" % (len(parents), text)
            element = Dictionary(S=Name.P, P=division, Pg=page, K=len(parents), Lang=language)
            parents.append(self._output.add(element))
            division.K.append(parents[-1])
        self._parents[key] = Array(parents)
        self._divisions[self._indices[page.objgen]] = division
        self._forms[page.objgen] = forms
        return content

    def finish(self) -> None:
        if not self._divisions:
            return
        self._follow_forms()
        tops = listed(self._root, "/K")
        top = tops[0] if len(tops) == 1 and self._is_grouping(tops[0]) else self._root
        waiting = deque(sorted(self._divisions))
        self._insert(top, waiting, set())
        self._set_kids(top, [*listed(top, "/K"), *self._due(waiting, len(self._indices), top)])
        self._root.ParentTree = self._output.add(tree_of(self._parents.items(), "/Nums"))
        self._root.ParentTreeNextKey = self._next_key
        self._output.mark_changed(self._root)

    def _insert(self, group: Any, waiting: deque[int], seen: set[ObjectId]) -> None:
        """Put each waiting division before the first element of a later page."""
        seen.add(group.objgen)
        old, kids = listed(group, "/K"), list[Any]()
        for kid in old:
            kids += [*self._due(waiting, self._first_page(kid), group), kid]
            if self._is_grouping(kid) and kid.objgen not in seen:
                self._insert(kid, waiting, seen)
        if len(kids) > len(old):
            self._set_kids(group, kids)

    def _due(self, waiting: deque[int], before: int, parent: Any) -> Iterator[Any]:
        while waiting and waiting[0] < before:
            division = self._divisions[waiting.popleft()]
            division.P = parent
            self._output.mark_changed(division)
            yield division

    def _set_kids(self, group: Any, kids: list[Any]) -> None:
        group.K = Array(kids)
        self._output.mark_changed(group)

    def _is_grouping(self, node: Any) -> bool:
        if not (isinstance(node, Dictionary) and node.is_indirect):
            return False
        kind, roles = node.get("/S"), dictionary(self._root, "/RoleMap")
        return isinstance(kind, Name) and (kind in GROUPING or entry(roles, kind) in GROUPING)

    def _first_page(self, node: Any) -> int:
        below = descendants(node, "/K") if isinstance(node, Dictionary) else ()
        pages = (self._indices.get(dictionary(each, "/Pg").objgen) for each in below)
        return next((index for index in pages if index is not None), 0)

    def _follow_forms(self) -> None:
        """Make the references to content in a form lead to the copy that is drawn instead."""
        for element in descendants(self._root, "/K") if any(self._forms.values()) else ():
            for reference in dictionaries(element, "/K"):
                page = dictionary(reference if "/Pg" in reference else element, "/Pg")
                copies = self._forms.get(page.objgen, {})
                if isinstance(form := reference.get("/Stm"), Stream) and form.objgen in copies:
                    reference.Stm = copies[form.objgen]
                    holders = reference, element.K, element, self._root
                    self._output.mark_changed(next(each for each in holders if each.is_indirect))


def _whole(value: Any) -> int | None:
    return value if type(value) is int and value >= 0 else None


def _count_marks(page: Any) -> int:
    """Return a number above every identifier of marked content on a page, tagged or not."""
    numbers = [-1]
    for stream in listed(page, "/Contents"):
        with suppress(pikepdf.PdfError):
            data = stream.read_bytes() if isinstance(stream, Stream) else b""
            numbers += map(int, re.findall(rb"/MCID\s+(\d{1,5})\b", data))
    return max(numbers) + 1
