"""CTC beam search with a language model, over the frames of a few doubtful labels."""

import math
from heapq import nlargest
from operator import itemgetter

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.ngrams import SPACE, LanguageModel, follow_text

WORTH_TRYING = 0.002  # a label less likely than this is never chosen
MAX_CHOICES = 4  # labels in one frame
BEAM = 6
BEAM_RANGE = 0.002  # a reading this much less likely than the best is given up
MAX_COST = 12.0  # nats; no label is so strange to the language that clear print cannot show it
MAX_END_COST = 5.0  # nats; a line may end within a word
CAUTION = 0.8  # the power of a reading's merit; the network and the language share some evidence
# The right reading may be none of those in the beam, and often is if even the best is strange.
MAX_SUPPORT, MAX_STRANGE_SUPPORT = 0.97, 0.65

Choices = list[tuple[str, float]]
# How likely a text is if its last frame was a blank, and if it was a label, both weighted by the
# language; the frames of its labels; and its context for the language. A tuple, for speed.
Reading = tuple[float, float, tuple[int, ...], str]
Beam = dict[str, Reading]


def search(
    probabilities: Floats,
    frames: range,
    alphabet: str,
    language: LanguageModel,
    before: str,
    after: str,
    clear: str | None = None,
) -> list[tuple[str, int, float]]:
    """Return the best labels for some frames of a line, each with its frame and its support.

    A label's support is its share of the likely readings, by the print and the language together.

    `probabilities` is frames by classes. `before` is the text whose last label peaks just before
    the frames, and `after` the text whose first label peaks just after them. Either is empty at
    an end of the line. `clear` is a reading that is surer than any support, and is given none.
    """
    window = probabilities[frames.start : frames.stop]
    choices: list[Choices] = [[] for _ in frames]
    rows, classes = np.nonzero(window[:, 1:] > WORTH_TRYING)
    for row, index, probability in zip(
        rows.tolist(), classes.tolist(), window[rows, classes + 1].tolist(), strict=True
    ):
        choices[row].append((alphabet[index], probability))

    _, context = follow_text(language, SPACE, before[-language.order :])
    beam: Beam = {before[-1:] or SPACE: (0.0, 1.0, (), context)}
    after_blank = False
    for frame, blank, labels in zip(frames, window[:, 0].tolist(), choices, strict=True):
        if len(labels) > MAX_CHOICES:
            labels = nlargest(MAX_CHOICES, labels, itemgetter(1))
        if labels:
            beam = _advance(beam, frame, blank, labels, after_blank, language)
        after_blank = not labels
    if after:  # its first label may have begun within the frames
        beam = _advance(beam, frames.stop, 0.0, [(after[0], 1.0)], after_blank, language)

    def final_merit(text: str) -> float:
        in_blank, in_label, _, context = beam[text]
        cost, _ = follow_text(language, context, after[1:] if after else SPACE)
        cost = cost if after else min(cost, MAX_END_COST)
        return (in_blank + in_label) * math.exp(-language.weight * cost)

    merits = (
        {text: final_merit(text) for text in beam} if len(beam) > 1 else dict.fromkeys(beam, 1.0)
    )
    text = max(merits, key=merits.__getitem__)
    best, support = text[1 : -1 if after else None], [0.0] * len(text)
    if best != clear and merits[text]:
        rest = text[1:] + (after[1:] if after else SPACE)
        is_usual = follow_text(language, context, rest)[0] < language.mean_cost * len(rest)
        support = _support(text, merits, MAX_SUPPORT if is_usual else MAX_STRANGE_SUPPORT)
    return list(zip(best, beam[text][2], support[1:], strict=False))


def _support(best: str, merits: dict[str, float], most: float) -> list[float]:
    """Return, for each label of the best text, the share of the merit that agrees with it."""
    weights = {text: (merit / merits[best]) ** CAUTION for text, merit in merits.items()}
    total, dissent = sum(weights.values()), [0.0] * len(best)
    del weights[best]
    for text, weight in weights.items():
        start = _shared_length(best, text)
        stop = len(best) - _shared_length(best[start:][::-1], text[start:][::-1])
        # A label that only the rival has counts against both of its neighbours.
        for place in range(start, stop) if start < stop else range(start - 1, stop + 1):
            if place < len(best):
                dissent[place] += weight
    return [round(most * (1 - each / total), 4) for each in dissent]


def _shared_length(first: str, second: str) -> int:
    """Return how many labels two texts have in common at their start."""
    length = 0
    for a, b in zip(first, second, strict=False):
        if a != b:
            break
        length += 1
    return length


def _advance(
    beam: Beam,
    frame: int,
    blank: float,
    labels: Choices,
    after_blank: bool,
    language: LanguageModel,
) -> Beam:
    """Take one frame. `after_blank` says that frames of nothing but blank came before it."""
    best = max([reading[0] + reading[1] for reading in beam.values()])
    floor = best * max(blank, *[probability for _, probability in labels]) * BEAM_RANGE
    kept: Beam = {}
    grown = []
    for text, (in_blank, in_label, frames, context) in beam.items():
        total, lasting = in_blank + in_label, 0.0
        for label, probability in labels:
            gain = total * probability
            if label == text[-1]:
                # Two spaces are one, and a label is doubled only across a blank.
                lasting = gain if label == SPACE else 0.0 if after_blank else in_label * probability
                gain -= lasting
            if gain > floor:
                cost, next_context = language.follow(context, label)
                # Measured against the mean cost, so that short readings have no advantage.
                gain *= math.exp(language.weight * (language.mean_cost - min(cost, MAX_COST)))
                grown.append((text + label, gain, (*frames, frame), next_context))
        if total * blank + lasting > floor:
            kept[text] = total * blank, lasting, frames, context
    for text, gain, frames, context in grown:
        in_blank, in_label, earlier, _ = kept.get(text, (0.0, 0.0, frames, context))
        kept[text] = (
            in_blank,
            in_label + gain,
            frames if gain > in_blank + in_label else earlier,
            context,
        )
    if len(kept) > BEAM:
        return dict(sorted(kept.items(), key=lambda item: -item[1][0] - item[1][1])[:BEAM])
    return kept or beam
