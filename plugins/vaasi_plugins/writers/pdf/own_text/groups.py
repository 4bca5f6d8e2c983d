"""Extract a page's text font by font, since some of its fonts may be right and others not.

Each group is set alone on a page of a scratch PDF, which is then extracted as the user's was.
"""

import io
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Operator, String

from vaasi import Page
from vaasi.plugin import Originals
from vaasi_plugins.writers.pdf.own_text.content import (
    SHOWING,
    TextState,
    form_drawn,
    properties_of,
    steps,
)

PLACING = {b"q", b"Q", b"cm", b"BT", b"ET", b"Tm", b"Td", b"TD", b"T*", b"TL", b"Tc", b"Tw", b"Tz"}
MARKING = {b"BMC", b"EMC"}

Instruction = tuple[Any, Operator]


def text_by_group(pdf: pikepdf.Pdf, target: Any, page: Page, whole: str) -> dict[bytes, str]:
    """Split `whole`, the text of the page `target`. Raises `PdfError` if that is damaged."""
    flattener = _Flattener(pdf)
    flat = list(flattener.flatten(target, target, TextState(), ()))
    groups = list(dict.fromkeys(group for group, _ in flat if group is not None))
    if len(groups) < 2:
        return dict.fromkeys(groups, whole)
    with pikepdf.new() as scratch:
        fonts = Dictionary()
        for name, font in flattener.fonts.values():
            fonts[name] = scratch.copy_foreign(font if font.is_indirect else _indirect(pdf, font))
        for group in groups:
            alone = [instruction for owner, instruction in flat if owner in (None, group)]
            sheet = scratch.add_blank_page()
            sheet.Resources = Dictionary(Font=fonts)
            sheet.Contents = scratch.make_stream(pikepdf.unparse_content_stream(alone))
        scratch.save(file := io.BytesIO(), compress_streams=False)
    page = replace(page, source_data=file.getvalue())
    with Originals() as originals:
        texts = (originals.existing_text(replace(page, number=n + 1)) for n in range(len(groups)))
        return dict(zip(groups, texts, strict=True))


def _indirect(pdf: pikepdf.Pdf, direct: Any) -> Any:
    return pdf.make_indirect(copy(direct))  # the original must stay where it is


class _Flattener:
    """Reduces a page and its forms to the instructions that set text."""

    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self._pdf = pdf
        self.fonts: dict[bytes, tuple[Name, Any]] = {}

    def flatten(
        self, content: Any, owner: Any, state: TextState, within: tuple[Any, ...]
    ) -> Iterator[tuple[bytes | None, Instruction]]:
        """Yield each instruction with the group that it shows, or with None if all need it."""
        for step in steps(self._pdf, content, owner, state):
            operator, operands = step.instruction.operator, step.instruction.operands
            if step.operator in SHOWING:
                if step.operator in (b"'", b'"'):
                    yield None, ([], Operator("T*"))
                    operator, operands = Operator("Tj"), list(operands)[-1:]
                yield step.state.group, (operands, operator)
            elif step.operator in PLACING | MARKING:
                yield None, (operands, operator)
            elif step.operator == b"Tf" and step.state.font is not None:
                yield None, ([self._name_of(step.state.font), *list(operands)[1:]], operator)
            elif step.operator == b"BDC":
                text = properties_of(step, owner).get("/ActualText")
                marks = (
                    Dictionary(ActualText=String(bytes(text)))
                    if isinstance(text, String)
                    else Dictionary()
                )
                yield None, ([Name.Span, marks], operator)
            elif (form := form_drawn(step, owner)) is not None and form.objgen not in within:
                yield None, ([], Operator("q"))
                if isinstance(matrix := form.get("/Matrix"), Array):
                    yield None, (list(matrix), Operator("cm"))
                inner = form if "/Resources" in form else owner
                yield from self.flatten(form, inner, step.state, (*within, form.objgen))
                yield None, ([], Operator("Q"))

    def _name_of(self, font: Any) -> Name:
        return self.fonts.setdefault(font.unparse(), (Name(f"/F{len(self.fonts)}"), font))[0]
