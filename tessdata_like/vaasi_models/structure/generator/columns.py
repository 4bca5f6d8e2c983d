"""Filling columns with text, and what holds text of its own: boxes, cards and insets."""

from collections.abc import Callable, Mapping

from vaasi_models import shared_text
from vaasi_models.structure.generator import figures, lists, prose, tables, verse
from vaasi_models.structure.generator.canvas import Column, Inset
from vaasi_models.structure.generator.typeset import BASELINE, place, set_text, words_for
from vaasi_models.structure.tokens import Label

Block = Callable[[Column], None]
Mix = Mapping[Block, float]  # how often each kind of block occurs
INTRODUCED = lists.item_list, prose.quotation, verse.verse, verse.formula, verse.code


def fill(column: Column, mix: Mix, continues: bool = False, blocks: int = 60) -> None:
    """Set blocks down to a column's bottom. With `continues`, the first goes on from elsewhere."""
    rng, step = column.rng, column.design.body.step
    if continues:
        is_item = rng.chance(mix.get(lists.item_list, 0) / sum(mix.values()))
        (lists.item_list if is_item else prose.paragraph)(column, continues=True)
    for _ in range(blocks):
        if column.room < 1.2 * step + column.gap:
            break
        block, mark, before = rng.weighted(mix), column.canvas.mark(), vars(column).copy()
        if (column.inset and column.inset.top - 20 < column.y < column.inset.bottom) or (
            block is prose.heading and column.room < 5 * step
        ):
            block = prose.paragraph
        if block in INTRODUCED and prose.paragraph in mix and rng.chance(0.5):
            prose.paragraph(column, introduces=True)
        if not column.is_open:
            block(column)
        if block is prose.heading and rng.chance(0.2):
            column.gap *= rng.among(0.3, 1)
            prose.heading(column, 3, is_stacked=True)
        if block is prose.heading and rng.chance(0.7):
            rng.weighted({e: w for e, w in mix.items() if e is not prose.heading})(column)
        if column.room < -step:
            column.canvas.undo(mark)
            vars(column).update(before)


def box(column: Column, mix: Mix | None = None) -> None:
    """Set a framed or tinted box, with a heading and text of its own."""
    rng, padding = column.rng, column.rng.uniform(1, 3)
    design = column.design.on(rng.among(0.95, 0.85, 0.75, 0.75, 0.25), rng.uniform(0.85, 1.05))
    column.skip(gap := column.design.body.step * rng.uniform(0.5, 1.3))
    inner = column.part(column.left + padding, column.right - padding, design)
    inner.y, inner.inset = inner.y + padding, None
    if rng.chance(0.6):
        prose.heading(inner, rng.among(2, 3))
    inner.bottom += 40
    usual: Mix = {prose.paragraph: 3, lists.item_list: 2}
    for _ in range(rng.count(1, 3)):
        rng.weighted(mix or usual)(inner)
    if design.body.ground > 0.9 or rng.chance(0.4):
        column.canvas.frame(column.left, column.y, column.right, inner.y + padding)
    column.y, column.gap = inner.y + padding, gap


def inset(column: Column) -> None:
    """Set text around a picture or a box. One on the left is read before the text beside it."""
    rng, canvas = column.rng, column.canvas
    if column.width < 50:
        return
    width, is_left = column.width * rng.uniform(0.28, 0.52), rng.chance(0.4)
    if rng.chance(0.4):
        prose.paragraph(column)
    column.skip(column.design.skip)
    left = column.left if is_left else column.right - width
    side, mark = column.part(left, left + width), canvas.mark()
    if rng.chance(0.75):
        side.y += rng.uniform(-3, 2)
        figures.figure(side, rng.uniform(12, 40))
    else:
        box(side, {prose.paragraph: 1})
    later = [] if is_left else canvas.take(mark)
    width += rng.uniform(2, 4.5)
    column.inset = Inset(is_left, column.y, side.y + 1, width)
    while column.y < side.y and column.room > column.design.body.step:
        if rng.chance(0.08):
            prose.heading(column)
        prose.paragraph(column)
    canvas.elements += later
    column.y, column.inset = max(column.y, side.y), None


def side_by_side(column: Column) -> None:
    """Set two figures, tables or lists beside each other."""
    rng = column.rng
    if column.width < 64:
        return
    blocks: list[Block] = [figures.figure, tables.table, lists.item_list]
    block = rng.choice(blocks)
    column.skip(0)
    parts = column.split([1, 1], rng.uniform(2.5, 8))
    for part in parts:
        block(part)
    column.y, column.gap = max(part.y for part in parts), parts[0].gap


def cards(column: Column) -> None:
    """Set a grid of cards, which is read card by card along each row."""
    rng, design = column.rng, column.design
    across = max(1, min(rng.randint(2, 4), int(column.width / 26)))
    is_record, gutter, lines = rng.chance(0.5), rng.log_uniform(0.4, 7), rng.randint(2, 5)
    content = rng.among("text", "text", "list", "chart", "subtitle")
    is_framed, has_photo = rng.chance(0.85 if is_record else 0.35), rng.chance(0.4)
    for _ in range(rng.count(1, 7 if is_record else 3)):
        column.skip(gutter)
        parts = column.split([1] * across, gutter + 3)
        for part in parts:
            part.y, part.bottom = part.y + 1, part.bottom + 100
            if is_record:
                _record(part, lines, has_photo)
            else:
                prose.heading(part, 2 + lines % 2)
                _card_text(part, content)
        bottom = max(part.y for part in parts) + 1
        for part in parts if is_framed else ():
            column.canvas.frame(part.left - 1.5, column.y, part.right + 1.5, bottom)
        column.y = bottom
        if column.room < 20:
            break
    column.gap = design.body.step


def _card_text(card: Column, content: str) -> None:
    rng, design = card.rng, card.design
    if content == "subtitle":
        prose.heading(card, 3, is_stacked=True)
    card.skip(0)
    count = words_for(card, rng.uniform(0.5, 2 if content in ("list", "chart") else 5), design.body)
    words = rng.among(design.language.title, design.language.sentences)(rng, count)
    set_text(card, card.add(Label.PROSE), words, design.body)
    card.bottom = card.y + rng.uniform(4, 9) * design.body.step
    if content == "list" and rng.chance(0.6):
        lists.item_list(card)
        card.canvas.elements[-1].runs_on = False
    elif content == "chart":
        figures.figure(card, rng.uniform(20, 35))


def _record(card: Column, lines: int, has_photo: bool) -> None:
    rng, font = card.rng, card.design.body
    element, y = card.add(Label.PROSE), card.y + BASELINE * font.step
    place(element, [str(rng.count(1, 900))], font, card.left + rng.uniform(1, 5), y)
    place(element, shared_text.code(rng).split(), font, card.right, y, "right")
    if rng.chance(0.5):
        card.canvas.frame(card.left, y - 2, element.runs[0].right + 1, y + 1)
    card.y += font.step * 1.3
    if has_photo:
        card.canvas.frame(card.right - 7, card.y, card.right, card.y + lines * font.step - 1)
    inner = card.part(card.left, card.right - 8 * has_photo)
    verse.set_lines(inner, verse.field_lines(card, lines), font, card.left)
    card.y = inner.y


def messages(column: Column) -> None:
    """Set a chat, or the short lines of a screen."""
    rng, design = column.rng, column.design
    is_chat, gap = rng.chance(0.6), design.body.step * rng.uniform(0.4, 1.5)
    for _ in range(rng.randint(3, 12)):
        is_sent = is_chat and rng.chance(0.5)
        font = design.on(0.35).body if is_sent else design.body
        words = design.language.title(rng, rng.count(1, 12))
        width = min(sum(map(font.width, words)) + len(words) * font.space + 2, column.width * 0.75)
        left = column.right - width if is_sent else column.left
        column.skip(gap)
        inner = column.part(left, left + width)
        set_text(inner, column.add(Label.PROSE), words, font)
        column.y = inner.y
        if column.room < gap + font.step:
            break
