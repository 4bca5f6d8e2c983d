"""Decide what stands where one line is joined to the next: a space, a hyphen or nothing."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from statistics import median
from unicodedata import category

from vaasi.plugin import Recognizer
from vaasi_plugins.writers.flow.elements import Inline, PageMark, Span
from vaasi_plugins.writers.flow.lines import LevelLine, merged
from vaasi_plugins.writers.flow.scripts import script_of

USUAL_SHARE = 0.25  # of line ends are within a word, before anything is known of the document
USUAL_WEIGHT = 6  # line ends that this guess counts as
KNOWN_WORD = 2.0  # log-odds for a word that stands whole elsewhere in the document
LOOSE = 3.0  # glyph heights of spare room; a printer who breaks words would have filled them
LOOSE_ODDS = -1.5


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

    def join(
        self, lines: Sequence[LevelLine], page_marks: Mapping[LevelLine, PageMark] | None = None
    ) -> list[Inline]:
        """Put lines on one. Only in the runs that it was made with do words break unmarked."""
        inlines: list[Inline] = []
        waiting: list[Inline] = []  # a page's mark stands between two words
        for index, line in enumerate(lines):
            joint = self._joint(lines[index - 1], line) if index else ""
            if joint is None and isinstance(last := inlines[-1], Span):
                inlines[-1] = last._replace(text=last.text[:-1])
            if page_marks and line in page_marks:
                waiting.append(page_marks[line])
            for number, word in enumerate(line.words):
                if number or joint:
                    inlines += Span(" "), *waiting
                    waiting.clear()
                inlines += word
        return merged(inlines + waiting)

    def _joint(self, line: LevelLine, following: LevelLine) -> str | None:
        """Return what stands between two lines, or None if even their hyphen goes."""
        if self._odds.get((line, following), -math.inf) + self._prior > 0:
            return ""
        word = line.text.split()[-1]
        if len(word) > 1 and word[-1] in "-\u00ad\u2010" and word[-2] != "-":
            return None if self._is_printers_hyphen(line.text[:-1], following.text) else ""
        return "" if word.endswith(("—", "–", "--")) and word.strip("—–-") else " "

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
            yield (line, following), odds


def _bare(word: str) -> str:
    return word.strip("".join(c for c in word if category(c)[0] == "P")).casefold()


def _spare_room(line: LevelLine, paragraph: Sequence[LevelLine]) -> float:
    """Return what a line leaves unused, in its spaces and at its end."""
    spaces = sorted(space for each in paragraph for space in each.spaces)
    tight = spaces[len(spaces) // 5] if spaces else 0
    width = median(each.right - each.left for each in paragraph[:-1])
    shortfall = max(0, width - (line.right - line.left)) if line is not paragraph[0] else 0
    return shortfall + sum(space - tight for space in line.spaces)


def _log_odds_of_breaking(odds: Sequence[float]) -> float:
    """Estimate how often this printer breaks words, by expectation maximization."""
    share, before = USUAL_SHARE, 0.0
    while not math.isclose(share, before, rel_tol=1e-3):
        prior = math.log(share / (1 - share))
        broken = sum(1 + math.tanh((each + prior) / 2) for each in odds) / 2
        before, share = share, (broken + USUAL_SHARE * USUAL_WEIGHT) / (len(odds) + USUAL_WEIGHT)
    return math.log(share / (1 - share))
