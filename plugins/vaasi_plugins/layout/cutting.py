"""Cutting a line from its page: level, dark on white, and with no ink but its own.

Polarity, the paper's tone and the contrast are all settled along the line.
"""

from collections.abc import Callable
from itertools import pairwise

import cv2
import numpy as np

from vaasi.plugin import GreyImage, InkMask, LineImage
from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.layout.network import Array
from vaasi_plugins.layout.polarity import darken_light_print

# All in sizes. Heights are measured from the middle of the x-height.
REACH = 2.0  # above and below
END_MARGIN = 1.5
END_REACH = 0.5  # a mark that begins this near the end of a core is still the line's
CORE_REACH = 0.35
WIDEST_STROKE = 1.2  # a wider dark patch is paper: a stain, a shadow or a tint
MIN_RULE = 3.2  # a stroke this long is a rule, if it is upright, or above or below the letters
RULE_ABOVE, RULE_BELOW = 1.05, 0.55
FAINTEST_RULE = 0.15  # of the line's darkest ink
RULE_STEP = 4  # pixels between the columns of a sample
CONTRAST_REACH = 3.0
ASCENT, DESCENT = 1.3, 1.0  # in which ratio two lines share the room between them
MAX_ABOVE, MAX_BELOW = 1.6, 1.05  # a loose mark begins within these
MAX_BAR = 0.4  # a thinner mark that leaves the band is the end of an upright rule
MAX_FRAME_FILL = 0.2  # of its box; so thin a mark that reaches past a cell is a frame around it
MIN_LETTER = 0.25  # of width; a thinner stroke between two cells is a bit of a rule
MAX_DOT, LEADER_REACH = 0.45, 2.0
EDGE = 0.4  # a stroke ends where it has this share of the contrast
FAINTEST = 0.45  # of a line's contrast; fainter print is not stretched further
MIN_INK_HEIGHT = 4  # pixels; a line with no taller mark is the grain of the paper
MIN_CONTRAST = 16  # grey levels
MIN_SPECK = 0.012  # square sizes; a full stop has about five times this
SQUARE = np.ones((3, 3), np.uint8)

Surroundings = Callable[[Array], Array]  # as `Neighbours.around`, for one line


def cut_line(
    grey: GreyImage, ink: InkMask | None, line: TextLine, surroundings: Surroundings
) -> LineImage | None:
    """Return a line's image, or None if it has no ink. `ink` overrules its own threshold."""
    size, reach = line.size, round(REACH * line.size) + 1
    left = max(0, int(line.left - END_MARGIN * size))
    x = np.arange(left, min(grey.shape[1], line.right + END_MARGIN * size))
    centre = line.y_at(x) - 0.5
    tops = np.rint(centre).astype(np.intp) - reach
    band = _straightened(grey, left, tops, 2 * reach + 1)
    is_on_page = _on_page(tops, len(band), len(grey))
    darken_light_print(band, is_on_page, np.interp(x, line.x, line.light), size)
    if is_on_page is not None:
        band[~is_on_page] = np.quantile(band[is_on_page], 0.85, method="nearest")
    depth = _stretched(_without_rules(_depth_below_paper(band, size), size), line, left)
    marks: InkMask
    if ink is None:
        marks = cv2.threshold(depth, EDGE * 255, 1, cv2.THRESH_BINARY)[1]
    else:
        marks = cv2.min(_straightened(ink, left, tops, len(band)), depth)
    own = _own_ink(marks, line, left, surroundings)
    box_left, box_top, width, height = cv2.boundingRect(own)
    if height < MIN_INK_HEIGHT:
        return None
    # Whatever is not near the line's own ink is paper, but for the faint parts of its letters.
    if cv2.countNonZero(foreign := cv2.subtract(marks, own)):
        depth *= cv2.dilate(foreign, SQUARE) <= own
    margin = 1 + round(0.3 * size)
    rows = slice(max(0, box_top - margin), box_top + height + margin)
    columns = slice(max(0, box_left - margin), box_left + width + margin)
    top = int(tops[columns].min()) + rows.start
    drift = centre[columns] - reach + rows.start - top
    own = np.ascontiguousarray(own[rows, columns])
    return LineImage(255 - depth[rows, columns], own, left + columns.start, top, drift=drift)


def _straightened(page: GreyImage, left: int, tops: Array, height: int) -> GreyImage:
    """Copy a band whose columns begin at the rows `tops`. Off the page it is 0."""
    band = np.zeros((height, len(tops)), np.uint8)
    for start, stop in pairwise([0, *(1 + np.flatnonzero(np.diff(tops))).tolist(), len(tops)]):
        top = int(tops[start])
        part = page[max(0, top) : max(0, top + height), left + start : left + stop]
        band[max(0, -top) :][: len(part), start:stop] = part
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
    grain = np.sort(depth[::3, ::7], axis=None, kind="stable")  # a radix sort, for bytes
    if noise := grain[len(grain) * 2 // 5]:
        depth = cv2.subtract(depth, np.full_like(depth, noise))
    return depth


def _without_rules(depth: GreyImage, size: float) -> GreyImage:
    """Erase upright rules, and level ones above and below the letters.

    Few lines have any, so each kind is first sought in a sample of the pixels.
    """
    thick = cv2.dilate(depth, SQUARE)  # a rule may slope, or be broken
    middle, length = len(depth) // 2, round(MIN_RULE * size) | 1
    faintest = FAINTEST_RULE * thick[middle].max()
    above, below = middle - round(RULE_ABOVE * size), middle + round(RULE_BELOW * size)
    sample = cv2.erode(thick[:, ::RULE_STEP], np.ones((1, max(1, length // RULE_STEP)), np.uint8))
    for rows in (slice(max(0, above)), slice(below, None)):
        if sample[rows].max(initial=0) > faintest:
            # Thickened first, since a rule may slope a little against its line.
            part = cv2.dilate(depth[rows], np.ones((2, 1), np.uint8), anchor=(0, 0))
            level = np.ones((1, length), np.uint8)
            rules = cv2.morphologyEx(part, cv2.MORPH_OPEN, level, borderValue=0)
            depth[rows] = cv2.subtract(depth[rows], cv2.dilate(rules, np.ones((2, 1), np.uint8)))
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
        nearby[start:stop] = nearby[start:stop].clip(FAINTEST * contrast, contrast)
    gain = 255 / cv2.blur(nearby[None], (window, 1))
    return np.asarray(cv2.convertScaleAbs(depth * gain))


def _own_ink(marks: InkMask, line: TextLine, left: int, surroundings: Surroundings) -> InkMask:
    """Keep the marks that belong to the line, and its share of those that join it to another."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(marks)
    start, top, width, height, area = stats.T
    size, middle, bottom = line.size, len(marks) / 2, top + height
    up, size_above, down, size_below = surroundings(left + start + width / 2)
    ceiling = middle - up * ASCENT * size / (ASCENT * size + DESCENT * size_above)
    floor = middle + down * DESCENT * size / (DESCENT * size + ASCENT * size_below)
    goes_up = top <= np.maximum(0, middle - up + CORE_REACH * size_above)
    goes_down = bottom >= np.minimum(len(marks), middle + down - CORE_REACH * size_below)
    crosses_core = (top < middle + CORE_REACH * size) & (bottom > middle - CORE_REACH * size)
    is_between = (ceiling < top + height / 2) & (top + height / 2 < floor) & ~goes_up & ~goes_down
    is_between &= (bottom > middle - MAX_ABOVE * size) & (top < middle + MAX_BELOW * size)
    is_between &= width < MIN_RULE * size
    is_bar = (width < MAX_BAR * size) & ((top == 0) | (bottom == len(marks))) & (height > 2 * size)
    lefts, rights = np.array([(part.left, part.right) for part in line.parts]).T - left
    part = np.searchsorted(rights[:-1] + END_REACH * size, start)
    is_along = (start < rights[part] + END_REACH * size) & (
        start + width > lefts[part] - END_REACH * size
    )
    # A lone digit in a gap between cells may have no core, but it stands on the row's own line.
    is_letter = (
        (height > size) & (height < 2 * size) & (width > MIN_LETTER * size) & (width < 2 * size)
    )
    is_level = abs(top + height / 2 - middle) < size / 2
    is_along |= is_letter & is_level & (start > lefts[0]) & (start < rights[-1])
    overhang = np.maximum(lefts[part] - start, start + width - rights[part])
    is_hollow = (area < MAX_FRAME_FILL * width * height) & (height > 2 * size)
    is_along &= ~(is_hollow & (overhang > size) & (width < 2 * END_MARGIN * size + height))
    # In fine print a stop or a piece of a letter is no larger than a speck.
    is_speck = (area < MIN_SPECK * size**2) & (abs(top + height / 2 - middle) > 0.7 * size)
    is_own = (crosses_core | is_between) & is_along & ~is_bar & ~is_speck
    if line.cells:
        is_own &= ~_leader_dots(stats, is_along, size)
    is_own[0] = False
    own = _marks_of(is_own, marks, labels, stats)
    for mark in np.flatnonzero(is_own & (goes_up | goes_down)).tolist():
        columns = slice(start[mark], start[mark] + width[mark])
        first = max(0, round(ceiling[mark])) if goes_up[mark] else 0
        last = round(floor[mark]) if goes_down[mark] else len(marks)
        for rows in (slice(first), slice(last, None)):
            own[rows, columns] &= labels[rows, columns] != mark
    return np.asarray(own)


def _marks_of(is_chosen: Array, marks: InkMask, labels: Array, stats: Array) -> InkMask:
    """Return the mask of the chosen marks. Mostly few are not, and erasing those is quicker."""
    if np.count_nonzero(~is_chosen) > MAX_ERASED:
        return np.asarray(is_chosen.view(np.uint8).take(labels))
    chosen = marks.copy()
    for mark in np.flatnonzero(~is_chosen)[1:].tolist():
        x, y, width, height, _ = stats[mark].tolist()
        window = np.s_[y : y + height, x : x + width]
        chosen[window][labels[window] == mark] = 0
    return chosen


def _leader_dots(stats: Array, is_along: Array, size: float) -> Array:
    """Mark the dots at the ends of cells that belong to a run of dots in the gap beside them."""
    start, top, width, height, _ = stats.T
    is_dot = np.maximum(width, height) < MAX_DOT * size
    inner, outer = np.flatnonzero(is_dot & is_along), np.flatnonzero(is_dot & ~is_along)
    is_level = abs(top[inner, None] - top[outer]) < MAX_DOT * size / 2
    is_near = abs(start[inner, None] - start[outer]) < LEADER_REACH * size
    is_leader = np.zeros(len(stats), bool)
    is_leader[inner] = (is_level & is_near).sum(axis=1) > 1
    return is_leader
