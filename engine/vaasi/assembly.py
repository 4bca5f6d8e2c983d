"""From regions and their readings to the blocks of a page, in pixels of the input."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from vaasi.imaging.line import LineImage
from vaasi.imaging.turn import UprightPage
from vaasi.page import Block, Box, Glyph, Line, Paragraph, Word
from vaasi.stages import Region


def assemble_blocks(
    page: UprightPage, regions: Sequence[Region], readings: Mapping[LineImage, Sequence[Word]]
) -> tuple[Block, ...]:
    blocks = []
    for region in regions:
        if not region.paragraphs:
            blocks.append(Block(page.boxes_in_input([region.box])[0], kind="picture"))
            continue
        groups = (
            tuple(_place_line(page, line, readings[line]) for line in lines if readings.get(line))
            for lines in region.paragraphs
        )
        if paragraphs := tuple(Paragraph(lines) for lines in groups if lines):
            blocks.append(Block(Box.around(p.box for p in paragraphs), paragraphs))
    return tuple(blocks)


def _place_line(page: UprightPage, image: LineImage, words: Sequence[Word]) -> Line:
    boxes = [glyph.box for word in words for glyph in word.glyphs]
    moved = iter(page.boxes_in_input(boxes, image.left, image.top))
    placed = (
        replace(word, glyphs=tuple(Glyph(g.text, next(moved), g.confidence) for g in word.glyphs))
        for word in words
    )
    ends = _baseline(image, boxes) + np.array([image.left, image.top])
    (x0, y0), (x1, y1) = page.points_in_input(ends).tolist()
    return Line(tuple(placed), baseline=((x0, y0), (x1, y1)))


def _baseline(image: LineImage, boxes: Sequence[Box]) -> np.ndarray:
    """Lower the centre line to where the glyphs without descenders end."""
    left, _, right, bottom = np.array(boxes).T
    ends = np.array([left.min(), right.max()])
    centre = image._course.centre
    heights = centre[ends.clip(0, len(centre) - 1)]
    drops = np.sort(bottom - np.interp((left + right) / 2, ends, heights))
    return np.column_stack([ends, heights + drops[len(drops) // 3]])
