"""Whole pages of each kind of document."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from vaasi_models.structure.generator import columns, figures, lists, margins, prose, tables, verse
from vaasi_models.structure.generator.canvas import Canvas, Column, Element, Inset
from vaasi_models.structure.generator.columns import Mix, fill
from vaasi_models.structure.generator.design import Era, random_design
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import Language
from vaasi_models.structure.generator.typeset import place, set_text, words_for
from vaasi_models.structure.tokens import Label

REPORT: Mix = {
    prose.paragraph: 10,
    prose.heading: 4.5,
    lists.item_list: 3,
    figures.figure: 2.5,
    tables.table: 1.6,
    prose.quotation: 0.4,
    verse.formula: 0.3,
    verse.code: 0.15,
    columns.box: 0.5,
    columns.inset: 0.8,
    columns.side_by_side: 0.3,
    verse.address: 0.15,
    prose.entries: 0.15,
}
BOOK: Mix = {
    prose.paragraph: 14,
    prose.heading: 1.8,
    verse.verse: 0.8,
    prose.quotation: 0.5,
    figures.figure: 0.5,
    columns.inset: 0.3,
    verse.address: 0.4,
    lists.item_list: 0.3,
}
COMMENTARY: Mix = {prose.paragraph: 7, prose.heading: 2, verse.verse: 3.5, verse.address: 0.25}
POEMS: Mix = {
    partial(verse.verse, stanzas=9): 4,
    partial(verse.verse, stanzas=2): 2,
    prose.heading: 1,
}
TEXTBOOK: Mix = {
    prose.paragraph: 7,
    prose.heading: 5,
    lists.item_list: 3.5,
    lists.questions: 1,
    columns.box: 1.5,
    figures.figure: 1.3,
    tables.table: 0.6,
    columns.inset: 0.5,
}
STATISTICS: Mix = {
    tables.table: 7,
    prose.paragraph: 2.5,
    prose.heading: 1.5,
    columns.side_by_side: 0.5,
    tables.twin_tables: 0.5,
    tables.like_tables: 1.5,
    figures.figure: 0.6,
}
DENSE: Mix = {partial(tables.table, is_dense=True): 8, prose.heading: 0.5}
EXAM: Mix = {lists.questions: 5, lists.item_list: 2, prose.heading: 2.5}
LETTER: Mix = {
    prose.paragraph: 9,
    verse.address: 1.5,
    lists.item_list: 1.5,
    prose.heading: 1.5,
    tables.table: 0.3,
}
BILL: Mix = {
    verse.address: 3,
    partial(tables.table, is_bare=True): 3,
    tables.form: 2.5,
    tables.boxed_form: 1.2,
    prose.paragraph: 1,
    prose.heading: 1,
}
SLIDE: Mix = {
    columns.cards: 3,
    lists.item_list: 3,
    prose.paragraph: 1,
    tables.table: 2,
    columns.side_by_side: 1,
    figures.figure: 1,
}


class Genre(NamedTuple):
    """A kind of document: what its pages hold, how often they have what, and their sizes."""

    mix: Mix
    eras: tuple[Era, ...]
    columns: tuple[int, ...] = (1,)
    title: float = 0.15
    notes: float = 0.0
    width: tuple[float, float] = (55, 115)
    crops: float = 0.15


# fmt: off
GENRES: list[tuple[Genre, float]] = [
    (Genre(REPORT, ("modern",), (1, 1, 1, 2), notes=0.3), 25),
    (Genre(BOOK, ("old", "old", "modern"), notes=0.22, width=(40, 90)), 15),
    (Genre(BOOK, ("modern", "old"), (2, 2, 2, 3, 4), 0.4, 0.3), 6),
    (Genre(COMMENTARY, ("old",), notes=0.3, width=(52, 95)), 9),
    (Genre(POEMS, ("old", "modern"), (1, 1, 1, 2, 2), 0.3, 0.15, (40, 90)), 7),
    (Genre(TEXTBOOK, ("modern",), (1, 2, 2), 0.2), 7),
    (Genre(STATISTICS, ("modern",) * 5 + ("typed", "old"), (1,) * 5 + (2,), 0.1, 0.1), 12),
    (Genre(DENSE, ("modern", "modern", "typed"), title=0.2, width=(80, 190), crops=0), 3.5),
    (Genre({partial(tables.table, is_bare=True): 1}, ("modern",), title=0.05, crops=1), 2.5),
    (Genre(EXAM, ("modern",), (1, 2)), 2.5),
    (Genre({prose.entries: 1}, ("old", "modern"), (1, 2, 2, 3), 0.1), 2.5),
    (Genre({tables.contents: 1}, ("old", "modern", "modern"), title=0.7, width=(45, 95)), 2),
    (Genre(LETTER, ("typed", "typed", "modern"), title=0.2, notes=0.1, width=(65, 100)), 5),
    (Genre(BILL, ("modern", "modern", "typed"), title=0.4, width=(30, 110), crops=0.5), 7),
    (Genre(SLIDE, ("modern",), title=0.95, notes=0.1, width=(80, 190)), 4),
    (Genre({prose.title_page: 1}, ("old", "modern"), title=0, width=(35, 80)), 1),
    (Genre({columns.cards: 1}, ("modern",), title=0.2, crops=0.5), 1.5),
    (Genre({columns.messages: 3, verse.code: 1, verse.address: 2}, ("modern",), width=(25, 70)), 1),
]
# fmt: on


class SetPage(NamedTuple):
    """A finished canvas, the edges of its image, and whether it stands for a scan of old print."""

    canvas: Canvas
    bounds: tuple[float, float, float, float]
    is_worn: bool


def random_page(rng: Sampler, languages: Mapping[Language, float]) -> SetPage:
    ((genre, _),) = rng.choices(GENRES, [share for _, share in GENRES])
    design = random_design(rng, languages, rng.choice(genre.eras))
    count, canvas = rng.choice(genre.columns), Canvas()
    width = rng.uniform(*genre.width) if count == 1 else count * rng.uniform(30, 62 - 4 * count)
    height = min(width * rng.uniform(1.3, 1.75), rng.uniform(110, 175))
    height = width * rng.uniform(0.45, 0.65) if genre.mix is SLIDE else height
    height *= rng.uniform(0.4, 0.9) if rng.chance(0.12) else 1
    height *= rng.uniform(1.3, 2.8) if count > 1 and rng.chance(0.06) else 1  # a newspaper
    page = Column(canvas, rng, design, 0, width, 0, height)
    is_worn = design.era != "modern" or rng.chance(0.2)
    if rng.chance(genre.crops):  # a crop or a screenshot
        page.bottom = rng.log_uniform(7 if prose.paragraph in genre.mix else 18, 75)
        _body(page, genre, count)
        margin = rng.log_uniform(0.5, 12)
        ends = [(run.right, run.y) for each in canvas.elements for run in each.runs] or [(1, 1)]
        right, bottom = (max(each) + margin for each in zip(*ends, strict=True))
        return SetPage(
            canvas, (-margin, -margin, max(right, width * rng.among(0, 1)), bottom), is_worn
        )
    if count == 1 and width < 75 and rng.chance(0.08):  # a two-page spread
        _page(page.part(0, width), genre, count)
        page = page.part(left := width + rng.uniform(8, 28), left + width)
    top, bottom = _page(page, genre, count)
    left, right, above, below = (rng.uniform(2, 20) for _ in range(4))
    return SetPage(canvas, (-left, top - above, page.right + right, bottom + below), is_worn)


def _page(page: Column, genre: Genre, count: int) -> tuple[float, float]:
    """Set one page with its running head and foot, and return its top and bottom."""
    rng, step, is_old = page.rng, page.design.body.step, page.design.era != "modern"
    top = page.y - step * (rng.uniform(0.1, 1.6) if is_old else rng.uniform(0.7, 3.5))
    bottom = page.bottom + step * (rng.uniform(0.8, 2) if is_old else rng.log_uniform(0.65, 4))
    number_above, number_below = rng.weighted(
        {(1, 0): 7 if is_old else 3, (0, 1): 2 if is_old else 6, (0, 0): 2}
    )
    has_head, has_foot = (
        rng.chance(0.65 if number_above else 0.35),
        rng.chance(0.06 if is_old else 0.55),
    )
    if has_head or number_above:
        margins.running_line(page, top, bool(number_above), has_head)
    body = page.part(page.left, page.right)
    if rng.chance(0.18):  # the end of a chapter
        body.bottom *= rng.uniform(0.2, 0.9)
    _body(body, genre, count)
    if has_foot or number_below:
        margins.running_line(page, bottom, bool(number_below), has_foot)
    elif is_old and rng.chance(0.2):  # a signature mark
        words = [rng.among("B", "3", "12", f"{page.design.language.title(rng, 1)[0]}-2")]
        x = page.left + rng.uniform(0, 0.7) * page.width
        place(page.add(Label.RUNNING_HEAD), words, page.design.note, x, page.bottom + step)
    return top - 2, bottom


def _body(page: Column, genre: Genre, count: int) -> None:
    rng, canvas = page.rng, page.canvas
    notes: list[Element] = []
    has_notes, own_notes = page.room > 30 and rng.chance(genre.notes), count > 1 and rng.chance(0.7)
    if has_notes and not own_notes:
        notes += _footnotes(page)
    if has_title := rng.chance(genre.title):
        page.y += page.room * rng.among(0, 0, rng.uniform(0, 0.25))
        prose.title(page)
        if genre.mix is not SLIDE and rng.chance(0.2):
            page.gap = min(page.gap, 2)
            verse.verse(page, is_epigraph=True)
    if has_closing := page.room > 25 and not has_notes and rng.chance(0.06):
        page.bottom -= 3 * page.design.body.step
    if genre.mix in (BILL, LETTER) and rng.chance(0.4):
        verse.reference(page)
    continues = not has_title and prose.paragraph in genre.mix and rng.chance(0.55)
    if not has_title and not continues and prose.heading in genre.mix and rng.chance(0.2):
        page.y -= page.design.headings[1].before  # nothing is above it
        prose.heading(page, 2)
    if count > 1 and page.room > 90 and rng.chance(0.35):
        _across_columns(page, genre)
    if count == 1 and page.width > 70 and prose.paragraph in genre.mix and rng.chance(0.08):
        rng.among(_side_bar, _side_heads)(page, genre.mix)
    elif genre.mix is DENSE and page.width > 100 and rng.chance(0.5):
        _fact_sheet(page)
    elif count == 1:
        fill(page, genre.mix, continues)
    else:
        page.skip(0)
        is_short = page.room > 80 and not has_notes and rng.chance(0.2)
        parts = page.split([1] * count, gutter := rng.log_uniform(2, 9))
        is_prose = prose.paragraph in genre.mix
        is_ruled, share = rng.chance(0.2), rng.uniform(0.15, 0.6)
        later = (
            _between_columns(*parts[:2])
            if is_prose and page.room > 80 and not is_short and rng.chance(0.15)
            else []
        )
        for part in parts:
            part.bottom = page.y + page.room * share if is_short else page.bottom
            own = _footnotes(part) if has_notes and own_notes and rng.chance(0.85) else []
            if continues and not part.inset and part.room > 50 and rng.chance(0.15):
                rng.among(figures.figure, figures.figure, verse.address)(part)
            if is_prose and not part.inset and part.room > 60 and rng.chance(0.08):
                part.inset = Inset(
                    rng.chance(0.5),
                    part.bottom - rng.uniform(25, 60),
                    part.bottom,
                    part.width * rng.uniform(0.2, 0.4),
                    rng.random(),
                )
            fill(part, genre.mix, continues)
            canvas.elements += own
            continues = part.is_open and is_prose
            if is_ruled and part is not parts[0]:
                canvas.upright_rules.append([part.left - gutter / 2, page.y, part.bottom])
        canvas.elements += later
        if is_short:
            page.y, page.gap = parts[0].bottom, page.design.body.step
            _across_columns(page, genre)
            page.skip(0)
            for part in page.split([1] * rng.among(1, count), gutter):
                fill(part, genre.mix)
    if count == 1 and has_closing:
        page.bottom += 3 * page.design.body.step
        prose.closing(page)
    canvas.elements += notes


def _between_columns(first: Column, second: Column) -> list[Element]:
    """Set a picture or a quotation into two columns. Return its text, which is read after them."""
    rng, mark = first.rng, first.canvas.mark()
    reach = first.width * rng.uniform(0.25, 0.5)
    middle = first.part(first.right - reach + 2.5, second.left + reach - 2.5)
    top = middle.y = first.y + first.room * rng.uniform(0, 0.45)
    if rng.chance(0.75):
        figures.figure(middle, first.room * rng.uniform(0.15, 0.35), where="below")
    else:
        font, middle.y = first.design.body.scaled(rng.uniform(1, 1.4)).italic(rng), top + 3
        words = first.design.language.sentences(rng, words_for(middle, rng.uniform(2, 6), font))
        set_text(middle, middle.add(Label.PROSE, "centre"), words, font)
    first.inset, second.inset = (
        Inset(side, top - 2, middle.y + 2, reach) for side in (False, True)
    )
    return first.canvas.take(mark)


def _footnotes(column: Column) -> list[Element]:
    mark = column.canvas.mark()
    margins.footnotes(column, column.rng.log_uniform(0.04, 0.35))
    return column.canvas.take(mark)


def _across_columns(page: Column, genre: Genre) -> None:
    blocks: list[Callable[[Column], None]] = [prose.heading, figures.figure, tables.table]
    blocks += [figures.figure, columns.box, prose.quotation] * (prose.paragraph in genre.mix)
    upper = page.part(page.left, page.right)
    upper.y, upper.bottom = page.y + page.gap, page.y + page.room * 0.55
    page.rng.choice(blocks)(upper)
    page.y, page.gap = upper.y, upper.gap


def _side_bar(page: Column, mix: Mix) -> None:
    """Set a narrow column of its own beside the text. It is read last, on either side."""
    rng = page.rng
    page.skip(0)
    is_left, share = rng.chance(0.35), rng.uniform(1.9, 3.2)
    parts = page.split([1, share] if is_left else [share, 1], rng.uniform(3, 8))
    side, main = parts if is_left else parts[::-1]
    side.design = page.design.on(rng.among(0.95, 0.85, 0.7, 0.3), rng.uniform(0.75, 1))
    side.y += side.room * rng.among(0, rng.uniform(0, 0.4))
    fill(main, mix)
    own: Mix = {
        prose.paragraph: 3,
        prose.heading: 3,
        figures.figure: 1,
        tables.form: 1,
        verse.address: 1,
    }
    fill(side, own, blocks=rng.count(1, 8))


def _fact_sheet(page: Column) -> None:
    """Set a long table with a column of text and charts close beside it."""
    rng = page.rng
    page.skip(0)
    mixes: list[Mix] = [
        {partial(tables.table, is_dense=True, is_bare=True): 1},
        {prose.paragraph: 3, prose.heading: 4, figures.figure: 3, tables.form: 0.5},
    ]
    shares = [rng.uniform(0.8, 1.5), 1]
    way = rng.among(1, 1, -1)
    for part, mix in zip(page.split(shares[::way], rng.uniform(2, 6)), mixes[::way], strict=True):
        fill(part, mix, blocks=6)


def _side_heads(page: Column, mix: Mix) -> None:
    """Set headings and notes in the left margin, each read before the text beside it."""
    rng, design = page.rng, page.design
    page.skip(0)
    side, main = page.split([1, rng.uniform(1.5, 4)], rng.uniform(2.5, 6))
    level = rng.randint(1, 3)
    font = design.headings[level - 1].font
    while main.room > 12:
        side.y = main.y = max(side.y, main.y) + design.skip + 1
        words = design.language.title(rng, rng.count(1, 4))
        set_text(
            side,
            side.add(Label.HEADING, level=level),
            words,
            font.scaled(min(1, side.width / 14 / font.size)),
        )
        fill(main, {e: w for e, w in mix.items() if e is not prose.heading}, blocks=rng.count(1, 6))
