"""Cutting a page's recognized lines into tokens."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from vaasi import Line, Page
from vaasi.plugin import StructureEvidence
from vaasi_models.structure.tokens import Array, Token, TokenPage
from vaasi_plugins.structure.ink import measure_ink
from vaasi_plugins.structure.levelling import Graphics, Levelling

CAPITAL = 1.42  # x-heights; the height of capitals and digits
WIDE_GAP = 1.5, 2.4  # x-heights; the least and the most that it is, as a page's spaces are wider


class Piece(NamedTuple):
    """The words of a token: a line of the page, its first word and the word after its last."""

    line: int
    start: int
    stop: int


class Tokenized(NamedTuple):
    """A page's tokens, with the words that each stands for."""

    page: TokenPage
    pieces: list[Piece]
    levelling: Levelling


def tokenize(page: Page, lines: Sequence[Line], evidence: StructureEvidence) -> Tokenized:
    """`lines` are those of the page that are to be analysed. There is at least one."""
    levelling = Levelling.of(lines)
    pictures = [block.box for block in page.blocks if block.kind == "picture"]
    empty = levelling.page([], Graphics((page.width, page.height), evidence.rules, pictures))
    words = [word for line in lines for word in line.words]
    glyphs = [word.glyph_arrays for word in words]
    edges = np.concatenate([each.boxes for each in glyphs], dtype=float)
    left, top, right, bottom = levelling.boxes(edges).T
    counts = np.array([len(each.texts) for each in glyphs])
    line_of = np.repeat(np.arange(len(lines)), [len(line.words) for line in lines])
    starts = counts.cumsum() - counts
    lefts, rights = np.minimum.reduceat(left, starts), np.maximum.reduceat(right, starts)
    baselines = _Baselines(levelling.points(np.array([line.baseline for line in lines], float)))
    rise = baselines.at(line_of.repeat(counts), left) - top
    heights = np.where(rise < 0.75 * (bottom - top), rise.clip((bottom - top) / 2), bottom - top)
    heights = heights * np.array([_to_x_height(text[0]) for each in glyphs for text in each.texts])
    line_sizes = _sizes(heights, line_of.repeat(counts))
    texts, sizes = [word.text for word in words], line_sizes[line_of]
    middles = baselines.at(line_of, lefts) - sizes / 2
    is_first = np.diff(line_of, prepend=-1) > 0
    is_first[1:] |= _are_apart(texts, lefts, rights, middles, sizes, is_first, empty.upright_rules)
    firsts = np.flatnonzero(is_first)
    lasts = np.append(firsts[1:], len(words)) - 1
    spaces = np.add.reduceat(np.where(is_first, 0, lefts - np.roll(rights, 1)), firsts)
    confidence = np.array([word.confidence for word in words])
    columns = (
        lefts[firsts],
        np.maximum.reduceat(rights, firsts),
        baselines.at(line_of[firsts], lefts[firsts]),
        baselines.at(line_of[lasts], rights[lasts]),
        _sizes(heights, (is_first.cumsum() - 1).repeat(counts), sizes[firsts]),
        (rights - lefts)[firsts],
        spaces / (lasts - firsts).clip(1),
        np.add.reduceat(confidence, firsts) / (1 + lasts - firsts),
    )
    spans = list(pairwise([*firsts.tolist(), len(words)]))
    tokens = [
        Token(x0, x1, y0, y1, size, " ".join(texts[start:stop]), *rest)
        for (x0, x1, y0, y1, size, *rest), (start, stop) in zip(
            np.array(columns).T.tolist(), spans, strict=True
        )
    ]
    offsets = line_of.searchsorted(line_of[firsts]).tolist()
    pieces = [
        Piece(line, start - offset, stop - offset)
        for line, offset, (start, stop) in zip(
            line_of[firsts].tolist(), offsets, spans, strict=True
        )
    ]
    ink = None if evidence.grey is None else measure_ink(evidence.grey, tokens, levelling.direction)
    return Tokenized(replace(empty, tokens=tokens, ink=ink), pieces, levelling)


class _Baselines:
    def __init__(self, ends: Array) -> None:
        self._start, along = ends[:, 0], ends[:, 1] - ends[:, 0]
        self._slope = (along.imag / along.real.clip(1)).clip(-0.5, 0.5)

    def at(self, line: Array, x: Array) -> Array:
        start = self._start[line]
        return np.asarray(start.imag + self._slope[line] * (x - start.real))


@cache
def _to_x_height(char: str) -> float:
    """A mark tells nothing of its type's size."""
    return (
        1 / CAPITAL if char.isupper() or char in "0123456789" else 1 if char.isalnum() else np.inf
    )


def _sizes(heights: Array, groups: Array, otherwise: Array | None = None) -> Array:
    """Return the lower quartile of each group of glyphs, which is the height of a short letter."""
    is_known = np.isfinite(heights)
    counts = np.bincount(groups)
    places = counts.cumsum() - counts + np.bincount(groups, is_known).astype(int) // 4
    sizes = heights[np.lexsort((heights, groups))][places]
    if otherwise is None:
        known = np.sort(heights[is_known])
        otherwise = known[len(known) // 4] if len(known) else np.array(10.0)
    return np.where(np.isfinite(sizes), sizes, otherwise).clip(1)


def _are_apart(
    texts: Sequence[str],
    lefts: Array,
    rights: Array,
    middles: Array,
    sizes: Array,
    is_first: Array,
    rules: Array,
) -> Array:
    """Tell for each word but the first whether a wide gap or a rule is before it."""
    gaps = (lefts[1:] - rights[:-1]) / sizes[1:]
    spaces = np.sort(gaps[~is_first[1:]])
    wide = np.clip(1.8 * spaces[len(spaces) // 3], *WIDE_GAP) if len(spaces) else 0
    is_figure = np.array([not any(map(str.isalpha, text)) and len(text) > 1 for text in texts])
    are_apart = gaps > np.where(is_figure[1:] & is_figure[:-1], 0.7 * wide, wide)
    # A word's box may take in some of a rule that all but touches it.
    slack = np.minimum(sizes, (rights - lefts) / 2)
    reach = np.where(gaps > 1, 2 * sizes[1:], 0)  # and there the rule is often found to end early
    for x, top, bottom in rules.tolist():
        is_between = ((rights - slack)[:-1] < x) & (x < (lefts + slack)[1:])
        are_apart |= is_between & (top - reach < middles[1:]) & (middles[1:] < bottom + reach)
    return np.asarray(are_apart)
