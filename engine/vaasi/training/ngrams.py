"""Build the language data that `vaasi.linemodel.ngrams` reads.

It is an interpolated Kneser-Ney model, pruned to the n-grams that say the most. An n-gram is
held as one integer, whose digits are its symbols, so that counting is sorting.
"""

import math
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from vaasi.imaging.arrays import Floats, Integers
from vaasi.linemodel.ngrams import FORMAT_VERSION, OTHER, STEPS_PER_NAT, bucket_starts, key_of
from vaasi.util.atomic import replacing

ORDER = 7
DISCOUNTS = np.array([0, 0.75, 1.2, 1.6])  # of a count of 1, of 2, and of more
WEIGHT = 0.5  # against the network, which has learnt some of the language itself
UNSEEN_COST = 0.8  # nats by which a label of other books costs more than one of the text itself
MAX_NGRAMS = 750_000
# Marks that play one part in a sentence share a symbol, and only the print tells them apart.
MARK_SYMBOLS = {"-–—": "-", "([{": "(", ")]}": ")", "‘’“”'\"": "'", ";:": ";", "?!": "?"}


def usual_symbols(alphabet: str) -> dict[str, str]:
    """Return the symbol of each label: itself for a letter, zero for a digit, or a kind of mark."""
    marks = {mark: symbol for marks, symbol in MARK_SYMBOLS.items() for mark in marks}

    def symbol(label: str) -> str:
        if label.isdecimal():
            return chr(ord(label) - int(label))
        is_own = unicodedata.category(label)[0] in "LMC" or label in " .,"
        return label if is_own else marks.get(label, OTHER)

    return {label: symbol(label) for label in alphabet}


@dataclass
class _Level:
    """The n-grams of one length, sorted. The links are places in the level below."""

    ngrams: Integers
    counts: Integers
    prefixes: Integers
    suffixes: Integers


def build_ngrams(
    text: str,
    symbols: Mapping[str, str],
    path: Path,
    *,
    order: int = ORDER,
    size: int = MAX_NGRAMS,
    weight: float = WEIGHT,
) -> None:
    """Write a model of `text`, which is in visual order, with about `size` n-grams at most."""
    inventory = sorted({*symbols.values(), OTHER})
    order = min(order, int(63 / math.log2(len(inventory) + 1)))
    levels = _count(_encode(text, symbols, inventory), len(inventory), order)
    shares = [
        _discounted_shares(level, above)
        for level, above in zip(levels, [*levels[1:], None], strict=True)
    ]
    kept = _prune(levels, shares, len(inventory), size)
    probabilities, back_offs = _interpolate(levels, shares, kept, len(inventory))

    texts = [
        ngram
        for length, (level, keep) in enumerate(zip(levels, kept, strict=True), 1)
        for ngram in _decode(level.ngrams[keep], length, inventory)
    ]
    keys, places = np.unique(np.fromiter(map(key_of, texts), np.uint32), return_index=True)

    def as_bytes(values: list[Floats]) -> np.ndarray:
        flat = np.concatenate([each[keep] for each, keep in zip(values, kept, strict=True)])
        return np.asarray(np.rint(-np.log(flat[places]) * STEPS_PER_NAT).clip(0, 255), np.uint8)

    own_cost = np.average(-np.log(probabilities[-1]), weights=levels[-1].counts)
    with replacing(path) as file:
        np.savez(
            file,
            version=FORMAT_VERSION,
            order=order,
            labels="".join(symbols),
            symbols="".join(symbols.values()),
            weight=weight,
            mean_cost=own_cost + UNSEEN_COST,
            bucket_starts=bucket_starts(keys),
            keys=keys.astype(np.uint16),
            costs=as_bytes(probabilities),
            back_offs=as_bytes(back_offs),
        )


def _encode(text: str, symbols: Mapping[str, str], inventory: list[str]) -> Integers:
    table = np.full(0x110000, inventory.index(OTHER), np.int32)
    table[list(map(ord, symbols))] = [inventory.index(symbol) for symbol in symbols.values()]
    return table[np.frombuffer(text.encode("utf-32-le"), np.uint32)]


def _decode(ngrams: Integers, length: int, inventory: list[str]) -> list[str]:
    digits = ngrams[:, None] // len(inventory) ** np.arange(length)[::-1] % len(inventory)
    return list(np.array(inventory)[digits].view(f"U{length}").ravel().tolist())


def _count(text: Integers, base: int, order: int) -> list[_Level]:
    """Count n-grams of every length. The text is a ring, so each has its prefix and its suffix."""
    longest = np.zeros(len(text), np.int64)
    for shift in range(order):
        longest *= base
        longest += np.roll(text, -shift)
    ngrams, counts = np.unique(longest, return_counts=True)
    levels = []
    for length in range(order, 0, -1):
        is_new = np.diff(ngrams // base, prepend=-1) > 0
        shorter = ngrams[is_new] // base
        suffixes = shorter.searchsorted(ngrams % base ** (length - 1))
        levels.append(_Level(ngrams, counts, is_new.cumsum() - 1, suffixes))
        ngrams, counts = shorter, np.add.reduceat(counts, np.flatnonzero(is_new))
    return levels[::-1]


def _discounted_shares(level: _Level, above: _Level | None) -> Floats:
    """Return each n-gram's own share of its context, by the number of symbols seen before it."""
    counts = level.counts if above is None else np.bincount(above.suffixes)
    totals = np.bincount(level.prefixes, counts)[level.prefixes]
    return np.asarray((counts - DISCOUNTS.take(counts, mode="clip")) / totals)


def _interpolate(
    levels: list[_Level], shares: list[Floats], kept: list[np.ndarray], base: int
) -> tuple[list[Floats], list[Floats]]:
    """Return each n-gram's probability, and the share that it leaves to shorter contexts."""
    probabilities: list[Floats] = [np.array([1 / base])]
    left_over: list[Floats] = []
    for level, share, keep in zip(levels, shares, kept, strict=True):
        left_over.append(1 - np.bincount(level.prefixes, share * keep))
        backed_off = left_over[-1][level.prefixes] * probabilities[-1][level.suffixes]
        probabilities.append(share * keep + backed_off)
    return probabilities[1:], [*left_over[1:], np.ones(len(levels[-1].ngrams))]


def _prune(levels: list[_Level], shares: list[Floats], base: int, size: int) -> list[np.ndarray]:
    """Keep the n-grams without which the text would cost the most, and all their parts."""
    everything = [np.ones(len(level.ngrams), bool) for level in levels]
    probabilities, _ = _interpolate(levels, shares, everything, base)
    gains = [np.full(len(levels[0].ngrams), np.inf)]
    for level, own, shorter in zip(levels[1:], probabilities[1:], probabilities, strict=False):
        seen = level.counts - DISCOUNTS.take(level.counts, mode="clip")
        gains.append(seen * abs(np.log(own / shorter[level.suffixes])))
    for length in range(len(levels) - 1, 0, -1):
        np.maximum.at(gains[length - 1], levels[length].prefixes, gains[length])
        np.maximum.at(gains[length - 1], levels[length].suffixes, gains[length])
    flat = np.concatenate(gains)
    least = np.partition(flat, -size)[-size] if len(flat) > size else -1
    return [gain > least for gain in gains]
