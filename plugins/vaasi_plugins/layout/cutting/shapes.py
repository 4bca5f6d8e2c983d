"""A line's words and glyphs, as far as the ink alone can tell."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import cv2

from vaasi import Box
from vaasi.plugin import LineImage, WordShape

MIN_WORD_GAP = 0.4  # bodies; too many words do less harm than too few
ZONE = 1.25  # bodies from the middle; a mark that lies wholly beyond is dirt
STACKED = 0.55  # marks that share this much of the narrower one's width are one glyph


@dataclass(frozen=True, eq=False)
class MarkedLine(LineImage):
    """A line whose connected marks are known: the left, top, width and height of each."""

    marks: Sequence[list[int]] = field(kw_only=True)


def _marks_of(line: LineImage) -> Sequence[list[int]]:
    if isinstance(line, MarkedLine):
        return line.marks
    outlines, _ = cv2.findContours(line.ink, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [list(cv2.boundingRect(each)) for each in outlines]


def split_line(line: LineImage) -> list[WordShape]:
    words: list[list[Box]] = []
    reach, word_gap = 0, MIN_WORD_GAP * line.body
    middle, zone = line.middle.data, ZONE * line.body
    for left, top, width, height in sorted(_marks_of(line)):
        right, bottom = left + width, top + height
        if not top - zone < middle[left + width // 2] < bottom + zone:
            continue
        is_closed = line.closed_gaps and any(
            reach <= start <= left for start, _ in line.closed_gaps
        )
        if not words or (left - reach > word_gap and not is_closed):
            words.append([])
        elif left < reach and _is_stacked_on(last := words[-1][-1], left, right):
            left, top = last.left, min(last.top, top)
            right, bottom = max(last.right, right), max(last.bottom, bottom)
            del words[-1][-1]
        words[-1].append(Box(left, top, right, bottom))
        reach = max(reach, right)
    return [WordShape(tuple(glyphs)) for glyphs in words]


def _is_stacked_on(glyph: Box, left: int, right: int) -> bool:
    return min(glyph.right, right) - left > STACKED * min(glyph.width, right - left)
