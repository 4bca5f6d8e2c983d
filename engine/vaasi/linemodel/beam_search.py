"""CTC beam search with a language model, over the frames of a word or two."""

import math

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.ngrams import EDGE, Language

WORTH_TRYING = 0.01  # a label less likely than this is never chosen
BEAM = 5
BEAM_RANGE = 0.004  # a reading this much less likely than the best is given up

Choices = list[tuple[str, float]]
# How likely a text is if its last frame was a blank, and if it was a label, both weighted by the
# language; the frames of its labels; and its context for the language. A tuple, for speed.
Reading = tuple[float, float, tuple[int, ...], str]
Beam = dict[str, Reading]


def search(
    chances: Floats, frames: range, alphabet: str, language: Language
) -> list[tuple[str, int]]:
    """Return the best labels with their frames, for a stretch between two spaces."""
    window = chances[frames.start : frames.stop]
    choices: list[Choices] = [[] for _ in frames]
    rows, classes = np.nonzero(window[:, 1:] > WORTH_TRYING)
    for row, index, chance in zip(
        rows.tolist(), classes.tolist(), window[rows, classes + 1].tolist(), strict=True
    ):
        choices[row].append((alphabet[index], chance))

    beam: Beam = {" ": (0.0, 1.0, (), EDGE)}
    after_blank = False
    for frame, blank, labels in zip(frames, window[:, 0].tolist(), choices, strict=True):
        if labels:
            beam = _advance(beam, frame, blank, labels, after_blank, language)
        after_blank = not labels

    def final_merit(text: str) -> float:
        in_blank, in_label, _, context = beam[text]
        ending = language.follow(context, EDGE)[0]
        return (in_blank + in_label) * math.exp(-language.weight * ending)

    text = max(beam, key=final_merit)
    return list(zip(text[1:], beam[text][2], strict=True))


def _advance(
    beam: Beam, frame: int, blank: float, labels: Choices, after_blank: bool, language: Language
) -> Beam:
    """Take one frame. `after_blank` says that frames of nothing but blank came before it."""
    best = max(reading[0] + reading[1] for reading in beam.values())
    floor = best * max(blank, *(chance for _, chance in labels)) * BEAM_RANGE
    kept: Beam = {}
    grown = []
    for text, (in_blank, in_label, frames, context) in beam.items():
        total, lasting = in_blank + in_label, 0.0
        for label, chance in labels:
            gain = total * chance
            if label == text[-1]:
                # Two spaces are one, and a label is doubled only across a blank.
                lasting = gain if label == " " else 0.0 if after_blank else in_label * chance
                gain -= lasting
            if gain > floor:
                cost, next_context = language.follow(context, label)
                # Measured against the mean cost, so that short readings have no advantage.
                gain *= math.exp(language.weight * (language.mean_cost - cost))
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
