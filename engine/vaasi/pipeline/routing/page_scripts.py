"""Which scripts a page has, as its spans tell."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from vaasi.stages import OTHER_SCRIPT, Span

CLEAR = 0.9  # confidence; a span needs about three letters to reach it
MIN_WORDS = 3  # fewer that resemble a script may be an ornament or a stamp
MIN_SHARE = 0.1  # of the words in other scripts; the identifier confuses some of those


class PageScripts:
    """The share of a page's words in each script."""

    def __init__(self, spans: Sequence[Span], known: Collection[str]) -> None:
        self._known, self.words = known, sum(len(span.words) for span in spans)
        self._counts: dict[str, float] = defaultdict(float)
        for span in spans:
            for script, share in {span.script: 1.0, **span.resembles}.items():
                self._counts[script] += share * len(span.words)

    def share(self, script: str) -> float:
        """A script that the identifier cannot name has the share of all other scripts."""
        is_named = script in self._known or script in self._counts
        return self._counts.get(script if is_named else OTHER_SCRIPT, 0) / max(self.words, 1)


def clearly_resembled(spans: Sequence[Span]) -> list[str]:
    """Return the scripts that many of some spans clearly resemble, the commonest first."""
    counts: dict[str, int] = defaultdict(int)
    for span in spans:
        for script, share in span.resembles.items():
            counts[script] += len(span.words) * (share > 0.5 and span.confidence >= CLEAR)
    total = sum(len(span.words) for span in spans if span.script == OTHER_SCRIPT)
    needed = max(MIN_WORDS, MIN_SHARE * total)
    return sorted((each for each in counts if counts[each] >= needed), key=lambda e: -counts[e])
