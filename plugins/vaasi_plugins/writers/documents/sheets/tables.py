"""The tables of a document with their titles, and those that go on over pages."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from rapidfuzz.fuzz import ratio

from vaasi import Page, Paragraph, Table
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.flow.elements import FlowedTable
from vaasi_plugins.writers.flow.joining import Joiner
from vaasi_plugins.writers.flow.passages import skips_pages
from vaasi_plugins.writers.flow.tables import flow_table
from vaasi_plugins.writers.numbering import document_name, numbered, page_name
from vaasi_plugins.writers.upright import Upright

ALIKE = 88  # %; two readings of one header or title
MAX_SHIFT = 0.08  # of a table's width, between its borders on two pages
MAX_NAMED = 12  # pages in a warning
ASIDE = "running-head", "page-number", "footnote"
_CONTINUED = re.compile(r"\bcont(inued|inuation|'?d|\.)|\bconcluded|தொடர்ச்சி", re.IGNORECASE)


@dataclass(frozen=True)
class FoundTable:
    """A table, and where it stands."""

    table: FlowedTable
    number: int  # of its page
    title: str  # its caption, or the heading just above it
    follows: bool  # only titles, notes and a page's end lie between it and the table before


def tables_of(pages: Iterable[Page], context: WriterContext) -> Iterator[FoundTable]:
    """Yield each table, and then warn once of the pages that have none."""
    joiner = Joiner(context.recognizers)
    without: list[Page] = []
    ended: Page | None = None  # the last page, if a table ended it
    for number, stored in numbered(pages):
        page = context.analysed(stored)
        parts, upright = _parts_of(page), Upright(page)
        main = [n for n, part in enumerate(parts) if _kind(part) not in ("caption", "heading")]
        for index, part in enumerate(parts):
            if isinstance(part, Table):
                follows = index == main[0] and ended is not None and not skips_pages(ended, page)
                table = flow_table(part, upright, joiner)
                yield FoundTable(table, number, _title(parts, index), follows)
        ended = page if main and isinstance(parts[main[-1]], Table) else None
        if not page.error and not any(isinstance(part, Table) for part in parts):
            without.append(replace(page, blocks=(), omissions=()))
    if without:
        context.warn(_no_table_warning(without))


def _no_table_warning(pages: Sequence[Page]) -> str:
    if len(pages) == 1:
        return f"{page_name(pages[0])}: found no table"
    warning = f"{document_name(pages)}: found no table on {len(pages)} pages"
    if len({page.source for page in pages}) > 1:
        return warning
    numbers = ", ".join(str(page.number) for page in pages[:MAX_NAMED])
    return f"{warning} ({numbers}{', ...' * (len(pages) > MAX_NAMED)})"


def _parts_of(page: Page) -> list[Table | Paragraph | None]:
    """Return a page's tables, paragraphs and, as None, pictures."""
    parts: list[Table | Paragraph | None] = []
    for block in (block for block in page.blocks if block.role not in ASIDE):
        table = block.table
        parts += [table] if table else block.paragraphs or [None]
    return [part for part in parts if _kind(part) not in ASIDE]


def _kind(part: Table | Paragraph | None) -> str | None:
    return part.kind if isinstance(part, Paragraph) else None


def _title(parts: Sequence[Table | Paragraph | None], index: int) -> str:
    """Return the caption above a table; else one below it; else the heading above it."""
    above = index
    while above and _kind(parts[above - 1]) == "caption":
        above -= 1
    below = parts[index + 1 : index + 3]
    is_below = bool(below) and _kind(below[0]) == "caption"
    if above < index:
        title = parts[above]
    elif is_below and all(isinstance(part, Paragraph) for part in below):
        title = below[0]
    else:
        title = parts[index - 1] if index and _kind(parts[index - 1]) == "heading" else None
    return " ".join(title.text.split()) if title else ""


def joined_over_pages(tables: Iterable[FoundTable]) -> Iterator[list[FoundTable]]:
    """Group the parts of each table that goes on over pages with the same columns."""
    group: list[FoundTable] = []
    for found in tables:
        if group and not _goes_on(group[0], found):
            yield group
            group = []
        group.append(found)
    if group:
        yield group


def _goes_on(first: FoundTable, later: FoundTable) -> bool:
    a, b = first.table, later.table
    if not later.follows or len(a.widths) != len(b.widths):
        return False
    if later.title and not (_CONTINUED.search(later.title) or _alike(first.title, later.title)):
        return False
    if b.header_rows:
        return _alike(_header_text(a), _header_text(b))
    borders = zip(accumulate(a.widths), accumulate(b.widths), strict=True)
    return all(abs(x - y) < MAX_SHIFT for x, y in borders)


def _header_text(table: FlowedTable) -> str:
    return " ".join(cell.text for cell in table.cells if cell.row < table.header_rows)


def _alike(a: str, b: str) -> bool:
    """Allow for misread letters, but not for another year or another table's number."""
    return re.findall(r"\d", a) == re.findall(r"\d", b) and ratio(a, b) >= ALIKE
