"""Halftone screens. Their dots can outnumber a page's letters, and pass for its type."""

import cv2
import numpy as np

from vaasi.plugin import InkMask
from vaasi_plugins.layout.boxes import Array, Boxes

MAX_DOT = 0.012  # of the page's longer side
MAX_DOT_ASPECT = 1.7
MIN_DOT_FILL = 0.55  # of its box
CELL = 10  # dot sizes
MIN_DOTS = 12  # in a cell; two rows of leader dots have fewer
MIN_DOT_SHARE = 0.6  # of a cell's marks
MAX_CLUMP = 2.5  # dot sizes; dots that have run together are still part of the screen


def find_screens(marks: Boxes, page_shape: tuple[int, ...]) -> tuple[Array, list[Array]]:
    """Return which marks are the dots of screens, and the screens' outlines."""
    shorter, longer = np.sort([marks.width, marks.height], axis=0)
    is_dot = (longer <= MAX_DOT * max(page_shape)) & (longer <= MAX_DOT_ASPECT * shorter)
    is_dot &= marks.ink >= MIN_DOT_FILL * shorter * longer
    if is_dot.sum() < 9 * MIN_DOTS:
        return np.zeros_like(is_dot), []
    dot = np.median(longer[is_dot])
    cell = round(CELL * max(dot, 3))
    places = marks.top // cell, marks.left // cell
    dots, total = np.zeros((2, page_shape[0] // cell + 1, page_shape[1] // cell + 1))
    np.add.at(dots, places, is_dot)
    np.add.at(total, places, 1)
    screened: InkMask = ((dots >= MIN_DOTS) & (dots > MIN_DOT_SHARE * total)).view(np.uint8)
    screened = cv2.morphologyEx(screened, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    cores = cv2.erode(screened, np.ones((3, 3), np.uint8), borderValue=0)
    screened = cv2.dilate(cores, np.ones((3, 3), np.uint8))  # a screen is broad both ways
    outlines, _ = cv2.findContours(screened, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    is_near = cv2.dilate(screened, np.ones((3, 3), np.uint8))[places] > 0
    is_screen = is_near & (is_dot | (longer <= MAX_CLUMP * dot))
    return is_screen, [outline * cell + cell // 2 for outline in outlines]
