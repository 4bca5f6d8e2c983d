"""Changes to a page's reading order, and to where its paragraphs and blocks begin."""

from dataclasses import replace

from vaasi.errors import InputError
from vaasi.proof.storage.page_state import (
    PageState,
    ProofBlock,
    ProofLine,
    ProofParagraph,
    kind_for,
    role_for,
)
from vaasi.proof.storage.table_state import ProofTable


def move_line(state: PageState, line: int, down: bool) -> ProofLine:
    """Swap a line with its neighbour. At its paragraph's end, move it into the next paragraph."""
    moved, step = state.line(line), 1 if down else -1
    _, paragraph, number = state.place_of(moved)
    lines, other = paragraph.lines, state.paragraphs.index(paragraph) + step
    if 0 <= number + step < len(lines):
        lines.insert(number + step, lines.pop(number))
    elif 0 <= other < len(state.paragraphs):
        target = state.paragraphs[other].lines
        target.insert(0 if down else len(target), lines.pop(number))
    return moved


def move_block(state: PageState, block: int, down: bool) -> None:
    moved = state.block(block)
    state.blocks.remove(moved)
    state.blocks.insert(max(0, block + (1 if down else -1)), moved)


def remove_picture(state: PageState, block: int) -> None:
    if not state.block(block).is_picture:
        raise InputError(f"block {block} is not a picture")
    del state.blocks[block]


def toggle_paragraph(state: PageState, line: int) -> ProofLine:
    """Begin a paragraph at a line or, if one begins there, join it to the paragraph before.

    The page's first paragraph, and one that goes on from elsewhere, changes whether it does.
    """
    first = state.line(line)
    block, paragraph, number = state.place_of(first)
    earlier = [each for each in state.blocks[: state.blocks.index(block)] if each.is_in_flow]
    if number:
        _begin_paragraph(state, first)
    elif paragraph.outline.continues or (first is block.lines[0] and not earlier):
        paragraph.outline = replace(paragraph.outline, continues=not paragraph.outline.continues)
    else:
        if first is block.lines[0]:
            block = _join_blocks(state, earlier[-1], block)
        index = block.paragraphs.index(paragraph)
        joined = block.paragraphs[index - 1]
        joined.lines += block.paragraphs.pop(index).lines
        joined.outline = replace(joined.outline, runs_on=paragraph.outline.runs_on)
    block.outline = replace(block.outline, proofread=True)
    return first


def toggle_block(state: PageState, line: int) -> ProofLine:
    """Begin a block at a line or, if one begins there, join it to the block of text before."""
    first = state.line(line)
    block = state.place_of(first).block
    earlier = [each for each in state.blocks[: state.blocks.index(block)] if not each.is_picture]
    if first is not block.lines[0]:
        begin_block(state, first)
    elif earlier:
        _join_blocks(state, earlier[-1], block)
    return first


def begin_block(state: PageState, first: ProofLine) -> ProofBlock:
    """Return a new block of a line and those that follow it in its own."""
    _begin_paragraph(state, first)
    block, paragraph, _ = state.place_of(first)
    index = block.paragraphs.index(paragraph)
    second = ProofBlock(block.outline, block.paragraphs[index:])
    del block.paragraphs[index:]
    if block.table:  # each half then loses the rows that it has no line in
        copies = {cell: replace(cell) for cell in block.table.cells}
        second.table = ProofTable(list(copies.values()), block.table.header_rows)
        for line in second.lines:
            line.parts = [part._replace(cell=copies[part.cell]) for part in line.parts]
    state.blocks.insert(state.blocks.index(block) + 1, second)
    return second


def _begin_paragraph(state: PageState, first: ProofLine) -> None:
    block, paragraph, number = state.place_of(first)
    if number:
        second = ProofParagraph(
            paragraph.lines[number:], replace(paragraph.outline, continues=False)
        )
        block.paragraphs.insert(block.paragraphs.index(paragraph) + 1, second)
        del paragraph.lines[number:]
        paragraph.outline = replace(paragraph.outline, runs_on=False)


def _join_blocks(state: PageState, joined: ProofBlock, block: ProofBlock) -> ProofBlock:
    rules = tuple(dict.fromkeys(joined.outline.rules + block.outline.rules))
    joined.outline = replace(joined.outline, rules=rules)
    for paragraph in block.paragraphs:
        if paragraph.outline.kind and role_for(paragraph.outline.kind) != joined.outline.role:
            paragraph.set_kind(kind_for(joined.outline.role))
    joined.paragraphs += block.paragraphs
    state.blocks.remove(block)
    return joined
