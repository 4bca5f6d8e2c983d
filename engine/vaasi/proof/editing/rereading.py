"""Read a whole page under proofreading: for the first time, again, or turned."""

from dataclasses import replace

from vaasi.errors import InputError
from vaasi.imaging.arrays import GreyImage
from vaasi.page import Box, Line, Omission
from vaasi.pipeline.reader import Reader
from vaasi.proof.editing.carry_over import carry_over
from vaasi.proof.editing.omissions import with_omissions
from vaasi.proof.editing.reading import PageReader, Reading
from vaasi.proof.storage.cell_layout import settle
from vaasi.proof.storage.geometry import has_centre_in, overlap, quarters_of
from vaasi.proof.storage.page_state import PageState, ProofBlock, ProofLine
from vaasi.proof.storage.project import PageEntry, Project

SAME_LINE = 0.6  # of the area of two boxes that they must share


def first_state(reading: Reading) -> PageState:
    state = PageState(replace(reading[0], blocks=()))
    state.blocks = blocks_of(state, reading)
    settle(state)
    return state


def load_or_read(project: Project, entry: PageEntry, reader: Reader) -> PageState:
    """Return a page's state, or else a reading of it. Write nothing, as a server may be up."""
    return project.load_page(entry) or first_state(PageReader(project, entry, reader).page())


def blocks_of(state: PageState, reading: Reading, drawn: bool = False) -> list[ProofBlock]:
    """Return the blocks of a reading, each line with its image. They have no place as yet."""
    page, images = reading
    blocks = state.new_blocks(page, drawn)
    for line, image in zip((e for block in blocks for e in block.lines), images, strict=True):
        line.image = image
    return blocks


def turn_page(state: PageState, reader: PageReader, quarters: int) -> None:
    """Turn a page clockwise and read it anew. What was deleted of the old reading goes with it."""
    if quarters not in (1, 2, 3):
        raise InputError("a page is turned by 1, 2 or 3 quarters")
    reading = reader.page(90 * ((quarters_of(state.page) + quarters + 1) % 4 - 1))
    old = [line for line in state.lines if line.state != "deleted" and line.is_corrected]
    state.page, state.blocks = replace(reading[0], blocks=()), blocks_of(state, reading)
    carry_over(state, state.lines, old)


def read_again(state: PageState, reader: PageReader) -> None:
    """Renew the lines that the proofreader has not touched, and add any that were missed."""
    page, images = reading = reader.page(state.page.rotation)
    if state.lines:
        pairs = zip(page.lines, images, strict=True)
        unplaced = [(line, image) for line, image in pairs if not _renew(state, line, image)]
        for line, image in [pair for pair in unplaced if not _lines_under(state, pair[0])]:
            if not any(has_centre_in(line.box, box) for box in _settled_regions(state)):
                state.insert(replace(state.new_line(line.box, line, drawn=False), image=image))
    else:
        state.blocks = blocks_of(state, reading)
    left_out = [each for each in page.omissions if not _is_dealt_with(state, each)]
    state.page = with_omissions(replace(page, blocks=()), left_out)


def _settled_regions(state: PageState) -> list[Box]:
    """Return where no line is missing: in pictures, and in tables that a person has shaped."""
    settled = (b for b in state.blocks if b.is_picture or (b.table and b.outline.proofread))
    return [block.outline.box for block in settled]


def _lines_under(state: PageState, reading: Line) -> list[ProofLine]:
    near = (line for line in state.lines if overlap(line.box, reading.box))
    frames = ((line, state.frame_of(line)) for line in near)
    return [line for line, frame in frames if any(frame.holds(w.box) for w in reading.words)]


def _renew(state: PageState, reading: Line, image: GreyImage) -> bool:
    """Use a new reading of a line, unless that would undo the proofreader's work."""
    under = _lines_under(state, reading)
    if any(line.is_corrected or line.drawn for line in under):
        return False
    for line in under:
        if overlap(line.box, reading.box) > SAME_LINE:
            if reading.text != line.text:
                line.parts = []  # so that its words go to the cells that they lie in
            line.change(reading.text, "open")
            line.box, line.reading, line.image = reading.box, reading, image
            return True
    return False


def _is_dealt_with(state: PageState, omission: Omission) -> bool:
    """Tell whether the proofreader has taken it in, or drawn a region over it."""
    drawn = (line for line in state.lines if line.drawn)
    boxes = (part.box for e in drawn for part in (e.reading.words if e.reading else [e]))
    pictures = (block.box for block in state.blocks if block.is_picture)
    return any(has_centre_in(box, omission.box) for box in boxes) or any(
        has_centre_in(omission.box, box) for box in pictures
    )
