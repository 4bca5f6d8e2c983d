"""The image of one segmented glyph, which is what every engine classifies."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

WORKING_HEIGHT = 24  # pixels to an x-height, roughly, at which glyphs are segmented
INKED = 0.5  # of full darkness


class Part(IntEnum):
    """Where a glyph lies: in a word with no headline, or below or above a Hindi headline."""

    WHOLE = 0
    HANGING = 1
    ABOVE = 2


@dataclass(frozen=True, eq=False)
class GlyphCrop:
    """A glyph's pixels, with its position on the line."""

    darkness: Array  # (height, width), cropped to the ink; 0 is paper and 1 is ink
    top: float  # x-heights above the baseline
    bottom: float
    part: Part = Part.WHOLE

    @property
    def log_aspect(self) -> float:
        height, width = self.darkness.shape
        return float(np.log(width / height))


def resize_to_squares(images: Sequence[Array], side: int) -> Array:
    """Stretch each image to fill a square. The result has shape (n, side, side)."""
    result = np.empty((len(images), side, side), np.float32)
    for square, image in zip(result, images, strict=True):
        shrinks = min(image.shape) >= side
        if not shrinks and max(image.shape) > 1.5 * side:  # area averages work one way only
            image = cv2.resize(image, (max(image.shape[1], side), max(len(image), side)))
            shrinks = True
        square[:] = cv2.resize(
            image, (side, side), interpolation=cv2.INTER_AREA if shrinks else cv2.INTER_LINEAR
        )
    return result


def geometry(crops: Sequence[GlyphCrop]) -> Array:
    """Return each glyph's top, bottom and log aspect ratio, in shape (n, 3)."""
    return np.array([(crop.top, crop.bottom, crop.log_aspect) for crop in crops], np.float32)


def with_fringe(darkness: Array, own: Array) -> Array:
    """Keep the darkness of some ink and of its soft edge, which tells much at low resolution."""
    return np.asarray(darkness * cv2.dilate(own.view(np.uint8), np.ones((3, 3), np.uint8)))
