"""Which recognizer reads which words."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

from vaasi.hookspecs import Recognizer
from vaasi.host.validation import calling_provider, check_readings
from vaasi.page import Word
from vaasi.stages import COMMON_SCRIPT, OTHER_SCRIPT, Span

SURE_SCRIPT = 0.85  # a span below this confidence is tried by every candidate
FITS_OTHER_SCRIPT = 0.95  # a known script's reading must be this good to overrule "other"
FITS_NEW_SCRIPT = 0.6
POOR_READING = 0.7  # below this, that one reading is less bad than another says nothing
MAIN_SHARE = 0.5  # of a page's words
PRIOR_WEIGHT = 0.12  # of the identifier's opinion and the page's main script, against confidence
SPANS_PER_BATCH = 4

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]  # `map`, or a pool's
Request = tuple[int, Span]  # a recognizer by its place, and what it is to read


def typical_confidence(words: Sequence[Word]) -> float:
    """Return the geometric mean of the glyphs' confidences; 0 for no words."""
    logs = [math.log(max(glyph.confidence, 0.01)) for word in words for glyph in word.glyphs]
    return math.exp(sum(logs) / len(logs)) if logs else 0.0


class Router:
    """Reads the spans of one page."""

    def __init__(
        self,
        spans: Sequence[Span],
        recognizers: Sequence[Recognizer],
        known_scripts: Iterable[str],
        mapper: Mapper,
    ) -> None:
        self._spans, self._recognizers, self._map = spans, recognizers, mapper
        self._known = {*known_scripts, COMMON_SCRIPT}
        self._scripts = Counter(span.script for span in spans for _ in span.words)
        self._readings: dict[Request, Sequence[Word]] = {}

    def read(self) -> list[tuple[Span, Sequence[Word] | None]]:
        """Return spans with their words, or with None where no recognizer fits the script."""
        choices = [(span, self._candidates(span)) for span in self._spans]
        trials = [
            (span, each) for span, each in choices if len(each) > 1 or span.script == OTHER_SCRIPT
        ]
        favourites = [max(each, key=partial(self._prior, span=span)) for span, each in trials]
        self._recognize([(i, span) for i, (span, _) in zip(favourites, trials, strict=True)])
        self._recognize(
            [
                (rival, span)
                for favourite, (span, each) in zip(favourites, trials, strict=True)
                for rival in each
                if 1 + self._prior(rival, span) >= self._merit(favourite, span)
            ]
        )
        # Neighbours that turn out to share a recognizer are read as one, for context and spacing.
        winners = [(self._winner(span, each), span) for span, each in choices]
        runs = groupby(winners, lambda winner: (winner[0], winner[1].line))
        joined = [(winner, _join([span for _, span in run])) for (winner, _), run in runs]
        self._recognize([(winner, span) for winner, span in joined if winner is not None])
        return [
            (span, None if winner is None else self._readings[winner, span])
            for winner, span in joined
        ]

    def _candidates(self, span: Span) -> list[int]:
        everyone = list(range(len(self._recognizers)))
        # A new script's plugin must cost nothing on pages that are not in that script.
        if span.script != OTHER_SCRIPT and self._share(OTHER_SCRIPT) < MAIN_SHARE:
            everyone = [
                i for i in everyone if self._recognizers[i].script in self._known
            ] or everyone
        if span.confidence < SURE_SCRIPT:
            return everyone
        if span.script == COMMON_SCRIPT:  # to a reader of numbers, or that of the main script
            scripts = [each.script for each in self._recognizers]
            ranks = [(script == COMMON_SCRIPT, self._share(script)) for script in scripts]
            return [ranks.index(max(ranks))]
        return [each for each in everyone if self._answers_to(each, span)] or everyone

    def _answers_to(self, candidate: int, span: Span) -> bool:
        script = self._recognizers[candidate].script
        return script not in self._known if span.script == OTHER_SCRIPT else script == span.script

    def _share(self, script: str) -> float:
        return (
            self._scripts[script if script in self._known else OTHER_SCRIPT] / self._scripts.total()
        )

    def _prior(self, candidate: int, span: Span) -> float:
        share = self._share(self._recognizers[candidate].script)
        return PRIOR_WEIGHT * (span.confidence * self._answers_to(candidate, span) + share)

    def _merit(self, candidate: int, span: Span) -> float:
        if (candidate, span) not in self._readings:  # not even a perfect reading would have won
            return 0.0
        confidence = typical_confidence(self._readings[candidate, span])
        return max(confidence, POOR_READING) + self._prior(candidate, span)

    def _winner(self, span: Span, candidates: list[int]) -> int | None:
        best = max(candidates, key=lambda candidate: self._merit(candidate, span))
        if span.script != OTHER_SCRIPT:
            return best
        needed = FITS_NEW_SCRIPT if self._answers_to(best, span) else FITS_OTHER_SCRIPT
        belief = max(span.confidence, self._share(OTHER_SCRIPT))
        return best if typical_confidence(self._readings[best, span]) >= needed * belief else None

    def _recognize(self, requests: Sequence[Request]) -> None:
        def read_batch(batch: Sequence[Request]) -> list[tuple[Request, Sequence[Word]]]:
            recognizer = self._recognizers[batch[0][0]]
            with calling_provider("recognizer", recognizer):
                spans = [span for _, span in batch]
                return list(
                    zip(batch, check_readings(recognizer.recognize(spans), spans), strict=True)
                )

        batches = []
        for candidate in range(len(self._recognizers)):
            own = [each for each in requests if each[0] == candidate and each not in self._readings]
            batches += [own[i : i + SPANS_PER_BATCH] for i in range(0, len(own), SPANS_PER_BATCH)]
        for results in self._map(read_batch, batches):
            self._readings.update(results)


def _join(spans: list[Span]) -> Span:
    if len(spans) == 1:
        return spans[0]
    longest = max(spans, key=lambda span: len(span.words))
    return replace(longest, words=tuple(word for span in spans for word in span.words))
