"""Find a table's header, and the columns and rows that each of its cells spans."""

import re
from collections.abc import Sequence
from itertools import product

from vaasi.grid.columns import Columns, Entry
from vaasi.grid.level import LevelTable
from vaasi.grid.rows import Row, is_ruled_above

MAX_LINES = 9
MAX_TEXT_LINES = 4  # of the header of a table without figures
OFF_CENTRE = 0.12  # of the width of some columns, for a heading that is centred over them
MIN_FIGURES = 0.25  # of the cells of a line that is no header
# Years, dates and the numbers of columns, which a header may have.
_LABEL = re.compile(r"(1[6-9]|20)\d\d(\W+\d{2,4})?\D?|\d+/\d+/\d+|\(\d\d?\)")


def count_header_lines(table: LevelTable, lines: Sequence[Row]) -> int:
    """The header ends at a rule below a heading for each column, or else above the figures."""
    figures = next((number for number, line in enumerate(lines) if _has_figures(line)), None)
    has_figures = figures is not None and figures <= MAX_LINES
    limit = figures if figures is not None and has_figures else MAX_TEXT_LINES
    ruled = [n for n in range(1, min(limit + 1, len(lines))) if is_ruled_above(table, n)]
    if not has_figures:
        headed = (n for n in ruled if any(len(line) > 1 for line in lines[:n]))
        return next(headed, 1 if len(lines[0]) > 1 else 0)
    if full := [n for n in ruled if _names_every_column(lines[:n], lines[limit])]:
        return full[0]
    # With no rule to go by, a second line that fills every column is a row that has no figures.
    complete = [n for n in range(limit) if len(lines[n]) >= len(lines[limit])]
    count = next((n for n in complete[1:] if lines[n][0].first == 0), limit)
    while count and [entry.last for entry in lines[count - 1]] == [0]:
        count -= 1  # the title of the first group of rows
    return count


def _has_figures(line: Row) -> bool:
    figures = sum(e.is_number and not _LABEL.fullmatch(e.phrases[0].text) for e in line)
    return len(line) > 1 and figures >= MIN_FIGURES * len(line)


def _names_every_column(header: Sequence[Row], figures: Row) -> bool:
    named = {entry.first for line in header for entry in line if entry.first == entry.last}
    return named >= {entry.first for entry in figures[1:]}


def header_cells(table: LevelTable, columns: Columns, lines: Sequence[Row]) -> list[Entry]:
    """Return the header's cells, each in the highest row that is free above it."""
    cells: list[Entry] = []
    for number, line in enumerate(lines):
        for entry in line:
            above = [cell for cell in cells if cell.columns & entry.columns]
            nearest = max(above, key=lambda cell: cell.top, default=None)
            _widen(table, columns, entry, line, lines[number + 1 :], above)
            above = [cell for cell in cells if cell.columns & entry.columns]
            if nearest and _goes_on(table, nearest, entry):
                nearest.phrases += entry.phrases
            else:
                entry.top = entry.bottom = max((cell.top + 1 for cell in above), default=0)
                cells.append(entry)
    last_row = max((cell.top for cell in cells), default=0)
    for cell in cells:
        below = (e.top for e in cells if e.top > cell.top and e.columns & cell.columns)
        cell.bottom = min(below, default=last_row + 1) - 1
    return cells


def _goes_on(table: LevelTable, cell: Entry, entry: Entry) -> bool:
    before, after = cell.phrases[-1], entry.phrases[0]
    is_ruled = table.ruled_share(before.line, after.line, after.left, after.right) > 0.5
    return cell.columns == entry.columns and not is_ruled


def _widen(
    table: LevelTable,
    columns: Columns,
    entry: Entry,
    line: Row,
    below: Sequence[Row],
    above: Sequence[Entry],
) -> None:
    """Spread a heading over the free columns that it is centred on, if they have their own."""
    if any(cell.first == cell.last for cell in above):
        return
    phrase = entry.phrases[0]
    headed = {column for lower in below for each in lower for column in each.columns} - {0}
    others = [each for each in line if each is not entry]

    def is_free(column: int) -> bool:
        x = sum(columns.extents[column]) / 2
        is_nearest = all(
            column not in each.columns
            and (each.first == 0 or abs(x - each.phrases[0].middle) > abs(x - phrase.middle))
            for each in others
        )
        is_ruled_off = table.is_ruled_between(phrase.line, *sorted((x, phrase.middle)))
        return column in headed and is_nearest and not is_ruled_off

    start, stop = entry.first, entry.last
    while start > 0 and is_free(start - 1):
        start -= 1
    while stop + 1 < len(columns.extents) and is_free(stop + 1):
        stop += 1
    for first, last in product(range(start, entry.first + 1), range(entry.last, stop + 1)):
        left, right = columns.extents[first][0], columns.extents[last][1]
        is_centred = abs((left + right) / 2 - phrase.middle) < OFF_CENTRE * (right - left)
        if is_centred and last - first > entry.last - entry.first:
            entry.first, entry.last = first, last
