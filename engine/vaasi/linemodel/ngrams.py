"""A character n-gram model of the words of a language, stored as plain arrays."""

import zlib
from bisect import bisect_left
from functools import lru_cache
from pathlib import Path
from typing import Protocol

import numpy as np

from vaasi.errors import ModelError

FORMAT_VERSION = 1
EDGE = " "  # stands before and after each word
STEPS_PER_NAT = 12  # costs are stored in bytes
BUCKET_SHIFT = 16  # keys are found by their high bits, then among a handful
NON_LETTER_COST = 2.0  # nats; the same for all digits and marks, so it has no say among them


def key_of(ngram: str) -> int:
    return zlib.crc32(ngram.encode())


class Language(Protocol):
    """What a search needs of a language model."""

    mean_cost: float
    weight: float  # of its costs, against the network's

    def follow(self, context: str, label: str) -> tuple[float, str]: ...


class NgramModel:
    """Costs are negative natural logarithms of probabilities."""

    def __init__(self, path: Path) -> None:
        try:
            with np.load(path, allow_pickle=False) as arrays:
                if (version := int(arrays["version"])) > FORMAT_VERSION:
                    raise ModelError(f"{path}: language data format {version} needs a newer vaasi")
                self.order, self.mean_cost = int(arrays["order"]), float(arrays["mean_cost"])
                self.weight = float(arrays["weight"])
                self._letters = frozenset(str(arrays["letters"]))
                keys = arrays["keys"].astype(np.uint32, copy=False)
                self._costs, self._back_offs = arrays["costs"].data, arrays["back_offs"].data
        except ModelError:
            raise
        except Exception as error:  # NumPy, zipfile and zlib each have their own
            raise ModelError(f"{path}: missing, damaged, or not vaasi language data") from error
        sizes = np.bincount(keys >> BUCKET_SHIFT, minlength=2 ** (32 - BUCKET_SHIFT))
        self._keys, self._bucket_starts = keys.data, np.append(0, sizes.cumsum()).data
        self.follow = lru_cache(maxsize=100_000)(self._follow)
        self._cost = lru_cache(maxsize=100_000)(self._look_up)

    def _follow(self, context: str, label: str) -> tuple[float, str]:
        """Return the cost of a label after a context, and the new context."""
        if label in self._letters:
            return self._cost(context + label), (context + label)[1 - self.order :]
        ending = self._cost(context + EDGE) if context != EDGE else self.mean_cost * (label == EDGE)
        return ending + NON_LETTER_COST * (label != EDGE), EDGE

    def _look_up(self, ngram: str) -> float:
        place = self._find(ngram)
        if place is not None or len(ngram) == 1:
            return (255 if place is None else self._costs[place]) / STEPS_PER_NAT
        context = self._find(ngram[:-1])
        back_off = 0 if context is None else self._back_offs[context] / STEPS_PER_NAT
        return back_off + self._cost(ngram[1:])

    def _find(self, ngram: str) -> int | None:
        key = key_of(ngram)
        bucket = key >> BUCKET_SHIFT
        stop = self._bucket_starts[bucket + 1]
        place = bisect_left(self._keys, key, self._bucket_starts[bucket], stop)
        return place if place < stop and self._keys[place] == key else None
