"""A table in Markdown: with pipes where they can hold it, and otherwise in HTML."""

from collections.abc import Sequence

from vaasi_plugins.writers.documents.markdown.inlines import as_html, as_markdown
from vaasi_plugins.writers.documents.numbers import figure_columns
from vaasi_plugins.writers.flow.elements import FlowedCell, FlowedTable, Inline
from vaasi_plugins.writers.flow.lines import without_bold


def table_markup(table: FlowedTable) -> str:
    """Pipes allow exactly one row of headings, and no cell that spans others."""
    rows: list[list[FlowedCell]] = [[] for _ in table.rows]
    for cell in table.cells:
        rows[cell.row].append(cell)
    if table.header_rows > 1 or any(cell.is_merged for cell in table.cells):
        markup = ("".join(_html_cell(cell, table) for cell in row) for row in rows)
        return "\n".join(["<table>", *(f"<tr>{row}</tr>" for row in markup), "</table>"])
    texts = [[as_markdown(_inlines(cell, table), {}) for cell in row] for row in rows]
    if not table.header_rows:
        texts.insert(0, [""] * len(table.widths))
    figures = figure_columns(table)
    texts.insert(1, ["--:" if n in figures else "---" for n in range(len(table.widths))])
    return "\n".join(f"| {' | '.join(row)} |" for row in texts)


def _inlines(cell: FlowedCell, table: FlowedTable) -> Sequence[Inline]:
    return without_bold(cell.inlines) if cell.row < table.header_rows else cell.inlines


def _html_cell(cell: FlowedCell, table: FlowedTable) -> str:
    tag = "th" if cell.row < table.header_rows else "td"
    spans = ("rowspan", cell.row_span), ("colspan", cell.column_span)
    attributes = "".join(f' {name}="{count}"' for name, count in spans if count > 1)
    return f"<{tag}{attributes}>{as_html(_inlines(cell, table))}</{tag}>"
