"""Take a page's text away from searching and copying, and leave the page looking as it did.

Invisible text is deleted. Text that is drawn must stay, so it is marked as standing for a space.
"""

from typing import Any

import pikepdf
from pikepdf import ContentStreamInstruction, Dictionary, Name, Operator, Stream

from vaasi_plugins.writers.pdf.output import Output
from vaasi_plugins.writers.pdf.resources import add_resource, find_resource
from vaasi_plugins.writers.pdf.text_layer import INVISIBLE

SHOWING = {"Tj", "TJ", "'", '"'}
# PDFium ignores an empty ActualText.
AS_SPACE = ContentStreamInstruction([Name.Span, Dictionary(ActualText=" ")], Operator("BDC"))
END_MARK = ContentStreamInstruction([], Operator("EMC"))


class TextRemover:
    """Rewrites the content of a document's pages. Forms are copied, as other pages may use them."""

    def __init__(self, output: Output) -> None:
        self._output = output
        self._forms: dict[tuple[tuple[int, int], Any], pikepdf.Object | None] = {}

    def content_without_text(self, page: pikepdf.Object) -> bytes | None:
        """Return a page's new content, or None if it has no text.

        Raises `PdfError` if the content is damaged, since writing it anew could change the look.
        """
        return self._rewritten(page, page, 0)

    def _parsed(self, content: Any) -> list[Any]:
        self._output.pdf.get_warnings()  # which clears them
        try:
            instructions = pikepdf.parse_content_stream(content)
        except TypeError as error:
            raise pikepdf.PdfError(str(error)) from error
        if damage := self._output.pdf.get_warnings():
            raise pikepdf.PdfError(damage[0])
        return list(instructions)

    def _rewritten(self, content: Any, owner: Any, mode: Any) -> bytes | None:
        """`owner` has the resources, and `mode` is the text rendering mode at the start."""
        kept: list[Any] = []
        saved_modes, is_changed = [], False
        # Invisible text moves the pen, so it can go only if nothing in its text object is drawn.
        invisible: list[int] = []
        is_drawn = False
        for instruction in self._parsed(content):
            operator, operands = str(instruction.operator), instruction.operands
            if operator in SHOWING:
                invisible += [len(kept)] * (mode == INVISIBLE)
                is_drawn, is_changed = is_drawn or mode != INVISIBLE, True
                kept.append([AS_SPACE, instruction, END_MARK])
                continue
            if operator == "q":
                saved_modes.append(mode)
            elif operator == "Q" and saved_modes:
                mode = saved_modes.pop()
            elif operator == "Tr" and operands:
                mode = operands[0]
            elif operator == "ET":
                for index in [] if is_drawn else invisible:
                    kept[index] = []
                invisible, is_drawn = [], False
            elif operator == "BDC" and operands and isinstance(operands[-1], Dictionary):
                entries = {k: v for k, v in operands[-1].items() if k != "/ActualText"}
                marks = [operands[0], Dictionary(entries)]
                instruction = ContentStreamInstruction(marks, Operator("BDC"))
            elif operator == "Do" and operands and (name := self._form(operands[0], owner, mode)):
                instruction, is_changed = ContentStreamInstruction([name], Operator("Do")), True
            kept.append([instruction])
        if not is_changed:
            return None
        return pikepdf.unparse_content_stream([each for group in kept for each in group])

    def _form(self, name: Any, owner: Any, mode: Any) -> Name | None:
        """Return the name of a form's copy without text, or None if there is none to remove."""
        form = find_resource(owner, "/XObject", str(name)) if isinstance(name, Name) else None
        if not isinstance(form, Stream) or form.get("/Subtype") != Name.Form:
            return None
        key = form.objgen, mode == INVISIBLE
        if key not in self._forms:
            self._forms[key] = None  # in case it draws itself
            entries = Dictionary(
                {k: v for k, v in form.items() if k not in ("/Filter", "/DecodeParms")}
            )
            content = self._rewritten(form, entries if "/Resources" in entries else owner, mode)
            self._forms[key] = None if content is None else self._output.stream(content, entries)
        if (copy := self._forms[key]) is None:
            return None
        stem = f"/VaasiForm{copy.objgen[0]}_"
        return Name(add_resource(self._output, owner, "/XObject", stem, copy))
