"""An image that holds one line, and perhaps scraps of the lines above and below."""

import numpy as np

from vaasi.plugin import GreyImage, InkMask, LineImage, Region
from vaasi_plugins.layout.boxes import Grid
from vaasi_plugins.layout.lines import find_lines
from vaasi_plugins.layout.marks import label_marks
from vaasi_plugins.layout.words import find_words

MAX_OFFSET = 0.8  # sizes from the main line's middle at which a piece is still part of it


def segment_single_line(grey: GreyImage, ink: InkMask) -> list[Region]:
    marks = label_marks(ink)
    boxes = marks.boxes
    if not len(boxes):
        return []
    grid = Grid(ink.shape, marks.size)
    words = find_words(marks, grid)
    keep = np.ones(len(boxes), bool)
    if len(words.boxes):
        line_of = find_lines(words.boxes, np.zeros(grid.shape, np.uint8), grid)
        main = words.boxes[line_of == np.bincount(line_of + 1, words.boxes.ink)[1:].argmax()]
        order = np.argsort(main.centre)
        offset = abs(boxes.middle - np.interp(boxes.centre, main.centre[order], main.middle[order]))
        size = np.average(main.size, weights=main.ink)
        is_cut_off = (boxes.top == 0) | (boxes.bottom == len(ink))
        keep = offset < size * np.where(is_cut_off, MAX_OFFSET, 1.3)
    box = boxes.box(keep)
    own = np.append(False, keep)[marks.labels[box.top : box.bottom, box.left : box.right]]
    return [Region(box, [[LineImage.cut(grey, ink, box, own.view(np.uint8))]])]
