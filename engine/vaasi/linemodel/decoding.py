"""From a network's probabilities to labels: the best path, and a search where it is in doubt."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from vaasi.imaging.arrays import Floats, Integers
from vaasi.linemodel.ngrams import EDGE, NgramModel

SURE = 0.97  # a word whose labels all reach this is left as it is
WORTH_TRYING = 0.002  # a label less likely than this is never chosen
BEAM = 8
BEAM_RANGE = 1e-4  # a reading this much less likely than the best is given up
LANGUAGE_WEIGHT = 0.5


class Label(NamedTuple):
    text: str
    frame: int
    confidence: float


def decode(chances: Floats, alphabet: str, language: NgramModel | None) -> list[Label]:
    labels = _best_path(chances, alphabet)
    if language is None:
        return labels
    breaks = [i for i, label in enumerate(labels) if label.text == " " and label.confidence >= SURE]
    decoded: list[Label] = []
    for before, after in pairwise([-1, *breaks, len(labels)]):
        stretch = labels[before + 1 : after]
        if any(label.confidence < SURE for label in stretch):
            start = labels[before].frame + 1 if before >= 0 else 0
            stop = labels[after].frame if after < len(labels) else len(chances)
            stretch = _search(chances, range(start, stop), alphabet, language)
        decoded += stretch + labels[after : after + 1]
    return decoded


def _best_path(chances: Floats, alphabet: str) -> list[Label]:
    path = chances.argmax(axis=1)
    runs = np.cumsum(np.diff(path, prepend=-1) != 0)
    by_run_then_height = np.lexsort((-chances.max(axis=1), runs))
    peaks = by_run_then_height[np.diff(runs, prepend=0) != 0]
    peaks = peaks[path[peaks] != 0]
    return _labels(chances, range(len(chances)), peaks, path[peaks], alphabet)


def _labels(
    chances: Floats, frames: range, peaks: Integers, classes: Integers, alphabet: str
) -> list[Label]:
    """Rate each label by its own probability and by the strongest label passed over near it."""
    if not len(peaks):
        return []
    window, peaks = chances[frames.start : frames.stop], peaks - frames.start
    around = (peaks[:, None] + np.arange(-2, 3)).clip(0, len(window) - 1)
    padded = np.pad(window, ((1, 1), (0, 0)))
    own = sum(padded[peaks + shift, classes] for shift in range(3))  # a peak may straddle frames
    rivals = window.copy()
    rivals[:, 0] = rivals[around, classes[:, None]] = 0
    territories = np.concatenate([[0], (peaks[1:] + peaks[:-1] + 1) // 2])
    confidences = np.minimum(own, 1 - np.maximum.reduceat(rivals.max(axis=1), territories))
    columns = classes.tolist(), (peaks + frames.start).tolist(), confidences.tolist()
    return [Label(alphabet[c - 1], frame, sure) for c, frame, sure in zip(*columns, strict=True)]


class _Reading:
    """One prefix in a CTC beam search."""

    __slots__ = ("context", "ends_in_blank", "ends_in_label", "frames", "prior")

    def __init__(self, frames: tuple[int, ...], context: str, prior: float) -> None:
        self.frames, self.context, self.prior = frames, context, prior
        self.ends_in_blank = self.ends_in_label = 0.0

    def merit(self) -> float:
        return (self.ends_in_blank + self.ends_in_label) * self.prior


def _search(chances: Floats, frames: range, alphabet: str, language: NgramModel) -> list[Label]:
    window = chances[frames.start : frames.stop]
    choices: list[list[tuple[str, float]]] = [[] for _ in frames]
    rows, classes = np.nonzero(window[:, 1:] > WORTH_TRYING)
    for row, index in zip(rows.tolist(), classes.tolist(), strict=True):
        choices[row].append((alphabet[index], float(window[row, index + 1])))

    # The stretch follows a space, whose peak may last into its first frames.
    beam = {" ": _Reading((), EDGE, 1.0)}
    beam[" "].ends_in_label = 1.0
    for frame, blank, labels in zip(frames, window[:, 0].tolist(), choices, strict=True):
        if labels:
            beam = _advance(beam, frame, blank, labels, language)
            continue
        for reading in beam.values():
            reading.ends_in_blank += reading.ends_in_label
            reading.ends_in_label = 0.0

    def final_merit(text: str) -> float:
        ending = language.follow(beam[text].context, EDGE)[0]
        return beam[text].merit() * math.exp(-LANGUAGE_WEIGHT * ending)

    text = max(beam, key=final_merit)
    chosen = np.array([alphabet.index(label) + 1 for label in text[1:]], int)
    return _labels(chances, frames, np.array(beam[text].frames, int), chosen, alphabet)


def _advance(
    beam: dict[str, _Reading],
    frame: int,
    blank: float,
    labels: Sequence[tuple[str, float]],
    language: NgramModel,
) -> dict[str, _Reading]:
    after = {text: _Reading(old.frames, old.context, old.prior) for text, old in beam.items()}
    for text, old in beam.items():
        total = old.ends_in_blank + old.ends_in_label
        after[text].ends_in_blank = total * blank
        for label, chance in labels:
            repeats = label == text[-1]
            if repeats:
                after[text].ends_in_label += chance * (total if label == " " else old.ends_in_label)
            gain = chance * (old.ends_in_blank * (label != " ") if repeats else total)
            if not gain:
                continue
            new = after.get(text + label)
            if new is None:
                cost, context = language.follow(old.context, label)
                # Measured against the mean cost, so that short readings have no advantage.
                prior = old.prior * math.exp(LANGUAGE_WEIGHT * (language.mean_cost - cost))
                new = after[text + label] = _Reading((*old.frames, frame), context, prior)
            elif gain > (was := beam[text + label]).ends_in_label + was.ends_in_blank:
                new.frames = (*old.frames, frame)  # the label's real peak is here
            new.ends_in_label += gain
    ranked = sorted(((reading.merit(), text) for text, reading in after.items()), reverse=True)
    floor = ranked[0][0] * BEAM_RANGE
    return {text: after[text] for merit, text in ranked[:BEAM] if merit >= floor}
