"""Telling print from the marks that only look like it to a segmenter.

Ornaments, stamps, handwriting and dirt read with low confidence. So does badly worn print,
which is why each reading is judged against the rest of its page.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from vaasi.imaging.line import LineImage
from vaasi.page import Box, Word
from vaasi.routing import typical_confidence

WORST_PAGE = 0.7  # confidence; a page that reads worse sets no lower standard
MANY_GLYPHS = 8
LEEWAY_OF_MANY = 0.55  # of the page's confidence; a long run of letters is seldom an accident
LEEWAY_OF_FEW = 0.78
SURE_MARKS = 0.9  # confidence that punctuation needs to stand alone
MIN_LETTER_SHARE = 0.5
MIN_LONE_HEIGHT = 0.7  # of the page's body; a lone glyph that is lower is a speck
PHRASE_GAP = 2.5  # bodies; what stands further from a line is judged apart from it


@dataclass(frozen=True)
class PageStandard:
    confidence: float
    body: float

    @classmethod
    def of(cls, readings: Mapping[LineImage, Sequence[Word]]) -> "PageStandard":
        """Measure the lines, each counting once for every word that it has."""
        rated = [(typical_confidence(words), line.body, words) for line, words in readings.items()]
        weighted = [(confidence, body) for confidence, body, words in rated for _ in words]
        confidences, bodies = zip(*weighted or [(1.0, 1.0)], strict=True)
        return cls(max(median(confidences), WORST_PAGE), median(bodies))

    def printed_words(self, line: LineImage, words: Sequence[Word]) -> list[Word]:
        phrases = _phrases(words, PHRASE_GAP * line.body)
        return [word for phrase in phrases if self._is_print(phrase) for word in phrase]

    def _is_print(self, words: Sequence[Word]) -> bool:
        glyphs = [glyph for word in words for glyph in word.glyphs]
        letters = sum(glyph.text[0].isalnum() for glyph in glyphs)
        confidence = typical_confidence(words)
        if letters >= max(MANY_GLYPHS, MIN_LETTER_SHARE * len(glyphs)):
            return confidence >= LEEWAY_OF_MANY * self.confidence
        if (
            len(glyphs) <= 2
            and Box.around(g.box for g in glyphs).height < MIN_LONE_HEIGHT * self.body
        ):
            return False
        return confidence >= (LEEWAY_OF_FEW * self.confidence if letters else SURE_MARKS)


def _phrases(words: Sequence[Word], gap: float) -> Iterator[Sequence[Word]]:
    start = 0
    for stop in range(1, len(words) + 1):
        if (
            stop == len(words)
            or words[stop].glyphs[0].box.left - words[stop - 1].glyphs[-1].box.right > gap
        ):
            yield words[start:stop]
            start = stop
