"""From regions and their words to the blocks of a page, in pixels of the input."""

from collections.abc import Mapping, Sequence
from itertools import islice, pairwise

import numpy as np

from vaasi.glyph_arrays import join_glyphs, split_glyphs
from vaasi.imaging.arrays import Floats, Integers
from vaasi.imaging.line import LineImage
from vaasi.imaging.turn import UprightPage, corners_of
from vaasi.page import (
    Block,
    Box,
    Line,
    Paragraph,
    Role,
    Segment,
    Word,
    attributes_of,
    word_of_arrays,
)
from vaasi.stages import Region

OUTWARDS = 0.35 * np.array([-1, -1, 1, 1])  # pixels of a line, as its scale nears 0
FOOT_TOLERANCE = 0.2  # bodies
MAX_NUMBER_LETTERS = 2  # glyphs; in some scripts digits are easily read as letters


def assemble_blocks(
    page: UprightPage, regions: Sequence[Region], placed: Mapping[LineImage, Line]
) -> tuple[Block, ...]:
    """Return a block for each picture, and for each region that has a `placed` line."""
    blocks = []
    for region in (region for region in regions if not region.aside):
        if not region.paragraphs:
            blocks.append(Block(page.box_in_input(region.box), kind="picture"))
            continue
        groups = (tuple(placed[e] for e in lines if e in placed) for lines in region.paragraphs)
        if paragraphs := tuple(Paragraph(lines) for lines in groups if lines):
            box = Box.around(each.box for each in paragraphs)
            role = _checked_role(region.role, paragraphs[0])
            blocks.append(Block(box, paragraphs, role=role, rules=place_rules(page, [region])))
    return tuple(blocks)


def place_rules(page: UprightPage, regions: Sequence[Region]) -> tuple[Segment, ...]:
    """Return the rules of some regions, each once, in pixels of the input."""
    ends = np.array([rule for region in regions for rule in region.rules]).reshape(-1, 2, 2)
    placed = page.points_in_input(ends).tolist()
    return tuple(dict.fromkeys(((x0, y0), (x1, y1)) for (x0, y0), (x1, y1) in placed))


def _checked_role(role: Role, paragraph: Paragraph) -> Role:
    """A segmenter sees only that a page number is short. A short word is not one."""
    if role != "page-number":
        return role
    texts = (text for word in paragraph.lines[0].words for text in word.glyph_arrays.texts)
    letters = [text for text in texts if text[0].isalpha()]
    is_roman = set("".join(letters).lower()) <= set("ivxlc")
    return role if is_roman or len(letters) <= MAX_NUMBER_LETTERS else "body"


def place_lines(
    page: UprightPage, words: Mapping[LineImage, Sequence[Word]]
) -> dict[LineImage, Line]:
    """Move words from their lines' images to the input, and give them baselines."""
    if not words:
        return {}
    listed = [word for own in words.values() for word in own]
    glyphs = join_glyphs(parts := [word.glyph_arrays for word in listed])
    counts = [len(part.texts) for part in parts]
    ends = np.cumsum([0, *counts])[np.cumsum([0, *map(len, words.values())])].tolist()
    edges = [(e, glyphs.boxes[a:b]) for e, (a, b) in zip(words, pairwise(ends), strict=True)]
    corners = np.concatenate([_corners_on_page(*each) for each in edges])
    baselines = page.points_in_input(np.array([_baseline(*each) for each in edges]))
    moved = split_glyphs(glyphs._replace(boxes=page.boxes_in_input(corners)), counts)
    placed = map(word_of_arrays, moved, map(attributes_of, listed))
    return {
        image: Line(tuple(islice(placed, len(own))), baseline=((x0, y0), (x1, y1)))
        for (image, own), ((x0, y0), (x1, y1)) in zip(
            words.items(), baselines.tolist(), strict=True
        )
    }


def _corners_on_page(image: LineImage, edges: Integers) -> Floats:
    # A reduced line shows less exactly where its ink ends, and a box must hold it all.
    return image.on_page(*corners_of(edges + OUTWARDS * max(0, 1 - image.scale)))


def box_in_input(page: UprightPage, image: LineImage, box: Box) -> Box:
    """Move a box from a line's image to the input."""
    return Box(*page.boxes_in_input(image.on_page(*corners_of(np.array([box]))))[0].tolist())


def _baseline(image: LineImage, edges: Integers) -> Floats:
    """Return the ends of a straight line through the feet of the glyphs that do not descend."""
    left, _, right, bottom = edges.T
    x, centre = (left + right) / 2, image.middle
    drops = bottom - centre.take(x.astype(int), mode="clip")
    stands = abs(drops - np.sort(drops)[len(drops) // 3]) < FOOT_TOLERANCE * image.body
    x, y = image.on_page(x[stands], bottom[stands]).T
    middle, level = x.sum() / len(x), y.sum() / len(y)
    x -= middle
    slope = (x @ y) / (x @ x + (image.body / image.scale) ** 2)
    ends = image.left + left.min() / image.scale, image.left + right.max() / image.scale
    return np.array([(end, level + slope * (end - middle)) for end in ends])
