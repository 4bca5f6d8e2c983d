"""Placing pictures among the passages of a page, and telling which passages share a block."""

from collections.abc import Sequence

from vaasi import Role
from vaasi_models.structure.tokens import Label, Token
from vaasi_plugins.structure.passages import Passage

Edges = Sequence[float]  # left, top, right and bottom, on the levelled page
ROLES: dict[Label, Role] = {
    Label.HEADING: "heading",
    Label.RUNNING_HEAD: "running-head",
    Label.PAGE_NUMBER: "page-number",
    Label.CELL: "table",
    Label.CONTENTS: "table",
}


def role_of(passage: Passage) -> Role:
    return ROLES.get(passage.label, "body")


def into_blocks(
    tokens: Sequence[Token], passages: Sequence[Passage], pictures: Sequence[Edges]
) -> list[list[Passage] | int]:
    """Return the passages of each block in order, and each picture's number in its place."""
    extents = [extent_of([tokens[e] for e in passage.tokens]) for passage in passages]
    places = [_place_of(picture, passages, extents) for picture in pictures]
    blocks: list[list[Passage] | int] = []
    for at in range(len(passages) + 1):
        blocks += [number for number, place in enumerate(places) if place == at]
        if at == len(passages):
            break
        last, passage = blocks[-1] if blocks else None, passages[at]
        if isinstance(last, list) and _goes_below(last[-1], passage, extents[at - 1], extents[at]):
            last.append(passage)
        else:
            blocks.append([passage])
    return blocks


def extent_of(tokens: Sequence[Token]) -> Edges:
    """Return the edges around the x-heights of some tokens."""
    lefts, tops, rights, bottoms = zip(
        *((e.left, e.y - e.size, e.right, e.y) for e in tokens), strict=True
    )
    return min(lefts), min(tops), max(rights), max(bottoms)


def _share_columns(a: Edges, b: Edges) -> bool:
    return a[0] < b[2] and b[0] < a[2]


def _goes_below(first: Passage, second: Passage, upper: Edges, lower: Edges) -> bool:
    """Tell whether two passages are running text, the one just below the other in a column."""
    are_running = {first.label, second.label} <= {Label.PROSE, Label.LIST_ITEM, Label.VERSE}
    are_alike = are_running or first.label == second.label == Label.FOOTNOTE
    line_height = (lower[3] - lower[1] + upper[3] - upper[1]) / (
        len(first.lines) + len(second.lines)
    )
    is_near = 0 < lower[1] - upper[3] < 5 * line_height
    return are_alike and is_near and _share_columns(upper, lower) and second.continues <= 0


def _place_of(picture: Edges, passages: Sequence[Passage], extents: Sequence[Edges]) -> int:
    """Return the passage that a picture comes before: its own text, or else what is below it."""
    left, top, right, bottom = picture

    def distance(at: int) -> float:
        other = extents[at]
        return max(other[0] - right, left - other[2], other[1] - bottom, top - other[3], 0)

    own = [
        at
        for at, passage in enumerate(passages)
        if passage.label in (Label.CAPTION, Label.FIGURE_TEXT) and distance(at) < (bottom - top) / 3
    ]
    if own:
        inside = [at for at in own if passages[at].label == Label.FIGURE_TEXT]
        nearest = inside[0] if inside else min(own, key=distance)
        return nearest + (not inside and extents[nearest][3] < top)
    column = [at for at, each in enumerate(extents) if _share_columns(picture, each)]
    above = [at for at in column or range(len(extents)) if extents[at][1] < top]
    return max(above, key=lambda at: extents[at][3]) + 1 if above else min(column, default=0)
