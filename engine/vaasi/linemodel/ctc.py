"""From a network's probabilities to labels: the best path, and a search where it is in doubt."""

from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.beam_search import search
from vaasi.linemodel.ngrams import Language

HOPELESS, LONG = 0.55, 8  # so poor a reading of so many labels is no print, and slow to search
SURE = 0.93  # a word whose labels all reach this is left as it is


class Label(NamedTuple):
    text: str
    frame: int
    confidence: float = 0.0


def decode(chances: Floats, alphabet: str, language: Language | None) -> list[Label]:
    labels = _rated(chances, _best_path(chances, alphabet), alphabet)
    if language is None or not _is_worth_searching(labels):
        return labels
    breaks = [i for i, label in enumerate(labels) if label.text == " " and label.confidence >= SURE]
    decoded: list[Label] = []
    for before, after in pairwise([-1, *breaks, len(labels)]):
        stretch = labels[before + 1 : after]
        if _is_worth_searching(stretch):
            start = labels[before].frame + 1 if before >= 0 else 0
            stop = labels[after].frame if after < len(labels) else len(chances)
            found = search(chances, range(start, stop), alphabet, language)
            stretch = [Label(*label) for label in found]
        decoded += stretch + labels[after : after + 1]
    is_unchanged = [label.text for label in decoded] == [label.text for label in labels]
    return labels if is_unchanged else _rated(chances, decoded, alphabet)


def _is_worth_searching(labels: list[Label]) -> bool:
    confidences = [label.confidence for label in labels]
    if min(confidences, default=1) >= SURE:
        return False
    return len(labels) <= LONG or median(confidences) >= HOPELESS


def _best_path(chances: Floats, alphabet: str) -> list[Label]:
    path = chances.argmax(axis=1)
    frames = np.flatnonzero(path)
    classes = path[frames]
    peaks: list[Label] = []
    last = -2, 0
    for frame, index, chance in zip(
        frames.tolist(), classes.tolist(), chances[frames, classes].tolist(), strict=True
    ):
        if last != (frame - 1, index):
            peaks.append(Label(alphabet[index - 1], frame, chance))
        elif chance > peaks[-1].confidence:
            peaks[-1] = Label(alphabet[index - 1], frame, chance)
        last = frame, index
    return peaks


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
