"""Which running heads and page numbers the flowed formats leave out of a project.

The rule is the writers'. This asks one of them, and keeps from it what a person has corrected.
"""

import io
from collections.abc import Iterable, Sequence
from dataclasses import replace

from vaasi.page import Block, Page, Paragraph
from vaasi.pipeline.reader import Reader
from vaasi.pipeline.structure import analyse_stored
from vaasi.proof.storage.geometry import overlap
from vaasi.proof.storage.page_state import FURNITURE, PageState, ProofLine

FLOWED = "txt-flowed", "md", "md-pictures", "docx"


def analysed(page: Page, reader: Reader) -> Page:
    """Give kinds to the paragraphs of an older project, as a writer would."""
    with reader.naming_page(page.source):
        return analyse_stored(reader.host.default("structure_analyser"), page)


def keeping_corrected(page: Page, state: PageState) -> Page:
    """Make prose of any running head or page number that a person has edited or accepted."""

    def is_kept(block: Block, paragraph: Paragraph) -> bool:
        lines = lines_under(state, paragraph) if is_furniture(block, paragraph) else []
        return any(line.is_corrected for line in lines)

    blocks = []
    for block in page.blocks:
        kept = [each for each in block.paragraphs if is_kept(block, each)]
        for each in block.paragraphs if kept else ():
            alone = replace(block, box=each.box, paragraphs=(each,))
            prose = replace(alone, role="body", paragraphs=(replace(each, kind="prose"),))
            blocks.append(prose if each in kept else alone)
        blocks += [] if kept else [block]
    return replace(page, blocks=tuple(blocks))


def is_furniture(block: Block, paragraph: Paragraph) -> bool:
    return (paragraph.kind or block.role) in FURNITURE


def lines_under(state: PageState, paragraph: Paragraph) -> list[ProofLine]:
    """Return the lines that a paragraph of the exported page was made from."""
    box, words = paragraph.box, [word.box for line in paragraph.lines for word in line.words]
    near = (line for line in state.lines if line.state != "deleted" and overlap(line.box, box))
    return [line for line in near if any(map(state.frame_of(line).holds, words))]


def furniture_of(page: Page) -> Page:
    """Return a page with nothing but its running heads and page numbers."""
    others = [e for b in page.blocks for e in b.paragraphs if not is_furniture(b, e)]
    bare = without(page, others)
    return replace(bare, blocks=tuple(b for b in bare.blocks if b.paragraphs), omissions=())


def without(page: Page, paragraphs: Iterable[Paragraph]) -> Page:
    unwanted = set(map(id, paragraphs))
    blocks = (
        replace(block, paragraphs=tuple(e for e in block.paragraphs if id(e) not in unwanted))
        for block in page.blocks
    )
    return replace(page, blocks=tuple(b for b in blocks if b.paragraphs or b.kind == "picture"))


def ask_writer(
    reader: Reader, before: Sequence[Page], page: Page, after: Sequence[Page]
) -> list[Paragraph]:
    """Return the paragraphs of a page that are left out when it stands between those others."""
    own, messages = furniture_of(page), list[str]()
    reader.write([*before, own, *after], io.BytesIO(), FLOWED[0], lambda _: None, messages.append)
    said = " ".join(" ".join(messages).split())
    paragraphs = (each for block in own.blocks for each in block.paragraphs)
    return [each for each in paragraphs if f"“{' '.join(each.text.split())}”" in said]
