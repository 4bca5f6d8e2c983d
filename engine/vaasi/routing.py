"""Which recognizer reads which words."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from vaasi.hookspecs import Recognizer
from vaasi.host import blame, not_installed
from vaasi.page import Word
from vaasi.stages import COMMON_SCRIPT, OTHER_SCRIPT, Span

SURE_SCRIPT = 0.9  # a span below this confidence is read by every candidate
FITS_OTHER_SCRIPT = 0.85  # a known script's reading must be this good to overrule "other"
FITS_NEW_SCRIPT = 0.6
PRIOR_WEIGHT = 0.15  # how far the identifier's opinion counts against the readings' confidence
SPANS_PER_BATCH = 4

Job = tuple[Recognizer, list[int]]
Mapper = Callable[
    [Callable[[Job], Sequence[Sequence[Word]]], list[Job]], Iterable[Sequence[Sequence[Word]]]
]


def choose_recognizers(
    installed: Sequence[Recognizer], languages: Sequence[str], engine: str | None
) -> list[Recognizer]:
    """Return the recognizers that are named, or else the first of each script."""
    offered = [recognizer for recognizer in installed if engine in (None, recognizer.engine)]
    if not offered:
        raise not_installed("engine", engine, (recognizer.engine for recognizer in installed))
    names = [recognizer.name for recognizer in offered]
    for language in languages:
        if language not in names:
            raise not_installed("language", language, names)
    chosen: dict[str, Recognizer] = {}
    for recognizer in offered:
        if recognizer.name in languages:
            chosen.setdefault(recognizer.name, recognizer)
        elif not languages and recognizer.script != COMMON_SCRIPT:
            chosen.setdefault(recognizer.script, recognizer)
    return list(chosen.values()) or offered[:1]


def typical_confidence(words: Sequence[Word]) -> float:
    """Return the geometric mean of the glyphs' confidences; 0 for no words."""
    logs = [math.log(max(glyph.confidence, 0.01)) for word in words for glyph in word.glyphs]
    return math.exp(sum(logs) / len(logs)) if logs else 0.0


@dataclass(frozen=True)
class Router:
    recognizers: Sequence[Recognizer]
    known_scripts: frozenset[str]  # those that the identifier can name

    def read(self, spans: Sequence[Span], mapper: Mapper) -> list[Sequence[Word] | None]:
        """Return the words of each span, or None where no recognizer fits its script."""
        usual = self._usual_recognizer(spans)
        wanted: dict[int, list[int]] = defaultdict(list)
        for index, span in enumerate(spans):
            for candidate in self._candidates(span, usual):
                wanted[candidate].append(index)
        jobs = [
            (self.recognizers[candidate], indices[start : start + SPANS_PER_BATCH])
            for candidate, indices in sorted(wanted.items())
            for start in range(0, len(indices), SPANS_PER_BATCH)
        ]

        def recognize(job: Job) -> Sequence[Sequence[Word]]:
            recognizer, indices = job
            with blame("recognizer", recognizer):
                results = recognizer.recognize([spans[index] for index in indices])
                return [words for words, _ in zip(results, indices, strict=True)]

        readings: list[list[tuple[Recognizer, Sequence[Word]]]] = [[] for _ in spans]
        for (recognizer, indices), results in zip(jobs, mapper(recognize, jobs), strict=True):
            for index, words in zip(indices, results, strict=True):
                readings[index].append((recognizer, words))
        return list(map(self._best, spans, readings))

    def _usual_recognizer(self, spans: Sequence[Span]) -> int:
        """Choose who reads bare numbers: a recognizer of those, or that of the main script."""
        counts = Counter(span.script for span in spans for _ in span.words)
        scripts = [recognizer.script for recognizer in self.recognizers]
        ranks = [(script == COMMON_SCRIPT, counts[script]) for script in scripts]
        return ranks.index(max(ranks))

    def _candidates(self, span: Span, usual: int) -> list[int]:
        everyone = list(range(len(self.recognizers)))
        if span.confidence < SURE_SCRIPT:
            return everyone
        if span.script == COMMON_SCRIPT:
            return [usual]
        return [i for i in everyone if self._answers_to(self.recognizers[i], span)] or everyone

    def _answers_to(self, recognizer: Recognizer, span: Span) -> bool:
        if span.script == OTHER_SCRIPT:
            return recognizer.script not in {*self.known_scripts, COMMON_SCRIPT}
        return recognizer.script == span.script

    def _best(
        self, span: Span, readings: list[tuple[Recognizer, Sequence[Word]]]
    ) -> Sequence[Word] | None:
        def merit(reading: tuple[Recognizer, Sequence[Word]]) -> float:
            favour = PRIOR_WEIGHT * span.confidence * self._answers_to(reading[0], span)
            return typical_confidence(reading[1]) + favour

        recognizer, words = max(readings, key=merit) if len(readings) > 1 else readings[0]
        if span.script == OTHER_SCRIPT and span.confidence >= SURE_SCRIPT:
            needed = FITS_NEW_SCRIPT if self._answers_to(recognizer, span) else FITS_OTHER_SCRIPT
            return words if typical_confidence(words) >= needed else None
        return words
