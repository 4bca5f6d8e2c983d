"""From line images to words: split, identify scripts, and recognize."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from vaasi.hookspecs import Recognizer, ScriptIdentifier, Segmenter
from vaasi.host import validation
from vaasi.host.validation import calling_provider
from vaasi.imaging.line import LineImage
from vaasi.page import Glyph, Word
from vaasi.pipeline.routing import Mapper, Router
from vaasi.stages import Hints, Span


class Readings(NamedTuple):
    """What was read in some lines. Boxes are in each line's own image."""

    words: dict[LineImage, list[Word]]  # only of the lines that have any
    unknown: list[Span]  # in no script that a recognizer reads


@dataclass(frozen=True)
class Recognition:
    """The providers that read lines, and the way to map a function over work."""

    segmenter: Segmenter
    identifier: ScriptIdentifier
    recognizers: Sequence[Recognizer]
    hints: Hints
    mapper: Mapper

    def read(self, lines: Sequence[LineImage]) -> Readings:
        spans = [span for found in self.mapper(self._find_spans, lines) for span in found]
        words: dict[LineImage, list[Word]] = defaultdict(list)
        unknown = []
        router = Router(spans, self.recognizers, self.identifier.scripts, self.mapper)
        for span, found in router.read():
            if found is None:
                unknown.append(span)
            elif permitted := _permitted(found, self.hints):
                words[span.line] += permitted
        return Readings(dict(words), unknown)

    def guess(self, spans: Sequence[Span]) -> list[list[Word]]:
        """Return what the first recognizer makes of spans in an unknown script."""
        if not spans:
            return []
        with calling_provider("recognizer", self.recognizers[0]):
            return validation.check_readings(self.recognizers[0].recognize(spans), spans)

    def _find_spans(self, line: LineImage) -> Sequence[Span]:
        with calling_provider("segmenter", self.segmenter):
            words = validation.check_shapes(self.segmenter.split(line), line)
        if not words:
            return []
        if len(self.recognizers) == 1:
            return [Span(line, words, script=self.recognizers[0].script, hints=self.hints)]
        with calling_provider("script identifier", self.identifier):
            spans = validation.check_spans(self.identifier.identify(line, words), line, words)
        return [replace(span, hints=self.hints) for span in spans]


def _permitted(words: Sequence[Word], hints: Hints) -> Sequence[Word]:
    """Enforce the character lists, which a recognizer is free to ignore."""
    if not hints.whitelist and not hints.blacklist:
        return words
    kept = []
    for word in words:
        glyphs = tuple(glyph for glyph in word.glyphs if hints.allows(glyph.text))
        # A word that loses all its letters leaves no punctuation behind.
        if glyphs and _has_letters(glyphs) == _has_letters(word.glyphs):
            kept.append(replace(word, glyphs=glyphs))
    return kept


def _has_letters(glyphs: Sequence[Glyph]) -> bool:
    return any(glyph.text[0].isalnum() for glyph in glyphs)
