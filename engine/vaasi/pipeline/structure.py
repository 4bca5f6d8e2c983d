"""Run a structure analyser, on a page that has just been read or on a stored one."""

from dataclasses import replace

from vaasi.hookspecs import StructureAnalyser
from vaasi.host.validation import calling_provider, check_structure
from vaasi.page import Block, Page
from vaasi.stages import StructureEvidence


def analyse(analyser: StructureAnalyser, page: Page, evidence: StructureEvidence) -> Page:
    """Return the page with the analyser's blocks, once they are checked."""
    with calling_provider("structure analyser", analyser):
        blocks = check_structure(analyser.analyse(page, evidence), page, evidence.keeps_order)
    return replace(page, blocks=blocks)


def analyse_stored(analyser: StructureAnalyser | None, page: Page) -> Page:
    """Analyse the blocks that never were, without an image and keeping the order of lines.

    This relies on the analyser's contract. It leaves `proofread` blocks as they are, so the
    blocks that have kinds are shown to it as such. And with `keeps_order` it keeps each block
    whose role is "table", and the role of any other that is not "body".
    """
    if analyser is None or all(map(_is_settled, page.blocks)):
        return page
    shown = [
        replace(b, proofread=True) if b.paragraphs and _is_settled(b) else b for b in page.blocks
    ]
    originals = {id(mask): block for mask, block in zip(shown, page.blocks, strict=True)}
    rules = tuple(rule for block in page.blocks for rule in block.rules)
    evidence = StructureEvidence(rules=rules, keeps_order=True)
    found = analyse(analyser, replace(page, blocks=tuple(shown)), evidence).blocks
    return replace(page, blocks=tuple(originals.get(id(block), block) for block in found))


def _is_settled(block: Block) -> bool:
    return block.proofread or all(paragraph.kind for paragraph in block.paragraphs)
