"""Blocks that are read row by row: tables, contents, forms and running heads.

Each is drawn from the top of an area, and returns the y at which it ends.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from vaasi.training.fonts import X_HEIGHT
from vaasi_models.pages.generator.canvas import Area, Canvas, Style
from vaasi_models.pages.generator.text import CENTRE, LEFT, RIGHT, set_line, tinted
from vaasi_models.pages.maps import Map

NUMERIC = "number", "number", "amount", "amount", "digit", "digit", "digit", "sign"


def _set_number(canvas: Canvas, cell: Area, style: Style, align: float, kind: str) -> Area:
    numbers = (style.font.word(kind, canvas.rng) for _ in range(12))
    number = next((n for n in numbers if n.shape[1] * style.scale <= cell.width), None)
    if number is None:
        return cell
    left = cell.left + align * (cell.width - number.shape[1] * style.scale)
    return canvas.print_line(number, left, cell.top + (style.leading + style.size) / 2, style)


def _columns(canvas: Canvas, area: Area, size: float) -> list[tuple[Area, str, float]]:
    """Return each column's area, what it holds (labels, prose or numbers), and its alignment."""
    rng = canvas.rng
    most = max(2, int(area.width / (size * rng.uniform(6, 18))))
    count = rng.choice([2, 3, rng.randint(2, most), most, most])
    numeric = rng.choice([0.0, 0.5, 0.9, 1.0, 1.0])
    kinds = ["number" if canvas.chance(numeric) else "label" for _ in range(min(count, most))]
    kinds[0] = "label" if canvas.chance(0.75) else "number"
    if len(kinds) <= 4 and canvas.chance(0.35):
        kinds[rng.randrange(1, len(kinds))] = "prose"
    shares = {"number": 1.0, "label": rng.uniform(1.2, 3.5), "prose": rng.uniform(4, 9)}
    edges = np.cumsum([0, *(shares[kind] * rng.uniform(0.9, 1.1) for kind in kinds)])
    edges = area.left + edges * area.width / edges[-1]
    aligns = {"number": rng.choice([RIGHT, RIGHT, CENTRE]), "prose": LEFT}
    aligns["label"] = rng.choice([LEFT, LEFT, LEFT, CENTRE])
    return [
        (
            area._replace(left=left, right=right),
            rng.choice(NUMERIC) if kind == "number" else kind,
            aligns[kind],
        )
        for (left, right), kind in zip(pairwise(edges.tolist()), kinds, strict=True)
    ]


def table(canvas: Canvas, area: Area, style: Style) -> float:
    rng, size = canvas.rng, style.size
    if area.width < 16 * size:
        return area.top
    style = replace(style, kind=rng.choice(["plain"] * 5 + ["capitals"]))
    if area.width > 50 * size and canvas.chance(0.3):
        margin = area.width * rng.uniform(0.05, 0.25)
        area = area._replace(left=area.left + margin, right=area.right - margin)
    columns, pad = _columns(canvas, area, size), size * rng.uniform(0.4, 1.2)
    ruling = rng.choice(["none", "none", "none", "head", "head", "rows", "grid", "grid", "columns"])
    pen, dash = size * rng.uniform(0.06, 0.25), round(size) if canvas.chance(0.15) else 0
    ink = style.paler(rng.choice([1, 1, 0.4])).tone
    padding = size * rng.uniform(0, 1.5) * (ruling in ("rows", "grid") or canvas.chance(0.3))
    stripe = tinted(canvas, style) if canvas.chance(0.15) else style
    head = tinted(canvas, style) if canvas.chance(0.35) else replace(style, weight=1)
    empty, wraps, y = rng.choice([0, 0, 0.1, 0.4]), canvas.chance(0.4), area.top
    for row in range(rng.randint(3, 40)):
        own = head if not row else stripe if row % 2 else style
        lines = rng.choice([1, 1, 2, 3]) if wraps or not row else 1
        bottom = y + lines * style.leading + padding
        if bottom > area.bottom:
            break
        if own.ground != style.ground:
            canvas.paper[Area(area.left, y, area.right, bottom).window] = own.ground
        if ruling in ("rows", "grid") or (ruling != "none" and row < 2):
            canvas.rule(Area(area.left, y, area.right, y + pen), ink, dash=dash)
        is_section = row and canvas.chance(0.07)
        for column, kind, align in columns[: 1 if is_section else None]:
            cell = Area(column.left + pad, y + padding / 2, column.right - pad, bottom)
            if column.left == area.left or not canvas.chance(empty):
                _fill_cell(canvas, cell, own, kind if row else "head", align, lines)
        y = bottom + (style.leading if ruling == "none" and canvas.chance(0.08) else 0)
    if y > area.top:
        if ruling != "none":
            canvas.rule(Area(area.left, y, area.right, y + pen), ink, dash=dash)
        if ruling in ("grid", "columns"):
            for x in [area.right, *(column.left for column, _, _ in columns)]:
                canvas.rule(Area(x - pen, area.top, x, y), ink, dash=dash)
        canvas.mark(area._replace(bottom=y), Map.ROWS)
    return y + size


def _fill_cell(
    canvas: Canvas, cell: Area, style: Style, kind: str, align: float, most: int
) -> None:
    if kind in NUMERIC:
        _set_number(canvas, cell, style, align, "sign" if canvas.chance(0.06) else kind)
        return
    count = most if kind == "prose" else canvas.rng.randint(1, most) if kind == "head" else 1
    for line in range(count):
        fill = 1 if line < count - 1 else canvas.rng.uniform(0.3, 1)
        width = min(fill * cell.width, 1e9 if kind == "prose" else 22 * style.size)
        top = cell.top + line * style.leading
        set_line(canvas, cell._replace(top=top), style, align, width / cell.width)


def contents(canvas: Canvas, area: Area, style: Style) -> float:
    """Titles or goods with a number at the end of each row, as in contents and on receipts."""
    rng, size, y = canvas.rng, style.size, area.top
    if area.width < 15 * size:
        return y
    leaders = size * rng.choice([0, 0, 0, 0.45, 0.45, 1, 2.5]) * rng.uniform(0.9, 1.4)
    kind, longest = rng.choice(NUMERIC[:-1]), rng.choice([0.3, 0.5, 0.9])
    ruled, unnumbered = rng.choice([0, 0, 0.1]), rng.choice([0, 0, 0.15])
    dot = size * rng.uniform(0.15, 0.32)
    numbers = area._replace(left=area.right - size * rng.uniform(3, 8))
    for _ in range(rng.randint(2, 40)):
        if y + style.leading > area.bottom:
            break
        titles = Area(area.left, y, numbers.left - 2 * size, area.bottom)
        title = set_line(canvas, titles, style, fill=longest * rng.uniform(0.3, 1))
        if not canvas.chance(unnumbered):
            number = _set_number(canvas, numbers._replace(top=y), style, RIGHT, kind)
            dots = Area(title.right + size / 2, title.bottom - dot, number.left - size / 2, 0)
            if leaders and dots.width > size:
                _leaders(canvas, dots._replace(bottom=title.bottom), leaders, style)
        y += style.leading
        if canvas.chance(ruled):
            rule = Area(area.left, y + size, area.right, y + 1.15 * size)
            canvas.rule(rule, style.tone, dash=round(1.3 * size) + 1)
            y += 2 * size
    canvas.mark(area._replace(bottom=y), Map.ROWS)
    return y


def _leaders(canvas: Canvas, area: Area, step: float, style: Style) -> None:
    y, x = np.ogrid[-4:5, 0 : round(area.width)]
    distance = np.hypot(x % step - step / 2, y)
    dots = (255 * (0.5 + area.height / 2 - distance).clip(0, 1)).astype(np.uint8)
    canvas.print(dots, area.left, area.top + area.height / 2 - 4, style.tone)


def form(canvas: Canvas, area: Area, style: Style) -> float:
    """Labels, each beside a value, a blank to fill in, or a box."""
    rng, size, y = canvas.rng, style.size, area.top
    if area.width < 26 * size:
        return y
    pairs = 2 if area.width > 60 * size and canvas.chance(0.5) else 1
    split, blank = rng.uniform(0.25, 0.5), rng.choice(["none", "none", "line", "box", "comb"])
    style = replace(style, pitch=max(style.pitch, {"box": 3.2, "comb": 4.2}.get(blank, 0)))
    labels = style.paler(rng.choice([1, 1, 0.35]))
    for _ in range(rng.randint(2, 9)):
        if y + style.leading > area.bottom:
            break
        for left, right in pairwise(np.linspace(area.left, area.right, pairs + 1).tolist()):
            value = Area(left + split * (right - left), y, right - 2 * size, y + style.leading)
            label = value._replace(left=left, right=value.left - 2 * size)
            set_line(canvas, label, labels, fill=rng.uniform(0.4, 1))
            if blank == "comb":
                _comb(canvas, value.inset(size / 3), style)
                continue
            if blank == "box":
                canvas.frame(value._replace(left=value.left - size).inset(1), size / 8, style.tone)
            elif blank == "line":
                foot = y + (style.leading + 1.7 * size) / 2
                line = value._replace(top=foot, bottom=foot + size / 8)
                canvas.rule(line, style.tone, is_marked=False, dash=rng.choice([0, 3]))
            if blank == "none" or canvas.chance(0.6):
                set_line(canvas, value, style, fill=rng.uniform(0.1, 0.7))
        y += style.leading
    canvas.mark(area._replace(bottom=y), Map.ROWS)
    return y


def _comb(canvas: Canvas, area: Area, style: Style) -> None:
    """Draw a row of boxes with a character in each of the first few. They make one line."""
    rng, kind = canvas.rng, canvas.rng.choice(["letter", "figure"])
    pitch = round(rng.uniform(2.2, 3.4) * X_HEIGHT)  # at the size at which words are rendered
    step = pitch * style.scale
    count = min(rng.randint(4, 16), int(area.width / step))
    for left in area.left + step * np.arange(count):
        canvas.frame(area._replace(left=left, right=left + step + 1), style.size / 8, style.tone)
    characters = [style.font.word(kind, rng)[:, :pitch] for _ in range(rng.randint(0, count))]
    if characters:
        spares = [pitch - each.shape[1] for each in characters]
        line = np.hstack(
            [
                np.pad(each, ((0, 0), (spare // 2, spare - spare // 2)))
                for each, spare in zip(characters, spares, strict=True)
            ]
        )
        canvas.print_line(line, area.left, (area.top + area.bottom + 1.4 * style.size) / 2, style)


def lone_mark(canvas: Canvas, area: Area, style: Style) -> float:
    """A number, a sign or a letter with much room around it."""
    rng = canvas.rng
    cell = area._replace(top=area.top + style.leading * rng.uniform(0.5, 3))
    if cell.height < style.leading:
        return area.top
    _set_number(canvas, cell, style, rng.random(), rng.choice(["digit", "folio", "sign", "letter"]))
    return cell.top + style.leading * rng.uniform(1.5, 4)


def running_head(canvas: Canvas, area: Area, style: Style) -> float:
    """A title and a page number in one row, or either alone."""
    rng, size = canvas.rng, style.size
    row = area._replace(bottom=area.top + style.leading)
    corner = rng.choice([LEFT, RIGHT, CENTRE])
    place = row.left + corner * (row.width - 6 * size)
    number = _set_number(
        canvas, row._replace(left=place, right=place + 6 * size), style, corner, "folio"
    )
    if canvas.chance(0.25):
        canvas.frame(number.inset(-size), size / 8, style.tone)
    if corner != CENTRE and row.width > 30 * size:
        title = replace(style, kind=rng.choice(["plain", "capitals", "spaced"]))
        middle = row._replace(left=row.left + 9 * size, right=row.right - 9 * size)
        set_line(canvas, middle, title, rng.choice([CENTRE, CENTRE, 1 - corner]), rng.random())
        canvas.mark(row, Map.ROWS)
    if canvas.chance(0.25):
        canvas.rule(row._replace(top=row.bottom, bottom=row.bottom + size / 6), style.tone)
    return row.bottom + size * rng.uniform(0.3, 3)
