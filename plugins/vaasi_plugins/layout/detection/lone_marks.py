"""Lines for the signs, dashes and figures that stand alone, and so have too weak a core."""

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage
from vaasi_models.pages.maps import Map
from vaasi_plugins.layout.cutting.marks import MIN_RULE
from vaasi_plugins.layout.detection.leftovers import (
    FAINT_ODDS,
    MAX_LENGTH,
    MIN_HEIGHT,
    is_mostly_light,
    line_through,
    unclaimed_marks,
)
from vaasi_plugins.layout.lines import TextLine, usual_slope
from vaasi_plugins.layout.network import Array, PageMaps


def with_lone_marks(grey: GreyImage, lines: list[TextLine], maps: PageMaps) -> list[TextLine]:
    """Add the clean marks that are level with a line: any in a table, and a dash beside it."""
    if not lines:
        return lines
    slope, is_light = usual_slope(lines), is_mostly_light(lines)
    ends = np.array([(e.left, e.right, e.y[0], e.y[-1], e.size) for e in lines]).T
    lengthened, cells = list(lines), []
    for rough in unclaimed_marks(maps, *lines):
        x, y = np.array([rough.left + rough.right, rough.top + rough.bottom]) / 2
        gaps = _gaps_to_level_lines(x, y, ends, slope)
        line = lengthened[nearest := int(gaps.argmin())]
        is_in_table = maps.logits[Map.ROWS][maps.cells_of(x, y)] > FAINT_ODDS / 2
        if gaps[nearest] >= (np.inf if is_in_table else MIN_RULE):
            continue
        if (box := _clean_box(grey, rough, line.size, is_light)) is None:
            continue
        mark, is_tall = line_through(box, line.size, is_light), box.height > MIN_HEIGHT * line.size
        is_dash = not is_tall and box.width > max(line.size / 3, 1.5 * box.height)
        is_figure = box.height > line.size or (is_tall and box.width > MIN_HEIGHT * line.size)
        if is_in_table and (is_dash or is_figure):
            cells.append(mark)
        elif is_dash:
            pair = sorted([line, mark], key=lambda each: each.left)
            lengthened[nearest] = TextLine.joined(pair, as_cells=False)
    return lengthened + cells


def only_mark(grey: GreyImage) -> TextLine | None:
    """Return the line of an image that is a crop of one character."""
    _, ink = cv2.threshold(grey, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    is_light = bool(np.concatenate([ink[0], ink[-1], ink[:, 0], ink[:, -1]]).mean() > 0.5)
    ink = cv2.subtract(np.ones_like(ink), ink) if is_light else ink
    left, top, width, height = cv2.boundingRect(ink)
    if 2 * MAX_LENGTH * max(width, height) < max(grey.shape) or width > MAX_LENGTH * height:
        return None  # a speck on a blank page, or a rule
    if cv2.connectedComponents(ink)[0] > 5:  # a per cent sign has three parts, and may be broken
        return None
    if cv2.countNonZero(ink) > 0.6 * width * height and width < 2 * height < 4 * width:
        return None  # a blot or a picture; only a dash or a plain upright is so solid
    size = max(0.75 * height, min(width, 4 * height))  # of a figure, or of a dash
    return line_through(Box(left, top, left + width, top + height), size, is_light)


def _gaps_to_level_lines(x: float, y: float, ends: Array, slope: float) -> Array:
    """Return each line's distance from a point in sizes; infinite unless the two are level."""
    left, right, start, end, size = ends
    gap = np.maximum(left - x, x - right)
    middle = np.where(x < left, start - slope * gap, end + slope * gap)
    return np.where((gap > 0) & (abs(y - middle) < MIN_HEIGHT * size), gap / size, np.inf)


def _clean_box(grey: GreyImage, rough: Box, size: float, is_light: bool) -> Box | None:
    """Return a mark's box in the page's pixels, unless it is dirt or has other ink around it."""
    margin = 1 + round(size / 3)
    left, top = max(0, rough.left - margin), max(0, rough.top - margin)
    window = grey[top : rough.bottom + margin, left : rough.right + margin]
    polarity = cv2.THRESH_BINARY if is_light else cv2.THRESH_BINARY_INV
    _, ink = cv2.threshold(window, 0, 1, polarity | cv2.THRESH_OTSU)
    x, y, width, height = cv2.boundingRect(ink)
    if not (0 < x < ink.shape[1] - width and 0 < y < len(ink) - height):
        return None
    _, _, _, heights, areas = cv2.connectedComponentsWithStats(ink)[2][1:].T
    # A dash is solid, and a figure has a stroke of most of its height. Dirt comes in crumbs.
    is_solid = areas.max() > MIN_HEIGHT * width * height
    is_figure = heights.max() > MIN_HEIGHT * max(size, height) and areas.sum() > size**2 / 8
    return (
        Box(left + x, top + y, left + x + width, top + y + height)
        if is_solid or is_figure
        else None
    )
