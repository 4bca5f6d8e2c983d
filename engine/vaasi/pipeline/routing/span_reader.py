"""Have recognizers read the spans of a page, in batches, and no span twice."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from vaasi.hookspecs import Recognizer
from vaasi.host.validation import calling_provider, check_readings
from vaasi.page import Word
from vaasi.stages import Span

# A recognizer may learn from a batch how the page is printed, so its size is the same for any
# number of threads.
SPANS_PER_BATCH = 20

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]  # `map`, or a pool's


class Request(NamedTuple):
    """A span, and the place in the list of the recognizer that is to read it."""

    recognizer: int
    span: Span

    @property
    def key(self) -> tuple[object, ...]:
        """The same for all requests to read the same words with the same recognizer."""
        words = self.span.words
        return self.recognizer, self.span.line, words[0].glyphs[0], len(words)


class SpanReader:
    """Keeps the readings of one page."""

    def __init__(self, recognizers: Sequence[Recognizer], mapper: Mapper) -> None:
        self.recognizers, self._map = recognizers, mapper
        self._readings: dict[tuple[object, ...], Sequence[Word]] = {}

    def __contains__(self, request: Request) -> bool:
        return request.key in self._readings

    def __getitem__(self, request: Request) -> Sequence[Word]:
        return self._readings[request.key]

    def read(self, requests: Sequence[Request]) -> None:
        """Read whichever of some requests are new."""
        batches = []
        for place in range(len(self.recognizers)):
            own = [each for each in requests if each.recognizer == place and each not in self]
            count = -(-len(own) // SPANS_PER_BATCH)
            batches += [
                own[len(own) * i // count : len(own) * (i + 1) // count] for i in range(count)
            ]
        for batch, readings in zip(batches, self._map(self._read_batch, batches), strict=True):
            self._readings.update(zip((request.key for request in batch), readings, strict=True))

    def _read_batch(self, batch: Sequence[Request]) -> list[list[Word]]:
        recognizer, spans = self.recognizers[batch[0].recognizer], [each.span for each in batch]
        with calling_provider("recognizer", recognizer):
            return check_readings(recognizer.recognize(spans), spans)
