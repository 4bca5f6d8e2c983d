"""Choose the recognizer for each span of a page, and have it read the span.

Scripts that the identifier knows are settled first, among their own recognizers. A plugin's new
script is offered only the spans that are then left unread, so that installing it changes no other
reading, and gets none unless it reads well enough to show that its script is on the page. Only on a
page that is mostly in an unknown script does it then compete with the others. Where the
identifier says which script a span resembles, no other plugin's model is loaded for it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from heapq import nlargest
from itertools import groupby

from vaasi.host.validation import calling_provider
from vaasi.page import Word
from vaasi.pipeline.routing.calibration import calibrated, pooled_confidence
from vaasi.pipeline.routing.mixed_lines import merge_readings, typical_confidence
from vaasi.pipeline.routing.page_scripts import CLEAR, PageScripts, clearly_resembled
from vaasi.pipeline.routing.span_reader import Request, SpanReader
from vaasi.stages import COMMON_SCRIPT, OTHER_SCRIPT, Span

SURE_SCRIPT = 0.85  # a span below this confidence is tried by every candidate
SURE_AMONG_OTHERS = 0.97  # or below this, on a page that is mostly in other scripts
WORTH_TRYING = 0.1  # of a span's letters must resemble a script, unless that is the page's own
UNNAMED_LIKENESS = 0.5  # a script that the identifier cannot name may look like one that it can
SAMPLES = 3  # spans that resemble a script, on which its recognizer is tried
FITS_AMONG_UNREAD = 0.93  # a worse reading among unread words is of more such words
FITS_OTHER_SCRIPT = 0.95  # a known script's reading must be this good to overrule "other"
FITS_WORN_WORD = 0.8  # or this good, where so few words are "other" that most are only worn
FITS_NEW_SCRIPT = 0.6
FITS_RARE_SCRIPT = 0.85  # where few words are "other", most of those are ornaments or stamps
RARE_SHARE = 0.1
CLEAR_SCRIPT = 0.95  # ornaments and worn words are seldom "other" with this confidence
SHOWS_NEW_SCRIPT = 0.8  # one span that is read so well shows that its script is on the page
CONTROLS = 3  # spans in known scripts, on which a new recognizer's baseline is measured
POOR_READING = 0.7  # below this, that one reading is less bad than another says nothing
MAIN_SHARE = 0.5  # of a page's words
PRIOR_WEIGHT = 0.12  # of the identifier's opinion and the page's main script, against confidence
SHORT_LINE = 3  # words; so few are too little for the identifier to overrule the page's script

Choice = tuple[int | None, Span]  # a span, and the recognizer that won it, if any
Reading = tuple[Span, Sequence[Word] | None]


class Router:
    """Reads the spans of one page."""

    def __init__(
        self, spans: Sequence[Span], readings: SpanReader, known_scripts: Iterable[str]
    ) -> None:
        self._spans, self._readings, self._recognizers = spans, readings, readings.recognizers
        self._known = {*known_scripts, COMMON_SCRIPT}
        self._scripts = PageScripts(spans, self._known)
        self._share, self._resembled = self._scripts.share, clearly_resembled(spans)
        self._baselines: dict[int, float] = {}

    def read(self) -> list[Reading]:
        """Return spans with their words, or with None where no recognizer fits the script."""
        runs = [
            run
            for _, line in groupby(self._choose(), lambda choice: choice[1].line)
            for run in self._runs(list(line))
        ]
        self._readings.read(
            [Request(reader, span) for reader, span, _ in runs if reader is not None]
            + [guest for _, _, guests in runs for guest in guests]
        )
        readings = [
            (span, None if reader is None else self._merged(Request(reader, span), guests))
            for reader, span, guests in runs
        ]
        return _without_misreadings(readings) if self._resembled else readings

    def _choose(self) -> list[Choice]:
        everyone = list(range(len(self._recognizers)))
        new = [i for i in everyone if self._recognizers[i].script not in self._known]
        if len(new) in (0, len(everyone)):
            return self._compete(self._spans, everyone)
        known = [i for i in everyone if i not in new]
        if self._share(OTHER_SCRIPT) >= MAIN_SHARE:
            other = [span for span in self._spans if span.script == OTHER_SCRIPT]
            present = [each for each in new if self._is_present(each, other)]
            return self._compete(self._spans, known + present)
        choices = self._compete(self._spans, known)
        unread = [span for winner, span in choices if winner is None]
        if not (present := [each for each in new if unread and self._is_present(each, unread)]):
            return choices
        second = {span: winner for winner, span in self._compete(unread, present)}
        return [(second.get(span, winner), span) for winner, span in choices]

    def _is_present(self, candidate: int, spans: Sequence[Span]) -> bool:
        """Tell whether a new script's readings of some spans show that it is on the page."""
        script = self._recognizers[candidate].script
        if any(script in span.resembles for span in spans):
            clear_ones = (e for e in spans if e.confidence >= CLEAR)
            likely = (e for e in clear_ones if e.resembles.get(script, 0) >= WORTH_TRYING)
            spans = nlargest(SAMPLES, likely, lambda span: span.resembles[script] * len(span.words))
        readings = list(zip(spans, self._read_all(candidate, spans), strict=True))
        clear = sum(len(span.words) for span in spans if span.confidence >= CLEAR_SCRIPT)
        # Where there is surely some other script, a fair reading of it all will do.
        is_there = script in self._resembled or clear >= RARE_SHARE * self._scripts.words
        is_enough = is_there and pooled_confidence(readings, 0) >= FITS_NEW_SCRIPT

        def shows_script(baseline: float) -> bool:
            return any(pooled_confidence([each], baseline) >= SHOWS_NEW_SCRIPT for each in readings)

        if not is_enough and not shows_script(0):
            return False  # which spares most pages the measuring of a baseline
        self._baselines[candidate] = self._baseline(candidate)
        return is_enough or shows_script(self._baselines[candidate])

    def _baseline(self, candidate: int) -> float:
        """Return how sure a new script's recognizer is of this page's print in known scripts."""
        if self._share(OTHER_SCRIPT) >= MAIN_SHARE:
            return 0.0  # there, what seems to be in a known script seldom is
        scripts = self._known - {COMMON_SCRIPT, *self._other_scripts(candidate)}
        sure = (s for s in self._spans if s.script in scripts and s.confidence >= SURE_SCRIPT)
        readings = self._read_all(candidate, nlargest(CONTROLS, sure, lambda s: len(s.words)))
        return typical_confidence([word for words in readings for word in words])

    def _read_all(self, candidate: int, spans: Sequence[Span]) -> list[Sequence[Word]]:
        self._readings.read(requests := [Request(candidate, span) for span in spans])
        return [self._readings[request] for request in requests]

    def _compete(self, spans: Sequence[Span], entrants: list[int]) -> list[Choice]:
        """Choose among some recognizers, with trial readings where a span's script is in doubt."""
        choices = [(span, self._candidates(span, entrants)) for span in spans]
        trials = [
            (max(each, key=partial(self._prior, span=span)), span, each)
            for span, each in choices
            if len(each) > 1 or span.script == OTHER_SCRIPT
        ]
        self._readings.read([Request(favourite, span) for favourite, span, _ in trials])
        self._readings.read(
            [
                Request(rival, span)
                for favourite, span, each in trials
                for rival in each
                if 1 + self._prior(rival, span) >= self._merit(favourite, span)
            ]
        )
        return [(self._winner(span, each), span) for span, each in choices]

    def _candidates(self, span: Span, entrants: list[int]) -> list[int]:
        is_known = span.script not in (COMMON_SCRIPT, OTHER_SCRIPT)
        is_among_others = is_known and self._share(OTHER_SCRIPT) >= MAIN_SHARE
        if span.confidence < (SURE_AMONG_OTHERS if is_among_others else SURE_SCRIPT):
            return entrants
        if span.script == COMMON_SCRIPT:  # to a reader of numbers, or that of the main script
            scripts = [self._recognizers[each].script for each in entrants]
            ranks = [(script == COMMON_SCRIPT, self._share(script)) for script in scripts]
            return [entrants[ranks.index(max(ranks))]]
        return [each for each in entrants if self._answers_to(each, span)] or entrants

    def _likeness(self, candidate: int, span: Span) -> float:
        """Return how far the identifier takes a span to be in a candidate's script."""
        script = self._recognizers[candidate].script
        if span.script != OTHER_SCRIPT or script in self._known:
            return float(script == span.script)
        unnamed = max(1 - sum(span.resembles.values()), UNNAMED_LIKENESS)
        return span.resembles.get(script, unnamed)

    def _answers_to(self, candidate: int, span: Span) -> bool:
        script = self._recognizers[candidate].script
        if span.script == OTHER_SCRIPT and script in self._resembled:
            return True
        return self._likeness(candidate, span) >= WORTH_TRYING

    def _prior(self, candidate: int, span: Span) -> float:
        share = self._share(self._recognizers[candidate].script)
        return PRIOR_WEIGHT * (span.confidence * self._likeness(candidate, span) + share)

    def _merit(self, candidate: int, span: Span) -> float:
        if Request(candidate, span) not in self._readings:
            return 0.0  # not even a perfect reading would have won
        confidence = typical_confidence(self._readings[Request(candidate, span)])
        confidence = calibrated(confidence, self._baselines.get(candidate, 0))
        return max(confidence, POOR_READING) + self._prior(candidate, span)

    def _winner(self, span: Span, candidates: list[int]) -> int | None:
        if len(candidates) == 1 and span.script != OTHER_SCRIPT:
            return candidates[0]
        best = max(candidates, key=lambda candidate: self._merit(candidate, span))
        if span.script != OTHER_SCRIPT:
            return best
        share = self._share(OTHER_SCRIPT)
        belief = max(span.confidence, share if len(self._spans) > 1 else 0)
        if self._answers_to(best, span):
            if self._recognizers[best].script in self._resembled:
                return best
            needed = FITS_RARE_SCRIPT if share < RARE_SHARE else FITS_NEW_SCRIPT * belief
        elif self._resembled and span.confidence >= SURE_SCRIPT:
            return None  # however well it reads, as some letters are alike in several scripts
        elif share < RARE_SHARE and belief < CLEAR and not self._resembled:
            return best  # a worn or smudged word
        else:
            needed = belief * (FITS_WORN_WORD if share < RARE_SHARE else FITS_OTHER_SCRIPT)
        return best if typical_confidence(self._readings[Request(best, span)]) >= needed else None

    def _runs(self, line: list[Choice]) -> list[tuple[int | None, Span, list[Request]]]:
        """Join the neighbours that one recognizer can read, for context and spacing.

        Each run comes with requests for second readings of its spans in other scripts.
        """
        winners = {winner for winner, _ in line if winner is not None}
        hosts = set(winners)
        if sum(len(span.words) for _, span in line) <= SHORT_LINE:
            scripts = enumerate(each.script for each in self._recognizers)
            hosts |= {i for i, s in scripts if s in self._known and self._share(s) >= MAIN_SHARE}
        readers: dict[int | None, int] = {
            guest: host for host in hosts for guest in winners if self._also_reads(host, guest)
        }
        runs = []
        for reader, group in groupby(line, lambda choice: readers.get(choice[0], choice[0])):
            choices = list(group)
            guests = [
                Request(winner, _join([span for _, span in part]))
                for winner, part in groupby(choices, lambda choice: choice[0])
                if winner is not None and winner != reader
            ]
            runs.append((reader, _join([span for _, span in choices]), guests))
        return runs

    def _also_reads(self, host: int, guest: int) -> bool:
        return host != guest and self._recognizers[guest].script in self._other_scripts(host)

    def _other_scripts(self, candidate: int) -> tuple[str, ...]:
        with calling_provider("recognizer", recognizer := self._recognizers[candidate]):
            return tuple(getattr(recognizer, "other_scripts", ()))

    def _merged(self, host: Request, guests: list[Request]) -> Sequence[Word]:
        if not guests:
            return self._readings[host]
        words = [word for guest in guests for word in self._readings[guest]]
        script = self._recognizers[host.recognizer].script
        return merge_readings(self._readings[host], words, script, host.span.line.body)


def _without_misreadings(readings: list[Reading]) -> list[Reading]:
    """Leave out the poor readings of a line, or of a page, that is mostly left unread."""

    def is_mostly_unread(some: Sequence[Reading]) -> bool:
        return sum(len(span.words) * (1 if words is None else -1) for span, words in some) >= 0

    kept: list[Reading] = []
    is_page_unread = is_mostly_unread(readings)
    for _, group in groupby(readings, lambda reading: reading[0].line):
        needed = FITS_AMONG_UNREAD * (is_mostly_unread(line := list(group)) or is_page_unread)
        kept += [(s, None if w and typical_confidence(w) < needed else w) for s, w in line]
    return kept


def _join(spans: list[Span]) -> Span:
    if len(spans) == 1:
        return spans[0]
    longest = max(spans, key=lambda span: len(span.words))
    return replace(longest, words=tuple(word for span in spans for word in span.words))
