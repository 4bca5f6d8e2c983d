"""The steps of page layout, in order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from vaasi import Box, Segment
from vaasi.plugin import GreyImage, InkMask, LineImage, Region
from vaasi_plugins.layout.blocks import LineBlock, find_blocks, one_block
from vaasi_plugins.layout.cutting.cutter import Cutter
from vaasi_plugins.layout.detection.areas import find_pictures, find_sideways_print
from vaasi_plugins.layout.detection.leftovers import find_leftovers
from vaasi_plugins.layout.detection.rules import find_rules
from vaasi_plugins.layout.detection.tracing import detect_lines
from vaasi_plugins.layout.initials import find_initials, with_initial, without_initials
from vaasi_plugins.layout.lines import TextLine, usual_slope
from vaasi_plugins.layout.network import PageMaps, PageNetwork, Pyramid
from vaasi_plugins.layout.rows import mend_lines
from vaasi_plugins.structure.levelling import Graphics, rules_within

CUT_OFF = 0.7  # sizes from the edge of the image
TALLEST_LETTER = 2.5  # sizes, with the margin of a rough box
FACING = 0.2  # probability; it is low, as the lines must be cut off too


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
    page = Pyramid(grey)
    lines, maps = detect_lines(network, page)
    facing = _facing_page(lines, grey.shape[1]) if has_columns else []
    lines = [line for line in lines if line not in facing]
    cutter = Cutter(page, ink, maps.shows_boxes)
    if enough and ink is None:
        cutter = cutter.reducing(lines, enough)
    pictures = find_pictures(grey, maps, lines)
    graphics = Graphics(grey.shape[::-1], find_rules(maps), [each.box for each in pictures])
    regions = _regions(cutter, lines, maps, graphics, has_columns) if lines else pictures
    if images := list(cutter.cut(facing).values()):
        regions.append(Region(_box_around(images, grey), [images], aside="facing"))
    regions += [e for e in find_sideways_print(maps) if not _is_in_large_type(e.box, lines)]
    taken = [region.box for region in regions if not region.paragraphs]
    taken += [image.box for region in regions for image in region.lines]
    for image in cutter.cut(find_leftovers(maps, lines + facing)).values():
        if not any(_holds_middle(box, image.box) for box in taken):
            regions.append(Region(_box_around([image], grey), [[image]], aside="isolated"))
    if graphics.rules:
        regions.append(Region(Box(0, 0, *graphics.size), rules=graphics.rules, aside="rules"))
    return regions


def _facing_page(lines: Sequence[TextLine], width: int) -> list[TextLine]:
    """Return the cut-off lines at either edge, if the network takes them for such."""
    facing = []
    for at_edge in (
        [line for line in lines if line.left < 2 * line.size and line.right < width / 4],
        [
            line
            for line in lines
            if line.right > width - 2 * line.size and line.left > width * 3 / 4
        ],
    ):
        if 2 < len(at_edge) < len(lines) and np.mean([e.facing for e in at_edge]) > FACING:
            # The figures of a receipt stand near the edge too, but do not run off it.
            margins = sorted(min(line.left, width - line.right) / line.size for line in at_edge)
            facing += at_edge if margins[len(margins) // 4] < CUT_OFF else []
    return sorted(facing, key=lambda line: line.y[0])


def _regions(
    cutter: Cutter, found: list[TextLine], maps: PageMaps, graphics: Graphics, has_columns: bool
) -> list[Region]:
    """Join what the network found into printed lines, order them, and cut each."""
    grey, slope = cutter.page.grey, usual_slope(found)
    initials = find_initials(grey, found, maps)
    while True:
        page = without_initials(grey, initials.values()) if initials else grey
        lines = [line for line in found if not any(e.covers(line) for e in initials.values())]
        lines = mend_lines(lines, slope, maps)
        if has_columns:
            blocks = find_blocks(lines, slope, graphics)
        else:
            blocks = one_block(lines, slope, graphics)
        lines = [line for block in blocks for line in block.lines]
        beginning_at = {line.start: line for line in lines}
        # A capital whose line was joined to one on its left stays on the page, as any letter does.
        placed = {first: each for first, each in initials.items() if first.start in beginning_at}
        if len(placed) == len(initials):
            break
        initials = placed
    images = (replace(cutter, page=Pyramid(page)) if initials else cutter).cut(lines)
    for first, letter in initials.items():
        if (line := beginning_at[first.start]) in images:
            images[line] = with_initial(images[line], letter, line.size)
    regions = (_region(block, images, grey, graphics.rules) for block in blocks)
    return [region for region in regions if region]


def _region(
    block: LineBlock,
    images: Mapping[TextLine, LineImage],
    grey: GreyImage,
    rules: Sequence[Segment],
) -> Region | None:
    if block.picture:
        return Region(block.picture)
    paragraphs = [[images[line] for line in each if line in images] for each in block.paragraphs]
    if not (paragraphs := [each for each in paragraphs if each]):
        return None
    box = _box_around([image for each in paragraphs for image in each], grey)
    own = rules_within(box, rules) if block.role == "table" else ()
    return Region(box, paragraphs, role=block.role, rules=own)


def _is_in_large_type(box: Box, lines: Sequence[TextLine]) -> bool:
    """Tell whether a box holds only strokes of a line that was found at a coarser scale."""
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    large = (line for line in lines if box.height < TALLEST_LETTER * line.size)
    return any(e.left < x < e.right and abs(e.y_at(x) - y) < e.size for e in large)


def _holds_middle(outer: Box, inner: Box) -> bool:
    x, y = (inner.left + inner.right) / 2, (inner.top + inner.bottom) / 2
    return outer.left < x < outer.right and outer.top < y < outer.bottom


def _box_around(images: Sequence[LineImage], page: GreyImage) -> Box:
    left, top, right, bottom = Box.around(image.box for image in images)
    return Box(max(0, left), max(0, top), min(right, page.shape[1]), min(bottom, len(page)))
