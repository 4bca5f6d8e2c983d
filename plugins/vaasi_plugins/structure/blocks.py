"""From the passages that the network finds to the blocks of the page tree."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import get_args

from vaasi import Block, Box, Kind, Line, Page, Paragraph
from vaasi.plugin import StructureEvidence, find_grid
from vaasi_models.structure.tokens import RUNNING, Label
from vaasi_plugins.structure.grids import grid_of
from vaasi_plugins.structure.grouping import Group
from vaasi_plugins.structure.levelling import rules_within
from vaasi_plugins.structure.order import ROLES, into_blocks, role_of
from vaasi_plugins.structure.passages import Passage, find_passages
from vaasi_plugins.structure.tokenizing import tokenize


def analyse_page(page: Page, evidence: StructureEvidence) -> list[Block]:
    if not page.lines:
        return list(page.blocks)
    analysis = _Analysis(page, evidence)
    if evidence.keeps_order or any(block.proofread for block in page.blocks):
        return list(analysis.in_given_order())
    return analysis.in_own_order()


class _Analysis:
    """One page's passages, and the words that their tokens stand for."""

    def __init__(self, page: Page, evidence: StructureEvidence) -> None:
        self._page, self._lines, self._rules = page, page.lines, evidence.rules
        self._tokenized = tokenize(page, self._lines, evidence)
        self._pieces, self._tokens = self._tokenized.pieces, self._tokenized.page.tokens
        self._passages = find_passages(self._tokenized.page, [each.line for each in self._pieces])

    def in_own_order(self) -> list[Block]:
        pictures = [block for block in self._page.blocks if block.kind == "picture"]
        order = into_blocks(self._tokens, self._passages, self._tokenized.page.pictures.tolist())
        return [pictures[e] if isinstance(e, int) else self._block(e) for e in order]

    def in_given_order(self) -> Iterator[Block]:
        """Give each whole line to the passage that has most of it. Roles that were set stand."""
        owner = {token: at for at, each in enumerate(self._passages) for token in each.tokens}
        by_line = groupby(range(len(self._pieces)), lambda token: self._pieces[token].line)
        lines = (list(tokens) for _, tokens in by_line)

        def main_owner(line: Group) -> int:
            widths = Counter[int]()
            for token in line:
                widths[owner[token]] += round(self._tokens[token].right - self._tokens[token].left)
            return widths.most_common(1)[0][0]

        def is_open(block: Block) -> bool:
            return bool(block.paragraphs) and block.role == "body" and not block.proofread

        for are_open, blocks in groupby(self._page.blocks, is_open):
            if are_open:
                own = [next(lines) for block in blocks for _ in block.lines]
                parts = [
                    _part_of(self._passages[at], list(e)) for at, e in groupby(own, main_owner)
                ]
                order = into_blocks(self._tokens, parts, [])
                yield from (self._block(each) for each in order if isinstance(each, list))
                continue
            for block in blocks:
                own = [next(lines) for _ in block.lines]
                is_final = block.proofread or not own
                yield (
                    block
                    if is_final
                    else self._with_kinds(block, self._passages[main_owner(own[0])])
                )

    def _with_kinds(self, block: Block, passage: Passage) -> Block:
        """Give a block the kind that its role names, and the network's confidence in that."""
        label = next(label for label, role in ROLES.items() if role == block.role)
        paragraphs = tuple(
            _paragraph(replace(passage, label=label), e.lines) for e in block.paragraphs
        )
        is_bare = block.role == "table" and block.grid is None
        grid = find_grid(block.lines, block.rules) if is_bare else block.grid
        return replace(block, paragraphs=paragraphs, grid=grid)

    def _block(self, passages: Sequence[Passage]) -> Block:
        paragraphs = tuple(
            _paragraph(each, tuple(map(self._line, each.lines))) for each in passages
        )
        lines = [line for paragraph in paragraphs for line in paragraph.lines]
        box = Box.around(line.box for line in lines)
        if not (first := passages[0]).is_table:
            return Block(box, paragraphs, role=role_of(first))
        rules = rules_within(box, self._rules)
        grid = grid_of(first, self._tokenized, lines) if first.cells else find_grid(lines, rules)
        return Block(box, paragraphs, role="table", rules=rules, grid=grid)

    def _line(self, tokens: Group) -> Line:
        parts = []
        for number, own in groupby((self._pieces[token] for token in tokens), lambda e: e.line):
            line, pieces = self._lines[number], list(own)
            words = tuple(word for _, start, stop in pieces for word in line.words[start:stop])
            if len(words) < len(line.words):
                line = line.part(min(e.start for e in pieces), max(e.stop for e in pieces))
            parts.append(replace(line, words=words))
        words = tuple(word for part in parts for word in part.words)
        return Line(words, baseline=(parts[0].baseline[0], parts[-1].baseline[1]))


def _part_of(passage: Passage, lines: list[Group]) -> Passage:
    """Return what a passage is on some whole lines, which may have more or fewer of its tokens."""
    own, found = passage.tokens, [token for line in lines for token in line]
    return replace(
        passage,
        lines=lines,
        label=Label.PROSE if passage.is_table and len(lines) < 2 else passage.label,
        continues=passage.continues if own[0] in found else math.inf,
        runs_on=passage.runs_on if own[-1] in found else math.inf,
        cells=passage.cells if set(own) == set(found) else [],
    )


def _paragraph(passage: Passage, lines: tuple[Line, ...]) -> Paragraph:
    label = passage.label
    if passage.is_table:
        share = passage.probabilities[Label.CELL :].sum()
        # A list of contents has cells for a spreadsheet, but in a document it is lines of text.
        kind: Kind = "verse" if label == Label.CONTENTS else "table"
        return Paragraph(lines, kind=kind, confidence=round(float(share), 3))
    is_running = label in RUNNING
    return Paragraph(
        lines,
        kind=get_args(Kind)[label],
        level=passage.level if label in (Label.HEADING, Label.LIST_ITEM) else 0,
        alignment=("left", "centre", "right")[passage.alignment * (label != Label.FIGURE_TEXT)],
        continues=is_running and passage.continues > 0,
        runs_on=is_running and passage.runs_on > 0,
        confidence=round(float(passage.probabilities[label]), 3),
    )
