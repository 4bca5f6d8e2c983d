"""Passages that keep their lines: verse, addresses, code and formulas."""

from collections.abc import Sequence

from vaasi_models import shared_text
from vaasi_models.structure.generator.canvas import Column, Element
from vaasi_models.structure.generator.design import Alignment, Font
from vaasi_models.structure.generator.prose import short_line
from vaasi_models.structure.generator.text import date
from vaasi_models.structure.generator.typeset import BASELINE, place, set_at_right, text_width
from vaasi_models.structure.tokens import Label


def set_lines(
    column: Column,
    lines: Sequence[list[str]],
    font: Font,
    x: float,
    alignment: Alignment = "left",
    indents: Sequence[float] = (0,),
) -> Element:
    """Set lines as they are, without the words that have no room."""
    element = column.add(Label.VERSE, alignment)
    for number, words in enumerate(lines):
        start = x + indents[number % len(indents)]
        room = column.right - start if alignment == "left" else column.width
        while len(words) > 1 and text_width(words, font) > room:
            del words[-2]
        place(element, words, font, start, column.y + BASELINE * font.step, alignment)
        column.y += font.step
    return element


def verse(column: Column, stanzas: int = 0, is_epigraph: bool = False) -> None:
    """Set the stanzas of one poem."""
    rng, design = column.rng, column.design
    language, body = design.language, design.body
    font = rng.among(body, body, body.scaled(rng.uniform(0.8, 1)), body.bold(rng), body.italic(rng))
    font = font._replace(leading=font.leading * rng.among(1, 1, 1, rng.uniform(0.9, 1.5)))
    is_free = rng.chance((0.4 if column.width > 45 else 0.8) if stanzas else 0.05)
    width = min(column.width * rng.uniform(0.5, 0.9), rng.uniform(26, 62))
    left = column.left + rng.among(0, 0.2, 0.5, 0.5, rng.random() / 2) * (column.width - width)
    left = (
        left
        if stanzas or (font != body and rng.chance(0.5))
        else max(left, column.left + design.indent)
    )
    step = rng.uniform(1.5, 6)
    indents = [
        step * each
        for each in rng.among([0], [0], [0], [0, 1], [0, 1], [0, 1, 1, 1], [1] + [0] * 20)
    ]
    is_centred, is_square = (
        rng.chance(0.7 if is_epigraph else 0.12),
        not language.is_cased and rng.chance(0.15),
    )
    numbering = "" if is_free or is_epigraph else rng.among("", "", "before", "after")
    number, length = rng.count(1, 900), 0 if is_free else rng.among(2, 2, 2, 4, 4, 4, 4, 3, 6, 8, 0)
    length = rng.among(2, 2, 4) if is_epigraph else length
    refrain, gap = language.title(rng, 1)[0], font.step * rng.uniform(0.3, 1.7)
    column.skip(gap * rng.among(0.2, 1, 1))
    for stanza in range(stanzas or rng.among(1, 1, 1, 2)):
        count = min(length or rng.count(2 * is_free or 1, 12), int(column.room / font.step))
        if count < 1 + bool(stanza):
            break
        if is_free:
            lines = [
                language.verse(rng, 2, rng.log_uniform(5, 22))[n == count - 1] for n in range(count)
            ]
        else:
            lines = language.verse(rng, count, width)
        if not stanzas and rng.chance(0.4):
            lines[0][0], lines[-1][-1] = "“" + lines[0][0], lines[-1][-1] + "”"
        if is_centred:
            element = set_lines(column, lines, font, (column.left + column.right) / 2, "centre")
        else:
            element = set_lines(
                column, lines, font, left + 5 * (numbering == "before"), "left", indents
            )
        if is_square and not is_centred:
            _justify(element)
        numeral = language.numeral(number + stanza, design.has_native_digits)
        edge = min(column.right, max(run.right for run in element.runs) + rng.among(8, 100))
        if numbering == "before":
            first = element.runs[0]
            place(element, [numeral + "."], font, first.left - step / 2, first.y, "right")
            element.runs.insert(0, element.runs.pop())
        if numbering == "after":
            set_at_right(column, element, [rng.among(numeral, f"({numeral})")], font, edge)
        elif not is_free and (rng.chance(0.25) or (stanzas and number % 5 == 0)):
            words = rng.among([f"({refrain})"], [f"({refrain}", f"{numeral})"])
            set_at_right(column, element, words, font, edge)
        elif not stanzas and rng.chance(0.15):
            short_line(column, Label.PROSE, [f"—{refrain}", *language.title(rng, 1)], font, "right")
        column.y += gap * (1 if stanzas else rng.among(0, 0.5, 1, 1))


def _justify(element: Element) -> None:
    right = max(run.right for run in element.runs)
    for run in element.runs:
        if len(run.words) > 2:
            run.space, run.right = run.space + (right - run.right) / (len(run.words) - 1), right


def field_lines(column: Column, count: int) -> list[list[str]]:
    """Return the lines of an address, or labels with their values."""
    rng, language = column.rng, column.design.language
    is_labelled, ending = rng.chance(0.5), rng.among("", "", ",")
    lines = [language.title(rng, rng.count(1, 4), "title") for _ in range(count)]
    for words in lines:
        words[-1] += ":" if is_labelled else ending
        values = [shared_text.code(rng)], [date(rng)], language.title(rng, rng.count(1, 3))
        words += rng.choice(values) if is_labelled or rng.chance(0.25) else []
    if not is_labelled and rng.chance(0.4):
        lines[-1] = [date(rng, rng.among("-", ".", "/")) + rng.among("", ".")]
    return lines


def address(column: Column) -> None:
    """Set an address or a signature, perhaps with another beside it."""
    rng, font = column.rng, column.design.body
    column.skip(font.step * rng.uniform(0.4, 1.5))
    parts = column.split([1, 1], 4) if column.width > 55 and rng.chance(0.5) else [column]
    for part in parts:
        alignment: Alignment = rng.among("left", "left", "left", "left", "centre", "right")
        inset = rng.among(0, 0, column.design.indent, part.width * 0.5)
        x = {"left": part.left + inset, "right": part.right}.get(
            alignment, part.left + part.width / 2
        )
        lines = field_lines(
            part, rng.among(1, 1, 2) if part.left > column.left else rng.among(1, 2, 2, 2, 3, 4, 6)
        )
        part.y += font.step * rng.among(0, 0.5, 1) * (part.left > column.left)
        element = set_lines(part, lines, rng.among(font, font, font, font.bold(rng)), x, alignment)
        element.label = Label.VERSE if len(lines) > 1 else Label.PROSE
        if rng.chance(0.15):  # a tab, or a space in a row of boxes
            for run in element.runs:
                extra = rng.uniform(1, 5) * (len(run.words) < 4)
                run.space, run.right = run.space + extra, run.right + extra * (len(run.words) - 1)
    column.y, column.gap = max(part.y for part in parts), font.step * rng.uniform(0.4, 1.2)


def reference(column: Column) -> None:
    """Set the number and the date of a bill or a letter at the two ends of a line."""
    rng, font = column.rng, column.design.body
    label = column.design.language.title(rng, rng.count(1, 2))
    label[-1] += rng.among(":", ":", ".")
    column.skip(0)
    element, y = column.add(Label.PROSE), column.y + BASELINE * font.step
    end = place(element, label + shared_text.code(rng).split(), font, column.left, y).right
    dated = [*column.design.language.title(rng, 1) * rng.chance(0.3), date(rng)]
    if end + text_width(dated, font) + 2 < column.right:
        place(element, dated, font, column.right, y, "right")
    column.y += font.step
    if rng.chance(0.5):
        column.canvas.level_rules.append([column.y + font.step / 2, column.left, column.right])
    column.gap = font.step * rng.uniform(0.3, 1.2)


def code(column: Column) -> None:
    rng, english = column.rng, column.design.english
    font = column.design.body._replace(is_fixed=True, space=1.6, pitch=1.05).scaled(
        rng.uniform(0.85, 1)
    )
    lines, indents, depth = [], [], 0
    for _ in range(rng.count(2, 16)):
        a, b, c = (english.title(rng, 1)[0].lower() for _ in range(3))
        forms = [f"{a} = {b}({c});", f"if ({a} > {b}) {{", f"def {a}({b}):", "}", f"return {a}"]
        lines.append(rng.choice([*forms, f"{a}.{b}({c}, 1)"]).split())
        depth = max(0, depth - (lines[-1] == ["}"]))
        indents.append(5.0 * depth)
        depth = min(3, depth + lines[-1][-1].endswith(("{", ":")))
    column.skip(font.step * 0.7)
    set_lines(column, lines, font, column.left + rng.among(0, 4), "left", indents)
    column.gap = font.step * 0.7


def formula(column: Column) -> None:
    rng, font = column.rng, column.design.body
    pieces = ["x", "y", "=", "=", "+", "-", "2", "(a", "b)", "f(x)", "1", "n", "P", "0.5", "log"]
    lines = [rng.choices(pieces, k=rng.randint(3, 14)) for _ in range(rng.among(1, 1, 1, 2, 3))]
    column.skip(gap := font.step * rng.uniform(0.3, 1))
    element = set_lines(column, lines, font.italic(rng), (column.left + column.right) / 2, "centre")
    if rng.chance(0.6):
        set_at_right(column, element, [f"({rng.count(1, 30)})"], font, column.right)
    column.gap = gap
