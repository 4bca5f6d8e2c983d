"""Parse the content of a page or a form, and follow which font each piece of text is in."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Dictionary, Name, Stream

from vaasi_plugins.writers.pdf.resources import find_resource
from vaasi_plugins.writers.pdf.text_layer import INVISIBLE

SHOWING = {b"Tj", b"TJ", b"'", b'"'}
UNSEEN = b"invisible"  # the group of all text that is not drawn, whatever its font


class TextState(NamedTuple):
    """As much of the graphics state as tells one group of text from another."""

    font: Any = None
    is_invisible: bool = False

    @property
    def group(self) -> bytes:
        """What a page's text is kept or replaced by: each font that is drawn, and `UNSEEN`."""
        return UNSEEN if self.is_invisible else b"" if self.font is None else self.font.unparse()


class Step(NamedTuple):
    """An instruction, and the state that it leaves."""

    operator: bytes
    instruction: Any
    state: TextState


def steps(pdf: pikepdf.Pdf, content: Any, owner: Any, state: TextState) -> Iterator[Step]:
    """Parse a page or a form. `owner` has its resources, and `state` is that at its start.

    Raises `PdfError` if the content is damaged.
    """
    saved = []
    for instruction in _parsed(pdf, content):
        operator = instruction.operator.unparse()
        if operator == b"q":
            saved.append(state)
        elif operator == b"Q" and saved:
            state = saved.pop()
        elif operator == b"Tr" and instruction.operands:
            state = state._replace(is_invisible=instruction.operands[0] == INVISIBLE)
        elif operator == b"Tf" and instruction.operands:
            font = find_resource(owner, "/Font", instruction.operands[0])
            state = state._replace(font=font if isinstance(font, Dictionary) else None)
        yield Step(operator, instruction, state)


def _parsed(pdf: pikepdf.Pdf, content: Any) -> list[Any]:
    pdf.get_warnings()  # which clears them
    try:
        instructions = pikepdf.parse_content_stream(content)
    except (TypeError, UnicodeDecodeError) as error:
        raise pikepdf.PdfError(str(error)) from error
    if damage := pdf.get_warnings():
        raise pikepdf.PdfError(damage[0])
    return list(instructions)


def form_drawn(step: Step, owner: Any) -> Any:
    """Return the form that a step draws, or None."""
    if step.operator != b"Do" or not step.instruction.operands:
        return None
    form = find_resource(owner, "/XObject", step.instruction.operands[0])
    return form if isinstance(form, Stream) and form.get("/Subtype") == Name.Form else None


def properties_of(step: Step, owner: Any) -> Any:
    """Return the properties of the marked content that a step begins."""
    operands = step.instruction.operands
    given = operands[1] if len(operands) == 2 else None
    found = find_resource(owner, "/Properties", given) if isinstance(given, Name) else given
    return found if isinstance(found, Dictionary) else Dictionary()
