"""Paragraphs, quotations, entries with hanging indents, and headings."""

import string

from vaasi_models.structure.generator.canvas import Column, Element, Inset
from vaasi_models.structure.generator.design import Alignment, Font
from vaasi_models.structure.generator.text import MARKS, ROMAN, date
from vaasi_models.structure.generator.typeset import (
    BASELINE,
    place,
    set_at_right,
    set_text,
    words_for,
)
from vaasi_models.structure.tokens import Label


def paragraph(column: Column, continues: bool = False, introduces: bool = False) -> None:
    """Set body text. `introduces` ends it as one ends before a list or a quotation."""
    rng, design = column.rng, column.design
    font, language = design.body, design.english if rng.chance(0.04) else design.language
    lines = rng.uniform(0.25, 2.5) if rng.chance(0.2) else rng.uniform(1, design.lines)
    words = language.sentences(rng, words_for(column, lines, font))
    previous = column.canvas.elements[-1].label if column.canvas.elements else None
    is_flush = continues or (previous in (Label.HEADING, Label.VERSE) and rng.chance(0.4))
    if continues and rng.chance(0.9):
        words = [*language.phrase(rng, rng.randint(1, 6)), *words[1:], words[-1]]
    if introduces:
        words[-1] = words[-1].rstrip(MARKS) + rng.among(":", ":", ":-", ",", "", ".") or ":"
    lead = None
    if not continues and rng.chance(0.12 if design.era == "modern" else 0.25):
        opening = _opening(column)
        words = opening + words
        lead = len(opening), rng.among(font, font.bold(rng), font.bold(rng), font.italic(rng))
    elif not continues and rng.chance(0.07):
        words[0], words[-1] = "“" + words[0], words[-1] + "”"
    column.skip(design.skip * (not continues))
    element = column.add(Label.PROSE, design.alignment)
    element.continues = continues
    is_free, top = not any(column.inset_at(column.y)) and not continues, column.y
    has_side_head = is_free and design.era == "old" and lines > 4.5 and rng.chance(0.04)
    if has_side_head:
        words_beside = language.title(rng, 1)
        side_head = Element(Label.HEADING, level=3)
        run = place(side_head, words_beside, font.bold(rng), column.left, top + 3.2 * font.step)
        if run.right - run.left < column.width / 3 and column.room > 5 * font.step:
            column.canvas.elements.insert(-1, side_head)
            column.inset = Inset(
                True,
                top + 1.9 * font.step,
                top + 3.9 * font.step,
                run.right - run.left + rng.uniform(2, 6),
            )
    elif is_free and is_flush and lines > 2.5 and rng.chance(0.1):  # room for a drop capital
        depth = rng.count(2, min(5, int(lines)))
        words[0] = words[0][rng.among(0, 1) :] or "a"
        column.inset = Inset(
            True,
            top + rng.among(0, 1),
            top + (depth - 0.1) * font.step,
            depth * rng.uniform(1.5, 3),
        )
    set_text(column, element, words, font, design.indent * (not is_flush), lead=lead)
    if design.era == "old" and not element.runs_on and rng.chance(0.1):
        number = language.numeral(rng.count(1, 2000), design.has_native_digits)
        set_at_right(column, element, [rng.among(number, f"({number})")], font, column.right)
    column.gap = design.skip


def _opening(column: Column) -> list[str]:
    """Return a run-in heading, a paragraph's number or a commentator's label."""
    rng, design = column.rng, column.design
    language = design.language
    if design.era != "modern" and rng.chance(0.5):
        number = language.numeral(rng.count(1, 3000), design.has_native_digits)
        first, second = rng.sample(language.letters, 2)
        return rng.among([f"{number}."], [f"({first}", "-", f"{second}.)"], [f"({first}-{second})"])
    *words, last = language.title(rng, rng.count(1, 6))
    return [*words, last + rng.among(".", ":", ":", ":—", " -", "")]


def quotation(column: Column) -> None:
    rng, design = column.rng, column.design
    inset = min(rng.uniform(2, 9), column.width / 7)
    font = rng.among(design.body, design.note, design.body.italic(rng), design.body.scaled(0.9))
    gap = design.body.step * rng.uniform(0.3, 1)
    column.skip(gap)
    inner = column.part(column.left + inset, column.right - inset * rng.among(0, 1))
    words = design.language.sentences(rng, words_for(inner, rng.uniform(1.5, 8), font))
    indent, hang = rng.among((0, 0), (0, 0), (design.indent, 0), (0, 2))
    set_text(inner, column.add(Label.PROSE, design.alignment), words, font, indent, hang)
    column.y, column.gap, column.is_open = inner.y, gap, inner.is_open


def entries(column: Column) -> None:
    """Set references or a dictionary's entries, whose further lines hang."""
    rng, design = column.rng, column.design
    is_dictionary, hang = rng.chance(0.5), rng.uniform(1.5, 7)
    font = design.body if is_dictionary else rng.among(design.body, design.note)
    headword = rng.among(font.bold(rng), font.bold(rng), font)
    skip = font.step * rng.among(0, 0, rng.uniform(0.15, 1))
    longest, source = rng.among(1.6, 2.5, 5), rng.among(design.language, design.english)
    column.skip(design.skip)
    for _ in range(rng.randint(4, 40)):
        words = design.language.sentences(
            rng, words_for(column, rng.log_uniform(0.35, longest), font)
        )
        name = source.title(rng, 1)[0]
        if is_dictionary:
            opening = [name.lower() + rng.among(",", ",", ""), rng.among("n.", "v.", "adj.", "-")]
        else:
            initial, year = rng.choice(string.ascii_uppercase), rng.randint(1900, 2024)
            opening = [f"{name},", f"{initial}.", rng.among(f"({year}).", f"{year}.", "and")]
        lead = (1, headword) if is_dictionary else None
        element = column.add(Label.PROSE, design.alignment)
        set_text(column, element, opening + words, font, 0, hang, lead=lead)
        column.y += skip
        if column.room < font.step:
            break
    column.gap = design.skip


def heading(column: Column, level: int = 0, is_stacked: bool = False) -> None:
    rng, design = column.rng, column.design
    level = level or rng.among(2, 2, 3)
    style = design.headings[level - 1]
    font = style.font
    if style.rule == "band":
        ground = rng.among(0.25, 0.45, 0.7, 0.85)
        font = font._replace(ground=ground, tone=0.1 if ground > 0.5 else 0.95)
    words = design.language.title(
        rng, rng.count(1, 13 if design.language.is_cased else 6), style.case
    )
    words[-1] += rng.among(style.ending, style.ending, style.ending, "", "?" * rng.chance(0.4))
    number = _heading_number(column, style.numbering)
    if not number and rng.chance(0.15):
        numeral = rng.among(str(rng.count(1, 200)), rng.choice(ROMAN).upper() + ".")
        words = rng.among(
            [words[0], numeral],
            [words[0], "-", numeral, ":", *words[-2:]],
            ["[" + words[0], *words[1:-1], words[-1] + "]"],
        )
    column.skip(0 if is_stacked else style.before)
    is_justified = style.alignment == "left" and level > 1 and rng.chance(0.3)
    element = column.add(
        Label.HEADING, design.alignment if is_justified else style.alignment, level
    )
    narrowing = column.width * rng.among(0, 0, rng.uniform(0, 0.25))
    inner = column.part(
        column.left + narrowing * (style.alignment != "left"), column.right - narrowing
    )
    inner.bottom += 100
    tab = font.width(number) + style.tab if number and style.tab else 0
    indent = design.indent * (not tab and style.alignment == "left" and rng.chance(0.08))
    set_text(
        inner,
        element,
        words if tab else number.split() + words,
        font,
        tab + indent,
        tab,
        number * bool(tab),
    )
    if design.era == "old" and style.alignment == "centre" and rng.chance(0.3):
        _widen_spaces(element, rng.uniform(0.5, 2) * font.size)
    for run in element.runs if font.size > 1.6 and rng.chance(0.4) else ():
        run.font = font.scaled(rng.log_uniform(0.8, 1.25))  # display type is measured poorly
    if style.rule == "underline":
        column.canvas.level_rules += [[e.y + 0.5, e.left, e.right] for e in element.runs]
    elif style.rule:
        half = rng.among(column.width / 2, 8 if style.alignment == "centre" else column.width / 2)
        middle = (column.left + column.right) / 2
        column.canvas.level_rules.append([inner.y + 0.5, middle - half, middle + half])
        inner.y += 1
    column.y, column.gap = inner.y, style.after


def _widen_spaces(element: Element, extra: float) -> None:
    for run in element.runs:
        half = extra * (len(run.words) - 1) / 2
        run.left, run.right, run.space = run.left - half, run.right + half, run.space + extra


def _heading_number(column: Column, numbering: str) -> str:
    rng = column.rng
    if numbering.startswith("I"):
        return rng.choice(ROMAN).upper() + numbering[1:]
    numbers = (rng.count(1, 14) for _ in range(3))
    native = column.design.has_native_digits
    return numbering.format(*(column.design.language.numeral(e, native) for e in numbers))


def title_page(column: Column) -> None:
    """Set a cover, a title page or a poster: a title, and a few short lines far apart."""
    rng, design = column.rng, column.design
    column.y += column.room * rng.uniform(0, 0.3)
    heading(column, 1)
    for _ in range(count := rng.randint(1, 6)):
        column.y += max(0, column.room) * rng.among(0, rng.uniform(0, 1.5) / (count + 1))
        font = design.body.scaled(rng.uniform(0.9, 1.4))
        words = design.language.title(rng, rng.count(1, 5), "title")
        if rng.chance(0.2):
            words[0], words[-1] = "(" + words[0], words[-1] + ")"
        short_line(column, Label.PROSE, words, rng.among(font, font.bold(rng)), "centre")
    column.y = max(column.y, column.bottom)


def closing(column: Column) -> None:
    """Set a last word or name, which is text though it stands where a running foot might."""
    rng, design = column.rng, column.design
    column.y += design.body.step * rng.uniform(0, 2)
    words = design.language.title(rng, rng.count(1, 3))
    words[-1] += rng.among("", ".")
    font = design.body
    if rng.chance(0.2):  # spaced out, as in the boxes of a form
        font = font._replace(pitch=rng.uniform(1.2, 2.4), space=rng.uniform(2, 7), is_upper=True)
    short_line(column, Label.PROSE, words, font, rng.among("left", "left", "right", "centre"))


def title(column: Column) -> None:
    """Set the opening of a chapter or an article: its number, title, subtitle and authors."""
    rng, design = column.rng, column.design
    style, language = design.headings[0], design.language
    if rng.chance(0.3):
        number = rng.among(str(rng.count(1, 30)), rng.choice(ROMAN).upper())
        words = [*language.title(rng, 1) * rng.chance(0.7), number]
        font = style.font.scaled(rng.uniform(0.6, 1.2))
        short_line(column, Label.HEADING, words, font, style.alignment).level = 1
    heading(column, 1)
    for _ in range(rng.among(0, 0, 0, 0, 1, 1, 2)):
        heading(column, 2)
    if rng.chance(0.06):
        words = rng.among([str(rng.count(1, 400))], [date(rng, "-"), *language.title(rng, 2)])
        short_line(column, Label.HEADING, words, design.headings[2].font, style.alignment).level = 3
    for _ in range(rng.among(0, 0, 0, 1, 1, 2)):
        font = rng.among(design.body, design.body.italic(rng), design.note)
        words = language.title(rng, rng.randint(1, 5), "title")
        short_line(column, Label.PROSE, words, font, rng.among(style.alignment, "right"))
        column.gap = style.after


def short_line(
    column: Column, label: Label, words: list[str], font: Font, alignment: Alignment
) -> Element:
    """Set a line that stands by itself."""
    column.skip(font.step * column.rng.uniform(0, 0.6))
    x = {"centre": (column.left + column.right) / 2, "right": column.right}.get(
        alignment, column.left
    )
    element = column.add(label, alignment)
    place(element, words, font, x, column.y + BASELINE * font.step, alignment)
    column.y += font.step
    return element
