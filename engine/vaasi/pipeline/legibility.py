"""Telling print from the marks that only look like it to a segmenter.

Ornaments, stamps, handwriting and dirt read with low confidence. So does badly worn print,
which is why each reading is judged against the rest of its page.
"""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean, median

from vaasi.imaging.line import LineImage
from vaasi.page import Box, Word
from vaasi.pipeline.routing import typical_confidence

WORST_PAGE = 0.7  # confidence; a page that reads worse sets no lower standard
NOISE = 0.58  # a page that reads worse, and in scraps of words, is no print at all
MANY_LETTERS = 7  # code points
LEEWAY_OF_MANY = 0.52  # of the page's confidence; a long run of letters is seldom an accident
LEEWAY_OF_FEW = 0.75
SURE_MARKS = 0.85  # confidence that a phrase needs if it is mostly punctuation
MIN_LETTER_SHARE = 0.5
LONE_GLYPHS = 2
MIN_LONE_HEIGHT = 0.7  # of the page's body; a lone glyph that is lower is a speck
MAX_BAR_ASPECT = 0.3  # a lone glyph this thin in the margin is a bit of a frame or an edge
PHRASE_GAP = 2.5  # bodies; what stands further from a line is judged apart from it


class PageStandard:
    def __init__(
        self, readings: Mapping[LineImage, Sequence[Word]], pictures: Sequence[Box]
    ) -> None:
        # Each line counts once for every word that it has.
        rated = [(line, words, typical_confidence(words)) for line, words in readings.items()]
        weighted = [(confidence, line.body) for line, words, confidence in rated for _ in words]
        confidences, bodies = zip(*weighted or [(1.0, 1.0)], strict=True)
        self._confidence: float = max(median(confidences), WORST_PAGE)
        self._body: float = median(bodies)
        lengths = [_count_letters([word]) for words in readings.values() for word in words]
        self._is_noise = median(confidences) < NOISE and fmean(lengths or [0]) < MANY_LETTERS / 2
        self._pictures = pictures
        self._phrases = {line: list(_phrases(line, words)) for line, words in readings.items()}
        long = [
            box
            for each in self._phrases.values()
            for words, box in each
            if _has_many_letters(words)
        ]
        self._text_area = Box.around(long) if long else None

    def printed_words(self, line: LineImage) -> list[Word]:
        return [
            word
            for words, box in self._phrases[line]
            if self._is_print(words, box)
            for word in words
        ]

    def _is_print(self, words: Sequence[Word], box: Box) -> bool:
        confidence = typical_confidence(words)
        if self._is_noise:
            return _has_many_letters(words) and confidence >= SURE_MARKS
        if _has_many_letters(words):
            return confidence >= LEEWAY_OF_MANY * self._confidence
        has_letters = _count_letters(words) > 0
        if sum(len(word.glyphs) for word in words) <= LONE_GLYPHS and self._is_stray(
            box, has_letters
        ):
            return False
        return confidence >= (LEEWAY_OF_FEW * self._confidence if has_letters else SURE_MARKS)

    def _is_stray(self, box: Box, has_letters: bool) -> bool:
        x, y, area = (box.left + box.right) / 2, (box.top + box.bottom) / 2, self._text_area
        in_margin = area is not None and not area.left - self._body < x < area.right + self._body
        return (
            box.height < MIN_LONE_HEIGHT * self._body
            or (in_margin and (not has_letters or box.width < MAX_BAR_ASPECT * box.height))
            or any(p.left < x < p.right and p.top < y < p.bottom for p in self._pictures)
        )


def _count_letters(words: Sequence[Word]) -> int:
    """Count the code points of letters and digits, or none if marks outnumber them."""
    texts = [glyph.text for word in words for glyph in word.glyphs]
    letters = sum(len(text) for text in texts if text[0].isalnum())
    return letters if letters >= MIN_LETTER_SHARE * sum(map(len, texts)) else 0


def _has_many_letters(words: Sequence[Word]) -> bool:
    return _count_letters(words) >= MANY_LETTERS


def _phrases(line: LineImage, words: Sequence[Word]) -> Iterator[tuple[Sequence[Word], Box]]:
    """Split a line at its wide gaps. The boxes are on the upright page."""
    boxes, start = [word.box for word in words], 0
    for stop in range(1, len(words) + 1):
        if stop == len(words) or boxes[stop].left - boxes[stop - 1].right > PHRASE_GAP * line.body:
            left, top, right, bottom = Box.around(boxes[start:stop])
            yield (
                words[start:stop],
                Box(left + line.left, top + line.top, right + line.left, bottom + line.top),
            )
            start = stop
