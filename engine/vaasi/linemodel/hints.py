"""Making a line model heed the user's character lists and words."""

import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.ngrams import EDGE, NgramModel
from vaasi.stages import Hints

USER_WORD_COST = 0.2  # nats for each letter that goes on with one of the user's words
PLAIN_WEIGHT = 0.5
PLAIN_COST = 2.0  # of any letter, where there are no language data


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


class WithUserWords:
    """A language model that finds the user's words likely. Its context is the word so far."""

    def __init__(self, language: NgramModel | None, words: Iterable[str]) -> None:
        self._language = language
        self.mean_cost = language.mean_cost if language else PLAIN_COST
        self.weight = language.weight if language else PLAIN_WEIGHT
        self._words = {EDGE + word for word in words}
        self._starts = {word[:end] for word in self._words for end in range(2, len(word) + 1)}

    def follow(self, context: str, label: str) -> tuple[float, str]:
        cost, after = PLAIN_COST, EDGE if label == EDGE else context
        if self._language:
            cost, after = self._language.follow(context[1 - self._language.order :], label)
        if context + label in self._starts:
            return min(cost, USER_WORD_COST), context + label
        if after == EDGE:
            return min(cost, USER_WORD_COST) if context in self._words else cost, EDGE
        return cost, context + label
