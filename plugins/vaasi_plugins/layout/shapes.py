"""A line's words and glyphs, as far as the ink alone can tell."""

import cv2

from vaasi import Box
from vaasi.plugin import LineImage, WordShape

MIN_WORD_GAP = 0.4  # bodies; too many words do less harm than too few
STACKED = 0.55  # marks that share this much of the narrower one's width are one glyph


def split_line(line: LineImage) -> list[WordShape]:
    outlines, _ = cv2.findContours(line.ink, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    words: list[list[Box]] = []
    reach, word_gap = 0, MIN_WORD_GAP * line.body
    for left, top, width, height in sorted(map(cv2.boundingRect, outlines)):
        mark = Box(left, top, left + width, top + height)
        if not words or left - reach > word_gap:
            words.append([mark])
        elif _are_stacked(words[-1][-1], mark):
            words[-1][-1] = Box.around((words[-1][-1], mark))
        else:
            words[-1].append(mark)
        reach = max(reach, mark.right)
    return [WordShape(tuple(glyphs)) for glyphs in words]


def _are_stacked(first: Box, second: Box) -> bool:
    shared = min(first.right, second.right) - second.left
    return shared > 0 and shared > STACKED * min(first.width, second.width)
