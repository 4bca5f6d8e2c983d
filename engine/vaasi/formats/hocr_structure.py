"""Read the paragraphs' kinds and the tables that hOCR holds, once its lines have been read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, product
from typing import Any

from vaasi.formats.page_json import paragraph_with
from vaasi.grid.grid import Grid, GridCell, covers, is_rectangle
from vaasi.page import Block, Box, Line, Paragraph

Element = Any

MAX_SPAN = 1000  # HTML's own limit on columns


def paragraph_of(element: Element | None, lines: tuple[Line, ...]) -> Paragraph:
    """Give lines what the `data-` attributes of their paragraph or table say of them."""
    attributes = element.attrib.items() if element is not None else ()
    facts = {
        name.removeprefix("data-").replace("-", "_"): value
        for name, value in attributes
        if name.startswith("data-")
    }
    return paragraph_with(lines, facts if "kind" in facts else {})


def table_of(element: Element, parts: Sequence[tuple[Element, Line]]) -> Block:
    """Put the lines of a table's cells together again as the lines that were printed."""
    printed: dict[int, list[Line]] = defaultdict(list)
    rows: dict[Element, int] = {}
    for part, line in parts:
        row = rows.setdefault(next(part.iterancestors("{*}tr"), part), len(rows))
        printed[int(part.get("data-line", row))].append(line)
    paragraph = paragraph_of(element, tuple(_joined(printed[number]) for number in sorted(printed)))
    values = [int(each) for each in element.get("data-rules", "").split()]
    ends = list(zip(values[::2], values[1::2], strict=True))
    rules = tuple(zip(ends[::2], ends[1::2], strict=True))
    grid = _grid(element, parts, paragraph.lines)
    return Block(paragraph.box, (paragraph,), role="table", rules=rules, grid=grid)


def _joined(parts: list[Line]) -> Line:
    """A header's cells may not come from left to right, since some begin in a higher row."""
    along = sum(complex(*part.baseline[1]) - complex(*part.baseline[0]) for part in parts) or 1
    parts = sorted(parts, key=lambda part: (complex(*part.baseline[0]) / along).real)
    words = tuple(word for part in parts for word in part.words)
    return Line(words, baseline=(parts[0].baseline[0], parts[-1].baseline[1]))


def _grid(
    table: Element, parts: Sequence[tuple[Element, Line]], lines: Sequence[Line]
) -> Grid | None:
    """Return the cells as they are marked up, if they have boxes and make a whole table."""
    places = {id(w): (row, n) for row, line in enumerate(lines) for n, w in enumerate(line.words)}
    contents: dict[Element, list[tuple[int, int, int]]] = defaultdict(list)
    for part, line in parts:
        row, start = places[id(line.words[0])]
        cell = next(part.iterancestors("{*}td", "{*}th"), None)
        contents[cell].append((row, start, start + len(line.words)))
    if not all(each.get("data-box") for each in table.iter("{*}td", "{*}th")):
        return None
    cells = (
        GridCell(*place, Box(*map(int, each.get("data-box").split())), tuple(contents[each]))
        for each, place in _placed_cells(table)
    )
    grid = Grid(tuple(cells), int(table.get("data-header-rows", 0)))
    return grid if is_rectangle(grid) and covers(grid, [len(e.words) for e in lines]) else None


def _placed_cells(table: Element) -> Iterator[tuple[Element, tuple[int, int, int, int]]]:
    """Yield each cell with its row, its column, and how many of each it spans."""
    taken: set[tuple[int, int]] = set()
    rows = list(table.iter("{*}tr"))
    for row, element in enumerate(rows):
        column = 0
        for cell in element.iterchildren("{*}td", "{*}th"):
            column = next(x for x in count(column) if (row, x) not in taken)
            down = min(int(cell.get("rowspan", 1)), len(rows) - row)
            across = min(int(cell.get("colspan", 1)), MAX_SPAN)
            taken.update(product(range(row, row + down), range(column, column + across)))
            yield cell, (row, column, down, across)
