"""CTC decoding: the best path through a network's output, and a search where it is in doubt.

`probabilities` is frames by classes. Class 0 is the blank, and the rest follow the alphabet.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from vaasi.imaging.arrays import Floats, Integers
from vaasi.linemodel.beam_search import MAX_SUPPORT, search
from vaasi.linemodel.ngrams import LanguageModel
from vaasi.linemodel.tempering import places_in_codes

HOPELESS, LONG = 0.55, 8  # so poor a reading of so many labels is no print, and slow to search
LEGIBLE = 0.9  # mean confidence; in a worse line the language would vouch for junk too
SURE = 0.996  # a label that reaches this is left as it is
SURE_STOP = 0.95  # and so is a stop or a comma, which no text can predict
NEGLIGIBLE = 0.00005  # so small a probability would not show in a confidence
REACH = 4  # labels; doubts that are nearer to each other are settled together
_AROUND = np.array([[-1], [0], [1]])


class Label(NamedTuple):
    """One output of a network, at the frame where it peaks."""

    text: str
    frame: int
    confidence: float = 0.0  # by the network alone
    support: float = 0.0  # by the network and the language together, where a search was made


def decode(probabilities: Floats, alphabet: str) -> list[Label]:
    """Decode a line greedily, and give each label the network's confidence."""
    return _rated(probabilities, _peaks(probabilities), alphabet)


def best_path(probabilities: Floats, alphabet: str) -> list[tuple[str, int]]:
    """Return the text and frame of each label that the network alone reads, without rating it."""
    frames, classes = _peaks(probabilities)
    return [(alphabet[index - 1], frame) for index, frame in zip(classes, frames, strict=True)]


def settle_doubts(
    labels: list[Label], probabilities: Floats, alphabet: str, language: LanguageModel
) -> list[Label]:
    """Run a beam search with the language wherever `labels`, from `decode`, are doubtful."""
    if _is_hopeless(labels):
        return labels
    decoded: list[Label] = []
    done = 0
    for start, stop in _doubtful_stretches(labels):
        decoded += labels[done:start]
        first = labels[start - 1].frame + 1 if start else 0
        last = labels[stop].frame if stop < len(labels) else len(probabilities)
        before, after = _text(decoded[-language.order :]), _text(labels[stop : stop + REACH])
        is_clear = all(label.confidence >= MAX_SUPPORT for label in labels[start:stop])
        clear = _text(labels[start:stop]) if is_clear else None
        found = search(probabilities, range(first, last), alphabet, language, before, after, clear)
        decoded += (Label(text, frame, 0.0, support) for text, frame, support in found)
        done = stop
    decoded += labels[done:]
    if not done:
        return labels
    if _text(decoded) != _text(labels):
        labels = _rated(probabilities, _path_of(decoded, alphabet), alphabet)
    if sum(label.confidence for label in labels) < LEGIBLE * len(labels):
        return labels
    return [
        rated._replace(support=found.support) if found.support else rated
        for rated, found in zip(labels, decoded, strict=True)
    ]


def rated_without_spaces(probabilities: Floats, labels: list[Label], alphabet: str) -> list[Label]:
    """Rate labels again, so that a space that might stand beside one does not count against it."""
    if " " not in alphabet:
        return labels
    spaceless = probabilities.copy()
    spaceless[:, alphabet.index(" ") + 1] = 0
    return _rated(spaceless, _path_of(labels, alphabet), alphabet)


def _text(labels: list[Label]) -> str:
    return "".join([label.text for label in labels])


def _is_hopeless(labels: list[Label]) -> bool:
    poor = [label for label in labels if label.confidence < HOPELESS]
    return len(labels) > LONG and 2 * len(poor) > len(labels)


def _doubtful_stretches(labels: list[Label]) -> Iterator[tuple[int, int]]:
    """Yield where each run of doubtful labels starts and stops.

    None takes in a code, or a stop that is clearly printed.
    """
    if not (doubtful := [index for index, label in enumerate(labels) if label.confidence < SURE]):
        return
    fixed = places_in_codes(_text(labels))
    fixed |= {i for i, e in enumerate(labels) if e.text in ".," and e.confidence >= SURE_STOP}
    doubtful = [index for index in doubtful if index not in fixed]
    start = 0
    for place, (index, following) in enumerate(pairwise([*doubtful, len(labels) + REACH])):
        if following - index > REACH or not fixed.isdisjoint(range(index, following)):
            yield doubtful[start], index + 1
            start = place + 1


def _likely(probabilities: Floats) -> tuple[Integers, Integers, Floats]:
    """Return the frame, class and probability of every label that is not negligible."""
    is_likely = probabilities > NEGLIGIBLE
    is_likely[:, 0] = False
    places = is_likely.ravel().nonzero()[0]
    frames, classes = np.divmod(places, probabilities.shape[1])
    return frames, classes, probabilities.take(places)


def _peaks(probabilities: Floats) -> tuple[list[int], list[int]]:
    """Return the frame at which each label of the likeliest path peaks, and its class."""
    frames = (probabilities[:, 0] < 0.5).nonzero()[0]  # elsewhere the blank is the best
    classes = probabilities.take(frames, axis=0).argmax(axis=1)
    peaks: list[int] = []
    found: list[int] = []
    last_frame, last_class, highest = -2, 0, 0.0
    for frame, index, probability in zip(
        frames.tolist(), classes.tolist(), probabilities[frames, classes].tolist(), strict=True
    ):
        if index and (frame - 1 != last_frame or index != last_class):
            peaks.append(frame)
            found.append(index)
            highest = probability
        elif index and probability > highest:
            peaks[-1], highest = frame, probability
        last_frame, last_class = frame, index
    return peaks, found


def _path_of(labels: list[Label], alphabet: str) -> tuple[list[int], list[int]]:
    return [label.frame for label in labels], [alphabet.index(label.text) + 1 for label in labels]


def _rated(probabilities: Floats, path: tuple[list[int], list[int]], alphabet: str) -> list[Label]:
    """Rate each label by its own probability and by the strongest label passed over near it."""
    if not path[0]:
        return []
    peaks, classes = np.array(path)
    frames, candidates, odds = _likely(probabilities)
    nearest = ((peaks[1:] + peaks[:-1] + 1) // 2).searchsorted(frames, "right")
    is_neighbour = classes.take(nearest + _AROUND, mode="clip") == candidates
    own = np.bincount(nearest, odds * is_neighbour[1], len(peaks))
    # A space beyond either end of the line would change no word.
    is_idle = (candidates == alphabet.find(" ") + 1) & ((frames < peaks[0]) | (frames > peaks[-1]))
    passed_over = np.zeros(len(peaks), odds.dtype)
    np.maximum.at(passed_over, nearest, odds * ~(is_neighbour.any(axis=0) | is_idle))
    straddling = probabilities[(peaks + _AROUND) % len(probabilities), classes].sum(axis=0)
    confidences = np.minimum(np.maximum(own, straddling), 1 - passed_over).round(4)
    texts = [alphabet[index - 1] for index in path[1]]
    return list(map(Label, texts, path[0], confidences.tolist()))
