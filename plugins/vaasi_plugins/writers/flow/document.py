"""Turn pages into a flowed document."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from vaasi import Page
from vaasi.plugin import WriterContext
from vaasi_plugins.writers.flow.elements import (
    Element,
    Figure,
    Flow,
    PageStart,
    Text,
    TextLine,
    plain_text,
)
from vaasi_plugins.writers.flow.furniture import choose_left_out
from vaasi_plugins.writers.flow.joining import Joiner
from vaasi_plugins.writers.flow.markers import item_marker, note_marker, without_marker
from vaasi_plugins.writers.flow.passages import Part, Passage, PassageBuilder, Picture, PrintedTable
from vaasi_plugins.writers.flow.scripts import script_of
from vaasi_plugins.writers.flow.tables import flow_table
from vaasi_plugins.writers.numbering import page_name


def flow_pages(pages: Iterable[Page], context: WriterContext) -> Flow:
    """Join paragraphs across columns and pages, and set page numbers and running heads apart."""
    builder, seen = PassageBuilder(), Counter[tuple[str, str]]()
    for page in pages:
        builder.add(context.analysed(page))
        seen.update((script_of(word.text[0]) or "", word.language) for word in page.words)
    running = ("prose", "list-item", "footnote", "caption")
    joiner = Joiner(context.recognizers, [p.lines for p in builder.passages if p.kind in running])
    return Flow(list(_elements(builder.parts, joiner, context)), _languages(seen, context))


def _elements(parts: Sequence[Part], joiner: Joiner, context: WriterContext) -> Iterator[Element]:
    left_out = choose_left_out(
        [p.candidate for p in parts if isinstance(p, Passage) and p.candidate]
    )
    for part in parts:
        if isinstance(part, PageStart):
            page = part.page
            yield part
        elif isinstance(part, PrintedTable):
            yield flow_table(part.table, part.upright, joiner)
        elif isinstance(part, Picture):
            yield Figure(page, part.box, [_text(each, joiner) for each in part.passages])
        elif part.candidate in left_out:
            furniture = part.candidate.furniture
            if context.left_out:
                what = furniture.kind.replace("-", " ")
                context.left_out(f"{page_name(page)}: left out the {what} “{furniture.text}”")
            yield furniture
        else:
            yield _text(part, joiner)


def _text(passage: Passage, joiner: Joiner) -> Text:
    kind, first, marker = passage.kind, passage.first, ""
    if kind == "verse":
        return Text(kind, _verse(passage, joiner), alignment=first.alignment)
    inlines = joiner.join(passage.lines, passage.page_marks)
    if kind == "list-item" and first.continues:  # its beginning is not in the document
        kind = "prose"
    elif kind == "list-item":
        marker = item_marker(plain_text(inlines))
    elif passage.note:
        marker = note_marker(passage.lines[0].text)
    lines = [TextLine(without_marker(inlines, marker))]
    return Text(kind, lines, marker, max(1, first.level), first.alignment, passage.note)


def _verse(passage: Passage, joiner: Joiner) -> list[TextLine]:
    lines = passage.lines
    edge, em = min(line.left for line in lines), 2 * median(line.height for line in lines)
    is_left = passage.first.alignment == "left"
    return [TextLine(joiner.join([e]), round((e.left - edge) / em) * is_left) for e in lines]


def _languages(seen: Counter[tuple[str, str]], context: WriterContext) -> dict[str, str]:
    """Another engine's result may have no language, or a name such as "tam"."""
    known = [(each, getattr(each, "language", "")) for each in reversed(context.recognizers)]
    by_name = {each.name: language for each, language in known if language}
    languages = {each.script: language for each, language in known if language}
    for (script, language), _ in reversed(seen.most_common()):
        if language not in ("und", "zxx"):
            languages[script] = by_name.get(language, language)
    return {script: languages[script] for script, _ in seen if script and script in languages}
