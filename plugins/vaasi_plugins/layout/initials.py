"""Drop capitals, which are shrunk into their first line so that they are read with their word."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from vaasi.plugin import LineImage
from vaasi_plugins.layout.lines import TextLine

MIN_RATIO = 1.8  # of its size to that of the text
MAX_LENGTH = 2.4  # own sizes: one letter
MAX_GAP = 3.5  # sizes of the text
CAPITAL_HEIGHT = 1.5  # sizes
LETTER_GAP = 0.15  # sizes


def find_initials(lines: Sequence[TextLine]) -> dict[TextLine, TextLine]:
    """Return the drop capital of each line that begins with one."""
    left, y, size = np.array([(line.left, line.y[0], line.size) for line in lines]).T
    initials = {}
    for letter in lines:
        if letter.length > MAX_LENGTH * letter.size or letter.size < MIN_RATIO * size.min():
            continue
        gap, height = (left - letter.right) / size, (letter.y[-1] - y) / letter.size
        is_beside = (gap > -1.5) & (gap < MAX_GAP) & (height > -0.7) & (height < 1.2)
        beside = np.flatnonzero(is_beside & (letter.size > MIN_RATIO * size))
        if len(beside) > 1:
            initials[lines[beside[y[beside].argmin()]]] = letter
    return initials


def with_initial(line: LineImage, initial: LineImage, size: float) -> LineImage:
    """Return a line with a letter before it, at the size of its own capitals."""
    x, y, width, height = cv2.boundingRect(initial.ink)
    start, baseline = cv2.boundingRect(line.ink)[0], round(line.middle[0] + size / 2)
    new_height = max(1, min(round(CAPITAL_HEIGHT * size), baseline, len(line.ink)))
    new_width = max(1, width * new_height // height)
    added = max(0, new_width + round(LETTER_GAP * size) + 1 - start)
    letter = cv2.resize(
        initial.grey[y : y + height, x : x + width],
        (new_width, new_height),
        None,
        0,
        0,
        cv2.INTER_AREA,
    )
    grey = np.pad(line.grey, ((0, 0), (added, 0)), constant_values=255)
    ink = np.pad(line.ink, ((0, 0), (added, 0)))
    top = min(max(0, baseline - new_height), len(ink) - new_height)
    grey[top : top + new_height, :new_width] = letter
    ink[top : top + new_height, :new_width] = letter < 150
    drift = None if line.drift is None else np.pad(line.drift, (added, 0), "edge")
    return replace(line, grey=grey, ink=ink, left=line.left - added, drift=drift)
