"""Drop capitals, which are shrunk into their first line so that they are read with their word."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage, InkMask, LineImage
from vaasi_models.pages.maps import Map
from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.layout.network import PageMaps
from vaasi_plugins.layout.stacks import stack_lines

MIN_TEXT = 10  # sizes; a shorter line may be the capital itself
MAX_LINES = 5  # that stand beside one
MIN_NOTCH, MAX_ASPECT = 2.0, 1.6  # sizes; and the width of the notch over its height
ALIGNED = 1.2  # sizes
MIN_FILL = 0.7  # of the notch's height is spanned by the letter
FRINGE = 2  # pixels of grey edge around a letter
MIN_CONTRAST = 40  # grey levels
CAPITAL_HEIGHT = 1.5  # sizes
LETTER_GAP = 0.15  # sizes


class Initial(NamedTuple):
    """A drop capital: its box on the page, and its ink within that box."""

    box: Box
    ink: InkMask

    def covers(self, line: TextLine) -> bool:
        left, top, right, bottom = self.box
        return bool(left < line.centroid[0] < right and top < line.centroid[1] < bottom)


def find_initials(
    grey: GreyImage, lines: Sequence[TextLine], maps: PageMaps
) -> dict[TextLine, Initial]:
    """Return the drop capital of each line that begins with one.

    The network often misses so large a lone letter, but its notch in the column is plain.
    """
    text = [line for line in lines if line.length > MIN_TEXT * line.size]
    initials = {}
    for stack in stack_lines(text) if text else ():
        own = [text[index] for index in stack]
        for start, stop in _notches(own):
            first, left = own[start], own[stop].left
            top, bottom = first.y[0] - 1.2 * first.size, own[stop - 1].y[0] + 0.7 * first.size
            right = max(line.left for line in own[start:stop]) + first.size / 4
            if right - left < MAX_ASPECT * (bottom - top):
                box = Box(*(max(0, round(edge)) for edge in (left, top, right, bottom)))
                if letter := _letter_in(grey, box, first, maps):
                    initials[first] = letter
    return initials


def _notches(stack: Sequence[TextLine]) -> Iterator[tuple[int, int]]:
    """Yield each run of a few lines that are indented alike against the line after them."""
    start = 0
    for stop, (above, line) in enumerate(pairwise(stack), 1):
        step = (above.left - line.left) / line.size
        if step > MIN_NOTCH and 2 <= stop - start <= MAX_LINES:
            yield start, stop
        if abs(step) > ALIGNED:
            start = stop


def _letter_in(grey: GreyImage, notch: Box, first: TextLine, maps: PageMaps) -> Initial | None:
    """Return the letter in a notch, if one mark fills most of its height."""
    window = grey[notch.top : notch.bottom, notch.left : notch.right]
    middle = np.add(notch[:2], notch[2:])[:, None] / 2
    if not window.size or np.ptp(window) < MIN_CONTRAST or maps.at(Map.PICTURE, *middle)[0] > 0.5:
        return None
    polarity = cv2.THRESH_BINARY if first.light[0] > 0.5 else cv2.THRESH_BINARY_INV
    ink = cv2.threshold(window, 0, 1, polarity | cv2.THRESH_OTSU)[1]
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink)
    largest = 1 + stats[1:, cv2.CC_STAT_AREA].argmax()
    x, y, width, height, area = stats[largest].tolist()
    if height < MIN_FILL * notch.height or width < notch.width / 3 or area < 0.7 * ink.sum():
        return None
    left, top = notch.left + x, notch.top + y
    own = np.asarray(labels[y : y + height, x : x + width] == largest).view(np.uint8)
    return Initial(Box(left, top, left + width, top + height), own)


def without_initials(grey: GreyImage, initials: Iterable[Initial]) -> GreyImage:
    """Return the page with paper in place of each drop capital."""
    page = grey.copy()
    for (left, top, right, bottom), ink in initials:
        window = page[
            max(0, top - FRINGE) : bottom + FRINGE, max(0, left - FRINGE) : right + FRINGE
        ]
        mask = np.zeros_like(window)
        mask[min(top, FRINGE) :, min(left, FRINGE) :][: len(ink), : ink.shape[1]] = ink
        is_letter = cv2.dilate(mask, np.ones((2 * FRINGE + 1,) * 2, np.uint8)) > 0
        window[is_letter] = np.median(window[mask == 0])
    return page


def with_initial(line: LineImage, initial: Initial, size: float) -> LineImage:
    """Return a line with a letter before it, at the size of its own capitals."""
    (height, width), size = initial.ink.shape, size * line.scale
    start, baseline = cv2.boundingRect(line.ink)[0], round(line.middle[0] + size / 2)
    new_height = max(1, min(round(CAPITAL_HEIGHT * size), baseline, len(line.ink)))
    new_width = max(1, width * new_height // height)
    added = max(0, new_width + round(LETTER_GAP * size) + 1 - start)
    letter = cv2.resize(
        255 - 255 * initial.ink, (new_width, new_height), interpolation=cv2.INTER_AREA
    )
    grey = np.pad(line.grey, ((0, 0), (added, 0)), constant_values=255)
    ink = np.pad(line.ink, ((0, 0), (added, 0)))
    top = min(max(0, baseline - new_height), len(ink) - new_height)
    grey[top : top + new_height, :new_width] = letter
    ink[top : top + new_height, :new_width] = letter < 150
    drift = None if line.drift is None else np.pad(line.drift, (added, 0), "edge")
    return LineImage(
        grey, ink, line.left - round(added / line.scale), line.top, drift=drift, scale=line.scale
    )
