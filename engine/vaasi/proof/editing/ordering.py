"""Changes to a page's reading order, to its paragraphs and blocks, and to their roles."""

from dataclasses import replace
from typing import cast, get_args

from vaasi.errors import InputError
from vaasi.page import Role
from vaasi.proof.storage.page_state import PageState, ProofBlock, ProofLine

ROLES = get_args(Role)


def move_line(state: PageState, line: int, down: bool) -> ProofLine:
    """Swap a line with its neighbour. At its paragraph's end, move it into the next paragraph."""
    moved, step = state.line(line), 1 if down else -1
    _, paragraph, number = state.place_of(moved)
    paragraphs = [each for block in state.blocks for each in block.paragraphs]
    other = paragraphs.index(paragraph) + step
    if 0 <= number + step < len(paragraph):
        paragraph.insert(number + step, paragraph.pop(number))
    elif 0 <= other < len(paragraphs):
        paragraphs[other].insert(0 if down else len(paragraphs[other]), paragraph.pop(number))
    return moved


def move_block(state: PageState, block: int, down: bool) -> None:
    moved = state.block(block)
    state.blocks.remove(moved)
    state.blocks.insert(max(0, block + (1 if down else -1)), moved)


def set_role(state: PageState, block: int, role: str) -> None:
    changed = state.block(block)
    if role not in ROLES or changed.is_picture:
        raise InputError(f"only a block of text has a role, which is one of {', '.join(ROLES)}")
    changed.outline = replace(changed.outline, role=cast(Role, role), proofread=True)


def remove_picture(state: PageState, block: int) -> None:
    if not state.block(block).is_picture:
        raise InputError(f"block {block} is not a picture")
    del state.blocks[block]


def toggle_paragraph(state: PageState, line: int) -> ProofLine:
    """Begin a paragraph at a line or, if one begins there, join it to the paragraph before."""
    first = state.line(line)
    block, paragraph, number = state.place_of(first)
    if first is block.lines[0]:
        block = _join_to_previous(state, block)
    if number:
        _begin_paragraph(state, first)
    elif index := block.paragraphs.index(paragraph):
        block.paragraphs[index - 1] += block.paragraphs.pop(index)
    block.outline = replace(block.outline, proofread=True)
    return first


def toggle_block(state: PageState, line: int) -> ProofLine:
    """Begin a block at a line or, if one begins there, join it to the block of text before."""
    first = state.line(line)
    block = state.place_of(first).block
    if first is block.lines[0]:
        _join_to_previous(state, block)
    else:
        begin_block(state, first)
    return first


def begin_block(state: PageState, first: ProofLine) -> ProofBlock:
    """Return a new block of a line and those that follow it in its own."""
    _begin_paragraph(state, first)
    block, paragraph, _ = state.place_of(first)
    index = block.paragraphs.index(paragraph)
    second = ProofBlock(block.outline, block.paragraphs[index:])
    del block.paragraphs[index:]
    state.blocks.insert(state.blocks.index(block) + 1, second)
    return second


def _begin_paragraph(state: PageState, first: ProofLine) -> None:
    block, paragraph, number = state.place_of(first)
    if number:
        block.paragraphs.insert(block.paragraphs.index(paragraph) + 1, paragraph[number:])
        del paragraph[number:]


def _join_to_previous(state: PageState, block: ProofBlock) -> ProofBlock:
    earlier = [each for each in state.blocks[: state.blocks.index(block)] if not each.is_picture]
    if not earlier:
        return block
    joined = earlier[-1]
    rules = tuple(dict.fromkeys(joined.outline.rules + block.outline.rules))
    joined.outline = replace(joined.outline, rules=rules)
    joined.paragraphs += block.paragraphs
    state.blocks.remove(block)
    return joined
