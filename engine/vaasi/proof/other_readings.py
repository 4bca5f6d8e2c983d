"""Ask a word's recognizer what else the word might be."""

import unicodedata
from collections import Counter
from collections.abc import Iterable

from vaasi.errors import InputError
from vaasi.host.validation import calling_provider
from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.line import LineImage
from vaasi.pipeline.reader import Reader
from vaasi.proof.storage.geometry import LineFrame
from vaasi.proof.storage.page_state import PageState, ProofLine
from vaasi.proof.view import PageView, as_grey
from vaasi.stages import Span, WordShape
from vaasi.util.text import normalize

MAX_READINGS, MAX_ALIKE = 5, 2
NEIGHBOURS = 3  # words on each side, which show the size of the type and the line's course


def other_readings(
    reader: Reader, view: PageView, state: PageState, line: ProofLine, number: int
) -> list[str]:
    """Return other texts for a word of a line's reading, the likeliest first."""
    words = line.reading.words if line.reading else ()
    if not 0 <= number < len(words):
        raise InputError(f"line {line.id} has no word {number}")
    word, direction = words[number], state.frame_of(line).direction
    able = (each for each in reader.pipeline.recognizers if hasattr(each, "other_readings"))
    if (recognizer := next((each for each in able if each.script == word.script), None)) is None:
        return []
    around = words[max(0, number - NEIGHBOURS) : number + NEIGHBOURS + 1]
    pixels, start, scale = view.cut(LineFrame.around((each.box for each in around), direction))
    own = LineFrame.around([word.box], direction)
    left, right = ((edge - start) * scale for edge in (own.left, own.right))
    with reader.naming_page(word.text):
        if (found := _word_between(reader, as_grey(pixels), left, right)) is None:
            return []
        with calling_provider("recognizer", recognizer):
            span = Span(found[0], (found[1],), script=word.script)
            texts = dict.fromkeys(map(normalize, recognizer.other_readings(span)))
    return _varied(text for text in texts if text and text != word.text)[:MAX_READINGS]


def _varied(texts: Iterable[str]) -> list[str]:
    """Keep readings that differ only in their punctuation from crowding out other letters."""
    kept, counts = [], Counter[str]()
    for text in texts:
        letters = "".join(char for char in text if unicodedata.category(char)[0] in "LMN")
        counts[letters] += 1
        if counts[letters] <= MAX_ALIKE:
            kept.append(text)
    return kept


def _word_between(
    reader: Reader, grey: GreyImage, left: float, right: float
) -> tuple[LineImage, WordShape] | None:
    binarizer, segmenter = (reader.host.pick(kind, None) for kind in ("binarizer", "segmenter"))
    with calling_provider("binarizer", binarizer):
        ink = binarizer.binarize(grey)
    with calling_provider("segmenter", segmenter):
        for line in (e for region in segmenter.segment(grey, ink, "line") for e in region.lines):
            boxes = (box for shape in segmenter.split(line) for box in shape.glyphs)
            glyphs = tuple(b for b in boxes if left <= line.left + (b.left + b.right) / 2 <= right)
            if glyphs:
                return line, WordShape(glyphs)
    return None
