"""What a table holds: its columns of words and figures, its header, and its groups of rows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from vaasi_models import shared_text
from vaasi_models.structure.generator.design import Alignment, Design
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import Language, date, number_format


@dataclass
class Cell:
    """A cell's words, and its first and last row and column."""

    words: list[str]
    top: int
    bottom: int
    first: int
    last: int
    alignment: Alignment
    is_bold: bool = False
    indent: float = 0.0


class Field(NamedTuple):
    """What gives the words of one column's cells, and how they are aligned."""

    words: Callable[[int], list[str]]
    alignment: Alignment
    empty: float = 0.0  # the share of its cells that are


def random_fields(rng: Sampler, design: Design, width: float, is_dense: bool) -> list[Field]:
    """Return the columns of a table of figures, of text, or of both, as on a bill."""

    language = design.language

    def words(most: int, empty: float = 0.0) -> Field:
        alignment: Alignment = rng.among("left", "left", "left", "left", "centre")
        own = design.english if rng.chance(0.25) else language
        return Field(lambda _: own.title(rng, rng.count(1, most)), alignment, empty)

    longest = rng.among(6, 12, 25, 35)

    def text() -> Field:
        most, bullet = (
            longest // rng.among(1, 1, 2) // (2 - language.is_cased),
            ["•"] * rng.chance(0.1),
        )
        own = design.english if rng.chance(0.25) else language
        make = rng.among(own.sentences, own.title, own.phrase)
        return Field(
            lambda _: bullet + make(rng, rng.uniform(rng.among(1, most / 2), most)),
            "left",
            rng.among(0, 0, 0.2),
        )

    side: Alignment = rng.among("right", "right", "right", "centre", "centre", "left")
    blank, dash, shared = (
        rng.among(0, 0, 0, 0.05, 0.2, 0.55, 0.9),
        rng.among("", "", "-", "n/a"),
        number_format(rng),
    )

    def figures() -> Field:
        number = shared if rng.chance(0.6) else number_format(rng)
        if rng.chance(0.06):
            note = [f"({language.title(rng, 1)[0][:4]}", f"{rng.count(1, 99)})"]
            return Field(lambda _: number().split() + note * rng.chance(0.4), side, blank)
        if dash:
            return Field(
                lambda _: [dash] if rng.chance(blank) else number().split(), side, blank / 3
            )
        return Field(lambda _: number().split(), side, blank)

    def short() -> Field:
        joint, names = rng.among("/", "-", "."), [language.title(rng, 1) for _ in range(3)]
        makers: list[Callable[[int], list[str]]] = [
            lambda _: [date(rng, joint)],
            lambda _: shared_text.code(rng).split(),
            lambda _: list(rng.choice(names)),
            lambda _: [rng.among("Y", "N", "X", "No")],
            lambda row: [str(1990 + row)],
        ]
        return Field(rng.choice(makers), rng.among("left", "centre"), rng.among(0, 0, 0.3))

    stop = rng.among("", ".")
    serial = Field(lambda row: [f"{row + 1}{stop}"], rng.among("left", "centre", "right"))
    label = words(rng.among(1, 2, 4, 8, 18) if language.is_cased else rng.among(1, 2, 3))
    most = max(1, int((width - 18) / 8))
    if is_dense or rng.chance(0.5):
        count = rng.randint(most // 2 + 1, most) if is_dense else rng.count(1, min(most, 9))
        lead = rng.among(
            [label], [label], [label], [serial, label], [words(2), label], [short()], []
        )
        return lead + [figures() for _ in range(count + (not lead))]
    if rng.chance(0.25):
        return [
            rng.among(words(1), words(2), short())
            for _ in range(rng.randint(2, max(2, min(6, int(width / 16)))))
        ]
    if rng.chance(0.5):
        rest = [
            text() if rng.chance(0.67) else words(3)
            for _ in range(rng.count(1, 1 + int(width / 32)))
        ]
        return [rng.among(label, label, serial, short()), *rest]
    makers: list[Callable[[], Field]] = [figures, figures, figures, short, lambda: words(2)]
    rest = [rng.choice(makers)() for _ in range(rng.randint(1, max(1, min(5, most - 2))))]
    return [*rng.among([serial], [short()], []), rng.among(label, text()), *rest]


def header_cells(rng: Sampler, language: Language, fields: list[Field], rows: int) -> list[Cell]:
    """Return a header in which each upper cell spans the columns of those below it."""
    cells: list[Cell] = []
    is_centred, year = rng.chance(0.55), rng.among(0, 0, 0, rng.randint(1950, 2020))
    most = rng.among(1, 2, 2, 4, 7, 9) if language.is_cased else rng.among(1, 2)

    def fill(top: int, first: int, last: int) -> None:
        while first <= last:
            room = last - first + 1
            span = 1 if top == rows - 1 or first == 0 else min(room, rng.among(1, 2, 2, 3, 4, room))
            words = language.title(rng, rng.count(1, most + 2 * (span > 1)))
            if span == 1:
                words = [str(year + first)] if year and first else words
                alignment = "centre" if is_centred and first else fields[first].alignment
                if first or rng.chance(0.75):
                    cells.append(Cell(words, top, rows - 1, first, first, alignment))
            else:
                cells.append(Cell(words, top, top, first, first + span - 1, "centre"))
                fill(top + 1, first, first + span - 1)
            first += span

    if rows:
        fill(0, 0, len(fields) - 1)
    used = sorted({cell.top for cell in cells})
    for cell in cells:
        cell.top, cell.bottom = used.index(cell.top), min(cell.bottom, len(used) - 1)
    return cells


def body_cells(
    rng: Sampler, language: Language, fields: list[Field], top: int, rows: int, is_ruled: bool
) -> list[Cell]:
    """Return rows, perhaps in groups that each have a title above or a label beside them."""
    grouping = rng.weighted({"": 7, "titles": 2, "labels": 2.6 * (len(fields) > 2)})
    indent, is_bold = rng.among(0, 2, 3) * (grouping == "titles"), rng.chance(0.5)
    last, is_spanning = len(fields) - 1, rng.chance(0.35)
    may_span = is_ruled or rng.chance(0.4)
    cells: list[Cell] = []
    row, stop = top, top + rows
    while row < stop:
        count = min(rng.count(rng.among(1, 2, 2), 7), stop - row) if grouping else rows
        words = language.title(rng, rng.count(1, 4 if grouping == "titles" else 2))
        if grouping == "titles":
            words[-1] += rng.among("", "", ":")
            alignment: Alignment = "centre" if is_spanning else "left"
            cells.append(Cell(words, row, row, 0, last * is_spanning, alignment, is_bold))
            row += 1
        elif grouping == "labels":
            cells.append(Cell(words, row, row + (count - 1) * may_span, 0, 0, "left", is_bold))
        for _ in range(count):
            for place, field in enumerate(fields):
                if (place or grouping != "labels") and not rng.chance(field.empty):
                    own = field.words(row - top)
                    cells.append(
                        Cell(
                            own,
                            row,
                            row,
                            place,
                            place,
                            field.alignment,
                            indent=indent * (not place),
                        )
                    )
            row += 1
    if rng.chance(0.25):
        span = rng.among(0, 0, min(1, last - 1), last - 1) * may_span
        cells.append(Cell(language.title(rng, 1), row, row, 0, span, "left", is_bold))
        for place in range(rng.among(span + 1, last), last + 1):
            field = fields[place]
            cells.append(Cell(field.words(0), row, row, place, place, field.alignment, is_bold))
    elif is_ruled and rng.chance(0.12):
        for place in range(row, row + rng.count(1, 3)):
            cells.append(Cell(language.title(rng, rng.count(1, 4)), place, place, 0, last, "left"))
    return cells
