"""A box that the proofreader draws, to be a line, a block of text, a table or a picture."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from vaasi.errors import InputError
from vaasi.page import Block, Box, Page, Role
from vaasi.proof.editing.carry_over import carry_over
from vaasi.proof.editing.corrections import fitted_line
from vaasi.proof.editing.omissions import with_omissions
from vaasi.proof.editing.ordering import begin_block
from vaasi.proof.editing.reading import PageReader, Reading
from vaasi.proof.editing.rereading import blocks_of
from vaasi.proof.editing.splitting import divide
from vaasi.proof.storage.geometry import centre, comes_after, has_centre_in, overlap, upright
from vaasi.proof.storage.page_state import (
    PageState,
    ProofBlock,
    ProofLine,
    ProofParagraph,
    kind_for,
    role_for,
)

MIN_SIDE = 4  # pixels


def draw_line(state: PageState, reader: PageReader, box: Box) -> ProofLine:
    """Read a box as one more line."""
    box = _on_page(box, state.page)
    page, images = reader.region(box, "line", state.page.rotation)
    line = state.new_line(box, page.lines[0] if images else None, drawn=True)
    line.image = images[0] if images else None
    state.insert(line)
    _forget_omissions(state, box)
    return line


def draw_text(state: PageState, reader: PageReader, box: Box) -> ProofLine | None:
    return _draw_block(state, reader, box, "body")


def draw_table(state: PageState, reader: PageReader, box: Box) -> ProofLine | None:
    return _draw_block(state, reader, box, "table")


def draw_picture(state: PageState, box: Box) -> ProofLine | None:
    """Make a box a picture. The words wholly in it are deleted, and so can be restored."""
    box = _on_page(box, state.page)
    inside = _lines_inside(state, box, lambda word, region: Box.around([word, region]) == region)
    picture = ProofBlock(Block(box, kind="picture"))
    _put_in_place(state, picture, inside)
    for line in inside:
        line.change(line.text, "deleted")
    state.blocks.insert(
        state.blocks.index(picture) + 1, ProofBlock(Block(box), [ProofParagraph(inside)])
    )
    _forget_omissions(state, box)
    return next(iter(inside), None)


def _draw_block(state: PageState, reader: PageReader, box: Box, role: Role) -> ProofLine | None:
    """Read a box as one block, in place of the lines in it, whose corrections it keeps."""
    inside = _lines_inside(state, box := _on_page(box, state.page), has_centre_in)
    box = Box.around([box, *(line.box for line in inside)])  # so that it cuts no word
    reading = _read_region(reader, box, state.page.rotation)
    found = [each for each in blocks_of(state, reading, drawn=True) if not each.is_picture]
    paragraphs = [paragraph for each in found for paragraph in each.paragraphs]
    if not paragraphs:  # all of it was left out, but the proofreader says that it is text
        left_out = (each.lines for each in reading[0].omissions if each.lines)
        paragraphs = [
            ProofParagraph([state.new_line(line.box, line, drawn=True) for line in lines])
            for lines in left_out
        ]
    if not paragraphs:
        raise InputError("no text was found in the box")
    outline = Block(box, role=role, proofread=True)
    if role == "table":
        outline, paragraphs = _as_table(state, outline, found, paragraphs)
    for paragraph in paragraphs:
        if not paragraph.outline.kind or role_for(paragraph.outline.kind) != role:
            paragraph.set_kind(kind_for(role))
    block = ProofBlock(outline, paragraphs)
    others = [e for e in state.lines if e not in inside and overlap(e.box, box)]
    _put_in_place(state, block, inside)
    # To draw over nothing but deleted lines is to ask for them again.
    kept = inside if any(line.state != "deleted" for line in inside) else []
    carry_over(state, block.lines, kept, others)
    _forget_omissions(state, box)
    if found:
        state.page = with_omissions(state.page, state.page.omissions + reading[0].omissions)
    return next(iter(block.lines), None)


def _as_table(
    state: PageState, outline: Block, found: list[ProofBlock], paragraphs: list[ProofParagraph]
) -> tuple[Block, list[ProofParagraph]]:
    """Keep the cells if the box was read as one table. Otherwise its lines become the rows."""
    outline = replace(outline, rules=tuple(rule for each in found for rule in each.outline.rules))
    if len(found) == 1 and found[0].outline.grid:
        return replace(outline, grid=found[0].outline.grid), paragraphs
    rows = [line for paragraph in paragraphs for line in paragraph.lines]
    rows.sort(key=lambda line: centre(upright(line.box, state.page)).imag)
    return outline, [ProofParagraph(rows)]


def _read_region(reader: PageReader, box: Box, rotation: float) -> Reading:
    page, images = reader.region(box, "block", rotation)
    if page.lines or page.omissions:
        return page, images
    return reader.region(box, "line", rotation)  # the page network may miss a lone word


def _on_page(box: Box, page: Page) -> Box:
    left, top, right, bottom = box
    box = Box(max(left, 0), max(top, 0), min(right, page.width), min(bottom, page.height))
    if min(box.width, box.height) < MIN_SIDE:
        raise InputError("the box is too small, or off the page")
    return box


def _lines_inside(
    state: PageState, box: Box, is_within: Callable[[Box, Box], bool]
) -> list[ProofLine]:
    """Return the lines in a box, having split those that cross its edge."""
    inside = []
    for line in (line for line in state.lines if overlap(line.box, box)):
        fitted = fitted_line(state, line)
        words = fitted.words if fitted else ()
        groups = groupby(words, lambda word: is_within(word.box, box))
        runs = [(is_in, " ".join(word.text for word in run)) for is_in, run in groups]
        runs = runs or [(is_within(line.box, box), "")]
        parts = divide(state, line, [text for _, text in runs]) if runs[1:] else [line]
        inside += [part for part, (is_in, _) in zip(parts, runs, strict=True) if is_in]
    return inside


def _put_in_place(state: PageState, block: ProofBlock, inside: list[ProofLine]) -> None:
    """Put a block where the lines inside it began, and take those and any picture off the page."""
    box = block.outline.box
    state.blocks = [b for b in state.blocks if not (b.is_picture and has_centre_in(b.box, box))]
    if not inside:
        state.insert_block(block)
        return
    host = state.place_of(inside[0]).block
    for line in inside:
        state.replace_line(line)
    own = upright(box, state.page)
    later = [line for line in host.lines if comes_after(upright(line.box, state.page), own)]
    if later:
        begin_block(state, later[0])
    state.blocks.insert(state.blocks.index(host) + 1, block)


def _forget_omissions(state: PageState, box: Box) -> None:
    outside = (each for each in state.page.omissions if not has_centre_in(each.box, box))
    state.page = with_omissions(state.page, outside)
