"""The steps of page layout, in order."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage, InkMask, LineImage, Region
from vaasi_plugins.layout.areas import find_level_rules, find_pictures, find_sideways_print
from vaasi_plugins.layout.blocks import split_paragraphs
from vaasi_plugins.layout.cutter import Cutter
from vaasi_plugins.layout.detection import detect_lines
from vaasi_plugins.layout.initials import find_initials, with_initial, without_initials
from vaasi_plugins.layout.leftovers import find_leftovers
from vaasi_plugins.layout.lines import TextLine, level_boxes, usual_size, usual_slope
from vaasi_plugins.layout.network import Array, PageMaps, PageNetwork
from vaasi_plugins.layout.order import reading_order
from vaasi_plugins.layout.roles import find_blocks
from vaasi_plugins.layout.rows import chained, mend_lines, side_by_side, split_at_gutters
from vaasi_plugins.layout.rules import find_table_rules
from vaasi_plugins.layout.tables import join_rows

CUT_OFF = 0.7  # sizes from the edge of the image


def segment_page(
    network: PageNetwork,
    grey: GreyImage,
    ink: InkMask | None,
    has_columns: bool,
    enough: float | None = None,
) -> list[Region]:
    """Return a page's regions in reading order.

    Without `ink`, each line is thresholded alone, and may be reduced to an x-height of `enough`.
    """
    lines, maps = detect_lines(network, grey)
    facing = _facing_page(lines, grey.shape[1]) if has_columns else []
    lines = [line for line in lines if line not in facing]
    cutter = Cutter.reducing(grey, lines, enough) if enough and ink is None else Cutter(grey, ink)
    regions = _text_regions(cutter, lines, maps, has_columns) if lines else []
    for picture in find_pictures(grey, maps, lines):
        below = (i for i, region in enumerate(regions) if region.box.top > picture.box.top)
        regions.insert(next(below, len(regions)), picture)
    if images := list(cutter.cut(facing).values()):
        regions.append(Region(_box_around(images, grey), [images], aside="facing"))
    regions += find_sideways_print(maps)
    taken = [region.box for region in regions if not region.paragraphs]
    taken += [image.box for region in regions for image in region.lines]
    for image in cutter.cut(find_leftovers(maps, lines + facing)).values():
        if not any(_holds_middle(box, image.box) for box in taken):
            regions.append(Region(_box_around([image], grey), [[image]], aside="isolated"))
    return regions


def _facing_page(lines: Sequence[TextLine], width: int) -> list[TextLine]:
    """Return the cut-off lines at either edge, if the network takes most of them for such."""
    facing = []
    for at_edge in (
        [line for line in lines if line.left < 2 * line.size and line.right < width / 4],
        [
            line
            for line in lines
            if line.right > width - 2 * line.size and line.left > width * 3 / 4
        ],
    ):
        if 2 < len(at_edge) < len(lines) and np.mean([line.facing for line in at_edge]) > 0.5:
            # The figures of a receipt stand near the edge too, but do not run off it.
            margins = sorted(min(line.left, width - line.right) / line.size for line in at_edge)
            facing += at_edge if margins[len(margins) // 4] < CUT_OFF else []
    return sorted(facing, key=lambda line: line.y[0])


def _text_regions(
    cutter: Cutter, lines: list[TextLine], maps: PageMaps, has_columns: bool
) -> list[Region]:
    slope = usual_slope(lines)
    images = _line_images(cutter, lines, slope, maps, has_columns)
    if not (lines := list(images)):
        return []
    boxes = level_boxes(lines, slope)
    rules = [_level_rule(box, slope) for box in find_level_rules(maps)]
    blocks = find_blocks(lines, boxes, rules)
    extents = [
        (*boxes[stack, :2].min(axis=0), *boxes[stack, 2:].max(axis=0)) for _, stack in blocks
    ]
    regions = []
    for index in reading_order(extents, usual_size(lines), rules):
        role, stack = blocks[index]
        starts = [] if role == "table" else split_paragraphs(boxes[stack])
        own = [images[lines[line]] for line in stack]
        paragraphs = [own[start:stop] for start, stop in pairwise([0, *starts, len(own)])]
        box = _box_around(own, cutter.grey)
        ruling = find_table_rules(maps, box) if role == "table" else []
        regions.append(Region(box, paragraphs, role=role, rules=ruling))
    return regions


def _line_images(
    cutter: Cutter, found: list[TextLine], slope: float, maps: PageMaps, has_columns: bool
) -> dict[TextLine, LineImage]:
    """Join what the network found into printed lines, and cut each with its drop capital."""
    grey = cutter.grey
    initials = find_initials(grey, found, maps)
    while True:
        page = without_initials(grey, initials.values()) if initials else grey
        lines = [line for line in found if not any(e.covers(line) for e in initials.values())]
        lines = mend_lines(lines, slope, maps)
        if has_columns:
            lines = join_rows(split_at_gutters(lines, slope, page), slope, maps)
        else:
            lines = chained(lines, side_by_side(lines, slope), as_cells=True)
        beginning_at = {line.start: line for line in lines}
        # A capital whose line was joined to one on its left stays on the page, as any letter does.
        placed = {first: each for first, each in initials.items() if first.start in beginning_at}
        if len(placed) == len(initials):
            break
        initials = placed
    images = (replace(cutter, grey=page) if initials else cutter).cut(lines)
    for first, letter in initials.items():
        if (line := beginning_at[first.start]) in images:
            images[line] = with_initial(images[line], letter, line.size)
    return images


def _holds_middle(outer: Box, inner: Box) -> bool:
    x, y = (inner.left + inner.right) / 2, (inner.top + inner.bottom) / 2
    return outer.left < x < outer.right and outer.top < y < outer.bottom


def _level_rule(box: Box, slope: float) -> Array:
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    return np.array([box.left + slope * y, y - slope * x, box.right + slope * y, y - slope * x])


def _box_around(images: Sequence[LineImage], page: GreyImage) -> Box:
    left, top, right, bottom = Box.around(image.box for image in images)
    return Box(max(0, left), max(0, top), min(right, page.shape[1]), min(bottom, len(page)))
