"""The page network's input and outputs, as training and reading share them."""

from enum import IntEnum

import cv2
import numpy as np

from vaasi.plugin import GreyImage

FORMAT_VERSION = 1
INPUT_NAME = "pages"
CELL = 4  # pixels along each side of an output cell
SIZE_STEP = 32  # the input's sides are multiples of this
CORE = 0.7  # the thickness of a line's core, in x-heights
USUAL_X_HEIGHT = 8.0  # pixels; the height map is the logarithm of the ratio to this
MIN_RANGE = 64  # grey levels; fainter pages are not stretched further, or grain would be print


class Map(IntEnum):
    """The output channels after the `CELL` rows of line core. All but the first are logits."""

    HEIGHT = CELL
    LIGHT = 5  # on a core: the print is lighter than its ground
    HEADING = 6  # on a core
    FACING = 7  # on a core: the line is of the facing page
    ROWS = 8  # an area that is read across its gaps: a table, a list, a running head
    PICTURE = 9
    SIDEWAYS = 10  # print that runs up or down
    FINE = 11  # print that is too small at this scale
    RULE_ACROSS = 12
    RULE_DOWN = 13


CHANNELS = len(Map) + CELL


def normalize(grey: GreyImage) -> np.ndarray:
    """Return a page as floats that are 0 at its median tone, and span about 2."""
    shares = cv2.calcHist([grey], [0], None, [256], [0, 256]).ravel().cumsum() / grey.size
    darkest, median, lightest = np.searchsorted(shares, [0.0005, 0.5, 0.9995])
    levels = (median - np.arange(256)) * 2 / max(lightest - darkest, MIN_RANGE)
    return cv2.LUT(grey, levels.clip(-2.5, 2.5).astype(np.float32))
