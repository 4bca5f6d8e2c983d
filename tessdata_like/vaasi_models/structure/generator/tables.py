"""Setting tables in five styles of ruling, and forms and contents pages, which are read in rows."""

from dataclasses import replace
from itertools import accumulate, groupby

from vaasi_models.structure.generator.canvas import CellPlace, Column, Element
from vaasi_models.structure.generator.cells import (
    Cell,
    Field,
    body_cells,
    header_cells,
    random_fields,
)
from vaasi_models.structure.generator.design import Alignment, Font
from vaasi_models.structure.generator.figures import caption, source_note
from vaasi_models.structure.generator.prose import short_line
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import ROMAN, date, number_format
from vaasi_models.structure.generator.typeset import place, set_text, text_width, words_for
from vaasi_models.structure.tokens import Label


class _Grid:
    """The cells of one table, with the type and the spacing that they are set in."""

    def __init__(self, column: Column, cells: list[Cell], header_rows: int, ruling: str) -> None:
        rng, body = column.rng, column.design.body
        self.column, self.cells, self.header_rows, self.ruling = column, cells, header_rows, ruling
        font = body.scaled(1 if body.is_fixed else rng.among(1, rng.uniform(0.72, 1)))
        tight = rng.uniform(2.2, 2.9) + 0.4 * (not column.design.language.is_cased)
        self.font = font._replace(
            leading=min(font.leading, tight) if rng.chance(0.65) else font.leading
        )
        self.bold = self.font if body.is_fixed else self.font.bold(rng)
        self.header = rng.among(self.font, self.bold, self.bold)._replace(is_upper=rng.chance(0.12))
        is_tinted = column.design.era == "modern" and rng.chance(0.4)
        if is_tinted:
            ground = rng.among(0.2, 0.4, 0.7, 0.8)
            self.header = self.header._replace(ground=ground, tone=0.1 if ground > 0.5 else 0.95)
        self.stripe = rng.among(0, rng.uniform(0.05, 0.2)) * is_tinted
        self.side = rng.uniform(0.5, 1.6) if ruling in ("grid", "upright") else rng.uniform(0.8, 2)
        self.padding = rng.among(rng.uniform(0, 0.6), rng.uniform(0.3, 2), rng.uniform(1, 3.5))
        self.padding += rng.uniform(2, 12) * (ruling == "grid" and rng.chance(0.1))
        self.header_share = rng.among(1, 1, 0.6, 0.3, 0.2)  # of its text, on one line
        self.blank_rows = rng.among(0, 0, 0, 0.15)
        self.sets_total_apart = rng.chance(0.2)
        self.sign = rng.among("$", "₹") * rng.chance(0.1)  # which stands apart from its amount
        self.sinking = (
            rng.among(0, 0, 0.5, 0.5, 0.5, 1),
            rng.among(0, 0.5, 1),
        )  # in the body, the header

    def font_of(self, cell: Cell) -> Font:
        if cell.top < self.header_rows:
            return self.header
        font = self.bold if cell.is_bold else self.font
        return font._replace(ground=font.ground - self.stripe) if cell.top % 2 else font

    def edges(self) -> list[float] | None:
        """Return the borders of the columns, or None if they have no room."""
        column, rng = self.column, self.column.rng
        count = 1 + max(cell.last for cell in self.cells)
        least, most = [2.0] * count, [2.0] * count
        for cell in (each for each in self.cells if each.first == each.last):
            font, extra = self.font_of(cell), 2 * self.side + cell.indent + 0.1
            whole = text_width(cell.words, font)
            longest = text_width([max(cell.words, key=len)], font)
            is_figure = cell.words[-1][-1].isdigit() and len(cell.words) < 4
            least[cell.first] = max(least[cell.first], (whole if is_figure else longest) + extra)
            share = self.header_share if cell.top < self.header_rows else 1
            share *= not cell.words[-1].endswith(")")  # a note wraps below its figure
            most[cell.first] = max(most[cell.first], least[cell.first], whole * share + extra)
        if sum(least) > column.width:
            return None
        if sum(most) > column.width:
            share = (column.width - sum(least)) / (sum(most) - sum(least))
            widths = [a + share * (b - a) for a, b in zip(least, most, strict=True)]
        else:
            spare = (column.width - sum(most)) * rng.among(1, 1, rng.random(), rng.random() / 3)
            shares = rng.among([1.0] * count, most, [3.0] + [1.0] * (count - 1))
            widths = [a + spare * b / sum(shares) for a, b in zip(most, shares, strict=True)]
        left = column.left + (column.width - sum(widths)) * rng.among(0, 0.5)
        return list(accumulate(widths, initial=left))

    def set(self, xs: list[float], label: Label) -> None:
        column, table = self.column, len(self.column.canvas.elements)
        ys, placed = [column.y], []
        for top, own in groupby(
            sorted(self.cells, key=lambda e: (e.top, e.first)), lambda e: e.top
        ):
            if column.bottom - ys[-1] < self.font.step and top > self.header_rows + 1:
                break
            ys += ys[-1:] * (top + 1 - len(ys))
            is_total = self.sets_total_apart and top == self.cells[-1].top
            is_apart = is_total or column.rng.chance(self.blank_rows)
            if self.ruling != "grid" and is_apart:
                ys[-1] += self.font.step * column.rng.among(1, 1, 0.5)
                if column.rng.chance(0.4):
                    column.canvas.level_rules.append([ys[-1] - self.font.step / 3, xs[0], xs[-1]])

            row = [(cell, *self._set_cell(cell, xs, label)) for cell in own]
            placed += row
            ending = [ys[e.top] + height for e, _, height in placed if e.bottom == top]
            ys.append(max([ys[-1] + self.font.step, *ending]) + self.padding)
        for cell, element, height in placed:
            cell.bottom = min(cell.bottom, len(ys) - 2)
            is_spanning = cell.bottom > cell.top >= self.header_rows
            sinking = self.sinking[cell.top < self.header_rows]
            if is_spanning:  # with no rules, only its place shows that a label spans rows
                sinking = 0.5 if self.ruling not in ("grid", "level") else sinking % 1
            spare = ys[cell.bottom + 1] - ys[cell.top] - height - self.padding
            for run in element.runs:
                run.y += ys[cell.top] + self.padding / 2 + spare * sinking
            element.cell = CellPlace(table, cell.top, cell.bottom, cell.first, cell.last)
        if self.header.ground != self.font.ground and self.header_rows < len(ys):  # the tint's edge
            ends = [(e.runs[0].left, e.runs[0].right) for cell, e, _ in placed if not cell.top]
            column.canvas.level_rules += [
                [ys[self.header_rows], *e] for e in ends if column.rng.chance(0.4)
            ]
        self._rule([cell for cell, _, _ in placed], xs, ys)
        column.y = ys[-1]

    def _set_cell(self, cell: Cell, xs: list[float], label: Label) -> tuple[Element, float]:
        left, right = xs[cell.first] + self.side + cell.indent, xs[cell.last + 1] - self.side
        inner = replace(self.column, left=left, right=right, y=0, bottom=1e6, inset=None)
        element = inner.add(
            Label.HEADER_CELL if cell.top < self.header_rows else label, cell.alignment
        )
        if cell.top < self.header_rows and cell.first == cell.last:  # broken by its author
            spare = max(
                0, inner.width - self.header_share * text_width(cell.words, self.header) - 4
            )
            before = spare * {"centre": 0.5, "right": 1}.get(cell.alignment, 0)
            inner.left, inner.right = left + before, right - spare + before
        hang = 1.5 * (cell.first == 0 and cell.alignment == "left" and self.padding < 0.4)
        set_text(inner, element, cell.words, self.font_of(cell), 0, hang)
        first = element.runs[0]
        if (
            self.sign
            and cell.alignment == "right"
            and first.left - left > 2
            and cell.words[0][0].isdigit()
            and cell.top % 5 < 2
        ):
            place(element, [self.sign], first.font, left, first.y)
            element.runs.insert(0, element.runs.pop())
        return element, inner.y

    def _rule(self, cells: list[Cell], xs: list[float], ys: list[float]) -> None:
        canvas, ruling, rng = self.column.canvas, self.ruling, self.column.rng
        rows, columns = range(len(ys) - 1), range(len(xs) - 1)
        spans = [e for e in cells if e.bottom > e.top or e.last > e.first]
        inside = {
            (y, x): index
            for index, e in enumerate(spans)
            for y in range(e.top, e.bottom + 1)
            for x in range(e.first, e.last + 1)
        }

        def is_border(a: tuple[int, int], b: tuple[int, int]) -> bool:
            return inside.get(a, -1) != inside.get(b, -2)

        few = {0, len(rows), rng.among(0, len(rows) - 1), *range(self.header_rows + 1)}
        few |= {row for row in rows if rng.chance(self.blank_rows)}
        levels = {"grid": range(len(ys)), "level": range(len(ys)), "none": ()}.get(ruling, few)
        for y in (each for each in levels if each < len(ys)):
            for is_ruled, own in groupby(columns, lambda x: is_border((y - 1, x), (y, x))):  # noqa: B023
                if is_ruled and (part := list(own)):
                    canvas.level_rules.append([ys[y], xs[part[0]], xs[part[-1] + 1]])
        outer = int(rng.chance(0.15))
        for x in range(outer, len(xs) - outer) if ruling in ("grid", "upright") else ():
            for is_ruled, own in groupby(rows, lambda y: is_border((y, x - 1), (y, x))):  # noqa: B023
                if is_ruled and (part := list(own)):
                    canvas.upright_rules.append([xs[x], ys[part[0]], ys[part[-1] + 1]])


def table(column: Column, is_dense: bool = False, is_bare: bool = False) -> None:
    """Set a table. Unless it is bare, it may have a caption and notes."""
    rng, language = column.rng, column.design.language
    ruling = rng.weighted({"grid": 4, "level": 1.5, "few": 2.5, "upright": 0.8, "none": 2})
    for _ in range(4):
        fields = random_fields(rng, column.design, column.width, is_dense)
        depth = rng.weighted({0: 1.3, 1: 6, 2: 2.5 * (len(fields) > 2), 3: 0.6 * (len(fields) > 4)})
        header = header_cells(rng, language, fields, depth)
        depth = max((cell.bottom + 1 for cell in header), default=0)
        rows = rng.randint(22, 55) if is_dense else rng.count(2, min(30, 130 // len(fields)))
        is_ruled = ruling in ("grid", "level")
        grid = _Grid(
            column, header + body_cells(rng, language, fields, depth, rows, is_ruled), depth, ruling
        )
        if grid.cells and (xs := grid.edges()):
            break
    else:
        return
    column.skip(gap := column.design.body.step * rng.uniform(0.4, 1.6))
    where = "" if is_bare else rng.weighted({"above": 6, "below": 1, "": 3})
    if where == "above":
        caption(column, is_above=True)
        column.y += rng.uniform(0.2, 3)
    elif not where and not is_bare and rng.chance(0.3):
        words = language.title(rng, rng.count(2, 7))
        label = rng.among(Label.CAPTION, Label.HEADING)
        short_line(column, label, words, grid.bold, rng.among("left", "centre")).level = 3 * (
            label == Label.HEADING
        )
        column.y += rng.uniform(0.3, 2)
    grid.set(xs, Label.CELL)
    if where == "below":
        column.y += rng.uniform(0.7, 3)
        caption(column, is_above=False)
    elif not is_bare and rng.chance(0.5):
        source_note(column)
    column.gap = gap


def twin_tables(column: Column) -> None:
    """Set one long ruled list in two halves, side by side."""
    rng, language = column.rng, column.design.language
    column.skip(column.design.body.step)
    halves = column.split([1, 1], rng.log_uniform(0.6, 5))
    fields = random_fields(rng, column.design, halves[0].width, is_dense=False)[:4]
    header, rows = header_cells(rng, language, fields, rng.among(0, 1)), rng.randint(6, 22)
    depth, seed = int(bool(header)), rng.random()
    for half in halves:
        cells = [replace(each) for each in header]
        cells += body_cells(rng, language, fields, depth, rows - rng.among(0, 0, 1, 4), True)
        grid = _Grid(replace(half, rng=Sampler(seed)), cells, depth, "grid")
        if cells and (xs := grid.edges()):
            scale = half.width / (xs[-1] - xs[0])
            grid.set([half.left + (x - xs[0]) * scale for x in xs], Label.CELL)
        column.y = max(column.y, grid.column.y)
    column.gap = column.design.body.step


def like_tables(column: Column) -> None:
    """Set several tables with the same columns, each after a caption, a heading or a sentence."""
    rng, language = column.rng, column.design.language
    fields, seed = random_fields(rng, column.design, column.width, is_dense=False), rng.random()
    header = header_cells(rng, language, fields, rng.among(1, 1, 2))
    depth = max((cell.bottom + 1 for cell in header), default=0)
    ruling, lead = rng.among("grid", "level", "few", "few", "none"), rng.randrange(3)
    gap, edges = column.design.body.step * rng.uniform(0.4, 1.5), None
    for _ in range(rng.randint(2, 4)):
        rows = body_cells(
            rng, language, fields, depth, rng.count(2, min(12, 50 // len(fields))), False
        )
        grid = _Grid(
            replace(column, rng=Sampler(seed)), [*map(replace, header), *rows], depth, ruling
        )
        if column.room < 25 or not rows or not (own := grid.edges()):
            return
        edges = edges if edges and len(edges) == len(own) else own
        column.skip(gap)
        if lead == 0:
            caption(column, is_above=True)
        elif lead == 1:
            short_line(column, Label.HEADING, language.title(rng, 3), grid.bold, "left").level = 3
        else:
            words = language.sentences(
                rng, words_for(column, rng.uniform(0.5, 3), column.design.body)
            )
            set_text(
                column, column.add(Label.PROSE, column.design.alignment), words, column.design.body
            )
        grid.column.y = column.y + gap / 2
        grid.set(edges, Label.CELL)
        column.y, column.gap = grid.column.y, gap


def form(column: Column) -> None:
    """Set labels with their values, or the items of a receipt with their amounts."""
    rng, language = column.rng, column.design.language
    colon, amount = rng.among("", "", ":"), number_format(rng)

    def value(_: int) -> list[str]:
        return rng.among(language.title(rng, rng.count(1, 3)), [date(rng)], amount().split())

    label = Field(
        lambda _: (" ".join(language.title(rng, rng.count(1, 3))) + colon).split(), "left"
    )
    price = Field(lambda _: amount().split(), "right")
    quantity = Field(lambda _: [str(rng.count(1, 12))], "right", 0.2)
    fields = rng.among([label, Field(value, "left", 0.1)], [label, price], [label, quantity, price])
    cells = body_cells(rng, language, fields, 0, rng.count(3, 50), is_ruled=False)
    grid = _Grid(column, cells, 0, rng.among("none", "none", "none", "few", "grid"))
    grid.sets_total_apart = rng.chance(0.5)
    if xs := grid.edges():
        column.skip(gap := column.design.body.step * rng.uniform(0.3, 1.3))
        grid.set(xs, Label.CELL)
        column.gap = gap


def boxed_form(column: Column) -> None:
    """Set labels, each with a value in a box or in a row of boxes for its characters."""
    rng, font, language = column.rng, column.design.body, column.design.language
    left, side = column.left + column.width * rng.uniform(0.35, 0.5), rng.uniform(2.6, 4)
    is_comb, table = rng.chance(0.6), len(column.canvas.elements)
    written = font._replace(pitch=side / 1.15, is_upper=True) if is_comb else font
    step, labels = side + rng.uniform(0.5, 4), column.part(column.left, left - 2)
    column.skip(font.step)
    for row in range(min(rng.randint(3, 12), int(column.room / step))):
        words = language.title(rng, rng.count(1, 3)) + column.design.english.title(rng, 1)
        while len(words) > 1 and text_width(words, font) > labels.width:
            words.pop()
        value = rng.among(str(rng.count(100, 10**9)), column.design.english.title(rng, 1)[0])
        contents = [
            (words, font, column.left),
            ([value[: int((column.right - left) / side)]], written, left + 1),
        ]
        for place_in_row, (text, own, x) in enumerate(contents[: 2 - rng.chance(0.1)]):
            element = column.add(Label.CELL)
            element.cell = CellPlace(table, row, row, place_in_row, place_in_row)
            place(element, text, own, x, column.y + side / 2 + 0.5)
        right = rng.among(column.right, max(element.runs[0].right + 1, left + side))
        if rng.chance(0.6):
            column.canvas.frame(left, column.y, right, column.y + side)
        column.y += step
    column.gap = font.step


def contents(column: Column) -> None:
    rng, language = column.rng, column.design.language
    numbering, page, cells = rng.among("", "{}.", "{}.", "{}", "{}.1"), rng.count(1, 30), []
    nesting, most = rng.among(0, 0, 0.6), rng.among(4, 7, 14) // (2 - language.is_cased)
    side: Alignment = rng.among("right", "right", "right", "left")
    has_authors = column.width > 55 and rng.chance(0.3)
    most = 4 // (2 - language.is_cased) if has_authors else most
    is_tabbed = int(bool(numbering) and not has_authors and rng.chance(0.5))
    last, preliminaries = 1 + has_authors + is_tabbed, rng.randint(0, 3)
    for row in range(rng.randint(5, 32)):
        is_nested, page = row > 0 and rng.chance(nesting), page + rng.count(1, 25)
        label = numbering.format(row).split() * (row >= preliminaries)
        words = language.title(rng, rng.count(1, most), "title")
        if is_tabbed and label:
            cells.append(Cell(label, row, row, 0, 0, "right"))
        words = words if is_tabbed else label + words
        number = rng.choice(ROMAN) if row < 2 and rng.chance(0.3) else str(page)
        cells.append(
            Cell(
                words,
                row,
                row,
                is_tabbed * len(label),
                is_tabbed,
                "left",
                nesting > 0 and not is_nested,
                3 * is_nested,
            )
        )
        if has_authors:
            cells.append(
                Cell(language.title(rng, rng.count(1, 2), "title"), row, row, 1, 1, "left")
            )
        cells.append(Cell([number], row, row, last, last, side))
    grid = _Grid(column, cells, 0, rng.among("none", "none", "none", "none", "level"))
    grid.sinking = 1, 1
    if xs := grid.edges():
        column.skip(column.design.body.step)
        middle = [column.left + column.width / 2] * has_authors + [
            column.left + 4 + 2 * grid.side
        ] * is_tabbed
        edges = [column.left, *middle, column.right - min(12, xs[-1] - xs[-2]), column.right]
        grid.set(edges, Label.CELL if has_authors else Label.CONTENTS)
        column.gap = column.design.body.step
