"""A character n-gram model of a language's running text, stored as plain arrays.

Costs are negative natural logarithms of probabilities. Text is in the visual order of labels.
"""

import math
import zlib
from bisect import bisect_left
from collections import Counter
from functools import lru_cache
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from vaasi.errors import ModelError
from vaasi.util.mapped_npz import map_arrays

FORMAT_VERSION = 2
SPACE = " "
OTHER = "*"  # stands for every label that the model has no symbol for
STEPS_PER_NAT = 12  # costs are stored in bytes
BUCKET_BITS = 16  # a key's high half picks a bucket, and only its low half is stored
MANY_LABELS = 10  # fewer that share a symbol, such as quotes, are forms of one mark
CACHE_SIZE = 100_000
NON_LETTER_COST = 2.0  # in format 1, which knows only letters


def key_of(ngram: str) -> int:
    return zlib.crc32(ngram.encode())


def bucket_starts(keys: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    """Return where each bucket begins among sorted 32-bit keys, and where the last one ends."""
    sizes = np.bincount(keys >> BUCKET_BITS, minlength=2**BUCKET_BITS)
    return np.append(0, sizes.cumsum()).astype(np.uint32)


class LanguageModel(Protocol):
    """What a beam search needs of a language model."""

    order: int  # no label depends on more than this many before it
    mean_cost: float  # of a label
    weight: float  # of its costs, against the network's

    def follow(self, context: str, label: str) -> tuple[float, str]:
        """Return the cost of a label after a context, and the new context."""


def follow_text(language: LanguageModel, context: str, text: str) -> tuple[float, str]:
    """Return the cost of several labels after a context, and the new context."""
    total = 0.0
    for label in text:
        cost, context = language.follow(context, label)
        total += cost
    return total, context


class NgramModel:
    """A back-off model in an ngrams.npz file. Format 2 sees spaces and marks; 1, only words."""

    def __init__(self, path: Path) -> None:
        try:
            arrays = map_arrays(path)
            if (version := int(arrays["version"])) > FORMAT_VERSION:
                raise ModelError(f"{path}: language data format {version} needs a newer vaasi")
            self._take(arrays, version)
        except ModelError:
            raise
        except Exception as error:  # NumPy, zipfile and zlib each have their own
            raise ModelError(f"{path}: missing, damaged, or not vaasi language data") from error
        follow = self._follow if version > 1 else self._follow_within_word
        self.follow = lru_cache(CACHE_SIZE)(follow)

    def _take(self, arrays: dict[str, np.ndarray[Any, Any]], version: int) -> None:
        self.order, self.mean_cost = int(arrays["order"]), float(arrays["mean_cost"])
        self.weight = float(arrays["weight"])
        if version == 1:
            labels = symbols = str(arrays["letters"])
            keys, starts = arrays["keys"].astype(np.uint16), bucket_starts(arrays["keys"])
        else:
            labels, symbols = str(arrays["labels"]), str(arrays["symbols"])
            keys, starts = arrays["keys"], arrays["bucket_starts"]
        self._symbols = dict(zip(labels, symbols, strict=True))
        # The cost of being one label among the many that share a symbol.
        shared = Counter(symbols).items()
        self._choice_costs = {symbol: math.log(n) for symbol, n in shared if n >= MANY_LABELS}
        self._costs, self._back_offs = arrays["costs"].data, arrays["back_offs"].data
        # By way of bytes, since a member of the archive may start at an odd address.
        self._keys = keys.view(np.uint8).data.cast("H")
        self._starts = starts.view(np.uint8).data.cast("I")
        sizes = {len(self._keys), len(self._costs), len(self._back_offs), int(starts.max())}
        if len(sizes) > 1 or len(self._starts) != 2**BUCKET_BITS + 1:
            raise ValueError("its arrays do not fit together")

    def _follow(self, context: str, label: str) -> tuple[float, str]:
        symbol = self._symbols.get(label, OTHER)
        cost, known = self._look_up(context + symbol)
        if not context.endswith(symbol):  # only once, so that a long number loses no digits
            cost += self._choice_costs.get(symbol, 0)
        return cost, known[1 - self.order :]  # the shortest context makes the cache hit most

    def _follow_within_word(self, context: str, label: str) -> tuple[float, str]:
        if label in self._symbols:
            return self._look_up(context + label)[0], (context + label)[1 - self.order :]
        is_space = label == SPACE
        ending = (
            self.mean_cost * is_space if context == SPACE else self._look_up(context + SPACE)[0]
        )
        return ending + NON_LETTER_COST * (not is_space), SPACE

    def _look_up(self, ngram: str) -> tuple[float, str]:
        """Return the cost of an n-gram's last symbol, and the longest ending that is stored."""
        steps = 0
        while (place := self._find(ngram)) is None and len(ngram) > 1:
            if (context := self._find(ngram[:-1])) is not None:
                steps += self._back_offs[context]
            ngram = ngram[1:]
        return (steps + (255 if place is None else self._costs[place])) / STEPS_PER_NAT, ngram

    def _find(self, ngram: str) -> int | None:
        bucket, key = divmod(key_of(ngram), 1 << BUCKET_BITS)
        stop = self._starts[bucket + 1]
        place = bisect_left(self._keys, key, self._starts[bucket], stop)
        return place if place < stop and self._keys[place] == key else None
