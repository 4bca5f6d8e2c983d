"""Comb fields: the rows of small boxes on a form, each of which holds one character."""

from collections.abc import Iterator
from itertools import pairwise

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage, InkMask
from vaasi_plugins.layout.lines import TextLine

MIN_BOXES = 4

Comb = list[Box]  # the insides of its boxes, from left to right


def with_comb_lines(lines: list[TextLine], reduced: GreyImage, scale: float) -> list[TextLine]:
    """Put a line through each comb of a page, which the network takes for large letters."""
    ink = cv2.adaptiveThreshold(
        reduced, 1, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, blockSize=15, C=12
    )
    for comb in _rows_of_boxes(ink, smallest=10):
        left, top, right, bottom = (edge / scale for edge in Box.around(comb))
        height = comb[0].height / scale
        inside = [e for e in lines if left < e.centroid[0] < right and top < e.centroid[1] < bottom]
        sizes = [line.size / height for line in inside]
        # The network reads a table's cells well, and those that hold several lines.
        is_single = all(size > 0.25 for size in sizes) and _have_own_wall(comb[0], comb[1], ink)
        if is_single or max(sizes, default=1) > 0.5:
            x = np.array([left, *((box.left + box.right) / 2 / scale for box in comb), right])
            y = np.pad([(box.top + box.bottom) / 2 / scale for box in comb], 1, "edge")
            lines = [line for line in lines if line not in inside]
            lines.append(TextLine(x, y, np.zeros(len(x)), size=0.4 * height))
    return lines


def erase_combs(depth: GreyImage, size: float) -> list[tuple[Box, Box]]:
    """Erase any row of boxes in a line's band, and return each two that may hold one word."""
    ink, neighbours = (depth > depth.max() // 4).view(np.uint8), []
    for comb in _rows_of_boxes(ink, smallest=1.5 * size):
        is_inside = np.zeros(depth.shape, bool)
        for box in comb:
            rim = 1 + box.height // 16  # a wall may slope or be blurred
            is_inside[box.top + rim : box.bottom - rim, box.left + rim : box.right - rim] = True
        wall = comb[0].height // 4
        columns = slice(max(0, comb[0].left - wall), comb[-1].right + wall)
        depth[:, columns] *= is_inside[:, columns]
        neighbours += [pair for pair in pairwise(comb) if _have_own_wall(*pair, ink)]
    return neighbours


def gaps_between(
    neighbours: list[tuple[Box, Box]], ink: InkMask, size: float
) -> Iterator[tuple[int, int]]:
    """Yield the columns between the lone characters of two boxes, less a letter space."""
    spare = 1 + round(size / 8)
    for pair in neighbours:
        first, second = (e.left + np.flatnonzero(ink[:, e.left : e.right].any(0)) for e in pair)
        # An empty box is a word space, and a box with a gap in its ink holds a whole number.
        if all(len(inked) and np.ptp(inked) < len(inked) for inked in (first, second)):
            yield int(first[-1]) + 1 + spare, int(second[0]) - spare


def _rows_of_boxes(ink: InkMask, smallest: float) -> list[Comb]:
    """Return the rows of like boxes, most of which have only a thin wall between them."""
    rows: list[Comb] = []
    for box in sorted(_boxes(ink, smallest)):
        if row := next((row for row in rows if _follows(row[-1], box)), None):
            row.append(box)
        else:
            rows.append([box])
    return [
        row
        for row in rows
        if len(row) >= MIN_BOXES and 2 * sum(map(_are_adjacent, row, row[1:])) >= len(row)
    ]


def _boxes(ink: InkMask, smallest: float) -> list[Box]:
    """Return the enclosed patches of paper that are about square, and fill their corners."""
    enclosed = np.pad(1 - ink, 1, constant_values=1)
    cv2.floodFill(enclosed, None, (0, 0), 0)
    if not cv2.erode(enclosed, np.ones((round(smallest * 0.8), 1), np.uint8)).any():
        return []  # as on most pages, which are spared the labelling
    _, labels, stats, _ = cv2.connectedComponentsWithStats(enclosed[1:-1, 1:-1], connectivity=4)
    left, top, width, height, area = stats.T
    fits = (height >= smallest) & (width > height / 2) & (width < 1.5 * height)
    fits &= (area > 0.55 * width * height) & (np.arange(len(stats)) > 0)
    for x in (left + width // 12, left + width - 1 - width // 12):
        for y in (top + height // 12, top + height - 1 - height // 12):
            fits &= labels.take(y * ink.shape[1] + x, mode="clip") == np.arange(len(stats))
    return [Box(x, y, x + across, y + down) for x, y, across, down, _ in stats[fits].tolist()]


def _follows(first: Box, second: Box) -> bool:
    offsets = first.top - second.top, first.height - second.height, first.width - second.width
    is_like = max(map(abs, offsets)) <= 1 + first.height / 8
    return is_like and 0 < second.left - first.right < 1.5 * first.width


def _are_adjacent(first: Box, second: Box) -> bool:
    return second.left - first.right < first.height / 3


def _have_own_wall(first: Box, second: Box, ink: InkMask) -> bool:
    """Tell whether a thin wall is seen to stop at two boxes' rules. In a table it goes on."""
    beyond = 2 + first.height // 8
    rows = [first.top - beyond - 1, first.bottom + beyond]
    is_seen = rows[0] >= 0 and rows[1] < len(ink) and _are_adjacent(first, second)
    return is_seen and not ink[rows, first.right : second.left].any()
