"""A page's state as JSON, in format 2, and back from formats 1 and 2.

The first line of the file holds every line's text and state, so that a large project opens without
parsing the glyphs. Format 1 has each reading inside its line, and no counters.
"""

import json
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

from vaasi.formats.page_json import line_from_data, page_from_data
from vaasi.page import Block, Box
from vaasi.proof.storage.page_state import STATES, LineState, PageState, ProofBlock, ProofLine

FORMAT_VERSION = 2
_COUNTERS = "last_line", "last_step", "layout"
_LINE_FIELDS = "id", "box", "text", "state", "drawn", "revision", "writer"

Json = dict[str, Any]


class LineText(NamedTuple):
    """As much of a line as searching and counting need."""

    id: int
    text: str
    state: LineState


def encode_json(data: object) -> bytes:
    # A file's name may hold bytes that are no text. JSON's own escapes carry them.
    text = json.dumps(data, ensure_ascii=False, default=lambda number: number.item())
    return text.encode(errors="backslashreplace")


def encode_state(state: PageState) -> bytes:
    lines = [
        {name: getattr(line, name) for name in _LINE_FIELDS} | {"block": index, "paragraph": number}
        for index, block in enumerate(state.blocks)
        for number, paragraph in enumerate(block.paragraphs)
        for line in paragraph
    ]
    head = {"version": FORMAT_VERSION, "lines": lines}
    rest = {name: getattr(state, name) for name in _COUNTERS} | {
        "readings": {line.id: line.reading.to_data() for line in state.lines if line.reading},
        "page": replace(state.page, blocks=tuple(b.outline for b in state.blocks)).to_data(),
    }
    return encode_json(head)[:-1] + b",\n" + encode_json(rest)[1:]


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


def texts_from_data(data: Json) -> list[LineText]:
    return [LineText(int(line["id"]), *_value(line)) for line in data["lines"]]


def state_from_data(data: Json) -> PageState:
    page, readings = page_from_data(data["page"]), dict(data.get("readings", {}))
    blocks = {index: ProofBlock(outline) for index, outline in enumerate(page.blocks)}
    places = groupby(data["lines"], lambda line: (int(line["block"]), int(line["paragraph"])))
    for (index, _), group in places:
        lines = [_line_from_data(line, readings) for line in group]
        blocks.setdefault(index, ProofBlock(Block(lines[0].box))).paragraphs.append(lines)
    state = PageState(replace(page, blocks=()), [blocks[index] for index in sorted(blocks)])
    state.last_line, state.last_step, state.layout = (int(data.get(n, 0)) for n in _COUNTERS)
    state.last_line = max([state.last_line, *(line.id for line in state.lines)])
    state.prune()
    return state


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
