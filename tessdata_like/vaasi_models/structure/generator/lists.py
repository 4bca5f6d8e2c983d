"""Lists, with lists within them, and the questions of exam papers."""

from vaasi_models.structure.generator.canvas import Column
from vaasi_models.structure.generator.text import MARKS, markers
from vaasi_models.structure.generator.typeset import BASELINE, place, set_text, words_for
from vaasi_models.structure.tokens import Label


class _ListStyle:
    """How the items of one level are marked and set."""

    def __init__(self, column: Column, left: float, kind: str) -> None:
        rng, font = column.rng, column.design.body
        self.marker = markers(rng, column.design.language, kind)
        self.left = left + rng.among(0, rng.uniform(0, 6), column.design.indent) * (
            column.width > 35
        )
        self.text = self.left + font.width(self.marker(1)) + rng.log_uniform(0.6, 4.5)
        self.hang = self.text if rng.chance(0.85) else rng.among(0, self.left)
        self.lines = rng.among(0.4, 0.8, 1.5, 3, 5, 8)
        self.ending = (
            rng.among(".", ".", "", ";", "?") if self.lines < 3 else rng.among(".", ".", "?")
        )
        self.is_lower = self.ending in ("", ";") and rng.chance(0.4)
        self.loss = rng.among(0.02, 0.02, 0.4) if kind == "bullet" else 0.02  # of its markers
        self.lead = font.bold(rng) if rng.chance(0.12) else None


def _item(
    column: Column, style: _ListStyle, number: int, level: int, continues: bool = False
) -> None:
    rng, design = column.rng, column.design
    count = words_for(column, style.lines * rng.uniform(0.25, 1), design.body)
    words = design.language.sentences(rng, count)
    words[-1] = (words[-1].rstrip(MARKS) or "&") + style.ending
    words[0] = words[0].lower() if style.is_lower or continues else words[0]
    element = column.add(Label.LIST_ITEM, design.alignment, level)
    element.continues = continues
    if continues:
        set_text(column, element, words, design.body, style.hang, style.hang)
        return
    lead = (rng.count(1, 5), style.lead) if style.lead else None
    marker = style.marker(number) * rng.chance(1 - style.loss)
    set_text(column, element, words, design.body, style.text, style.hang, marker, style.left, lead)


def item_list(column: Column, continues: bool = False) -> None:
    rng, design = column.rng, column.design
    kinds = [rng.among("bullet", "bullet", "number", "number", "number", "letter", "roman")]
    kinds += [rng.among("bullet", "letter", "letter"), rng.among("bullet", "roman")]
    styles: list[_ListStyle] = []
    for kind in kinds[: 1 + int(column.width > 40) + int(column.width > 55)]:
        styles.append(_ListStyle(column, styles[-1].text if styles else 0, kind))
    skip = rng.among(0, 0, design.skip, design.body.step * rng.uniform(0.15, 1.2))
    nesting = rng.among(0, 0, 0.3, 0.6)

    def items(level: int, count: int) -> None:
        for number in range(count):
            if column.room < design.body.step:
                return
            is_rest = continues and (level, number) == (1, 0) and styles[0].hang > 0
            _item(column, styles[level - 1], number, level, is_rest)
            column.y += skip if level == 1 else skip * (nesting < 0.5)
            if level < len(styles) and rng.chance(nesting):
                items(level + 1, rng.randint(2, 5))
            elif skip and rng.chance(0.05) and column.room > design.body.step:
                inner = column.part(column.left + styles[level - 1].text, column.right)
                words = design.language.sentences(
                    rng, words_for(inner, rng.uniform(0.5, 3), design.body)
                )
                set_text(inner, column.add(Label.PROSE, design.alignment), words, design.body)
                column.y = inner.y + skip

    column.skip(rng.among(skip, design.skip))
    items(1, rng.count(2, 12))
    column.gap = max(0, design.skip - skip)


def questions(column: Column) -> None:
    """Set questions with their options, or with pairs to match. A row of options is one item."""
    rng, design = column.rng, column.design
    font, language = design.body, design.language
    style = _ListStyle(column, 0, "number")
    style.lines, style.ending, style.hang = rng.uniform(0.8, 3), "?", style.text
    option = markers(rng, language, "letter")
    skip, tab = font.step * rng.uniform(0, 1.2), rng.uniform(0.6, 3)
    inset, is_matching = rng.among(style.text, style.text, style.left), rng.chance(0.15)
    for number in range(rng.randint(2, 12)):
        if column.room < 3 * font.step:
            break
        column.skip(skip)
        if is_matching:
            _pair_to_match(column, style.marker(number), style)
            continue
        _item(column, style, number, 1)
        across = rng.among(1, 2, 2, 4 if column.width > 50 else 2)
        is_numeric, step = rng.chance(0.3), (column.width - inset) / across * rng.uniform(0.8, 1)
        column.y += skip * rng.among(0, 0.3)
        for index in range(4):
            if index % across == 0:
                element = column.add(Label.LIST_ITEM, level=2)
                y, column.y = column.y + BASELINE * font.step, column.y + font.step
            x = max(
                [column.left + inset + index % across * step, *(e.right + 1 for e in element.runs)]
            )
            count = rng.uniform(0.1, 0.6) * step / language.mean_width
            words = [str(rng.count(1, 5000))] if is_numeric else language.phrase(rng, count)
            place(element, words, font, place(element, [option(index)], font, x, y).right + tab, y)
    column.gap = skip


def _pair_to_match(column: Column, marker: str, style: _ListStyle) -> None:
    rng, font, language = column.rng, column.design.body, column.design.language
    element, y = column.add(Label.LIST_ITEM, level=1), column.y + BASELINE * font.step
    place(element, [marker], font, column.left + style.left, y)
    end = place(element, language.title(rng, 1), font, column.left + style.text, y).right
    end = place(element, ["-"], font, max(end + 1, column.left + column.width / 2), y).right
    inner = column.part(end + 2, max(column.right, end + 12))
    set_text(inner, element, language.title(rng, rng.count(1, 3)), font)
    column.y = inner.y
