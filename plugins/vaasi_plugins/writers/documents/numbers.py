"""Which of a table's cells are numbers, and how a spreadsheet shows them as they were printed."""

import re
from collections import Counter, defaultdict
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from vaasi_plugins.writers.flow.elements import FlowedCell, FlowedTable

MAX_DIGITS = 15  # a spreadsheet rounds longer numbers
MIN_TELEPHONE = 8  # digits after a plus
_NUMBER = re.compile(
    r"""(?P<sign>[-−–+]?)\ ?(?P<outer>[₹$£€]?)\ ?(?P<open>\(?)(?P<inner>[₹$£€]?)\ ?
    (?P<whole>0 | [1-9]\d* | [1-9]\d{0,2}(?:,\d{3})+ | (?P<lakhs>[1-9]\d?(?:,\d\d)+,\d{3}))?
    (?:\ ?(?P<fraction>\.\d+))?(?P<end>%? | %?\ ?\) | \)\ ?%)""",
    re.VERBOSE | re.ASCII,
)
_SERIAL = re.compile(r"\((\d{1,3})\)")


class Number(NamedTuple):
    """A value, and the number format that shows it as it was printed."""

    value: Decimal
    format: str


def parse_number(text: str) -> Number | None:
    """Return None if the text is no number, or would lose something as one, like 007."""
    found = _NUMBER.fullmatch(text)
    if not found or not 0 < sum(map(str.isdigit, text)) <= MAX_DIGITS:
        return None
    sign, outer, bracket, inner, whole, lakhs, fraction, end = found.groups("")
    value = Decimal(whole.replace(",", "") + fraction) / (100 if "%" in end else 1)
    is_telephone = sign == "+" and len(whole) >= MIN_TELEPHONE and whole.isdigit()
    is_malformed = bool(bracket) != (")" in end) or (sign and bracket) or (outer and inner)
    if is_telephone or is_malformed or ((sign or bracket) and not value):
        return None
    digits = r"\,".join("#" * len(group) for group in whole.split(","))[:-1] + "0"
    digits = digits if lakhs else "#,##0" if "," in whole else "0" if whole else "#"
    digits += re.sub(r"\d", "0", fraction)
    outer, inner = (f'"{currency}"' * bool(currency) for currency in (outer, inner))
    shape = outer + inner + digits + "%" * ("%" in end)
    if sign == "+":
        return Number(value, f"+{shape};-{shape}")
    if bracket:  # an accountant's minus
        return Number(-value, f"{shape};{outer}({inner}{digits}{end.replace(' ', '')}")
    return Number(-value if sign else value, shape)


def numbers_of(table: FlowedTable) -> dict[tuple[int, int], Number]:
    """Return the cells that are numbers, by row and column."""
    labels = _serial_labels(table)
    parsed = (((cell.row, cell.column), parse_number(cell.text)) for cell in table.cells)
    return {place: number for place, number in parsed if number and place not in labels}


def _serial_labels(table: FlowedTable) -> set[tuple[int, int]]:
    """Find (1), (2), (3) where they count rows or columns, and are no negative amounts."""
    lines: dict[tuple[str, int], list[FlowedCell]] = defaultdict(list)
    labels = set()
    for cell in (cell for cell in table.cells if cell.text):
        if cell.row < table.header_rows and cell.text.startswith("("):
            labels.add((cell.row, cell.column))
        elif _SERIAL.fullmatch(cell.text):
            lines["row", cell.row].append(cell)
            lines["column", cell.column].append(cell)
    for (way, index), cells in lines.items():
        steps = [int(b.text[1:-1]) - int(a.text[1:-1]) for a, b in pairwise(cells)]
        is_counting = steps.count(1) > max(1, len(steps) / 2)
        if is_counting or (way, index) == ("column", 0):
            labels |= {(cell.row, cell.column) for cell in cells}
    return labels


def is_figure(text: str) -> bool:
    """Tell whether a cell is set as a figure, which a dash or a misread number is too."""
    return sum(map(str.isalpha, text)) <= sum(map(str.isdigit, text)) / 2


def figure_columns(table: FlowedTable) -> set[int]:
    """Return the columns in whose body most of the cells with letters or digits are figures."""
    votes = Counter[int]()
    for cell in table.cells:
        if cell.row >= table.header_rows and any(map(str.isalnum, cell.text)):
            votes[cell.column] += 1 if is_figure(cell.text) else -1
    return set(+votes)
