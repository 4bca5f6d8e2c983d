"""Decide what stands where one line is joined to the next: a space, a hyphen or nothing."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median

from vaasi.plugin import Recognizer
from vaasi_plugins.writers.flow.scripts import script_of
from vaasi_plugins.writers.flow.wrapping import LevelLine

USUAL_SHARE = 0.25  # of line ends are within a word, before anything is known of the document
USUAL_WEIGHT = 6  # line ends that this guess counts as
KNOWN_WORD = 2.0  # log-odds for a word that stands whole elsewhere in the document
LOOSE = 3.0  # glyph heights of spare room; a printer who breaks words would have filled them
LOOSE_ODDS = -1.5
MAX_ODDS = 30.0
ROUNDS = 20

_HYPHEN = re.compile("(?<=[^\\s-])[-\u00ad\u2010]$")
_CLOSED_DASH = re.compile(r"\S[—–]$|\S--$")
_MARKS = ".,;:!?\"'‘’“”()[]"


class Joiner:
    """Joins the lines of one document, whose words and habits it first takes in."""

    def __init__(
        self, recognizers: Sequence[Recognizer], runs: Sequence[Sequence[LevelLine]] = ()
    ) -> None:
        self._by_script = {
            each.script: each.word_break_odds
            for each in reversed(recognizers)
            if hasattr(each, "word_break_odds")
        }
        self._words = {_bare(w) for run in runs for line in run for w in line.text.split()[1:-1]}
        self._odds = {pair: odds for run in runs for pair, odds in self._unmarked_breaks(run)}
        self._prior = _log_odds_of_breaking(list(self._odds.values()))

    def paragraph(self, lines: Sequence[LevelLine]) -> str:
        """Join one of the runs that the joiner was made with."""
        ends = (
            line.text
            if self._odds.get((line, following), -math.inf) + self._prior > 0
            else self._with_ending(line.text, following.text)
            for line, following in pairwise(lines)
        )
        return "".join(ends) + lines[-1].text

    def phrase(self, lines: Sequence[str]) -> str:
        """Join the lines of a heading or a cell, where no word is broken without a hyphen."""
        return "".join([*(self._with_ending(*pair) for pair in pairwise(lines)), *lines[-1:]])

    def _with_ending(self, before: str, after: str) -> str:
        if _HYPHEN.search(before):
            return before[:-1] if self._is_printers_hyphen(before[:-1], after) else before
        return before if _CLOSED_DASH.search(before) else before + " "

    def _is_printers_hyphen(self, before: str, after: str) -> bool:
        script = script_of(before[-1])
        is_new_word = after[0].isupper() and not before[-1].isupper()
        if script is None or script != script_of(after[0]) or is_new_word:
            return False
        start, rest = before.split()[-1], after.split()[0]
        is_whole, is_hyphenated = (_bare(start + each + rest) in self._words for each in ("", "-"))
        if is_whole != is_hyphenated:
            return is_whole
        odds = self._script_odds(before + "-", after, script)
        return odds is None or odds > 0

    def _script_odds(self, before: str, after: str, script: str | None) -> float | None:
        weigh = self._by_script.get(script or "")
        return weigh(before, after) if weigh else None

    def _unmarked_breaks(
        self, lines: Sequence[LevelLine]
    ) -> Iterable[tuple[tuple[LevelLine, LevelLine], float]]:
        """Yield the odds of each line end without a hyphen that may be within a word."""
        for line, following in pairwise(lines):
            script = script_of(line.text[-1])
            odds = self._script_odds(line.text, following.text, script)
            if odds is None or odds == -math.inf:
                continue
            whole = _bare(line.text.split()[-1] + following.text.split()[0])
            odds += KNOWN_WORD * (whole in self._words)
            odds += LOOSE_ODDS * (_spare_room(line, lines) > LOOSE * line.height)
            yield (line, following), max(-MAX_ODDS, min(odds, MAX_ODDS))


def _bare(word: str) -> str:
    return word.strip(_MARKS).casefold()


def _spare_room(line: LevelLine, paragraph: Sequence[LevelLine]) -> float:
    """Return what a line leaves unused, in its spaces and at its end."""
    spaces = sorted(space for each in paragraph for space in each.spaces)
    tight = spaces[len(spaces) // 5] if spaces else 0
    width = median(each.right - each.left for each in paragraph[:-1])
    shortfall = max(0, width - (line.right - line.left)) if line is not paragraph[0] else 0
    return shortfall + sum(space - tight for space in line.spaces)


def _log_odds_of_breaking(odds: Sequence[float]) -> float:
    """Estimate how often this printer breaks words, by expectation maximization."""
    share = USUAL_SHARE
    for _ in range(ROUNDS):
        broken = sum(share / (share + (1 - share) * math.exp(-each)) for each in odds)
        share = (broken + USUAL_SHARE * USUAL_WEIGHT) / (len(odds) + USUAL_WEIGHT)
    return math.log(share / (1 - share))
