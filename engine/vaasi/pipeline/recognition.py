"""From line images to words: split, identify scripts, and recognize."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from vaasi.hookspecs import Recognizer, ScriptIdentifier, Segmenter
from vaasi.host import validation
from vaasi.host.validation import calling_provider
from vaasi.imaging.line import LineImage
from vaasi.page import Glyph, Word
from vaasi.pipeline.routing.main_script import settle_lines
from vaasi.pipeline.routing.router import Router
from vaasi.pipeline.routing.span_reader import Mapper, SpanReader
from vaasi.stages import Hints, Span, WordShape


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
    names_identifier: bool = False  # the user's own choice is asked about every line

    def read(self, lines: Sequence[LineImage]) -> Readings:
        reader = SpanReader(self.recognizers, self.mapper)
        spans = self._find_spans(lines, reader)
        words: dict[LineImage, list[Word]] = defaultdict(list)
        unknown = []
        for span, found in Router(spans, reader, self.identifier.scripts).read():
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

    def _find_spans(self, lines: Sequence[LineImage], reader: SpanReader) -> list[Span]:
        with calling_provider("segmenter", self.segmenter):
            split = ((line, self.segmenter.split(line)) for line in lines)
            checked = ((line, validation.check_shapes(words, line)) for line, words in split)
            shapes = {line: words for line, words in checked if words}
        if len(self.recognizers) == 1:
            script = self.recognizers[0].script
            return [Span(*each, script=script, hints=self.hints) for each in shapes.items()]
        identify = cache(lambda line: self._identify(line, shapes[line]))
        settled = (
            {} if self.names_identifier else settle_lines(shapes, identify, reader, self.hints)
        )
        found = self.mapper(lambda e: [settled[e]] if e in settled else identify(e), list(shapes))
        return [span for spans in found for span in spans]

    def _identify(self, line: LineImage, words: Sequence[WordShape]) -> list[Span]:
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
