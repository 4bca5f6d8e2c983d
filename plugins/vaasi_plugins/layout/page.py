"""The steps of page layout, in order."""

import numpy as np

from vaasi.plugin import GreyImage, InkMask, Region
from vaasi_plugins.layout.blocks import split_paragraphs, stack_lines
from vaasi_plugins.layout.boxes import Array, Boxes, Grid
from vaasi_plugins.layout.cutting import LineCutter, map_territories
from vaasi_plugins.layout.fences import find_fences
from vaasi_plugins.layout.gutters import find_gutters
from vaasi_plugins.layout.initials import find_initials, shrink
from vaasi_plugins.layout.lines import find_lines
from vaasi_plugins.layout.marks import Marks, find_marks
from vaasi_plugins.layout.order import reading_order
from vaasi_plugins.layout.pictures import crumbs, find_pictures
from vaasi_plugins.layout.slivers import find_slivers
from vaasi_plugins.layout.tones import find_toned_cells
from vaasi_plugins.layout.words import Words, find_words

SLIVER_WARNING = "left out a strip of cut-off text at the edge, taken for the facing page"


def segment_page(grey: GreyImage, ink: InkMask, has_columns: bool) -> list[Region]:
    marks = find_marks(ink)
    if not len(marks.boxes) and not marks.screens:
        return []
    grid = Grid(ink.shape, marks.size)
    words = find_words(marks, grid)
    if initials := find_initials(marks, words):
        grey, ink = shrink(grey, ink, initials)
        marks = find_marks(ink)
        words = find_words(marks, grid)
    toned = find_toned_cells(grey, ink, grid, marks.size)
    pictures, pictured = find_pictures(marks, words, toned, grid)
    fences = find_fences(ink, grid, marks.size) > pictured
    if pictures or fences.any():
        words = find_words(marks, grid, pictured, fences)
    regions = [Region(box) for box in pictures]
    is_text = np.ones(len(words.boxes), bool)
    for sliver in find_slivers(words.boxes, ink.shape[1], marks.size) if has_columns else []:
        regions.append(Region(words.boxes.box(sliver), warning=SLIVER_WARNING))
        is_text &= ~sliver
    line_of = _find_text_lines(marks, words, is_text, pictured, fences, grid, has_columns)
    if (line_of >= 0).any():
        regions += _text_regions(grey, ink, marks, words, line_of, fences, grid)
    return _in_reading_order(regions, marks.size)


def _find_text_lines(
    marks: Marks,
    words: Words,
    is_text: Array,
    pictured: Array,
    fences: Array,
    grid: Grid,
    has_columns: bool,
) -> Array:
    """Return each word's line, or -1."""
    line_of = np.full(len(words.boxes), -1)
    kept = np.flatnonzero(is_text)
    if len(kept) and pictured.any():
        rough = find_lines(words.boxes[kept], np.zeros_like(pictured), grid)
        kept = kept[~crumbs(words.boxes[kept], rough, pictured, grid)]
    if len(kept):
        text = words.boxes[kept]
        barriers = (
            _barriers(text, marks, pictured, grid) | fences
            if has_columns
            else np.zeros_like(pictured)
        )
        line_of[kept] = find_lines(text, barriers, grid)
    return line_of


def _barriers(words: Boxes, marks: Marks, pictured: Array, grid: Grid) -> Array:
    """Return the cells that no line crosses: gutters, pictures and upright rules."""
    is_dash = (marks.boxes.width > marks.size) & (marks.boxes.height < marks.size / 2)
    gutters = find_gutters(words, marks.boxes[is_dash], grid, marks.size)
    x, top, bottom = np.array([(g.x, g.top, g.bottom) for g in gutters]).reshape(-1, 3).T
    barriers = grid.paint(x, top, x, bottom)
    reach = 2 * words.size  # print over a picture keeps its word spaces open
    barriers |= pictured > grid.paint(
        words.left - reach, words.top, words.right + reach, words.bottom
    )
    barriers |= grid.trace(marks.upright_rules)
    return barriers


def _text_regions(
    grey: GreyImage,
    ink: InkMask,
    marks: Marks,
    words: Words,
    line_of: Array,
    fences: Array,
    grid: Grid,
) -> list[Region]:
    text, text_lines = words.boxes[line_of >= 0], line_of[line_of >= 0]
    line_of_mark = np.append(line_of, -1)[words.of_mark]
    territories = map_territories(text, text_lines, grid)
    territories[fences] = -1
    cutter = LineCutter(marks, line_of_mark, words.outsize, territories, grid)
    lines = text.merged(text_lines)
    return [
        Region(
            lines.box(block),
            [
                [cutter.cut(line, grey, ink) for line in part]
                for part in split_paragraphs(block, lines)
            ],
        )
        for block in stack_lines(lines, grid)
    ]


def _in_reading_order(regions: list[Region], size: float) -> list[Region]:
    """Order the text, then put each picture before the first text that begins below its top."""
    text = [region for region in regions if region.paragraphs]
    ordered = [text[index] for index in reading_order([region.box for region in text], size)]
    for picture in (region for region in regions if not region.paragraphs):
        below = (i for i, region in enumerate(ordered) if region.box.top > picture.box.top)
        ordered.insert(next(below, len(ordered)), picture)
    return ordered
