"""Limits on a language model's say, where its text is a poor guide to what a page prints."""

import re
import string
import unicodedata
from functools import lru_cache

from vaasi.linemodel.ngrams import CACHE_SIZE, SPACE, LanguageModel

# In nats.
MAX_MARK_COST = 6.0  # printers punctuate otherwise than e-texts do
MAX_UNIT_COST = 8.0  # of a letter after a digit
SEPARATORS = "-.,:/"
AFTER_DIGIT, AFTER_SEPARATOR = "\1", "\2"
# A capital with digits after it, as in N096, though not I or O, which may be misread digits;
# or a mark of program text or of an address between letters, as in days[i].
_CODE = re.compile(r"[A-HJ-NP-Z][A-Z/-]*[0-9]{2}|[A-Za-z0-9][\[{_=@][A-Za-z0-9]")


def places_in_codes(text: str) -> set[int]:
    """Return the places of the labels in words that are codes, which follow no language."""
    words = re.finditer(r"\S+", text) if _CODE.search(text) else ()
    return {place for word in words if _CODE.search(word[0]) for place in range(*word.span())}


class Tempered:
    """A language model that leaves numbers as they are printed, and drops no clear mark.

    Its context is that of the model that it wraps, with a sign before it within a number.
    """

    def __init__(self, language: LanguageModel) -> None:
        self._language = language
        self.order, self.mean_cost = language.order, language.mean_cost
        self.weight = language.weight
        self.follow = lru_cache(CACHE_SIZE)(self._follow)

    def _follow(self, context: str, label: str) -> tuple[float, str]:
        is_in_number = context.startswith((AFTER_DIGIT, AFTER_SEPARATOR))
        cost, inner = self._language.follow(context[is_in_number:], label)
        # No text can tell 51.1 from 511 or 51 1, or 2019E from 20195.
        if context.startswith(AFTER_DIGIT) or (is_in_number and label != SPACE):
            cost = min(cost, MAX_UNIT_COST) if label.isalpha() else self.mean_cost
        elif unicodedata.category(label)[0] in "PS":
            cost = min(cost, MAX_MARK_COST)
        if label in string.digits:
            # Every number has one context, or what follows would still favour some shapes.
            return cost, AFTER_DIGIT + self._language.follow(SPACE, label)[1]
        is_separator = label in SEPARATORS and context.startswith(AFTER_DIGIT)
        return cost, AFTER_SEPARATOR + inner if is_separator else inner
