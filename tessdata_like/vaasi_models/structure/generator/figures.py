"""Pictures and charts, with the text in them, and the captions and notes of figures and tables."""

import math

from vaasi_models.structure.generator.canvas import Column
from vaasi_models.structure.generator.design import Alignment, Font
from vaasi_models.structure.generator.text import number_format
from vaasi_models.structure.generator.typeset import place, set_text, words_for
from vaasi_models.structure.tokens import Label


def caption(column: Column, is_above: bool) -> None:
    rng, design = column.rng, column.design
    font, language = design.caption, design.language
    if is_above and rng.chance(0.5):
        font = (
            design.body.scaled(rng.uniform(0.9, 1.25))
            .bold(rng)
            ._replace(is_upper=rng.chance(0.2), tone=font.tone)
        )
    count = words_for(column, rng.log_uniform(0.25, 2.2 if is_above else 4), font)
    is_title = is_above or rng.chance(0.4)
    words = (
        language.title(rng, count, rng.among("title", ""))
        if is_title
        else language.sentences(rng, count)
    )
    number = rng.among(f"{rng.count(1, 40)}", f"{rng.count(1, 12)}.{rng.count(1, 12)}", "A-1")
    label = [rng.choice(language.labels), number + rng.among(".", ".", ":", ":", "", " -")]
    alignment: Alignment = rng.among("left", "left", design.alignment, "centre", "centre")
    element, hang = column.add(Label.CAPTION, alignment), 0.0
    inner = column.part(column.left, column.right)
    inner.bottom += 100
    if not rng.chance(0.93 if is_above else 0.75):
        set_text(inner, element, words, font)
    elif rng.chance(0.2):
        set_text(inner, element, label, font)
        set_text(inner, element, words, font)
    elif alignment != "centre" and column.width > 45 and rng.chance(0.25):
        hang = font.width("".join(label)) + rng.uniform(2, 6)
        set_text(inner, element, words, font, hang, hang, " ".join(label))
    else:
        set_text(
            inner,
            element,
            label + words,
            font,
            lead=(2, font.bold(rng)) if alignment == "left" else None,
        )
    column.y = inner.y


def source_note(column: Column) -> None:
    """Set the notes below a figure or a table, as one paragraph."""
    rng, design = column.rng, column.design
    font = rng.among(design.note, design.note, design.note.italic(rng))
    column.y += rng.uniform(-0.3, 2.5)
    element, hang = column.add(Label.PROSE), rng.among(0, 0, 0, rng.uniform(6, 11))
    inner = column.part(column.left, column.right)
    inner.bottom += 100
    for _ in range(rng.among(1, 1, 1, 2, 2, 3)):
        lead = rng.among(*[design.language.title(rng, 1)[0] + ":"] * 4, "*", "ABC =", "a")
        words = design.language.sentences(rng, words_for(column, rng.log_uniform(0.2, 2.5), font))
        set_text(inner, element, words, font, hang, hang, lead)
    column.y = inner.y


def figure(column: Column, height: float = 0.0, where: str = "") -> None:
    """Set a picture or a chart with its caption, which is above, below or beside it."""
    rng, design = column.rng, column.design
    height = height or min(
        column.width * rng.uniform(0.3, 0.8), rng.uniform(22, 60), max(14, column.room - 10)
    )
    is_chart = design.era != "old" and column.width > 30 and rng.chance(0.6)
    where = where or rng.weighted(
        {"above": 5 if is_chart else 0.4, "below": 5, "": 1.5, "beside": 0.5}
    )
    column.skip(gap := design.body.step * rng.uniform(0.5, 1.6))
    if where == "above":
        caption(column, is_above=True)
        column.y += rng.uniform(1, 4)
    margin = column.width * rng.among(0, rng.uniform(0, 0.2))
    area = column.part(column.left + margin, column.right - margin)
    if where == "beside" and column.width > 60:
        area, side = column.split([2, 1], 3)
        side.y += height * rng.uniform(0, 0.6)
    area.bottom = area.y + height
    (_chart if is_chart else _picture)(area)
    column.y += height + rng.uniform(0.5, 3)
    if where == "below":
        _caption_below(column, area)
    elif where == "beside" and column.width > 60:
        caption(side, is_above=False)
        column.y = max(column.y, side.y)
    if rng.chance(0.6 if where == "above" else 0.1):
        source_note(column)
    column.gap = gap


def _caption_below(column: Column, area: Column) -> None:
    inner = column.part(area.left, area.right) if column.rng.chance(0.4) else column
    caption(inner, is_above=False)
    column.y = inner.y


def _label(area: Column, words: list[str], font: Font, x: float, y: float, alignment: str) -> None:
    if area.rng.chance(0.92):
        place(area.add(Label.FIGURE_TEXT), " ".join(words).split(), font, x, y, alignment)


def _picture(area: Column) -> None:
    rng, language = area.rng, area.design.language
    if rng.chance(0.9):
        area.canvas.pictures.append([area.left, area.y, area.right, area.bottom])
    count = rng.among(0, 0, 0, 0, 1, 2, 5, 10)
    for row in sorted(rng.sample(range(12), count)):
        font = area.design.body.scaled(rng.log_uniform(0.5, 1.7))
        font = font._replace(
            ground=rng.uniform(0.3, 0.9), weight=rng.gauss(0, 0.3), is_upper=rng.chance(0.3)
        )
        x, y = area.left + area.width * rng.uniform(0.25, 0.75), area.y + area.room * (row + 1) / 13
        _label(
            area, language.title(rng, rng.count(1, 1 + int(area.width / 18))), font, x, y, "centre"
        )


def _chart(area: Column) -> None:
    rng, canvas = area.rng, area.canvas
    font = area.design.body.scaled(rng.uniform(0.6, 1.05))
    font = font._replace(tone=rng.among(0.1, 0.35), leading=2.5, ground=rng.among(0.95, 0.95, 0.85))
    mark = canvas.mark()
    if rng.chance(0.35):
        canvas.frame(area.left, area.y, area.right, area.bottom)
    plot = area.part(area.left + 2, area.right - 2)
    plot.y, plot.bottom = area.y + 2, area.bottom - 2
    if rng.chance(0.15):
        _label(
            area,
            area.design.language.title(rng, 4),
            font.bold(rng),
            area.left + area.width / 2,
            plot.y + 1,
            "centre",
        )
        plot.y += 4
    _legend(plot, font)
    rng.among(_bars, _bars, _bars, _level_bars, _pie, _diagram)(plot, font)
    if rng.chance(0.45):  # the page network sees most charts in part, or not at all
        inset = rng.among(0, 0.1, 0.3)
        edges = [plot.left, plot.y, plot.right, plot.bottom]
        reach = [plot.width, plot.room, -plot.width, -plot.room]
        canvas.pictures.append(
            [e + r * inset * rng.random() for e, r in zip(edges, reach, strict=True)]
        )
    labels = (each for each in canvas.take(mark) if each.runs)
    canvas.elements += sorted(labels, key=lambda e: (round(e.runs[0].y / 1.5), e.runs[0].left))


def _legend(plot: Column, font: Font) -> None:
    rng, language = plot.rng, plot.design.language
    key, count = rng.among([], [], ["•"], ["-"]), rng.randint(2, 7)
    if rng.chance(0.35):
        rows = rng.among(1, 1, 2)
        plot.bottom -= rows * font.step + 1
        for index in range((across := min(count, 1 + int(plot.width / 22))) * rows):
            x = plot.left + plot.width * (0.15 + 0.75 * (index % across) / across)
            y = plot.bottom + 1 + font.step * (1 + index // across)
            _label(plot, key + language.title(rng, rng.among(1, 1, 2)), font, x, y, "left")
    elif rng.chance(0.45):
        plot.right -= plot.width * 0.3
        step = min(font.step * rng.uniform(1, 2), plot.room / count)
        for index in range(count):
            words = key + language.title(rng, rng.count(1, 3))
            _label(plot, words, font, plot.right + 3, plot.y + 2 + index * step, "left")


def _bars(plot: Column, font: Font) -> None:
    rng, language = plot.rng, plot.design.language
    left, bottom, number = plot.left + 7, plot.bottom - 2 * font.step, number_format(rng)
    ticks, is_ruled = max(2, min(rng.randint(4, 11), int(plot.room / 3.2))), rng.chance(0.4)
    if has_second_axis := rng.chance(0.15):
        plot.right -= 6
    for tick in range(ticks):
        y = plot.y + (bottom - plot.y) * tick / (ticks - 1)
        _label(plot, [number()], font, left - 1, y + 0.5, "right")
        if has_second_axis:
            _label(plot, [str(10 * (ticks - tick))], font, plot.right + 1, y + 0.5, "left")
        if is_ruled or tick == ticks - 1:
            plot.canvas.level_rules.append(
                [y, left, rng.among(plot.right, rng.uniform(left, plot.right))]
            )
    if rng.chance(0.12):  # bars, read as large letters
        large = font.scaled(rng.uniform(2, 7))._replace(weight=0.5, pitch=0.7)
        _label(
            plot, ["I" * rng.randint(1, 5)], large, (left + plot.right) / 2, bottom - 1, "centre"
        )
    if rng.chance(0.4):
        plot.canvas.upright_rules.append([left, plot.y, bottom])
    bars, year = rng.randint(2, max(2, min(12, int(plot.width / 8)))), rng.among(0, 1, 2010, 2010)
    values, lines = rng.among(0, 0, 1, 1, 2), 1 if year else rng.among(1, 2)
    for bar in range(bars):
        x = left + (plot.right - left) * (bar + 0.5) / bars
        for line in range(lines):
            words = [str(year + bar)] if year else [language.title(rng, 1)[0][:8]]
            _label(plot, words, font, x, bottom + font.step * (1 + line), "centre")
        for _ in range(values):
            _label(
                plot,
                [number()],
                font,
                x + rng.gauss(0, 1),
                rng.uniform(plot.y, bottom - 1),
                "centre",
            )
    if rng.chance(0.35):
        words = language.title(rng, rng.count(1, 5))
        _label(
            plot, words, font, (left + plot.right) / 2, bottom + font.step * (lines + 1.2), "centre"
        )


def _level_bars(plot: Column, font: Font) -> None:
    rng, language = plot.rng, plot.design.language
    left, number = plot.left + plot.width * rng.uniform(0.25, 0.4), number_format(rng)
    bars, has_values = max(2, min(rng.randint(3, 12), int(plot.room / 3.2))), rng.chance(0.7)
    for bar in range(bars):
        y = plot.y + (plot.room - 3) * (bar + 0.5) / bars
        _label(
            plot,
            language.title(rng, rng.count(1, 1 + int(plot.width / 25))),
            font,
            left - 1,
            y,
            "right",
        )
        if has_values:
            _label(plot, [number()], font, rng.uniform(left + 3, plot.right - 5), y, "left")
    for tick in range(rng.among(0, 5, 7)):
        _label(
            plot,
            [str(10 * tick)],
            font,
            left + (plot.right - left) * tick / 7,
            plot.bottom,
            "centre",
        )


def _pie(plot: Column, font: Font) -> None:
    rng, radius = plot.rng, min(plot.width, plot.room) / 2
    slices, has_names = rng.randint(3, 8), rng.chance(0.7)
    for index in range(slices):
        angle, reach = math.tau * (index + rng.random() / 2) / slices, radius * rng.uniform(0.6, 1)
        x = plot.left + plot.width / 2 + 1.3 * reach * math.cos(angle)
        y = plot.y + plot.room / 2 + 0.85 * reach * math.sin(angle)
        if has_names:
            _label(plot, plot.design.language.title(rng, rng.count(1, 2)), font, x, y, "centre")
        _label(plot, [f"{rng.count(1, 60)}%"], font, x, y + font.step, "centre")


def _diagram(plot: Column, font: Font) -> None:
    rng = plot.rng
    across, down = max(2, int(plot.width / rng.uniform(14, 26))), max(1, int(plot.room / 11))
    is_boxed = rng.chance(0.5)
    for cell in rng.sample(range(across * down), rng.randint(2, min(12, across * down))):
        x = plot.left + plot.width * (cell % across + rng.uniform(0.3, 0.7)) / across
        y = plot.y + 2 + plot.room * (cell // across + rng.uniform(0, 0.35)) / down
        element, lines = plot.add(Label.FIGURE_TEXT, "centre"), rng.count(1, 3)
        for line in range(lines):
            place(
                element, plot.design.language.title(rng, 1), font, x, y + line * font.step, "centre"
            )
        if is_boxed:
            plot.canvas.frame(x - 6, y - 2.5, x + 6, y + lines * font.step - 1)
