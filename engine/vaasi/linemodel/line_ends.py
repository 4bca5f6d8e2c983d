"""Weigh the ways of joining two lines with a language model."""

import math
from collections.abc import Callable

CONTEXT_WORDS = 2  # on either side of the line's end; no n-gram reaches further


def odds_of_joining(
    cost: Callable[[str], float | None], before: str, between: str, after: str
) -> float | None:
    """Return the log-odds that nothing stands between two texts, and not `between`."""
    end = " ".join(before.split()[-CONTEXT_WORDS:])
    start = " ".join(after.split()[:CONTEXT_WORDS]) + " "
    parted, joined = cost(end + between + start), cost(end + start)
    return None if parted is None or joined is None else parted - joined


def hyphen_odds(cost: Callable[[str], float | None], before: str, after: str) -> float | None:
    """Return `word_break_odds` for a script whose printers break a word only with a hyphen."""
    return odds_of_joining(cost, before[:-1], "-", after) if before.endswith("-") else -math.inf
