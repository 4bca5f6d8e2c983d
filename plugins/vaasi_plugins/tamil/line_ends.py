"""Tamil printers break a word at the end of a line with no hyphen."""

import math
import re
from collections.abc import Callable

from vaasi.plugin import odds_of_joining

BREAKS_IN_A_WORD = 3.0  # places at which a word can be broken, for each space
_WORD_END = re.compile("[ஃ-்]$")
_WORD_REST = re.compile("[ஃக-ஹ]")  # a full vowel only begins a word


def unmarked_break_odds(
    cost: Callable[[str], float | None], before: str, after: str
) -> float | None:
    """Return the log-odds that a line without a hyphen ends within a word."""
    if not (_WORD_END.search(before) and _WORD_REST.match(after)):
        return -math.inf
    odds = odds_of_joining(cost, before, " ", after)
    return None if odds is None else odds - math.log(BREAKS_IN_A_WORD)
