"""Decide which page numbers and running heads are left out of the text."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from vaasi_plugins.writers.flow.elements import Furniture

SURE_HEAD = 0.9  # the confidence with which a running head is left out though it does not recur
NEARBY = 4  # pages; left and right pages may have different heads, and one may be misread


class Candidate(NamedTuple):
    """A page number or running head, with the index of its page."""

    furniture: Furniture
    page: int
    confidence: float


def wording(text: str) -> str:
    """Return what stays the same in a running head from page to page."""
    return "".join(filter(str.isalpha, text)).casefold() or text


def choose_left_out(candidates: Sequence[Candidate]) -> set[Candidate]:
    """Return the page numbers, and the running heads that recur or that the analyser is sure of."""
    pages: dict[str, set[int]] = defaultdict(set)
    for each in candidates:
        pages[wording(each.furniture.text)].add(each.page)

    def recurs(each: Candidate) -> bool:
        near = {*range(each.page - NEARBY, each.page + NEARBY + 1)} - {each.page}
        return not near.isdisjoint(pages[wording(each.furniture.text)])

    return {
        each
        for each in candidates
        if each.furniture.kind == "page-number" or each.confidence >= SURE_HEAD or recurs(each)
    }
