"""Take a page's text away from searching and copying, and leave the page looking as it did.

Invisible text is deleted. Text that is drawn must stay, so it is marked as standing for a space.
"""

from dataclasses import dataclass, field
from typing import Any

import pikepdf
from pikepdf import ContentStreamInstruction, Dictionary, Name, Operator

from vaasi_plugins.writers.pdf.objects import ObjectId, without
from vaasi_plugins.writers.pdf.output import Output
from vaasi_plugins.writers.pdf.own_text.content import (
    SHOWING,
    Step,
    TextState,
    form_drawn,
    properties_of,
    steps,
)
from vaasi_plugins.writers.pdf.resources import add_resource

# PDFium ignores an empty ActualText.
AS_SPACE = ContentStreamInstruction([Name.Span, Dictionary(ActualText=" ")], Operator("BDC"))
END_MARK = ContentStreamInstruction([], Operator("EMC"))

Groups = frozenset[bytes] | None  # of text, as `TextState.group` names them; None for all


@dataclass
class Removal:
    """A page's content without some of its text."""

    content: bytes | None = None  # None if it had none of that text
    forms: dict[ObjectId, Any] = field(default_factory=dict)  # the copies that it draws instead


class TextRemover:
    """Rewrites the content of a document's pages. Forms are copied, as other pages may use them."""

    def __init__(self, output: Output) -> None:
        self._output = output
        self._copies: dict[object, tuple[Any, Removal]] = {}

    def remove(self, page: pikepdf.Object, groups: Groups) -> Removal:
        """Raises `PdfError` if the content is damaged, as writing it anew could change the look."""
        return self._rewritten(page, page, TextState(), groups)

    def _rewritten(self, content: Any, owner: Any, state: TextState, groups: Groups) -> Removal:
        removal, is_changed = Removal(), False
        kept: list[list[Any]] = []
        marks: list[tuple[int, Step]] = []  # that are open, each with its place in `kept`
        # Invisible text moves the pen, so it can go only if nothing in its text object is drawn.
        invisible: list[int] = []
        is_drawn = False
        for step in steps(self._output.pdf, content, owner, state):
            new = None
            if step.operator in SHOWING:
                is_drawn = is_drawn or not step.state.is_invisible
                if groups is None or step.state.group in groups:
                    invisible += [len(kept)] * step.state.is_invisible
                    new = [AS_SPACE, step.instruction, END_MARK]
            elif step.operator == b"ET":
                for index in [] if is_drawn else invisible:
                    kept[index] = []
                invisible, is_drawn = [], False
            elif step.operator in (b"BMC", b"BDC"):
                marks.append((len(kept), step))
            elif step.operator == b"EMC":
                del marks[-1:]
            elif (form := form_drawn(step, owner)) is not None:
                copy, inner = self._copy_of(form, owner, step.state, groups)
                if copy is not None:
                    removal.forms |= inner.forms | {form.objgen: copy}
                    stem = f"/VaasiForm{copy.objgen[0]}_"
                    name = Name(add_resource(self._output, owner, "/XObject", stem, copy))
                    new = [ContentStreamInstruction([name], Operator("Do"))]
            if new:
                is_changed = True
                for index, mark in marks:
                    kept[index] = [_without_actual_text(mark, owner)]
            kept.append(new or [step.instruction])
        if is_changed:
            removal.content = pikepdf.unparse_content_stream([e for group in kept for e in group])
        return removal

    def _copy_of(
        self, form: Any, owner: Any, state: TextState, groups: Groups
    ) -> tuple[Any, Removal]:
        """Return a form's copy without the text, or None if it has none of it."""
        is_whole = "/Resources" in form  # or else its names mean what its page's resources say
        key = form.objgen, state.group, groups, None if is_whole else owner.objgen
        if key not in self._copies:
            self._copies[key] = None, Removal()  # in case it draws itself
            entries = without(form.stream_dict, "/Filter", "/DecodeParms")
            inner = self._rewritten(form, entries if is_whole else owner, state, groups)
            if inner.content is not None:
                copy = self._output.stream(inner.content, entries)
                self._copies[key] = copy, Removal(forms=inner.forms)
        return self._copies[key]


def _without_actual_text(mark: Step, owner: Any) -> Any:
    if "/ActualText" not in (properties := properties_of(mark, owner)):
        return mark.instruction
    number = properties.get("/MCID")
    rest = Dictionary(MCID=number) if isinstance(number, int) else Dictionary()
    return ContentStreamInstruction([mark.instruction.operands[0], rest], Operator("BDC"))
