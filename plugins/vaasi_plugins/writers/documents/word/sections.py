"""Word's sections: which way the paper lies, and what its header and footer hold."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from docx.document import Document
from docx.enum.section import WD_ORIENTATION as Orientation
from docx.enum.section import WD_SECTION_START as Start
from docx.shared import Emu, Length, Mm

from vaasi import Page
from vaasi_plugins.writers.documents.word.ooxml import element
from vaasi_plugins.writers.documents.word.runs import add_span
from vaasi_plugins.writers.documents.word.tables import fitting_size
from vaasi_plugins.writers.flow.elements import (
    Element,
    FlowedTable,
    Furniture,
    PageStart,
    Span,
    Text,
)
from vaasi_plugins.writers.flow.furniture import wording

PAPER, MARGIN = (Mm(210), Mm(297)), Mm(20)
MIN_PORTRAIT_SIZE = 8  # points; a table that needs smaller type is set in landscape
LITTLE_TEXT = 1000  # characters beside a wide table, which get no portrait page of their own
_DIGITS = re.compile("([0-9]{1,4})")


@dataclass(frozen=True)
class Section:
    """Consecutive elements on one kind of page."""

    elements: Sequence[Element]
    is_landscape: bool
    furniture: Sequence[Furniture]

    @property
    def paper(self) -> tuple[Length, Length]:
        return (PAPER[1], PAPER[0]) if self.is_landscape else PAPER

    @property
    def room(self) -> tuple[Length, Length]:
        """The width and height within the margins."""
        return Emu(self.paper[0] - 2 * MARGIN), Emu(self.paper[1] - 2 * MARGIN)


def split_pages(elements: Sequence[Element]) -> list[list[Element]]:
    """Return the elements of each page, beginning with its `PageStart`."""
    pages: list[list[Element]] = []
    for each in elements:
        if isinstance(each, PageStart):
            pages.append([])
        pages[-1].append(each)
    return pages


def plan_sections(pages: Sequence[Sequence[Element]]) -> Iterator[Section]:
    """Begin a section where the running heads change, and before and after wide tables."""
    for run in _runs_of_heads(pages):
        furniture = [each for page in run for each in page if isinstance(each, Furniture)]
        placed = (pair for page in run for pair in _orientations(page))
        for is_landscape, group in groupby(placed, lambda pair: pair[1]):
            yield Section([each for each, _ in group], is_landscape, furniture)


def _runs_of_heads(pages: Sequence[Sequence[Element]]) -> Iterator[list[Sequence[Element]]]:
    """A run has the heads of its first two pages that have any, a left and a right one."""
    run: list[Sequence[Element]] = []
    heads: list[set[str]] = []
    for page in pages:
        own = {
            wording(e.text) for e in page if isinstance(e, Furniture) and e.kind == "running-head"
        }
        if len(heads) == 2 and not own <= heads[0] | heads[1]:
            yield run
            run, heads = [], []
        run.append(page)
        heads += [own] * (bool(own) and len(heads) < 2)
    yield run


def _orientations(page: Sequence[Element]) -> Iterator[tuple[Element, bool]]:
    """Yield the elements that stand in the text, each with whether it is set in landscape."""
    shown = [e for e in page if not (isinstance(e, Furniture) or (isinstance(e, Text) and e.note))]
    room = Emu(PAPER[0] - 2 * MARGIN).pt
    is_across = any(isinstance(each, PageStart) and _lies_across(each.page) for each in page)
    # On a page that lies across, a table of many columns was too wide for its printer too.
    least = MIN_PORTRAIT_SIZE * (1.5 if is_across else 1)
    wide = [isinstance(e, FlowedTable) and fitting_size(e, room) < least for e in shown]
    if is_across or sum(len(e.text) for e in shown if isinstance(e, Text)) < LITTLE_TEXT:
        wide = [any(wide)] * len(shown)
    for index in range(1, len(shown)):
        wide[index] |= wide[index - 1] and _kind(shown[index]) in ("caption", "footnote")
    for index in reversed(range(len(shown) - 1)):
        wide[index] |= wide[index + 1] and (
            not index or _kind(shown[index]) in ("caption", "heading")
        )
    return zip(shown, wide, strict=True)


def _kind(each: Element) -> str | None:
    return each.kind if isinstance(each, Text) else None


def _lies_across(page: Page) -> bool:
    return (page.width > page.height) != bool(round(page.rotation / 90) % 2)


def begin_section(
    document: Document, section: Section, previous: Section | None, languages: Mapping[str, str]
) -> None:
    """Set up the section that further paragraphs go into."""
    if previous is None:
        (own,) = document.sections
    else:
        is_turned = section.is_landscape != previous.is_landscape
        own = document.add_section(Start.NEW_PAGE if is_turned else Start.CONTINUOUS)
        _end_section_in_last_paragraph(document)
    own.orientation = Orientation.LANDSCAPE if section.is_landscape else Orientation.PORTRAIT
    own.page_width, own.page_height = section.paper
    own.left_margin = own.right_margin = own.top_margin = own.bottom_margin = MARGIN
    own.header_distance = own.footer_distance = Emu(MARGIN // 2)
    for start in own._sectPr.xpath("w:pgNumType"):  # a copy of the section before's
        own._sectPr.remove(start)
    if section.furniture and (previous is None or section.furniture is not previous.furniture):
        _fill_margins(own, section.furniture, previous is None, languages)


def _end_section_in_last_paragraph(document: Document) -> None:
    """python-docx ends a section with an empty paragraph, which a user would have to delete."""
    empty = document.element.body[-1].getprevious()
    for last in empty.xpath("preceding-sibling::*[1][self::w:p][not(w:pPr/w:sectPr)]"):
        last.get_or_add_pPr().append(empty.pPr.sectPr)
        document.element.body.remove(empty)


def _fill_margins(
    own: Any, furniture: Sequence[Furniture], is_first: bool, languages: Mapping[str, str]
) -> None:
    """Show each running head once, and Word's own page number in place of the printed ones."""
    numbers = [each for each in furniture if each.kind == "page-number"]
    heads: dict[str, Furniture] = {}
    for each in (each for each in furniture if each.kind == "running-head"):
        if (first := heads.setdefault(wording(each.text), each)).text != each.text:
            heads[wording(each.text)] = replace(first, text=first.text.strip("0123456789 "))
    counted = next((each for each in numbers if _DIGITS.search(each.text)), None)
    if counted is None and len(numbers) > 1:  # the marks of the pages have what was printed
        counted = replace(numbers[0], text="1")
    shown = [*heads.values(), *([counted] if counted else numbers)]
    for is_at_top, part in ((True, own.header), (False, own.footer)):
        part.is_linked_to_previous = False
        paragraph = part.paragraphs[0]
        for index, each in enumerate(e for e in shown if e.is_at_top == is_at_top):
            before, *rest = _DIGITS.split(each.text, 1) if each is counted else [each.text]
            add_span(paragraph, Span("\u2003\u2003" * bool(index) + before), languages)
            if rest:
                number, after = rest
                field = element("fldSimple", paragraph.add_run(number).element, instr="PAGE")
                paragraph._p.append(field)
                add_span(paragraph, Span(after), languages)
                if is_first:
                    own._sectPr.pgMar.addnext(element("pgNumType", start=int(number)))
