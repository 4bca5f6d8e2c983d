"""Drop capitals, which are shrunk into their first line so that they are read with their word."""

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage, InkMask
from vaasi_plugins.layout.marks import Marks
from vaasi_plugins.layout.words import Words, is_shaped_like_print

MIN_HEIGHT, MAX_HEIGHT = 2.6, 10.0  # sizes: from two lines to five
MAX_ASPECT = 1.6
MAX_GAP = 2.5  # sizes to the lines beside it
CAPITAL_HEIGHT = 1.25  # sizes
LETTER_GAP = 0.12  # sizes


def find_initials(marks: Marks, words: Words) -> list[tuple[Box, Box]]:
    """Return the box of each drop capital, and the box that it would have as a plain capital."""
    boxes, text, size = marks.boxes, words.boxes, marks.size
    tall = words.outsize & (boxes.height > MIN_HEIGHT * size) & (boxes.height < MAX_HEIGHT * size)
    initials = []
    for mark in np.flatnonzero(tall & (boxes.width < MAX_ASPECT * boxes.height)).tolist():
        box = boxes.box([mark])
        level = text[(text.middle > box.top) & (text.middle < box.bottom)]
        gaps = level.left - box.right
        beside = level[(gaps > -size / 2) & (gaps < MAX_GAP * size)]
        begins_lines = not np.any((level.right > box.left - size) & (gaps <= -size / 2))
        if not (begins_lines and len(beside) > 1 and np.ptp(beside.middle) > size):
            continue
        first = beside[np.argsort(beside.middle)[:1]]
        if first.middle[0] < box.top + size and is_shaped_like_print(marks.mask(mark)):
            height = round(CAPITAL_HEIGHT * size)
            width = max(1, box.width * height // box.height)
            right = int(first.left[0]) - round(LETTER_GAP * size)
            bottom = round(first.middle[0] + 0.45 * size)
            if min(right - width, bottom - height) >= 0:
                initials.append((box, Box(right - width, bottom - height, right, bottom)))
    return initials


def shrink(
    grey: GreyImage, ink: InkMask, initials: list[tuple[Box, Box]]
) -> tuple[GreyImage, InkMask]:
    grey, ink = grey.copy(), ink.copy()
    for large, small in initials:
        source = np.s_[
            max(0, large.top - 1) : large.bottom + 1, max(0, large.left - 1) : large.right + 1
        ]
        target = np.s_[small.top : small.bottom, small.left : small.right]
        paper = round(cv2.mean(grey[source], 1 - ink[source])[0])
        for image, blank in ((grey, paper), (ink, 0)):
            letter = cv2.resize(
                image[source], (small.width, small.height), interpolation=cv2.INTER_AREA
            )
            image[source] = blank
            image[target] = letter
    return grey, ink
