"""Telling print from the lines that only look like it: stamps, handwriting, bits of pictures.

These read with low confidence. So does badly worn print, which is why each line is judged against
the rest of its page. A line is kept or left out whole.
"""

from collections import Counter
from collections.abc import Container, Mapping, Sequence
from statistics import median

import cv2

from vaasi.imaging.line import LineImage
from vaasi.page import Word
from vaasi.pipeline.routing.mixed_lines import typical_confidence
from vaasi.stages import Region

WORST_PAGE = 0.7  # confidence; a page that reads worse sets no lower standard
MANY_LETTERS = 7  # code points; so long a run of letters is seldom an accident
LEEWAY_OF_MANY = 0.52  # of the page's confidence
LEEWAY_OF_FEW = 0.7
MIN_BODY, MIN_INK = 0.6, 1.5  # of the page's usual body, and of its square
SURE_LETTER = 0.95
LONE_MARK = 0.3  # with no other print to compare, a dash may be of any of three lengths
SURE = 0.85  # what a line needs if it has no letters, or stands in a picture


def illegible_lines(
    regions: Sequence[Region], words: Mapping[LineImage, Sequence[Word]]
) -> list[LineImage]:
    """Return lines that read far worse than their page, but for tables outside pictures."""
    confidences = {line: typical_confidence(own) for line, own in words.items()}
    by_word = [confidences[line] for line, own in words.items() for _ in own]
    standard = max(median(by_word or [0]), WORST_PAGE)
    pictures = [region.box for region in regions if not region.paragraphs and not region.aside]

    scripts = Counter(word.script for own in words.values() for word in own)
    is_one_glyph = [len(word.glyph_arrays.texts) for own in words.values() for word in own] == [1]

    def is_pictured(line: LineImage) -> bool:
        left, top, right, bottom = line.box
        x, y = (left + right) / 2, (top + bottom) / 2
        return any(p.left < x < p.right and p.top < y < p.bottom for p in pictures)

    def needed(line: LineImage) -> float:
        letters = sum([len(text) for text, _ in _letters(words[line])])
        if is_one_glyph and not letters:
            return LONE_MARK
        if letters >= MANY_LETTERS:
            # An ornament is read in whichever script suits it best, and print mostly in the page's.
            is_foreign = all(2 * scripts[word.script] < scripts.total() for word in words[line])
            return standard * (LEEWAY_OF_FEW if is_foreign or is_pictured(line) else LEEWAY_OF_MANY)
        return SURE if is_pictured(line) or not letters else LEEWAY_OF_FEW * standard

    judged = (
        line
        for region in regions
        for line in region.lines
        if line in words and not region.aside and (region.role != "table" or is_pictured(line))
    )
    unsure = (line for line in judged if confidences[line] < SURE)  # no line needs more
    poor = (line for line in unsure if confidences[line] < needed(line))
    return [line for line in poor if not _is_mostly_sure(words[line])]


def _is_mostly_sure(words: Sequence[Word]) -> bool:
    """Tell whether a line's confidence is low only for a few of its many letters."""
    letters = [confidence for _, confidence in _letters(words)]
    return len(letters) >= MANY_LETTERS and median(letters) >= SURE_LETTER


def _letters(words: Sequence[Word]) -> list[tuple[str, float]]:
    """Return the text and confidence of each glyph that is a letter or a digit."""
    arrays = [word.glyph_arrays for word in words]
    glyphs = (pair for each in arrays for pair in zip(each.texts, each.confidences, strict=True))
    return [(text, confidence) for text, confidence in glyphs if text[0].isalnum()]


def unread_lines(lines: Sequence[LineImage], attempted: Container[LineImage]) -> list[LineImage]:
    """Return the lines that gave no reading at all, though they have the ink of a few letters."""
    usual = median([line.body / line.scale for line in lines] or [0])
    unread = ((line, usual * line.scale) for line in lines if line not in attempted)
    return [
        line
        for line, body in unread
        if line.body > MIN_BODY * body and cv2.countNonZero(line.ink) > MIN_INK * body**2
    ]
