"""Which of the marks in a band around a line are the line's own."""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.plugin import InkMask
from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.layout.network import Array

# All in sizes. Heights are measured from the middle of the x-height.
END_MARGIN = 1.5  # of the band, beyond each end of the core
END_REACH = 0.7  # a mark that begins this near the end of a core is still the line's
CORE_REACH = 0.35
MIN_RULE = 3.2  # a stroke this long is a rule, if it is upright, or above or below the letters
ASCENT, DESCENT = 1.3, 1.0  # in which ratio two lines share the room between them
MAX_ABOVE, MAX_BELOW = 1.6, 1.05  # a loose mark begins within these
MAX_FRAME_FILL = 0.2  # of its box; so thin a mark that reaches past a cell is a frame around it
MAX_DOT, LEADER_REACH = 0.45, 2.0
MIN_SPECK = 0.012  # square sizes; a full stop has about five times this

Surroundings = Callable[[Array], Array]  # as `Neighbours.around`, for one line


class OwnInk(NamedTuple):
    """The mask of a line's marks, and the left, top, width and height of each."""

    mask: InkMask
    boxes: Array


def own_ink(
    marks: InkMask, rows: slice, line: TextLine, left: int, surroundings: Surroundings
) -> OwnInk:
    """Keep the marks that belong to the line, and its share of those that join it to another.

    Only the band's `rows` are looked at.
    """
    # Narrow labels take half the time. There is at most one mark to each two pixels square.
    is_small = (len(marks) + 1) * (marks.shape[1] + 1) // 4 < np.iinfo(np.uint16).max
    labels = np.zeros(marks.shape, np.uint16 if is_small else np.int32)
    label_type = cv2.CV_16U if is_small else cv2.CV_32S
    # OpenCV writes the labels into these rows.
    stats = cv2.connectedComponentsWithStats(marks[rows], labels[rows], ltype=label_type)[2]
    stats[:, 1] += rows.start
    start, top, width, height, _ = facts = stats.T.astype(float)
    size, middle, bottom = line.size, len(marks) / 2, top + height
    up, size_above, down, size_below = surroundings(left + start + width / 2)
    ceiling = middle - up * (ASCENT * size) / (ASCENT * size + DESCENT * size_above)
    floor = middle + down * (DESCENT * size) / (DESCENT * size + ASCENT * size_below)
    goes_up = top <= np.maximum(0, middle - up + CORE_REACH * size_above)
    goes_down = bottom >= np.minimum(len(marks), middle + down - CORE_REACH * size_below)
    centre, is_shared = top + height / 2, goes_up | goes_down
    crosses_core = (top < middle + CORE_REACH * size) & (bottom > middle - CORE_REACH * size)
    is_between = (ceiling < centre) & (centre < floor) & ~is_shared & (width < MIN_RULE * size)
    is_between &= (bottom > middle - MAX_ABOVE * size) & (top < middle + MAX_BELOW * size)
    is_own = (crosses_core | is_between) & _is_type(facts, line, left, len(marks))
    is_own[0] = False
    own = np.zeros_like(marks)
    own[rows] = marks[rows] if is_own[1:].all() else _mask_of(is_own, labels[rows])
    for mark in (is_own & is_shared).nonzero()[0].tolist():
        x, _, length, _, _ = stats[mark].tolist()
        first = max(0, round(ceiling[mark])) if goes_up[mark] else 0
        last = round(floor[mark]) if goes_down[mark] else len(marks)
        whole, window = labels[:, x : x + length] == mark, own[:, x : x + length]
        window[whole] = 0
        whole[:first] = whole[last:] = False
        window |= whole
        stats[mark, :4] = cv2.boundingRect(whole.view(np.uint8))
        stats[mark, 0] += x
    return OwnInk(own, stats[is_own & (stats[:, 2] > 0), :4])


def _is_type(facts: Array, line: TextLine, left: int, band_height: int) -> Array:
    """Mark what stands along the line's cores, and is no rule, frame, speck or leader dot."""
    start, top, width, height, area = facts
    size, stop = line.size, start + width
    offset, is_tall = abs(top + (height - band_height) / 2), height > 2 * size
    lefts, rights = np.array([(part.left, part.right) for part in line.parts]).T - left
    part = (rights[:-1] + END_REACH * size).searchsorted(start)
    before, after = lefts[part], rights[part]
    is_along = (start < after + END_REACH * size) & (stop > before - END_REACH * size)
    if line.cells:  # a figure may lie beside its cell's core, but it stands on the row's own line
        is_letter = (height > size) & ~is_tall & (width > MAX_DOT * size / 2) & (width < 2 * size)
        is_along |= is_letter & (offset < size / 2) & (start > lefts[0]) & (start < rights[-1])
    is_frame = is_tall & (area < MAX_FRAME_FILL * width * height)
    is_frame &= np.maximum(before - start, stop - after) > size
    is_along &= ~(is_frame & (width < 2 * END_MARGIN * size + height))
    # A mark as thin as a dot that leaves the band is the end of an upright rule.
    is_bar = is_tall & (width < MAX_DOT * size) & ((top == 0) | (top + height == band_height))
    # In fine print a stop or a piece of a letter is no larger than a speck.
    is_speck = (area < MIN_SPECK * size**2) & (offset > 0.7 * size)
    is_type = is_along & ~is_bar & ~is_speck
    return np.asarray(is_type & ~_leader_dots(facts, is_along, size) if line.cells else is_type)


def _mask_of(is_chosen: Array, labels: Array) -> InkMask:
    if len(is_chosen) > 256:
        return np.asarray(is_chosen.view(np.uint8).take(labels))
    table = np.zeros(256, np.uint8)  # a table of bytes is several times as quick
    table[: len(is_chosen)] = is_chosen
    return cv2.LUT(labels.astype(np.uint8), table)


def _leader_dots(facts: Array, is_along: Array, size: float) -> Array:
    """Mark the dots at the ends of cells that belong to a run of dots in the gap beside them."""
    start, top, width, height, _ = facts
    is_dot = np.maximum(width, height) < MAX_DOT * size
    inner, outer = np.flatnonzero(is_dot & is_along), np.flatnonzero(is_dot & ~is_along)
    is_level = abs(top[inner, None] - top[outer]) < MAX_DOT * size / 2
    is_near = abs(start[inner, None] - start[outer]) < LEADER_REACH * size
    is_leader = np.zeros(len(start), bool)
    is_leader[inner] = (is_level & is_near).sum(axis=1) > 1
    return is_leader
