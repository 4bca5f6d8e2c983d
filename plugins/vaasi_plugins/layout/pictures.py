"""Pictures: big masses of ink or tone, with the crumbs that lie among them."""

import cv2
import numpy as np

from vaasi import Box
from vaasi_plugins.layout.boxes import Array, Boxes, Grid, renumbered
from vaasi_plugins.layout.marks import Marks, outlines_of
from vaasi_plugins.layout.words import Words

MIN_SIDE = 3.5  # sizes, in both directions
MIN_FILL = 0.1  # of its box; a frame or a ring has less
MIN_STREAK = 1.5  # sizes long; many such flat marks together are shading
MAX_STREAK_HEIGHT = 0.6  # sizes
MAX_TEXT_ASPECT = 3.5  # of the average mark in a line of print
MIN_ORNAMENT_INK = 0.17  # of each row
MERGE_GAP = 1.2  # sizes
RIM = 0.5  # sizes; crumbs lie just outside a picture too
MAX_BORDER_WIDTH = 0.1  # of the page
MIN_TEXT_MARKS = 10  # a line in a picture needs this many to be believed
MAX_WORD_GAP = 1.5  # sizes
MIN_TEXT_COVER = 0.6  # of its length
MAX_TEXT_HEIGHT = 2.6  # own sizes


def find_pictures(marks: Marks, words: Words, toned: Array, grid: Grid) -> tuple[list[Box], Array]:
    """Return the pictures' boxes, and the cells that they cover."""
    boxes = marks.boxes
    is_solid = boxes.ink > MIN_FILL * boxes.width * boxes.height
    is_streak = boxes.width > MIN_STREAK * marks.size
    is_streak &= boxes.height < MAX_STREAK_HEIGHT * marks.size
    outlines = [*marks.screens, *marks.level_rules]  # rules close together are shading
    for mark in np.flatnonzero(is_solid & (words.outsize | is_streak)).tolist():
        box, own = boxes.box([mark]), marks.mask(mark)
        if not _is_border(box, marks.labels.shape, own):
            outlines += map(cv2.convexHull, outlines_of(own, box))
    covered = np.maximum(grid.trace(outlines), toned)
    if np.any(words.outsize & is_solid):
        covered = np.maximum(covered, _unlined_ink_around(covered, marks, grid))

    def square(side: float) -> Array:
        return np.ones((round(side * marks.size / grid.cell) | 1,) * 2, np.uint8)

    # A picture is all of a mass that is thick somewhere.
    covered = cv2.morphologyEx(covered, cv2.MORPH_CLOSE, square(MERGE_GAP))
    thick = cv2.erode(covered, square(MIN_SIDE), borderValue=0)
    if not thick.any():
        return [], thick
    count, masses = cv2.connectedComponents(covered)
    covered = (np.bincount(masses[thick > 0], minlength=count) > 0)[
        np.asarray(masses, np.int32)
    ].view(np.uint8)
    covered &= cv2.dilate(thick, square(3 * MIN_SIDE))  # but not a rule that leads away from it
    covered = cv2.morphologyEx(covered, cv2.MORPH_CLOSE, square(MIN_SIDE))
    extents = (cv2.connectedComponentsWithStats(covered)[2][1:, :4] * grid.cell).tolist()
    bottom, right = marks.labels.shape
    pictures = [
        Box(x, y, min(x + width, right), min(y + height, bottom)) for x, y, width, height in extents
    ]
    return pictures, cv2.dilate(covered, square(2 * RIM))


def _unlined_ink_around(seeds: Array, marks: Marks, grid: Grid) -> Array:
    """Find ornament that adjoins the seeds: dense ink with no white rows, as lines would leave."""
    inked = (marks.labels[:: grid.cell, :: grid.cell] > 0).astype(np.float32)
    side = round(MIN_SIDE * marks.size / grid.cell) | 1
    dense = np.zeros_like(seeds)
    dense[: inked.shape[0], : inked.shape[1]] = cv2.blur(inked, (side, 2)) > MIN_ORNAMENT_INK
    dense = cv2.morphologyEx(dense, cv2.MORPH_OPEN, np.ones((side, side // 2), np.uint8))
    count, masses = cv2.connectedComponents(dense)
    is_seeded = np.bincount(masses[(seeds > 0) & (dense > 0)], minlength=count) > 0
    return np.asarray(is_seeded[np.asarray(masses, np.int32)]).view(np.uint8)


def _is_border(box: Box, page_shape: tuple[int, ...], own: Array) -> bool:
    """Tell the dark surround of a page, a strip or a hollow frame at the image's edge."""
    reaches_edge = (
        min(box.left, box.top, page_shape[1] - box.right, page_shape[0] - box.bottom) <= 2
    )
    is_long = box.width > 0.6 * page_shape[1] or box.height > 0.6 * page_shape[0]
    is_strip = min(box.width / page_shape[1], box.height / page_shape[0]) < MAX_BORDER_WIDTH
    rows, columns = own.shape
    middle = own[rows // 3 : 2 * rows // 3 + 1, columns // 3 : 2 * columns // 3 + 1]
    return bool(reaches_edge and (is_strip or (is_long and middle.mean() < MIN_FILL)))


def _runs_on(words: Boxes, line_of: Array, outside: Array) -> Array:
    """Find the words that closely follow or precede a real word outside, and are of its size."""
    order = np.lexsort((words.centre, line_of))
    first, second = order[:-1], order[1:]
    smaller, larger = np.sort([words.size[first], words.size[second]], axis=0)
    is_real = (words.width > 2 * words.size) & (words.height < MAX_TEXT_HEIGHT * words.size)
    linked = (line_of[first] == line_of[second]) & (line_of[first] >= 0)
    linked &= (words.left[second] - words.right[first] < MAX_WORD_GAP * smaller) & (
        larger < 2 * smaller
    )
    linked &= is_real[first] & is_real[second]
    runs_on = np.zeros_like(outside)
    runs_on[second[linked & outside[first]]] = runs_on[first[linked & outside[second]]] = True
    return runs_on


def crumbs(words: Boxes, line_of: Array, covered: Array, grid: Grid) -> Array:
    """Find the words that are bits of a picture. Print that a stamp or frame covers is not."""
    inside = grid.at(covered, words.centre, words.middle) > 0
    # A word that runs on from a line outside is text which the picture has closed in on.
    inside &= ~_runs_on(words, line_of, ~inside)
    if not inside.any():
        return inside
    part_of = renumbered(line_of[inside])
    parts, length = words[inside].merged(part_of), np.bincount(part_of, words.width[inside])
    is_text = (parts.count >= MIN_TEXT_MARKS) & (length > MIN_TEXT_COVER * parts.width)
    is_text &= (length < MAX_TEXT_ASPECT * parts.size * parts.count) & (
        length > MIN_TEXT_MARKS / 2 * parts.size
    )
    is_text &= np.unique(line_of[inside]) >= 0
    is_text &= parts.height < MAX_TEXT_HEIGHT * parts.size
    inside[inside] = ~is_text[part_of]
    return inside
