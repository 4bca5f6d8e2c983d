"""The JSON that passes between the browser and the routes."""

from collections.abc import Collection, Mapping
from typing import Any

from flask import abort, request

from vaasi.page import Box, Omission, Page
from vaasi.proof.script_aids import ScriptAids
from vaasi.proof.storage.geometry import LineFrame, direction_of, turned
from vaasi.proof.storage.page_state import (
    PageState,
    ProofBlock,
    ProofLine,
    ProofParagraph,
    kind_for,
)

DOUBTFUL = 0.9  # confidence; docs/benchmarks.md shows how often such words are wrong
MAX_JSON = 100_000  # bytes

Json = dict[str, Any]


def request_fields(**kinds: Any) -> list[Any]:
    """Return the named fields of the request's body, having checked their types."""
    request.max_content_length = MAX_JSON
    return fields_of(request.get_json(), kinds)


def fields_of(data: Any, kinds: Mapping[str, Any]) -> list[Any]:
    """A `Box` stands in JSON as four integers."""
    values = []
    for name, kind in kinds.items():
        value = data.get(name) if isinstance(data, dict) else None
        if kind is Box and isinstance(value, list) and list(map(type, value)) == [int] * 4:
            value = Box(*value)
        if type(value) is not kind:
            abort(400, f"{name} is missing or not valid")
        values.append(value)
    return values


def page_json(state: PageState, aids: ScriptAids, left_out: Collection[ProofLine]) -> Json:
    page = state.page
    return {
        "width": page.width,
        "height": page.height,
        "quarters": state.quarters,
        "layout": state.layout,
        "warnings": page.warnings,
        "lines": [line_json(line, aids) for line in state.lines],
        "blocks": [_block_json(block, state.quarters) for block in state.blocks],
        "leftOut": [line.id for line in left_out],
        "omissions": [_omission_json(omission, page) for omission in page.omissions],
    }


def line_json(line: ProofLine, aids: ScriptAids) -> Json:
    words = line.reading.words if line.reading else ()
    return {
        "id": line.id,
        "box": line.box,
        "text": line.text,
        "cells": [part.text for part in line.parts],
        "read": line.reading.text if line.reading else "",
        "state": line.state,
        "revision": line.revision,
        "language": words[0].language if words else "",
        "doubtful": [
            {"text": word.text, "box": word.box, "word": number}
            for number, word in enumerate(words)
            if word.confidence < DOUBTFUL
        ],
        "illFormed": aids.ill_formed(line.text),
        "unlikely": aids.unlikely(line.text),
    }


def _block_json(block: ProofBlock, quarters: int) -> Json:
    return {
        "role": "picture" if block.is_picture else block.outline.role,
        "box": block.box,
        "paragraphs": [[line.id for line in each.lines] for each in block.paragraphs],
        "kinds": [_kind_json(each, block) for each in block.paragraphs],
        "table": _table_json(block, quarters),
    }


def _kind_json(paragraph: ProofParagraph, block: ProofBlock) -> Json:
    outline = paragraph.outline
    kind = "table" if block.table else outline.kind or kind_for(block.outline.role)
    return {"kind": kind, "level": outline.level, "continues": outline.continues}


def _table_json(block: ProofBlock, quarters: int) -> Json | None:
    """Each cell names its parts: a line, and which of that line's cells it is."""
    if block.table is None:
        return None
    names = "row", "column", "rowSpan", "columnSpan"
    cells: dict[object, Json] = {
        cell: dict(zip(names, cell.place, strict=True), box=turned(cell.box, -quarters), parts=[])
        for cell in block.table.cells
    }
    for line in block.lines:
        for index, part in enumerate(line.parts):
            cells[part.cell]["parts"].append((line.id, index))
    return {"headerRows": block.table.header_rows, "cells": list(cells.values())}


def _omission_json(omission: Omission, page: Page) -> Json:
    direction = direction_of(next(iter(omission.lines), None), page)
    return {
        "reason": omission.reason,
        "box": omission.box,
        "text": omission.text,
        "quarters": LineFrame.around([omission.box], direction).quarters,
    }
