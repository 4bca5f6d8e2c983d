"""CTC decoding: the best path through a network's output, and a search where it is in doubt.

`probabilities` is frames by classes. Class 0 is the blank, and the rest follow the alphabet.
"""

from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.beam_search import search
from vaasi.linemodel.ngrams import LanguageModel

HOPELESS, LONG = 0.55, 8  # so poor a reading of so many labels is no print, and slow to search
SURE = 0.996  # a label that reaches this is left as it is
ONLY_BLANK = 0.9999  # such a frame holds no rival that would show in a confidence
REACH = 4  # labels; doubts that are nearer to each other are settled together


class Label(NamedTuple):
    """One output of a network, at the frame where it peaks."""

    text: str
    frame: int
    confidence: float = 0.0


def decode(probabilities: Floats, alphabet: str, language: LanguageModel | None) -> list[Label]:
    """Return the labels of a line. The language has a say only where the network is unsure."""
    labels = _rated(probabilities, _best_path(probabilities, alphabet), alphabet)
    if language is None or _is_hopeless(labels):
        return labels
    decoded: list[Label] = []
    done = 0
    for start, stop in _doubtful_stretches(labels):
        decoded += labels[done:start]
        first = labels[start - 1].frame + 1 if start else 0
        last = labels[stop].frame if stop < len(labels) else len(probabilities)
        before, after = _text(decoded[-language.order :]), _text(labels[stop : stop + REACH])
        found = search(probabilities, range(first, last), alphabet, language, before, after)
        decoded += (Label(*label) for label in found)
        done = stop
    decoded += labels[done:]
    return labels if _text(decoded) == _text(labels) else _rated(probabilities, decoded, alphabet)


def rated_without_spaces(probabilities: Floats, labels: list[Label], alphabet: str) -> list[Label]:
    """Rate labels again, so that a space that might stand beside one does not count against it."""
    if " " not in alphabet:
        return labels
    spaceless = probabilities.copy()
    spaceless[:, alphabet.index(" ") + 1] = 0
    return _rated(spaceless, labels, alphabet)


def _text(labels: list[Label]) -> str:
    return "".join(label.text for label in labels)


def _is_hopeless(labels: list[Label]) -> bool:
    return len(labels) > LONG and median(label.confidence for label in labels) < HOPELESS


def _doubtful_stretches(labels: list[Label]) -> Iterator[tuple[int, int]]:
    """Yield where each run of doubtful labels starts and stops."""
    doubtful = [index for index, label in enumerate(labels) if label.confidence < SURE]
    start = 0
    for place, index in enumerate(doubtful):
        if place + 1 == len(doubtful) or doubtful[place + 1] - index > REACH:
            yield doubtful[start], index + 1
            start = place + 1


def _best_path(probabilities: Floats, alphabet: str) -> list[Label]:
    frames = np.flatnonzero(probabilities[:, 0] < 0.5)  # elsewhere the blank is the best
    classes = probabilities[frames].argmax(axis=1)
    frames, classes = frames[classes > 0], classes[classes > 0]
    peaks: list[Label] = []
    last = -2, 0
    for frame, index, probability in zip(
        frames.tolist(), classes.tolist(), probabilities[frames, classes].tolist(), strict=True
    ):
        if last != (frame - 1, index):
            peaks.append(Label(alphabet[index - 1], frame, probability))
        elif probability > peaks[-1].confidence:
            peaks[-1] = Label(alphabet[index - 1], frame, probability)
        last = frame, index
    return peaks


def _rated(probabilities: Floats, labels: list[Label], alphabet: str) -> list[Label]:
    """Rate each label by its own probability and by the strongest label passed over near it."""
    if not labels:
        return []
    peaks = np.array([label.frame for label in labels])
    classes = np.array([alphabet.index(label.text) + 1 for label in labels])
    frames, starts = np.arange(len(probabilities)), np.append(0, (peaks[1:] + peaks[:-1] + 1) // 2)
    nearest = np.searchsorted(starts, frames, "right") - 1
    own = np.add.reduceat(probabilities[frames, classes[nearest]], starts)
    around = peaks[:, None] + np.arange(-1, 2)  # a peak may straddle frames
    straddling = probabilities[around % len(probabilities), classes[:, None]]
    inked = np.flatnonzero(probabilities[:, 0] < ONLY_BLANK)
    rivals, strongest = probabilities[inked], np.zeros(len(frames), probabilities.dtype)
    rivals[:, 0] = 0
    neighbours = classes.take(nearest[inked, None] + np.arange(-1, 2), mode="clip")
    np.put_along_axis(rivals, neighbours, 0, axis=1)
    strongest[inked] = rivals.max(axis=1)
    passed_over = np.maximum.reduceat(strongest, starts)
    confidences = np.minimum(np.maximum(own, straddling.sum(axis=1)), 1 - passed_over)
    confidences = confidences.astype(float).clip(0, 1).round(4).tolist()
    return [
        Label(text, frame, sure) for (text, frame, _), sure in zip(labels, confidences, strict=True)
    ]
