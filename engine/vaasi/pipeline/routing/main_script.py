"""Read a page in its main script first, so that few lines need their scripts identified."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from vaasi.imaging.line import LineImage
from vaasi.page import Word
from vaasi.pipeline.routing.mixed_lines import typical_confidence
from vaasi.pipeline.routing.span_reader import Request, SpanReader
from vaasi.stages import Hints, Span, WordShape

MIN_LINES = 8
SAMPLE_LINES = 3
MAIN_SHARE = 0.85  # of the sample's words
SURE_WORD = 0.9  # confidence; a word of another script is not read so well
MIN_WORD_WIDTH = 0.8  # bodies; a narrower shape that gives no glyph is a speck


def settle_lines(
    shapes: Mapping[LineImage, tuple[WordShape, ...]],
    identify: Callable[[LineImage], Sequence[Span]],
    reader: SpanReader,
    hints: Hints,
) -> dict[LineImage, Span]:
    """Return a span for each line that reads whole and well in the page's main script."""
    if len(shapes) < MIN_LINES:
        return {}
    script = _main_script(shapes, identify)
    places = [i for i, each in enumerate(reader.recognizers) if each.script == script]
    if len(places) != 1:
        return {}
    spans = (Span(line, words, script=script, hints=hints) for line, words in shapes.items())
    requests = [Request(places[0], span) for span in spans]
    reader.read(requests)
    return {each.span.line: each.span for each in requests if _fits(each.span, reader[each])}


def _main_script(
    shapes: Mapping[LineImage, tuple[WordShape, ...]],
    identify: Callable[[LineImage], Sequence[Span]],
) -> str:
    """Return the script of nearly all the words in a few long lines, or else an empty string."""
    usual = sorted(map(len, shapes.values()))[len(shapes) // 2]
    long = [line for line, words in shapes.items() if len(words) >= usual]
    sample = (long[len(long) * (2 * i + 1) // (2 * SAMPLE_LINES)] for i in range(SAMPLE_LINES))
    counts = Counter(span.script for line in sample for span in identify(line) for _ in span.words)
    ((script, count),) = counts.most_common(1)
    return script if count >= MAIN_SHARE * counts.total() else ""


def _fits(span: Span, words: Sequence[Word]) -> bool:
    if not words or any(word.script != span.script or not _is_sure(word) for word in words):
        return False
    # A network may pass over a script that it does not know, and be sure of the blank.
    read = [(word.box.left, word.box.right) for word in words]
    wide = (each.box for each in span.words if each.box.width > MIN_WORD_WIDTH * span.line.body)
    return all(any(a <= (box.left + box.right) / 2 <= b for a, b in read) for box in wide)


def _is_sure(word: Word) -> bool:
    return word.confidence >= SURE_WORD or typical_confidence([word]) >= SURE_WORD
