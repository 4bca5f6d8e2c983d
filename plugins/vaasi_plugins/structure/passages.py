"""From a page's tokens to its paragraphs and tables, in reading order."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

import numpy as np

from vaasi_models.structure.tokens import (
    DENSE,
    MAX_CELL,
    Array,
    Label,
    Output,
    Relation,
    Token,
    TokenPage,
    merged,
    runs_of_cells,
)
from vaasi_plugins.structure.cells import TokenCell, find_cells, find_tables
from vaasi_plugins.structure.grouping import Group, averaging, chains, in_order
from vaasi_plugins.structure.network import Prediction, predict

MAX_TOKENS = 320  # that the network is given at once; its cost grows with their square
LEVEL = 0.5  # x-heights; a side head stands further than this from the lines beside it
SURE = 3.0  # the logit of an answer that is 95% likely


@dataclass
class Passage:
    """A paragraph, or as much of one as stands in a column; or a table."""

    lines: list[Group]  # of tokens, by their places in the page's list
    probabilities: Array  # of each `Label`
    label: Label
    level: int = 1
    alignment: int = 0
    continues: float = -np.inf  # these two are logits
    runs_on: float = -np.inf
    cells: list[TokenCell] = field(default_factory=list)  # none if the table is too dense
    header_rows: int = 0

    @property
    def is_table(self) -> bool:
        return self.label >= Label.CELL

    @property
    def tokens(self) -> Group:
        return [token for line in self.lines for token in line]


def find_passages(page: TokenPage, line_of: Sequence[int] | None = None) -> list[Passage]:
    """Put every token in one passage. `line_of` tells which tokens are known to be in one line."""
    if len(page.tokens) == 1:  # as on a crop of a word, which need not wait for the network to load
        return [Passage([[0]], np.eye(len(Label))[Label.PROSE], Label.PROSE)]
    if len(page.tokens) <= DENSE:
        return _passages(page, predict(page), line_of)
    groups = runs_of_cells(page.tokens)
    if line_of is not None:
        groups = [list(part) for run in groups for _, part in groupby(run, line_of.__getitem__)]
    passages: list[Passage] = []
    for part in _in_parts(merged(page, groups).tokens, list(range(len(groups)))):
        own = [groups[each] for each in part]
        smaller = merged(page, own)
        found = [_expanded(each, own) for each in _passages(smaller, predict(smaller))]
        if passages and passages[-1].is_table and found[0].is_table:
            passages[-1] = replace(
                passages[-1], lines=passages[-1].lines + found.pop(0).lines, cells=[]
            )
        passages += found
    return passages


def _in_parts(tokens: Sequence[Token], members: Group, most: int = MAX_TOKENS) -> list[Group]:
    """Cut too many tokens into their columns, and what is still too long between lines."""
    if len(members) <= most:
        return [members]
    left, right, y = np.array([(tokens[e].left, tokens[e].right, tokens[e].y) for e in members]).T
    middle = slice(len(members) // 4, -len(members) // 4)
    lefts, ys = np.sort(left), np.sort(y)
    crossing = (lefts.searchsorted(lefts) - np.sort(right).searchsorted(lefts))[middle]
    crossing[lefts[middle] <= np.sort(right)[middle.start]] = len(members)  # no column is before it
    is_cell = [
        e.parts > 1 or e.right - e.left < MAX_CELL * e.size
        for e in map(tokens.__getitem__, members)
    ]
    if np.mean(is_cell) < 0.7 and crossing.min() < len(members) / 50:
        is_first, most = left < lefts[middle][crossing.argmin()], MAX_TOKENS // 2
    elif len(members) > MAX_TOKENS:
        is_first = np.argsort(np.argsort(y)) <= middle.start + np.diff(ys[middle]).argmax()
    else:
        return [members]
    halves = (np.array(members)[side].tolist() for side in (is_first, ~is_first))
    return [part for half in halves for part in _in_parts(tokens, half, most)]


def _expanded(passage: Passage, groups: Sequence[Group]) -> Passage:
    """Put back the tokens that each one of a passage stood for."""
    lines = [[token for each in line for token in groups[each]] for line in passage.lines]
    if any(len(groups[each]) > 1 for each in passage.tokens):
        return replace(passage, lines=lines, cells=[])
    cells = [replace(cell, tokens=[groups[e][0] for e in cell.tokens]) for cell in passage.cells]
    return replace(passage, lines=lines, cells=cells)


def _passages(
    page: TokenPage, prediction: Prediction, line_of: Sequence[int] | None = None
) -> list[Passage]:
    tokens, (answers, relations) = page.tokens, prediction
    odds = np.exp(answers[:, Output.LABEL] - answers[:, Output.LABEL].max(axis=1, keepdims=True))
    probabilities = odds / odds.sum(axis=1, keepdims=True)
    passages = _tables(tokens, relations, probabilities)
    taken = {token for table in passages for token in table.tokens}
    follows = relations[Relation.NEXT].copy()
    if line_of is not None:  # that the segmenter found two tokens in one line is evidence too
        firsts = np.flatnonzero(np.diff(line_of) == 0)
        follows[firsts, firsts + 1] += SURE
    groups = chains(follows, [e for e in range(len(tokens)) if e not in taken])
    mean = averaging(groups, len(tokens))
    for group, own, logits in zip(groups, mean @ probabilities, mean @ answers, strict=True):
        paragraph = Passage(
            _paragraph_lines(tokens, group),
            own,
            Label(own[: Label.CELL].argmax()),
            level=1 + int(logits[Output.LEVEL].argmax()),
            alignment=int(logits[Output.ALIGNMENT].argmax()),
            continues=float(answers[group[0], Output.CONTINUES]),
            runs_on=float(answers[group[-1], Output.RUNS_ON]),
        )
        passages.append(paragraph)
    ordered = _ordered(tokens, relations[Relation.BEFORE], _without_strays(tokens, passages))
    _agree_on_ends(ordered)
    return ordered


def _without_strays(tokens: Sequence[Token], passages: list[Passage]) -> list[Passage]:
    """Put back a lone piece of prose that lies under a paragraph's line and begins its next one."""
    prose = [each for each in passages if each.label == Label.PROSE]
    pairs = [pair for each in prose for pair in pairwise(each.lines)]
    kept = []
    for passage in passages:
        is_lone = passage.label == Label.PROSE and len(passage.lines) == 1
        first, last = tokens[passage.lines[0][0]], tokens[passage.lines[0][-1]]
        for above, line in pairs if is_lone else ():
            is_under = tokens[above[0]].left <= first.left < last.right <= tokens[above[-1]].right
            if is_under and _step(last, tokens[line[0]]) < LEVEL:
                line[:0] = passage.tokens
                break
        else:
            kept.append(passage)
    return kept


def _agree_on_ends(passages: Sequence[Passage]) -> None:
    """Where one paragraph of the text follows another, their two logits answer one question."""
    text = [each for each in passages if each.label in (Label.PROSE, Label.LIST_ITEM)]
    for first, second in pairwise(text):
        if min(first.runs_on, second.continues) > -SURE:
            first.runs_on = second.continues = first.runs_on + second.continues


def _tables(tokens: Sequence[Token], relations: Array, probabilities: Array) -> list[Passage]:
    tables = []
    for members in find_tables(tokens, relations, probabilities[:, Label.CELL :].sum(axis=1)):
        own, lines = probabilities[members].mean(axis=0), _printed_rows(tokens, members)
        if not 1 < len(lines) < sum(tokens[e].parts for e in members):
            continue
        cells = find_cells(tokens, relations, members)
        rows = groupby(cells, lambda cell: cell.rows.start)
        in_header = probabilities[:, Label.HEADER_CELL]
        shares = ((row, in_header[[e for c in own for e in c.tokens]].mean()) for row, own in rows)
        header_rows = next((row for row, share in shares if share < 0.5), 0)
        label = Label.CONTENTS if own[Label.CONTENTS] > 0.5 else Label.CELL
        tables.append(Passage(lines, own, label, cells=cells, header_rows=header_rows))
    return tables


def _step(first: Token, second: Token) -> float:
    """Return by how many x-heights a token is off the line that another ends, if it is after it."""
    size = max(first.size, second.size)
    is_after = second.left > max(first.left, first.right - size)
    return abs(second.start_y - first.end_y) / size if is_after else np.inf


def _paragraph_lines(tokens: Sequence[Token], chain: Group) -> list[Group]:
    lines = [chain[:1]]
    for token in chain[1:]:
        if _step(tokens[lines[-1][-1]], tokens[token]) > 1.3:
            lines.append([])
        lines[-1].append(token)
    return lines


def _printed_rows(tokens: Sequence[Token], members: Group) -> list[Group]:
    """Group tokens that are level with one another, from the top down and from left to right."""
    lines: list[Group] = []
    for token in sorted(members, key=lambda each: tokens[each].left):
        steps = [_step(tokens[line[-1]], tokens[token]) for line in lines]
        if min(steps, default=np.inf) < 0.9:
            lines[steps.index(min(steps))].append(token)
        else:
            lines.append([token])
    return sorted(lines, key=lambda line: sum(tokens[each].y for each in line) / len(line))


def _ordered(tokens: Sequence[Token], before: Array, passages: list[Passage]) -> list[Passage]:
    """Return the passages in reading order. The text within a figure goes row by row."""
    mean = averaging([each.tokens for each in passages], len(tokens))
    is_figure = np.array([each.label == Label.FIGURE_TEXT for each in passages])
    order = in_order(mean @ before @ mean.T, ~(is_figure & is_figure[:, None]))
    ordered: list[Passage] = []
    for in_figure, run in groupby(order, is_figure.__getitem__):
        starts = {passages[each].lines[0][0]: passages[each] for each in run}
        rows = _printed_rows(tokens, list(starts)) if in_figure else [list(starts)]
        ordered += [starts[token] for row in rows for token in row]
    return ordered
