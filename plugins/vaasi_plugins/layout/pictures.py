"""Pictures: big masses of ink, with the crumbs that lie among them."""

import cv2
import numpy as np

from vaasi import Box
from vaasi_plugins.layout.boxes import Array, Boxes, Grid
from vaasi_plugins.layout.marks import Marks
from vaasi_plugins.layout.words import Words

MIN_SIDE = 3.5  # sizes, in both directions, of a mark that starts a picture
MIN_FILL = 0.1  # of its box; a frame or a ring has less
MERGE_REACH = 1.0  # sizes
MIN_TEXT_LENGTH = 8.0  # own sizes; a line in a picture must be this long to be believed
MIN_TEXT_COVER = 0.6  # of its length


def find_pictures(marks: Marks, words: Words, grid: Grid) -> tuple[list[Box], Array]:
    """Return the pictures' boxes, and the cells that they cover."""
    boxes = marks.boxes
    is_big = np.minimum(boxes.width, boxes.height) > MIN_SIDE * marks.size
    seeds = words.outsize & is_big & (boxes.ink > MIN_FILL * boxes.width * boxes.height)
    covered = np.zeros(grid.shape, np.uint8)
    for mark in np.flatnonzero(seeds):
        own = (marks.labels[:: grid.cell, :: grid.cell] == mark + 1).view(np.uint8)
        if own.any() and not _is_border(boxes.box([mark]), marks.labels.shape, own):
            cv2.fillConvexPoly(covered, cv2.convexHull(cv2.findNonZero(own)), 1)
    reach = round(2 * MERGE_REACH * marks.size / grid.cell) | 1
    covered = cv2.morphologyEx(covered, cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8))
    stats = cv2.connectedComponentsWithStats(covered)[2][1:, :4] * grid.cell
    return [Box(x, y, x + width, y + height) for x, y, width, height in stats.tolist()], covered


def _is_border(box: Box, page_shape: tuple[int, ...], own: Array) -> bool:
    """Tell the dark surround of a page, which is long and has nothing in its middle."""
    reaches_edge = (
        min(box.left, box.top, page_shape[1] - box.right, page_shape[0] - box.bottom) <= 2
    )
    is_long = box.width > 0.6 * page_shape[1] or box.height > 0.6 * page_shape[0]
    rows, columns = own.shape
    middle = own[rows // 3 : 2 * rows // 3 + 1, columns // 3 : 2 * columns // 3 + 1]
    return bool(reaches_edge and is_long and middle.mean() < MIN_FILL)


def crumbs(words: Boxes, line_of: Array, covered: Array, grid: Grid) -> Array:
    """Find the words that are bits of a picture. Print that a stamp or frame covers is not."""
    lines = words.merged(line_of)
    length = np.bincount(line_of, words.width)
    is_text = (length > MIN_TEXT_LENGTH * lines.size) & (length > MIN_TEXT_COVER * lines.width)
    is_text &= lines.count > MIN_TEXT_LENGTH / 2
    return np.asarray((grid.at(covered, words.centre, words.middle) > 0) & ~is_text[line_of])
