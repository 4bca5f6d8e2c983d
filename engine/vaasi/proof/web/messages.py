"""The JSON that passes between the browser and the routes."""

from collections.abc import Mapping
from typing import Any

from flask import abort, request

from vaasi.page import Box, Omission, Page
from vaasi.proof.script_aids import ScriptAids
from vaasi.proof.storage.geometry import LineFrame, direction_of, quarters_of
from vaasi.proof.storage.page_state import PageState, ProofBlock, ProofLine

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


def page_json(state: PageState, aids: ScriptAids) -> Json:
    page = state.page
    return {
        "width": page.width,
        "height": page.height,
        "quarters": quarters_of(page),
        "layout": state.layout,
        "warnings": page.warnings,
        "lines": [line_json(line, aids) for line in state.lines],
        "blocks": list(map(_block_json, state.blocks)),
        "omissions": [_omission_json(omission, page) for omission in page.omissions],
    }


def line_json(line: ProofLine, aids: ScriptAids) -> Json:
    words = line.reading.words if line.reading else ()
    return {
        "id": line.id,
        "box": line.box,
        "text": line.text,
        "state": line.state,
        "revision": line.revision,
        "language": words[0].language if words else "",
        "doubtful": [
            {"text": word.text, "box": word.box, "word": number}
            for number, word in enumerate(words)
            if word.confidence < DOUBTFUL
        ],
        "illFormed": aids.ill_formed(line.text),
    }


def _block_json(block: ProofBlock) -> Json:
    return {
        "role": "picture" if block.is_picture else block.outline.role,
        "box": block.box,
        "paragraphs": [[line.id for line in paragraph] for paragraph in block.paragraphs],
    }


def _omission_json(omission: Omission, page: Page) -> Json:
    direction = direction_of(next(iter(omission.lines), None), page)
    return {
        "reason": omission.reason,
        "box": omission.box,
        "text": omission.text,
        "quarters": LineFrame.around([omission.box], direction).quarters,
    }
