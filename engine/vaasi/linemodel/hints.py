"""Apply the user's whitelist, blacklist and word list to a line model's output."""

import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.ctc import decode
from vaasi.linemodel.ngrams import SPACE, LanguageModel
from vaasi.stages import Hints

USER_WORD_COST = 0.2  # nats for each letter that goes on with one of the user's words
PLAIN_WEIGHT = 0.5
PLAIN_COST = 2.0  # of any letter, where there are no language data
# What is left of the probability of a label that the lists bar, by the word that it is in.
BARRED_AMONG_ALLOWED, BARRED_ALONE = 0.02, 0.25


def allowed_classes(alphabet: str, hints: Hints, to_visual: Callable[[str], str]) -> Floats:
    """Return 1 for each class that may be read and 0 for the others."""

    def labels_of(characters: str) -> set[str]:
        # Labels for joined forms come from pairs, so every pair is tried.
        signs = [char for char in characters if unicodedata.combining(char)]
        joined = "".join(f"{char}{sign}{char} " for char in characters for sign in signs)
        return set(to_visual(" ".join(characters) + " " + joined))

    if hints.whitelist:
        hints = replace(hints, whitelist="".join(labels_of(hints.whitelist)))
    allowed = (label == " " or hints.allows(label) for label in alphabet)
    return np.array([True, *allowed], np.float32)


def favour_allowed(probabilities: Floats, alphabet: str, allowed: Floats) -> Floats:
    """Return the probabilities, frames by classes, with doubtful labels steered to allowed ones.

    A label that is clearly something else stays as it is, for the host to leave out. So does a
    whole word of such labels: "Oil" must not become 011.
    """
    steered = probabilities.copy()
    labels = decode(probabilities, alphabet)
    spaces = [label.frame for label in labels if label.text == SPACE]
    for start, stop in pairwise([0, *spaces, len(probabilities)]):
        word = [label.text for label in labels if start <= label.frame < stop]
        fits = [allowed[alphabet.index(label) + 1] for label in word if label != SPACE]
        if 2 * sum(fits) >= len(fits):
            steered[start:stop] *= np.where(allowed, 1, BARRED_AMONG_ALLOWED)
        elif len(fits) == 1:
            steered[start:stop] *= np.where(allowed, 1, BARRED_ALONE)
    return np.asarray(steered / steered.sum(axis=1, keepdims=True))


class WithUserWords:
    """A language model that finds the user's words likely.

    Its context is the word so far, a NUL, and the context of the model that it wraps.
    """

    def __init__(self, language: LanguageModel | None, words: Iterable[str]) -> None:
        self._language = language
        self.mean_cost = language.mean_cost if language else PLAIN_COST
        self.weight = language.weight if language else PLAIN_WEIGHT
        self._words = set(words)
        self._starts = {word[:end] for word in self._words for end in range(1, len(word) + 1)}
        self.order = max([language.order if language else 1, *map(len, self._words)]) + 1

    def follow(self, context: str, label: str) -> tuple[float, str]:
        word, _, inner = context.rpartition("\0")
        cost, inner = self._language.follow(inner, label) if self._language else (PLAIN_COST, "")
        if word + label in self._starts:
            return min(cost, USER_WORD_COST), f"{word}{label}\0{inner}"
        if unicodedata.category(label)[0] in "PZ":
            return min(cost, USER_WORD_COST) if word in self._words else cost, f"\0{inner}"
        return cost, f"{word}{label}\0{inner}"
