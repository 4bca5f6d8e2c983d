"""A page's state as JSON, in format 3, and back from every format.

The first line of the file holds the warnings and every line's text and state, so that a large
project opens without parsing the glyphs. Format 2 has no paragraphs' kinds and no cells. Format 1
also has each reading inside its line, and no counters.
"""

import json
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple, get_args

from vaasi.formats.page_json import line_from_data, page_from_data
from vaasi.grid.grid import Grid, GridCell, is_rectangle
from vaasi.page import Block, Box, Kind, Paragraph
from vaasi.proof.storage.cell_layout import settle
from vaasi.proof.storage.geometry import turned
from vaasi.proof.storage.page_state import (
    FURNITURE,
    STATES,
    LineState,
    PageState,
    ProofBlock,
    ProofLine,
    ProofParagraph,
)
from vaasi.proof.storage.table_state import Part, ProofCell, ProofTable

FORMAT_VERSION = 3
_COUNTERS = "last_line", "last_step", "layout"
_LINE_FIELDS = "id", "box", "text", "state", "drawn", "revision", "writer"

Json = dict[str, Any]


class LineText(NamedTuple):
    """As much of a line as searching and counting need."""

    id: int
    text: str
    state: LineState
    is_furniture: bool  # a running head or a page number


class PageText(NamedTuple):
    """What the first line of a page's file holds."""

    lines: list[LineText]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, state: PageState) -> "PageText":
        lines = [
            LineText(line.id, line.text, line.state, not block.is_in_flow)
            for block in state.blocks
            for line in block.lines
        ]
        return cls(lines, state.page.warnings)


def encode_json(data: object) -> bytes:
    # A file's name may hold bytes that are no text. JSON's own escapes carry them.
    text = json.dumps(data, ensure_ascii=False, default=lambda number: number.item())
    return text.encode(errors="backslashreplace")


def encode_state(state: PageState) -> bytes:
    lines = [
        {name: getattr(line, name) for name in _LINE_FIELDS} | {"block": index, "paragraph": number}
        for index, block in enumerate(state.blocks)
        for number, paragraph in enumerate(block.paragraphs)
        for line in paragraph.lines
    ]
    head = {
        "version": FORMAT_VERSION,
        "lines": lines,
        "roles": [block.outline.role for block in state.blocks],
        "warnings": state.page.warnings,
    }
    rest = {name: getattr(state, name) for name in _COUNTERS} | {
        "paragraphs": [[each.outline.to_data() for each in b.paragraphs] for b in state.blocks],
        "tables": [_table_to_data(block, state.quarters) for block in state.blocks],
        "readings": {line.id: line.reading.to_data() for line in state.lines if line.reading},
        "page": replace(state.page, blocks=tuple(b.outline for b in state.blocks)).to_data(),
    }
    return encode_json(head)[:-1] + b",\n" + encode_json(rest)[1:]


def _table_to_data(block: ProofBlock, quarters: int) -> Json | None:
    if block.table is None:
        return None
    numbers = {cell: number for number, cell in enumerate(block.table.cells)}
    return {
        "header_rows": block.table.header_rows,
        "cells": [(*cell.place, turned(cell.box, -quarters)) for cell in numbers],
        "parts": {e.id: [(numbers[cell], text) for cell, text in e.parts] for e in block.lines},
    }


def decode_head(first_line: bytes) -> Json | None:
    """Return the version and lines from a file's first line, if it is laid out as we write it."""
    if first_line.startswith(b'{"version": 1, '):
        first_line = _head_of_format_1(first_line)
    try:
        head: Json = json.loads(first_line.rstrip().removesuffix(b",") + b"}")
    except ValueError:
        return None
    return head if "lines" in head else None


def _head_of_format_1(whole: bytes) -> bytes:
    """Cut out the readings and the page. No string holds these marks, as it escapes its quotes."""
    start, *lines = whole.rpartition(b', "page": {')[0].split(b'"reading": {')
    return b'"text": '.join([start, *(line.partition(b']]}]}, "text": ')[2] for line in lines)])


def texts_from_data(data: Json) -> PageText:
    furniture = {index for index, role in enumerate(data.get("roles", ())) if role in FURNITURE}
    lines = [LineText(int(e["id"]), *_value(e), e["block"] in furniture) for e in data["lines"]]
    return PageText(lines, tuple(data.get("warnings", ())))


def state_from_data(data: Json) -> PageState:
    page, readings = page_from_data(data["page"]), dict(data.get("readings", {}))
    blocks = {index: ProofBlock(outline) for index, outline in enumerate(page.blocks)}
    outlines = {
        (index, number): _outline_from_data(each)
        for index, block in enumerate(data.get("paragraphs", ()))
        for number, each in enumerate(block)
    }
    places = groupby(data["lines"], lambda line: (int(line["block"]), int(line["paragraph"])))
    for place, group in places:
        paragraph = ProofParagraph([_line_from_data(line, readings) for line in group])
        paragraph.outline = outlines.get(place, paragraph.outline)
        block = blocks.setdefault(place[0], ProofBlock(Block(paragraph.lines[0].box)))
        block.paragraphs.append(paragraph)
    state = PageState(replace(page, blocks=()), [blocks[index] for index in sorted(blocks)])
    for index, table in enumerate(data.get("tables", ())):
        if table:
            _load_table(blocks[index], table, state.quarters)
    state.last_line, state.last_step, state.layout = (int(data.get(n, 0)) for n in _COUNTERS)
    state.last_line = max([state.last_line, *(line.id for line in state.lines)])
    settle(state)
    return state


def _outline_from_data(data: Json) -> Paragraph:
    fields: Json = data | {"lines": ()}
    outline = Paragraph(**fields)
    if outline.kind not in (None, *get_args(Kind)):
        raise ValueError(f"{outline.kind!r} is no kind of paragraph")
    return outline


def _load_table(block: ProofBlock, data: Json, quarters: int) -> None:
    cells = [
        ProofCell.at(int(row), int(column), int(down), int(across), turned(Box(*box), quarters))
        for row, column, down, across, box in data["cells"]
    ]
    block.table = ProofTable(cells, int(data["header_rows"]))
    grid = Grid(tuple(GridCell(*cell.place, cell.box, ()) for cell in cells), data["header_rows"])
    if not is_rectangle(grid):
        raise ValueError("a table's cells do not cover each row and column once")
    for line in block.lines:
        parts = data["parts"].get(str(line.id), ())
        line.parts = [Part(cells[number], str(text)) for number, text in parts]


def _value(line: Json) -> tuple[str, LineState]:
    if line["state"] not in STATES or not isinstance(line["text"], str):
        raise ValueError(f"line {line['id']} has a bad state or text")
    return line["text"], line["state"]


def _line_from_data(line: Json, readings: Json) -> ProofLine:
    reading = line.get("reading") or readings.get(str(line["id"]))
    tab, edit = line["writer"]
    return ProofLine(
        int(line["id"]),
        Box(*map(int, line["box"])),
        line_from_data(reading) if reading else None,
        *_value(line),
        drawn=bool(line["drawn"]),
        revision=int(line["revision"]),
        writer=(str(tab), int(edit)),
    )
