"""Building the language data that `vaasi.linemodel.ngrams` reads."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from vaasi.linemodel.ngrams import EDGE, FORMAT_VERSION, STEPS_PER_NAT, key_of
from vaasi.util.atomic import replacing

ORDER = 6
DAMPING = 0.6  # counts are raised to this, as it is the rarer words that are in doubt
DISCOUNT = 0.9
WEIGHT = 0.3  # against the network, which has learnt some of the language itself
MAX_NGRAMS = 500_000


def build_ngrams(counts: Mapping[str, float], letters: str, path: Path) -> None:
    """Write a model of the runs of `letters` in some counted words, which are in visual order."""
    ngrams = _count_ngrams(counts, letters)
    # A stable sort, shortest first, never keeps an n-gram without its parts.
    kept = sorted(sorted(ngrams, key=len), key=lambda ngram: -ngrams[ngram])[:MAX_NGRAMS]
    totals: dict[str, float] = defaultdict(float)
    for ngram, count in ngrams.items():
        totals[ngram[:-1]] += count
    spare = dict(totals)
    for ngram in kept:
        spare[ngram[:-1]] -= max(ngrams[ngram] - DISCOUNT, 0)

    chances = {"": 1 / (len(letters) + 1)}
    for ngram in sorted(kept, key=len):
        own, context = max(ngrams[ngram] - DISCOUNT, 0), ngram[:-1]
        chances[ngram] = (own + spare[context] * chances[ngram[1:]]) / totals[context]

    kept.sort(key=key_of)
    whole = [ngram for ngram in kept if len(ngram) == ORDER or (ngram[0] == EDGE and ngram[1:])]
    mean_cost = np.average(
        [-math.log(chances[n]) for n in whole], weights=[ngrams[n] for n in whole]
    )
    with replacing(path) as file:
        np.savez(
            file,
            version=FORMAT_VERSION,
            order=ORDER,
            letters=letters,
            weight=WEIGHT,
            mean_cost=mean_cost,
            keys=np.array([key_of(ngram) for ngram in kept], np.uint32),
            costs=_as_bytes([chances[ngram] for ngram in kept]),
            back_offs=_as_bytes([spare[n] / totals[n] if n in totals else 1 for n in kept]),
        )


def _count_ngrams(counts: Mapping[str, float], letters: str) -> dict[str, float]:
    runs: dict[str, float] = defaultdict(float)
    find_runs = re.compile(f"[{re.escape(letters)}]+").findall
    for word, count in counts.items():
        for run in find_runs(word):
            runs[run] += count
    ngrams: dict[str, float] = defaultdict(float)
    for run, count in runs.items():
        text, weight = EDGE + run + EDGE, count**DAMPING
        for end in range(2, len(text) + 1):
            for start in range(max(0, end - ORDER), end):
                ngrams[text[start:end]] += weight
    return ngrams


def _as_bytes(chances: list[float]) -> np.ndarray:
    return np.asarray(np.rint(-np.log(chances) * STEPS_PER_NAT).clip(0, 255), np.uint8)
