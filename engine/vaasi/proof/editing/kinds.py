"""Set what a paragraph is, such as a heading or verse, and keep its block's role in step."""

from dataclasses import replace
from typing import cast, get_args

from vaasi.errors import InputError
from vaasi.page import Kind, Role
from vaasi.proof.editing.ordering import begin_block
from vaasi.proof.storage.page_state import PageState, ProofBlock, ProofLine, kind_for, role_for

KINDS, ROLES = get_args(Kind), get_args(Role)
MAX_LEVEL = 6  # Markdown has no deeper heading


def set_kind(state: PageState, line: int, kind: str, level: int) -> ProofLine:
    """Set the kind of a line's paragraph, or of all its table. `level` is from 1."""
    if kind not in KINDS or not 0 <= level <= MAX_LEVEL:
        raise InputError(f"a kind is one of {', '.join(KINDS)}, and a level at most {MAX_LEVEL}")
    block, paragraph, _ = state.place_of(chosen := state.line(line))
    paragraphs, role = block.paragraphs if block.table else [paragraph], role_for(cast(Kind, kind))
    if role != block.outline.role and not block.table:  # it needs a block of its own
        index = block.paragraphs.index(paragraph)
        for following in block.paragraphs[index + 1 : index + 2]:
            begin_block(state, following.lines[0])
        if index:
            block = begin_block(state, paragraph.lines[0])
    for each in paragraphs:
        each.set_kind(cast(Kind, kind), level)
    _set_role(block, role)
    return chosen


def set_role(state: PageState, block: int, role: str) -> None:
    changed = state.block(block)
    if role not in ROLES or changed.is_picture:
        raise InputError(f"only a block of text has a role, which is one of {', '.join(ROLES)}")
    for paragraph in changed.paragraphs:
        if not paragraph.outline.kind or role_for(paragraph.outline.kind) != role:
            paragraph.set_kind(kind_for(cast(Role, role)))
    _set_role(changed, cast(Role, role))


def _set_role(block: ProofBlock, role: Role) -> None:
    block.outline = replace(block.outline, role=role, proofread=True)
