"""What the emphasis network is shown of a page. Training and reading share this."""

import cmath
import math
from collections.abc import Sequence
from statistics import median
from typing import Any, NamedTuple

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage

FORMAT_VERSION = 1
ROWS, WORD_ROWS = 24, 17  # of the strip, and of a usual word's box in it
STRIDE = 4  # columns of the strip for each of the network's
MAX_COLUMNS = 96  # of one word; its middle is enough
MARGIN = 0.12  # of a word's usual height; paper round its box
SAME_SIZE = 0.55, 1.35  # a line within these shares of the page's size is scaled as the page is
MAX_SKEW = 3.0  # degrees; words that slope more are levelled
FEATURES = 4


class PrintedWord(NamedTuple):
    """A word's box, and its script."""

    box: Box
    script: str


def network_inputs(
    grey: GreyImage, lines: Sequence[Sequence[PrintedWord]], rotation: float = 0.0
) -> dict[str, Any]:
    """Return the words side by side in a strip, with their places, measures and scripts."""
    quarters = round(rotation / 90)
    skew = rotation - 90 * quarters
    heights = [[_height(word.box, rotation) for word in line] for line in lines]
    usual = median(height for line in heights for height in line)
    crops, features, places = [], [], []
    turn = cmath.rect(1 / usual, math.radians(rotation))
    for line, own in zip(lines, heights, strict=True):
        size = median(own)
        # A line of dashes or dots tells nothing of the size of its type.
        size = usual if SAME_SIZE[0] < size / usual < SAME_SIZE[1] else max(size, usual / 2)
        for index, word in enumerate(line):
            crop, contrast = _crop(grey, word.box, size, quarters, skew)
            crops.append(crop)
            measures = contrast / 128, size / usual, crop.shape[1] / ROWS
            features.append([*map(math.log, measures), index == 0])
            box = word.box
            middle = turn * complex(box.left + box.right, box.top + box.bottom) / 2
            places.append([middle.real, middle.imag, math.log(median(own) / usual)])
    stops = np.cumsum([crop.shape[1] // STRIDE for crop in crops])
    scripts = np.array([word.script for line in lines for word in line])
    return {
        "strip": np.hstack(crops)[None, None],
        "edges": np.concatenate([[0], stops]).astype(np.int64),
        "features": np.array(features, np.float32),
        "places": np.array(places, np.float32),  # x, y and the line's size, in usual heights
        "scripts": (scripts[:, None] == np.array(sorted(set(scripts)))).astype(np.float32),
    }


def _height(box: Box, rotation: float) -> float:
    """Return the height of the upright word that has this box when it is turned."""
    quarters = round(rotation / 90)
    width, height = (box.height, box.width) if quarters % 2 else (box.width, box.height)
    slope = abs(math.tan(math.radians(rotation - 90 * quarters)))
    return max(height - slope * width, height / 3, 1)


def _crop(grey: GreyImage, box: Box, size: float, quarters: int, skew: float) -> tuple[Any, float]:
    """Return a word as ink from 0 to 1, `ROWS` high, and the contrast that it was printed with."""
    margin = math.ceil(MARGIN * size)
    top, left = max(0, box.top - margin), max(0, box.left - margin)
    part = grey[top : box.bottom + margin, left : box.right + margin]
    darkest, lightest = map(int, cv2.minMaxLoc(part)[:2])
    part = np.rot90(part, -quarters) if quarters else part
    shape = [max(1, round(side * WORD_ROWS / size)) for side in part.shape[::-1]]
    small = cv2.resize(part, shape, interpolation=cv2.INTER_AREA).astype(np.float32)
    rim = np.sort(small[[0, -1]], axis=None)
    paper = float(rim[len(rim) // 2])
    is_dark = paper - darkest >= lightest - paper
    contrast = max(paper - darkest, lightest - paper, 8)
    ink = ((paper - small if is_dark else small - paper) / contrast).clip(0, 1)
    columns = STRIDE * (min(shape[0], MAX_COLUMNS) // STRIDE + 1)
    middle = shape[0] // 2, shape[1] // 2
    move = cv2.getRotationMatrix2D(middle, -skew if abs(skew) > MAX_SKEW else 0, 1)
    move[:, 2] += columns // 2 - middle[0], ROWS // 2 - middle[1]
    return cv2.warpAffine(ink, move, (columns, ROWS)), contrast
