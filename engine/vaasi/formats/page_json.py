"""Read the page tree back from the JSON data that `Page.to_data` makes."""

from collections.abc import Callable, Iterable
from typing import Any, get_args

from vaasi.grid.grid import Grid, GridCell, is_rectangle
from vaasi.page import (
    FORMAT_VERSION,
    Alignment,
    Block,
    Box,
    Glyph,
    Kind,
    Line,
    Omission,
    Page,
    Paragraph,
    Word,
)

ReadWords = Callable[[dict[str, Any]], Iterable[Word]]  # given the data of a line


def check_version(data: dict[str, Any]) -> None:
    """Raise ValueError if the data are of a newer format than this vaasi reads."""
    if data["version"] > FORMAT_VERSION:
        raise ValueError(f"format {data['version']} needs a newer vaasi")


def _words_in(line: dict[str, Any]) -> Iterable[Word]:
    return map(_word_from_data, line["words"])


def page_from_data(data: dict[str, Any], read_words: ReadWords = _words_in) -> Page:
    """Rebuild a page. Bad data raise ValueError, TypeError or LookupError.

    `read_words` gives the words of each line of the blocks, if they are stored elsewhere.
    """
    check_version(data)
    blocks = (
        Block(
            Box(*map(int, block["box"])),
            tuple(_paragraph_from_data(each, read_words) for each in block["paragraphs"]),
            kind="picture" if block["kind"] == "picture" else "text",
            role=block.get("role", "body"),
            rules=tuple((_point(start), _point(end)) for start, end in block.get("rules", ())),
            proofread=bool(block.get("proofread")),
            grid=_grid_from_data(block["grid"]) if block.get("grid") else None,
        )
        for block in data["blocks"]
    )
    return Page(
        source=str(data["source"]),
        number=int(data["number"]),
        width=int(data["width"]),
        height=int(data["height"]),
        blocks=tuple(blocks),
        dpi=data["dpi"] and _point(data["dpi"]),
        rotation=float(data["rotation"]),
        warnings=tuple(data["warnings"]),
        omissions=tuple(map(_omission_from_data, data.get("omissions", ()))),
        error=data["error"],
        software=tuple(data["software"]),
    )


def _paragraph_from_data(data: dict[str, Any], read_words: ReadWords) -> Paragraph:
    return paragraph_with(_some(line_from_data(each, read_words) for each in data["lines"]), data)


def paragraph_with(lines: tuple[Line, ...], data: dict[str, Any]) -> Paragraph:
    """Return a paragraph of some lines, with whichever of its other fields `data` has."""
    kind, alignment = data.get("kind"), data.get("alignment", "left")
    if kind not in (None, *get_args(Kind)) or alignment not in get_args(Alignment):
        raise ValueError(f"a paragraph cannot have the kind {kind!r} and alignment {alignment!r}")
    return Paragraph(
        lines,
        kind=kind,
        level=max(0, int(data.get("level", 0))),
        alignment=alignment,
        continues=bool(data.get("continues")),
        runs_on=bool(data.get("runs_on")),
        confidence=float(data.get("confidence", 1)),
    )


def _grid_from_data(data: dict[str, Any]) -> Grid:
    cells = (
        GridCell(
            int(row),
            int(column),
            int(row_span),
            int(column_span),
            Box(*map(int, box)),
            tuple((int(line), int(start), int(stop)) for line, start, stop in parts),
        )
        for row, column, row_span, column_span, box, parts in data["cells"]
    )
    if not is_rectangle(grid := Grid(tuple(cells), int(data["header_rows"]))):
        raise ValueError("a table's cells do not cover each row and column once")
    return grid


def line_from_data(data: dict[str, Any], read_words: ReadWords = _words_in) -> Line:
    """Rebuild a line from what `Line.to_data` made."""
    start, end = data["baseline"]
    return Line(_some(read_words(data)), baseline=(_point(start), _point(end)))


def _omission_from_data(data: dict[str, Any]) -> Omission:
    lines = tuple(map(line_from_data, data["lines"]))
    return Omission(Box(*map(int, data["box"])), data["reason"], lines)


def _word_from_data(data: dict[str, Any]) -> Word:
    glyphs = [Glyph(text, Box(*box), confidence) for text, *box, confidence in data["glyphs"]]
    word = Word(
        _some(glyphs),
        script=data["script"],
        language=data["language"],
        printed=data["printed"],
        bold=bool(data.get("bold")),
        italic=bool(data.get("italic")),
    )
    if word.text != data["text"]:
        raise ValueError(f"the word {data['text']!r} differs from its glyphs, {word.text!r}")
    return word


def _point(pair: list[int]) -> tuple[int, int]:
    x, y = pair
    return int(x), int(y)


def _some(parts: Any) -> tuple[Any, ...]:
    if not (whole := tuple(parts)):
        raise ValueError("a paragraph, line or word is empty")
    return whole
