"""Turn pages into a flowed document."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from vaasi import Page, Table
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.flow.elements import Element, Flow, FlowedTable, Heading, Picture, Text
from vaasi_plugins.writers.flow.joining import Joiner
from vaasi_plugins.writers.flow.markers import split_marker
from vaasi_plugins.writers.flow.passages import Passage, PassageBuilder
from vaasi_plugins.writers.flow.roles import with_roles
from vaasi_plugins.writers.flow.scripts import script_of
from vaasi_plugins.writers.flow.wrapping import Column, measure_columns
from vaasi_plugins.writers.numbering import page_name

HEADING_STEP = 1.2  # by which the type of one level of heading is larger than that of the next
MAX_LEVEL = 3

_Part = Passage | Column | Table | Picture  # a column here is that of a heading


def flow_pages(pages: Iterable[Page], context: WriterContext) -> Flow:
    """Join paragraphs across columns and pages, without running heads and page numbers."""
    parts: list[_Part] = []
    builder, seen, previous = PassageBuilder(), Counter[tuple[str, str]](), ("", 0)
    for page in map(with_roles, pages):
        if page.error or (page.source == previous[0] and page.number > previous[1] + 1):
            builder.close()
        previous = page.source, page.number
        parts += _parts_of(page, builder, context)
        seen.update((script_of(word.text[0]) or "", word.language) for word in page.words)
    runs = [run for part in parts if isinstance(part, Passage) for run in part.runs]
    joiner = Joiner(context.recognizers, runs)
    sizes = _heading_sizes([part.height for part in parts if isinstance(part, Column)])
    return Flow([_element(part, joiner, sizes) for part in parts], _languages(seen, context))


def flow_table(table: Table, joiner: Joiner) -> FlowedTable:
    """Put the text of each cell on one line."""
    rows = [[joiner.phrase(text.splitlines()) for text in row] for row in table.rows]
    return FlowedTable(table, rows)


def _parts_of(page: Page, builder: PassageBuilder, context: WriterContext) -> list[_Part]:
    parts: list[_Part] = []
    columns = measure_columns(page)
    first = next((n for n in columns if page.blocks[n].role == "body"), None)
    for number, block in enumerate(page.blocks):
        if block.kind == "picture":
            parts.append(Picture(replace(page, blocks=(), omissions=()), block.box))
        elif table := block.table:
            parts.append(table)
        elif number not in columns:
            if context.left_out and block.paragraphs:
                what = block.role.replace("-", " ")
                context.left_out(f"{page_name(page)}: left out the {what} “{block.text}”")
        elif block.role == "heading":
            builder.close()
            parts.append(columns[number])
        else:
            parts += builder.add(columns[number], number == first, block.proofread)
    return parts


def _element(part: _Part, joiner: Joiner, heading_sizes: Sequence[float]) -> Element:
    if isinstance(part, Passage):
        first, *rest = map(joiner.paragraph, part.runs)
        return Text([split_marker(first)[1] if part.marker else first, *rest], part.marker)
    if isinstance(part, Column):
        level = sum(size >= part.height for size in heading_sizes)
        return Heading(joiner.phrase([line.text for line in part.lines]), min(level, MAX_LEVEL))
    return flow_table(part, joiner) if isinstance(part, Table) else part


def _heading_sizes(heights: Sequence[float]) -> list[float]:
    """Return the largest type of each level."""
    sizes: list[float] = []
    for height in sorted(heights, reverse=True):
        if not sizes or height * HEADING_STEP < sizes[-1]:
            sizes.append(height)
    return sizes


def _languages(seen: Counter[tuple[str, str]], context: WriterContext) -> dict[str, str]:
    """Another engine's result may have no language, or a name such as "tam"."""
    known = [(each, getattr(each, "language", "")) for each in reversed(context.recognizers)]
    by_name = {each.name: language for each, language in known if language}
    languages = {each.script: language for each, language in known if language}
    for (script, language), _ in reversed(seen.most_common()):
        if language not in ("und", "zxx"):
            languages[script] = by_name.get(language, language)
    return {script: languages[script] for script, _ in seen if script and script in languages}
