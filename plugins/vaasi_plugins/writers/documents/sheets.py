"""What CSV and Excel share: the pages' tables, and which of their cells are numbers."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.flow.document import flow_table
from vaasi_plugins.writers.flow.elements import FlowedTable
from vaasi_plugins.writers.flow.joining import Joiner
from vaasi_plugins.writers.flow.roles import with_roles
from vaasi_plugins.writers.numbering import numbered, page_name

MAX_DIGITS = 15  # a spreadsheet rounds longer numbers
MIN_TELEPHONE = 8  # digits after a plus
_NUMBER = re.compile(
    r"""(?P<sign>[-−–+]?)\ ?(?P<currency>[₹$£€]?)
    (?P<whole>0 | [1-9]\d* | [1-9]\d{0,2}(?:,\d{3})+ | (?P<lakhs>[1-9]\d?(?:,\d\d)+,\d{3}))
    (?:\ ?(?P<fraction>\.\d+))?(?P<percent>%?)""",
    re.VERBOSE | re.ASCII,
)


class Number(NamedTuple):
    """A value, and the number format that shows it as it was printed."""

    value: Decimal
    format: str


def tables_of(pages: Iterable[Page], context: WriterContext) -> Iterator[tuple[int, FlowedTable]]:
    """Yield each table with the number of its page, and warn of each page that has none."""
    joiner = Joiner(context.recognizers)
    for number, page in numbered(pages):
        tables = with_roles(page).tables
        if not tables and not page.error:
            context.warn(f"{page_name(page)}: found no table")
        yield from ((number, flow_table(table, joiner)) for table in tables)


def parse_number(text: str) -> Number | None:
    """Return None if the text is no number, or would lose something as one, like 007."""
    found = _NUMBER.fullmatch(text)
    if not found or sum(map(str.isdigit, text)) > MAX_DIGITS:
        return None
    sign, currency, whole, lakhs, fraction, percent = found.groups("")
    value = Decimal(whole.replace(",", "") + fraction) / (100 if percent else 1)
    is_telephone = sign == "+" and len(whole) >= MIN_TELEPHONE and whole.isdigit()
    if is_telephone or (sign and not value):
        return None
    digits = r"\,".join("#" * len(group) for group in whole.split(","))[:-1] + "0"
    shape = digits if lakhs else "#,##0" if "," in whole else "0"
    shape = f'"{currency}"' * bool(currency) + shape + re.sub(r"\d", "0", fraction) + percent
    if sign == "+":
        return Number(value, f"+{shape};-{shape}")
    return Number(-value if sign else value, shape)
