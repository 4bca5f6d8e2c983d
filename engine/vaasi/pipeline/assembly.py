"""Assemble regions and their words into the blocks of a page, in pixels of the input."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.imaging.line import LineImage
from vaasi.imaging.turn import UprightPage
from vaasi.page import Block, Box, Glyph, Line, Paragraph, Word
from vaasi.stages import Region

FOOT_TOLERANCE = 0.2  # bodies


def assemble_blocks(
    page: UprightPage, regions: Sequence[Region], readings: Mapping[LineImage, Sequence[Word]]
) -> tuple[Block, ...]:
    """Map glyph boxes back to the input, fit baselines, and drop lines that have no words."""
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


def _baseline(image: LineImage, boxes: Sequence[Box]) -> Floats:
    """Return the ends of a straight line through the feet of the glyphs that do not descend."""
    left, _, right, bottom = map(np.array, zip(*boxes, strict=True))
    x, centre = (left + right) / 2, image.middle
    drops = bottom - centre[x.astype(int).clip(0, len(centre) - 1)]
    stands = abs(drops - np.sort(drops)[len(drops) // 3]) < FOOT_TOLERANCE * image.body
    x, y = x[stands], bottom[stands]
    slope = ((x - x.mean()) @ y) / (np.square(x - x.mean()).sum() + image.body**2)
    ends = np.array([left.min(), right.max()])
    return np.column_stack([ends, y.mean() + slope * (ends - x.mean())])
