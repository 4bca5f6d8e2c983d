"""What stands outside the running text: running heads and feet, page numbers and footnotes."""

from vaasi_models.shared_text import code
from vaasi_models.structure.generator.canvas import Column
from vaasi_models.structure.generator.design import Alignment
from vaasi_models.structure.generator.text import ROMAN, date
from vaasi_models.structure.generator.typeset import place, set_text, text_width, words_for
from vaasi_models.structure.tokens import Label


def running_line(column: Column, y: float, has_number: bool, has_title: bool) -> None:
    """Set a running head or foot on a baseline."""
    rng, design = column.rng, column.design
    language, is_old = design.language, design.era != "modern"
    font = design.body.scaled(
        rng.uniform(0.7, 1.25)
        if is_old
        else rng.among(rng.uniform(0.65, 1), rng.uniform(0.7, 1.25))
    )
    font = rng.among(font, font, font, font.italic(rng), font.bold(rng))
    font = font._replace(is_upper=rng.chance(0.55 if is_old else 0.3))
    font = font._replace(tone=font.tone if is_old else rng.among(0.1, 0.1, 0.4))
    if font.is_upper or is_old:
        font = font._replace(
            pitch=font.pitch * rng.uniform(1, 1.25), space=rng.log_uniform(font.space, 2.4)
        )
    number = language.numeral(rng.count(1, 900), design.has_native_digits)
    forms = {
        number: 12,
        rng.choice(ROMAN): 1,
        f"- {number} -": 1,
        f"Page {number}": 0.7,
        f"A-{number}": 0.3,
    }
    numeral = rng.weighted(forms).split()
    title = language.title(rng, rng.count(1, 8 if language.is_cased else 4), "title")
    while len(title) > 1 and text_width(title, font) > 0.65 * column.width:
        title.pop()
    xs: dict[Alignment, float] = {
        "left": column.left,
        "centre": column.left + column.width / 2,
        "right": column.right,
    }
    outer, inner = rng.sample(list(xs)[::2], 2)
    if len(title) < 3 and rng.chance(0.08):  # letter-spaced
        title, font = list("".join(title))[:14], font._replace(space=rng.uniform(0.8, 2.2))
    if rng.chance(0.07):  # the end of a rule, read as a dash
        title[-1] += rng.among("—", " —", " -")
    mark = column.canvas.mark()

    def put(label: Label, words: list[str], alignment: Alignment, shift: float = 0) -> None:
        x = xs[alignment] + (shift if alignment == "left" else -shift)
        own = rng.among(font, font, font, design.body, design.body.bold(rng))
        own = own if label == Label.PAGE_NUMBER or len(words) == 1 else font
        place(column.add(label, alignment), words, own, x, y + rng.gauss(0, 0.15), alignment)

    if not has_title:
        put(Label.PAGE_NUMBER, numeral, rng.among(outer, "centre"))
    elif not has_number:
        put(Label.RUNNING_HEAD, title, side := rng.among(outer, outer, "centre"))
        if side != "centre" and rng.chance(0.45):
            put(Label.RUNNING_HEAD, rng.among([date(rng)], title[:1], code(rng).split()), inner)
    elif rng.chance(0.05 if is_old else 0.4):
        words = [number, *rng.among([], ["|"]), *title]
        put(Label.RUNNING_HEAD, words[:: 1 if outer == "left" else -1], outer)
    elif rng.chance(0.15):
        put(Label.PAGE_NUMBER, numeral, "centre")
        for side in rng.among([outer], [outer, inner]):
            put(
                Label.RUNNING_HEAD,
                language.title(rng, rng.count(1, 1 + int(column.width / 40))),
                side,
            )
    else:
        put(Label.PAGE_NUMBER, numeral, outer)
        side = "centre" if is_old and rng.chance(0.8) else rng.among(inner, inner, outer, "centre")
        put(
            Label.RUNNING_HEAD,
            title,
            side,
            (text_width(numeral, font) + rng.uniform(2, 6)) * (side == outer),
        )
    column.canvas.elements += sorted(column.canvas.take(mark), key=lambda each: each.runs[0].left)
    if has_title and rng.chance(0.25):
        is_head = y < column.y
        column.canvas.level_rules.append([y + (1.3 if is_head else -3), column.left, column.right])


def footnotes(column: Column, share: float) -> None:
    """Set notes in up to a share of a column's height, at its foot, and raise its bottom."""
    rng, design = column.rng, column.design
    font, language, mark = design.note, design.language, column.canvas.mark()
    inner = column.part(column.left, column.right)
    inner.y, inner.bottom = 0, max(share * column.room, 1.1 * font.step)
    if rng.chance(0.6):
        right = column.left + min(column.width, rng.among(12, 30, 1000))
        column.canvas.level_rules.append([-rng.uniform(0.2, 1.5), column.left, right])
    number, form = (
        rng.count(1, 150),
        rng.weighted({"{}": 5, "{}.": 3, "*": 1.5, "": 0.7, "({})": 0.3}),
    )
    hang, indent = rng.among((0, 0), (0, design.indent), (rng.uniform(2.5, 6), 0))
    skip, lines = font.step * rng.among(0, 0, rng.uniform(0, 0.6)), rng.among(1, 2.5, 5, 9)
    is_joined = not hang and rng.chance(0.3)
    for note in range(rng.count(1, 9)):
        if inner.room < font.step:
            break
        words = language.sentences(rng, words_for(inner, rng.uniform(0.2, lines), font))
        element, marker = inner.add(Label.FOOTNOTE, design.alignment), form.format(number + note)
        if note == 0 and lines > 1 and rng.chance(0.2):
            element.continues, words[0], marker = True, rng.among(words[0].lower(), words[0]), ""
        elif is_joined:
            words[0], marker = marker + words[0], ""
        start = hang or indent * (not element.continues)
        set_text(inner, element, words, font, start, hang, marker, indent)
        inner.y += skip
    column.canvas.move(mark, 0, column.bottom - inner.y)
    column.bottom -= inner.y + design.body.step * rng.uniform(0.4, 1.6)
