"""From a network's probabilities to labels: the best path, and a search where it is in doubt."""

from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.ngrams import Language
from vaasi.linemodel.search import search

HOPELESS, LONG = 0.55, 8  # so poor a reading of so many labels is no print, and slow to search
SURE = 0.93  # a word whose labels all reach this is left as it is


class Label(NamedTuple):
    text: str
    frame: int
    confidence: float = 0.0


def decode(chances: Floats, alphabet: str, language: Language | None) -> list[Label]:
    labels = _rated(chances, _best_path(chances, alphabet), alphabet)
    if language is None or all(label.confidence >= SURE for label in labels):
        return labels
    if median(label.confidence for label in labels) < HOPELESS and len(labels) > LONG:
        return labels
    breaks = [i for i, label in enumerate(labels) if label.text == " " and label.confidence >= SURE]
    decoded: list[Label] = []
    for before, after in pairwise([-1, *breaks, len(labels)]):
        stretch = labels[before + 1 : after]
        if any(label.confidence < SURE for label in stretch):
            start = labels[before].frame + 1 if before >= 0 else 0
            stop = labels[after].frame if after < len(labels) else len(chances)
            stretch = [
                Label(*found) for found in search(chances, range(start, stop), alphabet, language)
            ]
        decoded += stretch + labels[after : after + 1]
    is_unchanged = [label.text for label in decoded] == [label.text for label in labels]
    return labels if is_unchanged else _rated(chances, decoded, alphabet)


def _best_path(chances: Floats, alphabet: str) -> list[Label]:
    path = chances.argmax(axis=1)
    runs = np.cumsum(np.diff(path, prepend=-1) != 0)
    by_run_then_height = np.lexsort((-chances.max(axis=1), runs))
    peaks = by_run_then_height[np.diff(runs, prepend=0) != 0]
    peaks = peaks[path[peaks] != 0]
    return [Label(alphabet[path[peak] - 1], peak) for peak in peaks.tolist()]


def _rated(chances: Floats, labels: list[Label], alphabet: str) -> list[Label]:
    """Rate each label by its own probability and by the strongest label passed over near it."""
    if not labels:
        return []
    peaks = np.array([label.frame for label in labels])
    classes = np.array([alphabet.index(label.text) + 1 for label in labels])
    frames, starts = np.arange(len(chances)), np.append(0, (peaks[1:] + peaks[:-1] + 1) // 2)
    nearest = np.searchsorted(starts, frames, "right") - 1
    own = np.add.reduceat(chances[frames, classes[nearest]], starts)
    around = peaks[:, None] + np.arange(-1, 2)  # a peak may straddle frames
    straddling = chances[around % len(chances), classes[:, None]]
    rivals = chances.copy()
    rivals[:, 0] = 0
    for neighbour in (-1, 0, 1):
        rivals[frames, classes.take(nearest + neighbour, mode="clip")] = 0
    passed_over = np.maximum.reduceat(rivals.max(axis=1), starts)
    confidences = np.minimum(np.maximum(own, straddling.sum(axis=1)), 1 - passed_over)
    confidences = confidences.astype(float).clip(0, 1).round(4).tolist()
    return [
        Label(text, frame, sure) for (text, frame, _), sure in zip(labels, confidences, strict=True)
    ]
