"""The likeliest few readings of a word, by CTC prefix beam search. Plain reading needs none."""

import math
from collections import defaultdict

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.ngrams import SPACE, LanguageModel, follow_text

BEAM = 40
LABELS_TRIED = 6  # in each frame
MIN_PROBABILITY = 1e-5  # of a label in a frame
MAX_ODDS = 12.0  # nats; a reading so far behind the best is not worth showing


def n_best(probabilities: Floats, alphabet: str, language: LanguageModel | None) -> list[str]:
    """Return label sequences, the best first. `probabilities` is frames by classes."""
    merits: dict[str, float] = {}
    for prefix, probability in _prefixes(probabilities, alphabet).items():
        if (labels := SPACE.join(prefix.split())) and probability > 0:
            merit = math.log(probability) + _language_merit(labels, language)
            merits[labels] = np.logaddexp(merit, merits.get(labels, -math.inf))
    ranked = sorted(merits, key=merits.__getitem__, reverse=True)
    return [labels for labels in ranked if merits[labels] > merits[ranked[0]] - MAX_ODDS]


def _prefixes(probabilities: Floats, alphabet: str) -> dict[str, float]:
    # For each prefix, its probability if the last frame was a blank, and if it was a label.
    beam = {"": [1.0, 0.0]}
    for frame in probabilities:
        likeliest = np.argsort(frame[1:])[-LABELS_TRIED:]
        tried = [
            (alphabet[n], p) for n in likeliest if (p := float(frame[n + 1])) > MIN_PROBABILITY
        ]
        grown: defaultdict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for prefix, (in_blank, in_label) in beam.items():
            grown[prefix][0] += (in_blank + in_label) * float(frame[0])
            for label, probability in tried:
                if prefix.endswith(label):  # a label is doubled only across a blank
                    grown[prefix][1] += in_label * probability
                    grown[prefix + label][1] += in_blank * probability
                else:
                    grown[prefix + label][1] += (in_blank + in_label) * probability
        beam = dict(sorted(grown.items(), key=lambda item: -sum(item[1]))[:BEAM])
    return {prefix: sum(endings) for prefix, endings in beam.items()}


def _language_merit(labels: str, language: LanguageModel | None) -> float:
    if language is None:
        return 0.0
    cost, _ = follow_text(language, SPACE, labels + SPACE)
    # Measured against the mean cost, so that short readings have no advantage.
    return language.weight * (language.mean_cost * len(labels) - cost)
