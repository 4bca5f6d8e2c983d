"""Cutting a line from its page: level, dark on white, and with no ink but its own.

Polarity, the paper's tone and the contrast are all settled along the line.
"""

from itertools import pairwise

import cv2
import numpy as np

from vaasi.plugin import GreyImage, InkMask, LineImage
from vaasi_plugins.layout.cutting.marks import (
    END_MARGIN,
    MAX_ABOVE,
    MAX_BELOW,
    MIN_RULE,
    Surroundings,
    own_ink,
)
from vaasi_plugins.layout.cutting.polarity import darken_light_print
from vaasi_plugins.layout.cutting.shapes import MarkedLine
from vaasi_plugins.layout.detection.combs import erase_combs, gaps_between
from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.layout.network import Array

# All in sizes. Heights are measured from the middle of the x-height.
REACH = 2.0  # above and below
WIDEST_STROKE = 1.2  # a wider dark patch is paper: a stain, a shadow or a tint
RULE_ABOVE, RULE_BELOW = 1.05, 0.55
FAINTEST_RULE = 0.15  # of the line's darkest ink
CONTRAST_REACH = 3.0
EDGE = 0.4  # a stroke ends where it has this share of the contrast
FAINTEST = 0.45  # of a line's contrast; fainter print is not stretched further
MIN_INK_HEIGHT = 4  # pixels; a line with no taller mark is the grain of the paper
MIN_CONTRAST = 16  # grey levels


def cut_line(
    grey: GreyImage,
    ink: InkMask | None,
    line: TextLine,
    surroundings: Surroundings,
    scale: float = 1.0,
    *,
    may_have_combs: bool,
) -> LineImage | None:
    """Return a line's image, or None if it has no ink. `ink` overrules its own threshold.

    `scale` is that by which the page and the line have been reduced already.
    """
    size, reach = line.size, round(REACH * line.size) + 1
    left = max(0, int(line.left - END_MARGIN * size))
    x = np.arange(left, min(grey.shape[1], line.right + END_MARGIN * size))
    centre = line.y_at(x) - 0.5
    tops = np.rint(centre).astype(np.intp) - reach
    band = _straightened(grey, left, tops, 2 * reach + 1)
    is_on_page = _on_page(tops, len(band), len(grey))
    darken_light_print(band, is_on_page, np.interp(x, line.x, line.light), size)
    if is_on_page is not None:
        band[~is_on_page] = _tone_at(0.85, band[is_on_page])
    depth = _depth_below_paper(band, size)
    near = _rows_within_blanks(depth, size)
    ruled = _ruled_sides(depth, near, size)
    comb_boxes = erase_combs(depth, size) if may_have_combs and len(ruled) == 2 else []
    depth = _stretched(_without_rules(depth, ruled, near, size), line, left)
    marks: InkMask
    if ink is None:
        marks = cv2.threshold(depth, EDGE * 255, 1, cv2.THRESH_BINARY)[1]
    else:
        marks = cv2.min(_straightened(ink, left, tops, len(band)), depth)
    own, boxes = own_ink(marks, near, line, left, surroundings)
    box_left, box_top, width, height = cv2.boundingRect(own)
    may_be_dashes = all(part.length < MIN_RULE * size for part in line.parts)
    if max(height, width * may_be_dashes) < MIN_INK_HEIGHT * scale:
        return None
    margin = 1 + round(0.3 * size)
    rows = slice(max(0, box_top - margin), box_top + height + margin)
    columns = slice(max(0, box_left - margin), box_left + width + margin)
    gaps = [(a - columns.start, b - columns.start) for a, b in gaps_between(comb_boxes, own, size)]
    own, depth = np.ascontiguousarray(own[rows, columns]), depth[rows, columns]
    # Whatever is not near the line's own ink is paper, but for the faint parts of its letters.
    if cv2.countNonZero(foreign := cv2.subtract(marks[rows, columns], own)):
        depth *= _thickened(foreign) <= own
    top = int(tops[columns].min()) + rows.start
    drift = centre[columns] + (rows.start - reach - top)
    boxes -= [columns.start, rows.start, 0, 0]
    return MarkedLine(
        ~depth,
        own,
        round((left + columns.start) / scale),
        round(top / scale),
        drift=drift,
        scale=scale,
        is_even=True,
        x_height=size,
        closed_gaps=gaps,
        marks=boxes.tolist(),
    )


def _straightened(page: GreyImage, left: int, tops: Array, height: int) -> GreyImage:
    """Copy a band whose columns begin at the rows `tops`. Off the page it is 0."""
    band = np.zeros((height, len(tops)), np.uint8)
    starts = [0, *(1 + (tops[1:] != tops[:-1]).nonzero()[0]).tolist()]
    for start, stop, top in zip(
        starts, [*starts[1:], len(tops)], tops[starts].tolist(), strict=True
    ):
        first, last = max(0, top), min(top + height, len(page))
        if first < last:
            band[first - top : last - top, start:stop] = page[
                first:last, left + start : left + stop
            ]
    return band


def _on_page(tops: Array, height: int, page_height: int) -> Array | None:
    """Return which pixels of a band are on the page, or None if all are."""
    if tops.min() >= 0 and tops.max() + height <= page_height:
        return None
    rows = tops + np.arange(height)[:, None]
    return np.asarray((rows >= 0) & (rows < page_height))


def _depth_below_paper(band: GreyImage, size: float) -> GreyImage:
    """Return how much darker each pixel is than the paper around it."""
    side = round(WIDEST_STROKE * size) | 1
    depth = cv2.morphologyEx(band, cv2.MORPH_BLACKHAT, np.ones((side, side), np.uint8))
    if noise := _tone_at(0.4, depth[::3, ::7]):
        depth = cv2.subtract(depth, np.full_like(depth, noise))
    return depth


def _thickened(image: GreyImage) -> GreyImage:
    return cv2.dilate(image, np.ones((3, 3), np.uint8))


def _tone_at(quantile: float, pixels: GreyImage) -> int:
    tones = np.sort(pixels, axis=None, kind="stable")  # a radix sort, for bytes
    return int(tones[int(quantile * len(tones))])


def _rows_within_blanks(depth: GreyImage, size: float) -> slice:
    """Return the rows that no blank row parts from the line.

    In most books the neighbours' ink lies beyond them, and needs no closer look.
    """
    peaks, middle = depth.max(axis=1), len(depth) / 2
    blank = (peaks <= FAINTEST_RULE * peaks[len(depth) // 2]).nonzero()[0].tolist()
    start = max((row for row in blank if row < middle - MAX_ABOVE * size), default=0)
    stop = min(
        (row + 1 for row in blank if row + 1 >= middle + MAX_BELOW * size), default=len(depth)
    )
    return slice(start, stop)


def _ruled_sides(depth: GreyImage, near: slice, size: float) -> list[slice]:
    """Return the rows above the letters, and those below, if a sample of them has a level rule."""
    middle, length = len(depth) // 2, round(MIN_RULE * size) | 1
    above, below = middle - round(RULE_ABOVE * size), middle + round(RULE_BELOW * size)
    faintest = FAINTEST_RULE * depth[middle - 1 : middle + 2].max()

    def is_ruled(rows: GreyImage) -> bool:
        if not len(rows):
            return False
        sample = _thickened(rows)[:, ::4]  # a rule may slope, or be broken
        return bool(cv2.erode(sample, np.ones((1, max(1, length // 4)), np.uint8)).max() > faintest)

    # The row next to the letters has their edges, which would pass for a rule.
    tested = depth[near.start : max(0, above - 1)], depth[below + 1 : near.stop]
    sides = slice(max(0, above)), slice(below, None)
    return [side for side, rows in zip(sides, tested, strict=True) if is_ruled(rows)]


def _without_rules(depth: GreyImage, ruled: list[slice], near: slice, size: float) -> GreyImage:
    """Erase upright rules, and the level ones in the `ruled` rows."""
    length = round(MIN_RULE * size) | 1
    if not ruled and near.stop - near.start < length:
        return depth
    thick = _thickened(depth)
    for rows in ruled:
        # Thickened first, since a rule may slope a little against its line.
        part = cv2.dilate(depth[rows], np.ones((2, 1), np.uint8), anchor=(0, 0))
        level = np.ones((1, length), np.uint8)
        if (middles := cv2.erode(part, level, borderValue=0)).any():
            rules = cv2.dilate(middles, np.ones((2, length), np.uint8))
            depth[rows] = cv2.subtract(depth[rows], rules)
    faintest = FAINTEST_RULE * thick[len(depth) // 2].max()
    if thick[len(depth) - length : length].min(axis=0, initial=255).max() <= faintest:
        return depth
    tall = np.ones((length, 1), np.uint8)
    return cv2.subtract(depth, cv2.morphologyEx(thick, cv2.MORPH_OPEN, tall, borderValue=0))


def _stretched(depth: GreyImage, line: TextLine, left: int) -> GreyImage:
    """Scale the depths so that the ink near each column is about 255."""
    middle, half = len(depth) // 2, round(line.size / 2) + 1
    peaks = depth[max(0, middle - half) : middle + half].max(axis=0)[None]
    window = round(CONTRAST_REACH * line.size) | 1
    nearby = cv2.dilate(peaks, np.ones((1, window), np.uint8))[0].astype(np.float32)
    darkest = nearby.max()
    borders = [round((a.right + b.left) / 2) - left for a, b in pairwise(line.parts)]
    for part, start, stop in zip(line.parts, [0, *borders], [*borders, None], strict=True):
        own = np.sort(nearby[max(0, int(part.left) - left) : int(part.right) - left + 1])
        # Where no core was found, only ink as dark as the rest of the row counts.
        contrast = max(own[len(own) * 3 // 4] if part.score and len(own) else darkest, MIN_CONTRAST)
        nearby[start:stop] = np.minimum(
            np.maximum(nearby[start:stop], FAINTEST * contrast), contrast
        )
    contrasts = cv2.convertScaleAbs(cv2.blur(nearby[None], (window, 1)))
    return cv2.divide(depth, contrasts.repeat(len(depth), axis=0), scale=255)
