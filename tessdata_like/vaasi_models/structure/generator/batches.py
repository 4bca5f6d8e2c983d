"""Batches of generated pages, with what the network should say of each token and pair."""

from collections import deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from vaasi_models.structure.features import features_of
from vaasi_models.structure.generator.pages import SetPage, random_page
from vaasi_models.structure.generator.reading import Example, read
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import Language
from vaasi_models.structure.tokens import RUNNING, Array, Label

MAX_TOKENS = 300
USUAL_TOKENS = 130  # pages with more cost much, so they are kept less often
POOL = 400  # pages that are sorted by size, to make batches with little padding
PAIRS, MAX_PAGES = 36_000, 12  # of one batch
ALIGNMENTS = {"centre": 1, "right": 2}


class Truth(NamedTuple):
    """The facts of each token, from which all targets follow. They are -1 where unknown."""

    label: Array
    level: Array
    alignment: Array
    continues: Array
    runs_on: Array
    element: Array
    table: Array
    top: Array
    bottom: Array
    first: Array
    last: Array


def examples(rng: Sampler, languages: Mapping[Language, float]) -> Iterator[Example]:
    """Yield each page twice with different noise, since setting costs more, but pools apart."""
    earlier: deque[SetPage] = deque()
    while True:
        earlier.append(new := random_page(rng, languages))
        for page in [new, earlier.popleft()] if len(earlier) > 2 * POOL else [new]:
            example = read(rng, page)
            count = len(example.owners) if example else 0
            if example and count <= MAX_TOKENS and rng.chance(USUAL_TOKENS / count):
                yield example


def _facts(example: Example) -> Array:
    rows, owners, number = [], example.owners, 0
    for at, (token, each) in enumerate(zip(example.page.tokens, owners, strict=True)):
        is_first = at == 0 or owners[at - 1] is not each
        is_last = at == len(owners) - 1 or owners[at + 1] is not each
        is_running = each.label in RUNNING
        number += is_first
        table, top, bottom, first, last = each.cell or (-1,) * 5
        rows.append(
            (
                each.label,
                each.level - 1,
                -1
                if each.cell or each.label == Label.FIGURE_TEXT
                else ALIGNMENTS.get(each.alignment, 0),
                each.continues if is_first and is_running else -1,
                each.runs_on if is_last and is_running else -1,
                number,
                table,
                top,
                bottom,
                *((first, last) if token.parts == 1 else (-1, -1)),
            )
        )
    return np.array(rows)


def batches(rng: Sampler, languages: Mapping[Language, float]) -> Iterator[tuple[Array, ...]]:
    """Yield the padded `Features` of pages of like size, and then their `Truth` as one array."""
    source = examples(rng, languages)
    while True:
        pool = sorted((next(source) for _ in range(POOL)), key=lambda each: len(each.owners))
        groups = []
        while pool:
            count = max(1, min(MAX_PAGES, PAIRS // len(pool[-1].owners) ** 2))
            groups.append(pool[-count:])
            del pool[-count:]
        rng.shuffle(groups)
        yield from map(_padded, groups)


def _padded(group: list[Example]) -> tuple[Array, ...]:
    size = len(group[-1].owners)
    found = [(*features_of(each.page), _facts(each)) for each in group]
    tokens, symbols, pairs, facts = found[-1]
    batch = [np.zeros((len(group), size, e.shape[1]), e.dtype) for e in (tokens, symbols)]
    batch.append(np.zeros((len(group), len(pairs), size, size), pairs.dtype))
    batch.append(np.full((len(group), size, facts.shape[1]), -1))
    for page, (tokens, symbols, pairs, facts) in enumerate(found):
        count = len(tokens)
        batch[0][page, :count], batch[1][page, :count] = tokens, symbols
        batch[2][page, :, :count, :count], batch[3][page, :count] = pairs, facts
    return tuple(batch)
