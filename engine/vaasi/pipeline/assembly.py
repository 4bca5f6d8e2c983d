"""From regions and their words to the blocks of a page, in pixels of the input."""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from vaasi.imaging.arrays import Floats, Integers
from vaasi.imaging.line import LineImage
from vaasi.imaging.turn import UprightPage, corners_of
from vaasi.page import Block, Box, Glyph, Line, Paragraph, Role, Segment, Word
from vaasi.stages import Region

FOOT_TOLERANCE = 0.2  # bodies
MAX_NUMBER_LETTERS = 2  # glyphs; in some scripts digits are easily read as letters


def assemble_blocks(
    page: UprightPage, regions: Sequence[Region], words: Mapping[LineImage, Sequence[Word]]
) -> tuple[Block, ...]:
    """Return a block for each picture, and for each region that has any of the `words`."""
    blocks = []
    for region in (region for region in regions if not region.aside):
        if not region.paragraphs:
            blocks.append(Block(page.box_in_input(region.box), kind="picture"))
            continue
        groups = (
            tuple(place_line(page, line, words[line]) for line in lines if line in words)
            for lines in region.paragraphs
        )
        if paragraphs := tuple(Paragraph(lines) for lines in groups if lines):
            own = (word for each in paragraphs for line in each.lines for word in line.words)
            box = Box.around([glyph.box for word in own for glyph in word.glyphs])
            role = _checked_role(region.role, paragraphs[0])
            rules = tuple(_segment_in_input(page, np.array(rule)) for rule in region.rules)
            blocks.append(Block(box, paragraphs, role=role, rules=rules))
    return tuple(blocks)


def _checked_role(role: Role, paragraph: Paragraph) -> Role:
    """A segmenter sees only that a page number is short. A short word is not one."""
    if role != "page-number":
        return role
    letters = [
        g.text for word in paragraph.lines[0].words for g in word.glyphs if g.text[0].isalpha()
    ]
    is_roman = set("".join(letters).lower()) <= set("ivxlc")
    return role if is_roman or len(letters) <= MAX_NUMBER_LETTERS else "body"


def place_line(page: UprightPage, image: LineImage, words: Sequence[Word]) -> Line:
    """Move words from their line's image to the input, and give them a baseline."""
    boxes = [glyph.box for word in words for glyph in word.glyphs]
    edges = np.fromiter(chain.from_iterable(boxes), int).reshape(-1, 4)
    moved = iter(page.boxes_in_input(image.on_page(*corners_of(edges))))
    placed = [
        Word(
            tuple([Glyph(glyph.text, next(moved), glyph.confidence) for glyph in word.glyphs]),
            script=word.script,
            language=word.language,
            printed=word.printed,
        )
        for word in words
    ]
    return Line(tuple(placed), baseline=_segment_in_input(page, _baseline(image, edges)))


def _segment_in_input(page: UprightPage, ends: Floats) -> Segment:
    (x0, y0), (x1, y1) = page.points_in_input(ends).tolist()
    return (x0, y0), (x1, y1)


def box_in_input(page: UprightPage, image: LineImage, box: Box) -> Box:
    """Move a box from a line's image to the input."""
    return page.boxes_in_input(image.on_page(*corners_of(np.array([box]))))[0]


def _baseline(image: LineImage, edges: Integers) -> Floats:
    """Return the ends of a straight line through the feet of the glyphs that do not descend."""
    left, _, right, bottom = edges.T
    x, centre = (left + right) / 2, image.middle
    drops = bottom - centre.take(x.astype(int), mode="clip")
    stands = abs(drops - np.sort(drops)[len(drops) // 3]) < FOOT_TOLERANCE * image.body
    x, y = image.on_page(x[stands], bottom[stands]).T
    middle, level = x.sum() / len(x), y.sum() / len(y)
    x -= middle
    slope = (x @ y) / (x @ x + image.body**2)
    ends = image.left + left.min(), image.left + right.max()
    return np.array([(end, level + slope * (end - middle)) for end in ends])
