"""Write the flowed text as Markdown, with or without its pictures."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import BinaryIO, NamedTuple

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.documents.markdown.inlines import (
    as_html,
    as_line,
    as_markdown,
    comment,
    escaped,
)
from vaasi_plugins.writers.documents.markdown.tables import table_markup
from vaasi_plugins.writers.flow.document import flow_pages
from vaasi_plugins.writers.flow.elements import Element, Figure, FlowedTable, Furniture, Span, Text
from vaasi_plugins.writers.flow.lines import without_bold
from vaasi_plugins.writers.flow.markers import is_bullet

MAX_LEVEL = 6
LIST_BREAK = "<!-- -->"  # without it, a list that skips a number would be numbered anew
EM_SPACE = "\u2003"  # indents verse; ordinary spaces would vanish, or make code of it
_NUMBERED = re.compile(r"(0|[1-9][0-9]*)[.)]")

LinkOf = Callable[[Figure], str | None]


class _Item(NamedTuple):
    """A list item that later ones may be nested in."""

    level: int
    indent: str  # of its content
    number: int | None


def write(
    pages: Iterable[Page], file: BinaryIO, context: WriterContext, link_of: LinkOf | None = None
) -> None:
    """`link_of` stores a figure's picture, and returns its address."""
    elements = flow_pages(pages, context).elements
    markup = _Markup(_note_labels(elements), link_of)
    chunks = filter(None, map(markup.of, elements))
    file.write("\n".join(f"{chunk}\n" for chunk in chunks).encode())


def _note_labels(elements: Sequence[Element]) -> dict[int, str]:
    """Label each cited footnote with its printed number, made unique where pages count anew."""
    labels: dict[int, str] = {}
    taken = set()
    for note in elements:
        if isinstance(note, Text) and note.note:
            number = "".join(filter(str.isdecimal, note.marker))
            labels[note.note] = (
                f"{number}-{note.note}" if number in taken else number or f"-{note.note}"
            )
            taken.add(number)
    return labels


class _Markup:
    """Turns elements into blocks of Markdown, and keeps track of the lists that are open."""

    def __init__(self, labels: dict[int, str], link_of: LinkOf | None) -> None:
        self._labels, self._link_of = labels, link_of
        self._items: list[_Item] = []

    @property
    def _indent(self) -> str:
        return self._items[-1].indent if self._items else ""

    def of(self, element: Element) -> str:
        match element:
            case Furniture(kind, text):
                return self._indent + comment(f"{kind.replace('-', ' ')}: {text}")
            case Text("list-item"):
                return self._item(element)
            case Text():
                markup = self._text(element)
            case FlowedTable():
                markup = table_markup(element)
            case Figure():
                markup = self._figure(element)
            case _:
                markup = ""
        if markup:
            self._items.clear()
        return markup

    def _text(self, text: Text) -> str:
        if text.kind == "heading":
            title = as_markdown(without_bold(text.lines[0].inlines), self._labels)
            return f"{'#' * min(text.level, MAX_LEVEL)} {title}"
        lines = (
            EM_SPACE * line.indent + as_line(line.inlines, self._labels) for line in text.lines
        )
        return (f"[^{self._labels[text.note]}]: " if text.note else "") + "\\\n".join(lines)

    def _item(self, item: Text) -> str:
        previous = None
        while self._items and self._items[-1].level >= item.level:
            previous = self._items.pop().number
        indent, inlines = self._indent, item.lines[0].inlines
        number = int(found[1]) if (found := _NUMBERED.fullmatch(item.marker)) else None
        lead = "- " if number is None else f"{item.marker} "
        if number is None and not is_bullet(item.marker):  # Markdown counts only in digits
            inlines = [Span(f"{item.marker} "), *inlines]
        self._items.append(_Item(item.level, indent + " " * len(lead), number))
        skips = number is not None and previous is not None and number != previous + 1
        return f"{indent}{LIST_BREAK}\n\n" * skips + indent + lead + as_line(inlines, self._labels)

    def _figure(self, figure: Figure) -> str:
        if self._link_of and (link := self._link_of(figure)):
            return f"![{escaped(' '.join(each.text for each in figure.texts))}]({link})"
        lines = [as_html(line.inlines) for each in figure.texts for line in each.lines]
        return "<figure>\n" + "<br/>\n".join(lines) + "\n</figure>" if lines else ""
