"""Whole pages: which blocks they have, and how those stand in columns, panels and cards."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from vaasi_models.pages.generator import graphics, tables, text
from vaasi_models.pages.generator.canvas import Area, Canvas, Style
from vaasi_models.pages.maps import Map

MIN_COLUMN = 15  # x-heights

Block = Callable[[Canvas, Area, Style], float]  # draws from an area's top; returns where it ends
Mix = dict[Block, float]  # how often each block is chosen


def figure(canvas: Canvas, area: Area, style: Style) -> float:
    """A picture, perhaps with a caption."""
    rng = canvas.rng
    width, height = area.width * rng.uniform(0.2, 1), min(area.height, rng.uniform(25, 180))
    left, bottom = area.left + (area.width - width) / 2, area.top + height
    graphics.picture(canvas, Area(left, area.top, left + width, bottom).inset(style.size), style)
    if canvas.chance(0.5) and bottom + style.leading < area.bottom:
        text.set_line(canvas, area._replace(top=bottom), style, text.CENTRE, rng.random())
        bottom += 1.5 * style.leading
    return bottom


def divider(canvas: Canvas, area: Area, style: Style) -> float:
    margin = area.width * canvas.rng.choice([0, 0, 0.2, 0.42])
    bottom = min(area.bottom, area.top + style.size * canvas.rng.uniform(1.5, 4))
    graphics.divider(canvas, Area(area.left + margin, area.top, area.right - margin, bottom), style)
    return bottom


def scale_bar(canvas: Canvas, area: Area, style: Style) -> float:
    rng = canvas.rng
    width, top = area.width * rng.uniform(0.15, 0.6), area.top + style.size
    left, bottom = (
        rng.uniform(area.left, area.right - width),
        top + style.size * rng.uniform(0.5, 1.5),
    )
    graphics.scale_bar(canvas, Area(left, top, left + width, bottom), style)
    return bottom + style.size


def blank(canvas: Canvas, area: Area, style: Style) -> float:
    return area.top + style.leading * canvas.rng.uniform(1, 6)


def sideways(canvas: Canvas, area: Area, style: Style) -> float:
    """A few lines that run up the page, like the heads of narrow columns."""
    width = round(min(area.width, style.leading * canvas.rng.choice([1, 1, 2, 6]) + 2))
    height = round(min(area.height, style.size * canvas.rng.uniform(10, 35)))
    turned = Canvas(width, height, canvas.fonts, canvas.rng)
    text.paragraphs(turned, Area(0, 0, height, width), style)
    x = area.left + (area.width - width) * canvas.rng.random()
    quarters = canvas.rng.choice([1, -1])
    canvas.print(np.rot90(turned.coverage, quarters), x, area.top, style.tone)
    window, bands = canvas.overlap(np.rot90(turned.core_bands(), quarters), x, area.top)
    canvas.flags[window][bands] |= 1 << Map.SIDEWAYS
    return area.top + height


def panel(canvas: Canvas, area: Area, style: Style) -> float:
    """Blocks in a frame or on a tint: a side bar, a button or a message."""
    rng, size = canvas.rng, style.size
    width = max(min(area.width, 10 * size), area.width * rng.choice([1, 1, rng.random()]))
    pad, left = size * rng.uniform(0.6, 2), rng.choice([area.left, area.right - width])
    height = min(area.height, style.leading * rng.choice([1, 1, 2, 5, 9]) + 2 * pad + 1)
    box = Area(left, area.top, left + width, area.top + height)
    if canvas.chance(0.4):
        canvas.frame(box, size * rng.uniform(0.1, 0.4), style.tone)
    else:
        style = text.tinted(canvas, style)
        canvas.clear(box, style.ground)
    flow(canvas, box.inset(pad), style, {text.paragraphs: 3, text.verse: 1, tables.form: 0.5})
    return box.bottom + size * rng.uniform(0.5, 3)


def cards(canvas: Canvas, area: Area, style: Style) -> float:
    """A row of framed boxes, each of which is read by itself."""
    count = int(area.width / (style.size * canvas.rng.uniform(24, 45)))
    height = style.leading * canvas.rng.randint(3, 6) + 4 * style.size
    gap, y = style.size * canvas.rng.uniform(0.2, 1), area.top
    while count > 1 and y + height < area.bottom and y < area.top + 3 * height:
        for left, right in pairwise(np.linspace(area.left, area.right, count + 1).tolist()):
            card = Area(left, y, right, y + height).inset(gap)
            canvas.frame(card, style.size / 7, style.tone)
            inside = card.inset(0.8 * style.size)
            row = inside._replace(bottom=inside.top + style.leading + 1)
            text.verse(canvas, inside._replace(top=tables.contents(canvas, row, style)), style)
        y += height
    return y


def flow(canvas: Canvas, area: Area, style: Style, mix: Mix) -> None:
    """Fill one column with blocks."""
    y = area.top
    for _ in range(40):
        if y + style.leading > min(area.bottom, canvas.height + style.leading):
            return
        if area.width < 5 * style.size:
            return
        (block,) = canvas.rng.choices(list(mix), list(mix.values()))
        own = style
        if canvas.chance(0.2):
            own = text.restyled(canvas, style, style.size * canvas.rng.uniform(0.65, 1.25))
        if canvas.chance(0.06):
            own = own.paler(canvas.rng.uniform(0.25, 0.6))
        end = block(canvas, area._replace(top=y), own)
        y = end + (style.size * canvas.rng.uniform(0, 2) if end > y else 0)


def columns(canvas: Canvas, area: Area, style: Style, mix: Mix) -> None:
    """Fill an area with one column of blocks or several."""
    rng, size = canvas.rng, style.size
    count = min(rng.choice([1, 1, 2, 2, 2, 3, 4]), max(1, int(area.width / size / MIN_COLUMN)))
    if count > 1 and area.width / count < 26 * size and canvas.chance(0.75):
        count -= 1
    is_ruled = canvas.chance(0.4)
    gutter = size * (
        rng.uniform(0.8, rng.choice([1.4, 3.5])) if is_ruled else style.space + rng.uniform(0.9, 5)
    )
    widths = [rng.uniform(0.5, 1.5) for _ in range(count)] if canvas.chance(0.3) else [1.0] * count
    edges = area.left + np.cumsum([0, *widths]) * (area.width + gutter) / sum(widths)
    for left, right in pairwise(edges.tolist()):
        own = text.restyled(canvas, style, size) if canvas.chance(0.1) else style
        flow(canvas, area._replace(left=left, right=right - gutter), own, mix)
        if is_ruled and left > area.left:
            graphics.divider(canvas, area._replace(left=left - gutter, right=left), style)


BOOK: Mix = {
    text.paragraphs: 10, text.heading: 2, text.verse: 2, text.items: 1.5, figure: 0.8, divider: 0.7,
    blank: 0.5, tables.table: 0.4, tables.lone_mark: 1,
}  # fmt: skip
PERIODICAL: Mix = {
    text.paragraphs: 8,
    text.heading: 3,
    figure: 2.5,
    divider: 2,
    panel: 1.5,
    text.poster: 1,
}
REPORT: Mix = {
    text.paragraphs: 5, text.heading: 2, text.items: 2, tables.table: 4, tables.contents: 1,
    tables.form: 1, figure: 1, panel: 1, sideways: 0.4, scale_bar: 0.3,
}  # fmt: skip
VERSE: Mix = {text.verse: 8, text.heading: 1, blank: 1, tables.lone_mark: 1.5}
TABLES: Mix = {
    tables.table: 8, tables.contents: 4, tables.form: 2, cards: 1.5, text.heading: 1, sideways: 0.3,
}  # fmt: skip
DISPLAY: Mix = {
    text.heading: 5, text.verse: 2, text.items: 2, text.messages: 4, panel: 3, figure: 2,
    blank: 3, divider: 1, tables.lone_mark: 2, text.poster: 3,
}  # fmt: skip
PLATE: Mix = {figure: 3, blank: 4, divider: 0.5, sideways: 0.3, tables.lone_mark: 1, scale_bar: 1}
MIXES = [
    (BOOK, 25), (PERIODICAL, 17), (REPORT, 16), (VERSE, 8), (TABLES, 20), (DISPLAY, 10), (PLATE, 4),
]  # fmt: skip


def draw_page(canvas: Canvas) -> None:
    rng = canvas.rng
    (sizes,) = rng.choices([(1.2, 3), (3.4, 5), (5, 10), (10, 24)], [5, 20, 60, 15])
    size = math.exp(rng.uniform(*map(math.log, sizes)))
    style = text.new_style(canvas, canvas.fonts.pick_script(rng), size)
    (mix,) = rng.choices(*zip(*MIXES, strict=True))
    area = _text_area(canvas, size)
    if canvas.chance(0.06):  # the scanner's lid or bed
        page = Area(0, 0, canvas.width, canvas.height).inset(rng.uniform(4, 25))
        canvas.paper[:] = rng.choice([0, 30, 120])
        canvas.clear(page, style.ground)
        area = page.inset(rng.uniform(4, 25))
    if canvas.chance(0.02):  # a blank leaf, whose grain the scan's contrast brings out
        grain = graphics.smooth_noise(
            canvas.paper.shape, rng.uniform(1, 5), rng, rng.choice([1, 4])
        )
        canvas.paper[:] = (200 + rng.uniform(4, 25) * grain).clip(0, 255)
        return
    if canvas.chance(0.05):
        _subtitles(canvas, area, style)
        return
    if canvas.chance(0.14):
        area = _facing_page(canvas, area, style)
    if canvas.chance(0.1):
        _border(canvas, area, style)
    if canvas.chance(0.4):
        area = area._replace(top=tables.running_head(canvas, area, style))
    if canvas.chance(0.2):
        area = area._replace(bottom=area.bottom - 2 * style.leading)
        tables.running_head(canvas, area._replace(top=area.bottom + style.leading / 2), style)
    if canvas.chance(0.2):
        area = area._replace(top=text.heading(canvas, area, style))
    split = area.top + area.height * rng.uniform(0.2, 0.8) if canvas.chance(0.25) else area.bottom
    for band in (area._replace(bottom=split), area._replace(top=split + size)):
        if band.height > style.leading:
            (flow if mix is TABLES and canvas.chance(0.8) else columns)(canvas, band, style, mix)
    while canvas.chance(0.13):
        graphics.overprint(canvas, style)


def _text_area(canvas: Canvas, size: float) -> Area:
    """Choose margins: wide, none at all, or beyond the edge as in a clipping."""
    rng = canvas.rng

    def margin(length: int, cut_off: float) -> float:
        if canvas.chance(cut_off):
            return -rng.uniform(0, 8 * size)
        return length * rng.choice([0.01, 0.05, 0.1, 0.25, 0.45]) * rng.random()

    width, height = canvas.width, canvas.height
    left, right = margin(width, 0.08), width - margin(width, 0.08)
    return Area(left, margin(height, 0.3), right, height - margin(height, 0.3))


def _subtitles(canvas: Canvas, area: Area, style: Style) -> None:
    if canvas.chance(0.6):
        canvas.paper[:] = graphics.photograph((canvas.height, canvas.width), canvas.rng)
        canvas.mark(Area(0, 0, canvas.width, canvas.height), Map.PICTURE)
    else:
        canvas.paper[:] = canvas.rng.choice([255, canvas.rng.randrange(256)])
    tone, size = canvas.rng.choice([255, 255, 0]), max(style.size, 5)
    style = replace(style, tone=tone, ground=255 - tone, is_outlined=True, weight=1, size=size)
    top = area.top + area.height * canvas.rng.uniform(0, 0.7)
    text.verse(canvas, area._replace(top=top, bottom=top + 4 * style.leading), style)


def _facing_page(canvas: Canvas, area: Area, style: Style) -> Area:
    """Draw the cut-off ends of another page's lines at one edge; return the room that is left."""
    rng, size = canvas.rng, style.size
    shown, gap = size * rng.uniform(1, 10), size * rng.uniform(4, rng.choice([12, 30]))
    if shown + gap > canvas.width / 2:
        return area
    other = replace(style, flags=(Map.FACING,), stretch=style.stretch * rng.uniform(0.6, 1))
    top, is_left = area.top + rng.uniform(-4, 4) * size, canvas.chance(0.5)
    left = shown - 40 * size if is_left else canvas.width - shown
    flow(canvas, Area(left, top, left + 40 * size, area.bottom), other, {text.paragraphs: 1})
    if canvas.chance(0.6):  # the shadow of the binding
        fold = shown + gap / 2 if is_left else canvas.width - shown - gap / 2
        distance = (np.arange(canvas.width) - fold) / (gap * rng.uniform(0.03, 0.4))
        canvas.paper[:] = canvas.paper * (1 - rng.uniform(0.3, 1) * np.exp(-(distance**2)))
    if is_left:
        return area._replace(left=shown + gap)
    return area._replace(right=canvas.width - shown - gap)


def _border(canvas: Canvas, area: Area, style: Style) -> None:
    """Frame the text. A border of ornaments often stands as near to the lines as a letter would."""
    room, is_ornate = style.size * canvas.rng.uniform(1.5, 4), canvas.chance(0.5)
    left, top, right, bottom = area.inset(-room)
    for side in (
        Area(left, top, right, area.top),
        Area(left, area.bottom, right, bottom),
        Area(left, top, area.left, bottom),
        Area(area.right, top, right, bottom),
    ):
        graphics.divider(canvas, side, style, is_ornate)
