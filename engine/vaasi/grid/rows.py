"""Join the printed lines of a table's body into rows, where cells have several lines."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import quantiles

from vaasi.grid.columns import Columns, Entry
from vaasi.grid.level import LevelTable

MIN_RULED = 0.6  # of the table's width, for a rule between rows
MIN_BANDS = 3  # between rules; fewer are only a body and its total
MAX_RULED_LINES = 8  # in one row; more are a group of rows
TIGHT = 0.75  # of the usual step between rows; the lines of one cell are set closer

Row = list[Entry]


def is_ruled_above(table: LevelTable, line: int) -> bool:
    return table.ruled_share(line - 1, line, table.left, table.right) > MIN_RULED


def join_lines(table: LevelTable, columns: Columns, lines: Sequence[Row]) -> list[Row]:
    """Return the rows that consecutive lines make."""
    bands = list(_bands(table, lines))
    steps = [_step(table, upper, lower) for upper, lower in pairwise(lines)]
    usual_step = quantiles(steps, n=4, method="inclusive")[2] if len(steps) > 1 else 0
    rows: list[Row] = []
    for band in bands:
        is_one_row = len(bands) >= MIN_BANDS and _may_be_one_row(band)
        rows.append(band[0])
        for upper, lower in pairwise(band):
            step = _step(table, upper, lower)
            is_short = min(len(upper), len(lower)) < len(columns.extents)
            is_close = is_short and step < max(TIGHT * usual_step, table.height)
            goes_on = is_one_row or is_close or _is_wrapped(columns, rows[-1], lower)
            if goes_on and _fits(rows[-1], lower, is_one_row or step < table.height):
                rows[-1] = _joined(rows[-1], lower)
            else:
                rows.append(lower)
    return rows


def _line_of(row: Row) -> int:
    return row[0].phrases[0].line


def _step(table: LevelTable, upper: Row, lower: Row) -> float:
    return table.middles[_line_of(lower)] - table.middles[_line_of(upper)]


def _bands(table: LevelTable, lines: Sequence[Row]) -> Iterator[Sequence[Row]]:
    starts = [n for n, line in enumerate(lines) if not n or is_ruled_above(table, _line_of(line))]
    return (lines[start:stop] for start, stop in pairwise([*starts, len(lines)]))


def _may_be_one_row(band: Sequence[Row]) -> bool:
    numbers = Counter(entry.first for line in band for entry in line if entry.is_number)
    return len(band) <= MAX_RULED_LINES and max(numbers.values(), default=0) < 2


def _above(row: Row, entry: Entry) -> list[Entry]:
    return [each for each in row if each.columns & entry.columns]


def _fits(row: Row, line: Row, is_certain: bool) -> bool:
    """Tell whether each entry has an empty cell to go into, or text to go on with."""

    def fits(entry: Entry) -> bool:
        above = _above(row, entry)
        if not above:
            return True
        is_text = not entry.is_number and not above[0].is_number
        is_note = is_certain and entry.is_number != above[0].is_number  # such as a unit
        return len(above) == 1 and entry.columns <= above[0].columns and (is_text or is_note)

    is_divided = any(len(_above(line, entry)) > 1 for entry in row)
    return not is_divided and all(map(fits, line))


def _is_wrapped(columns: Columns, row: Row, line: Row) -> bool:
    """Tell whether a line holds only the ends of cells that had no room for them."""

    def goes_on(entry: Entry) -> bool:
        if not (above := _above(row, entry)):
            return False
        before, after = above[0].phrases[-1], entry.phrases[0]
        if before.text.endswith("-") or after.text[0].islower():
            return not before.text[0].islower() or len(above[0].phrases) > 1 or entry.first > 0
        left, right = columns.extents[entry.first]
        word = (after.right - after.left) / (after.stop - after.start)
        is_full = before.right - before.left + word > right - left
        return entry.first > 0 and is_full and before.stop - before.start > 1

    if len(row) == 1 and row[0].first == 0:  # a label whose figures stand by its last line
        return line[0].columns == row[0].columns and goes_on(line[0])
    return len(line) < len(row) and all(map(goes_on, line))


def _joined(row: Row, line: Row) -> Row:
    added = []
    for entry in line:
        if above := _above(row, entry):
            above[0].phrases += entry.phrases
        else:
            added.append(entry)
    return sorted(row + added, key=lambda entry: entry.first)
