"""What the structure network sees of each token, and of each pair of tokens.

Lengths are in the page's usual x-height, and type is measured against the page's usual type.
"""

from typing import NamedTuple

import numpy as np

from vaasi_models.structure.shapes import FIRST, LAST, SYMBOLS, classes_of, symbols_of
from vaasi_models.structure.tokens import Array, Ink, TokenPage

TOKEN_FEATURES, PAIR_FEATURES = 73, 24
FAR = 300.0  # the distance to what is not there


class Features(NamedTuple):
    """The network's inputs, under the names that it has for them."""

    tokens: Array  # tokens × TOKEN_FEATURES
    symbols: Array  # tokens × (FIRST + LAST), numbered apart for each place
    pairs: Array  # PAIR_FEATURES × tokens × tokens


def features_of(page: TokenPage) -> Features:
    layout = _Layout(page)
    text, symbols = _text_features(page, layout)
    ink = _ink_features(page, layout)
    lengths = _signed_log(np.array([*layout.lengths(), *_surroundings(page, layout)]))
    tokens = np.concatenate([lengths, [*layout.shares(), *text, *ink]], dtype=np.float32)
    return Features(tokens.T.clip(-4, 4), symbols, _pair_features(page, layout, ink))


def _signed_log(values: Array) -> Array:
    return np.asarray(np.copysign(np.log1p(abs(values)), values) / 2)


def _nearness(offsets: Array) -> Array:
    return np.asarray(1 / (1 + 4 * offsets * offsets))


def _median(values: Array, weights: Array) -> float:
    order = values.argsort()
    totals = weights[order].cumsum()
    return float(values[order[totals.searchsorted(totals[-1] / 2)]])


class _Layout:
    """The tokens' places, their offsets from one another, and their nearest neighbours."""

    def __init__(self, page: TokenPage) -> None:
        facts = np.array([(e.left, e.right, e.start_y, e.end_y, e.size) for e in page.tokens]).T
        self.unit = max(_median(facts[4], facts[1] - facts[0]), 1e-3)
        left, right, start, end, size = (facts / self.unit).astype(np.float32)
        self.bounds = np.array(page.bounds) / self.unit
        self.left, self.right, self.size = left, right, size.clip(0.1)
        self.x, self.y = (left + right) / 2, (start + end) / 2
        self.middle, self.width = self.y - size / 2, (right - left).clip(0.1)
        self.to_left, self.to_right = left - left[:, None], right - right[:, None]
        self.to_centre, self.gap = self.x - self.x[:, None], left - right[:, None]
        # On a curled page, two baselines are compared where they are nearest.
        slope = (end - start) / self.width
        own = self.y[:, None] + slope[:, None] * (
            self.x.clip(left[:, None], right[:, None]) - self.x[:, None]
        )
        self.drop = own.T - own
        self.overlap = -np.maximum(self.gap, self.gap.T)
        is_level = abs(self.drop) < 0.9 * np.maximum(size, size[:, None])
        below = np.where((self.overlap > 0) & (self.drop > 0) & ~is_level, self.drop, FAR)
        beside = np.where(is_level & (self.to_centre > 0), self.gap, FAR)
        self.distances = [below.T, below, beside.T, beside]  # up, down, left, right
        self.nearest = [each.min(axis=1) for each in self.distances]
        self.pitch = _median(self.nearest[1], self.width * (self.nearest[1] < FAR))
        self.aligned = [_nearness(e) for e in (self.to_left, self.to_right, self.to_centre)]
        self.aligned.append(_nearness(self.drop))

    def lengths(self) -> list[Array]:
        page_left, page_top, page_right, page_bottom = self.bounds
        left, right, y = self.left, self.right, self.y
        lengths = [self.width, left - left.min(), right.max() - right, y - y.min(), y.max() - y]
        lengths += [left - page_left, page_right - right, y - page_top, page_bottom - y]
        lengths += [self.x - _median(self.x, self.width**2), *self.nearest]
        for distances, nearest in zip(self.distances[:2], self.nearest, strict=False):
            other, exists = distances.argmin(axis=1), nearest < FAR
            lengths += [exists * (left - left[other]), exists * (right - right[other])]
        lengths += [(each > 0.5).sum(axis=1) - 1 for each in self.aligned]
        return [*lengths, np.full_like(y, len(y) / 10), np.full_like(y, self.pitch - 3)]

    def shares(self) -> list[Array]:
        page_left, page_top, page_right, page_bottom = self.bounds
        first, top = self.left.min(), self.y.min()
        across, down = self.right.max() - first + 1, self.y.max() - top + 1
        places = [
            (self.x - page_left) / (page_right - page_left),
            (self.y - page_top) / (page_bottom - page_top),
            (self.left - first) / across,
            (self.right - first) / across,
            (self.y - top) / down,
        ]
        steps = [3 * np.tanh(np.log(each / self.pitch)) for each in self.nearest[:2]]
        return [*(4 * place - 2 for place in places), *steps, 4 * np.log(self.size)]


def _surroundings(page: TokenPage, layout: _Layout) -> list[Array]:
    """Return how far the nearest rules and pictures are, and how far those rules reach."""
    unit, x, y = layout.unit, layout.x, layout.middle
    pictures = page.pictures / unit
    lengths = []
    for rules, edges, place, along in (
        (page.level_rules / unit, pictures[:, [1, 0, 2, 3, 0, 2]], y, x),
        (page.upright_rules / unit, pictures[:, [0, 1, 3, 2, 1, 3]], x, y),
    ):
        half = layout.width / 2 if place is x else 0
        for side in (-1, 1):
            distance, before, after = _nearest_line(rules, place, along, side)
            to_picture = _nearest_line(edges.reshape(-1, 3), place, along, side)[0]
            lengths += [distance - half, before, after, to_picture - half]
    left, top, right, bottom = pictures.T[:, :, None]
    depth = np.minimum(np.minimum(x - left, right - x), np.minimum(y - top, bottom - y))
    return [*lengths, depth.max(axis=0, initial=-FAR)]


def _nearest_line(lines: Array, place: Array, along: Array, side: int) -> list[Array]:
    if not len(lines):
        return [np.full_like(place, FAR), np.zeros_like(place), np.zeros_like(place)]
    at, start, stop = lines.T
    offsets = side * (at - place[:, None])
    offsets[(offsets <= 0) | (along[:, None] < start) | (along[:, None] > stop)] = FAR
    nearest, distance = offsets.argmin(axis=1), offsets.min(axis=1)
    exists = distance < FAR
    return [distance, exists * (along - start[nearest]), exists * (stop[nearest] - along)]


def _text_features(page: TokenPage, layout: _Layout) -> tuple[list[Array], Array]:
    rows, symbols = [], []
    for token in page.tokens:
        classes = classes_of(token.text)
        count = classes.count
        counts = count(" "), count("A"), count("a"), count("9") + count("0"), count(" A")
        marks = count(". ") + count("? "), count(", "), count(":")
        measures = token.first_word, token.space, token.confidence, token.parts
        rows.append((len(classes), *counts, *marks, *measures))
        symbols.append(symbols_of(classes))
    length, spaces, upper, lower, digits, titled, stops, commas, colons, *rest = np.array(rows).T
    first_word, space, confidence, parts = rest
    is_read, letters = length > 0, (length - spaces).clip(1)
    space = space / layout.unit
    pitch = np.log((layout.width - space * spaces).clip(0.1) / letters)
    features = [
        np.ones_like(length),
        np.log(letters) / 2,
        np.log1p(spaces),
        *(2 * each / letters for each in (upper, lower, digits)),
        2 * titled / spaces.clip(1),
        *np.log1p([stops, commas, colons]),
        np.log1p(first_word / layout.unit),
        space / layout.size,
        2 * (spaces > 0) * (space - _median(space, spaces)),
        3 * (pitch - _median(pitch, layout.width)),
        3 * (confidence - _median(confidence, layout.width)),
    ]
    places = SYMBOLS * np.arange(FIRST + LAST)
    return [*(is_read * each for each in features), np.log(parts)], np.array(symbols) + places


def _ink_features(page: TokenPage, layout: _Layout) -> Array:
    if page.ink is None:
        return np.zeros((len(Ink) + 2, len(page.tokens)))
    usual = np.array([_median(each, layout.width) for each in page.ink.T])
    usual[[Ink.FIRST_WEIGHT, Ink.LAST_WEIGHT]] = usual[Ink.WEIGHT]
    ink = 4 * (page.ink - usual).T
    return np.array([*ink, ink[Ink.WEIGHT] - 4 * np.log(layout.size), np.ones_like(layout.size)])


def _pair_features(page: TokenPage, layout: _Layout, ink: Array) -> Array:
    pairs = np.empty((PAIR_FEATURES, *layout.drop.shape), np.float32)
    pairs[:5] = layout.to_left, layout.to_right, layout.to_centre, layout.drop, layout.gap
    pairs[:5] = _signed_log(pairs[:5])
    pairs[5] = pairs[4].T
    pairs[6:10] = layout.aligned
    pairs[10] = _nearness(3 * (abs(layout.drop) / layout.pitch - 1))
    pairs[11] = (layout.drop / (2 * layout.pitch)).clip(-1.5, 1.5)
    pairs[12] = (layout.overlap / np.minimum(layout.width, layout.width[:, None])).clip(0)
    for place, values in enumerate((4 * np.log(layout.size), ink[Ink.WEIGHT], ink[Ink.GROUND]), 13):
        pairs[place] = abs(values - values[:, None]).clip(max=2)
    for place, (distances, nearest) in enumerate(
        zip(layout.distances, layout.nearest, strict=True), 16
    ):
        pairs[place] = distances < np.minimum(nearest + 0.8, FAR)[:, None]
    pairs[20] = _rules_between(page.level_rules / layout.unit, layout.middle, layout.x)
    pairs[22] = _rules_between(page.upright_rules / layout.unit, layout.x, layout.middle)
    pairs[21], pairs[23] = pairs[20].T, pairs[22].T
    return pairs


def _rules_between(rules: Array, place: Array, along: Array) -> Array:
    """Count the rules that are met on going straight from each token to the level of each other."""
    at, start, stop = rules.T
    in_the_way = ((along[:, None] > start) & (along[:, None] < stop)).astype(np.float32)
    passed = in_the_way @ (at[:, None] < place).astype(np.float32)
    return np.asarray(np.sqrt(abs(passed - passed.diagonal()[:, None]).clip(max=3)))
