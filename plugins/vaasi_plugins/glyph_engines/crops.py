"""A glyph that has been cut out, which is what every engine classifies."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

WORKING_HEIGHT = 24  # pixels to an x-height, roughly, at which glyphs are cut
INKED = 0.5  # of full darkness


class Part(IntEnum):
    """Hindi is cut without its headline, so what hangs from that and what is above are apart."""

    WHOLE = 0
    HANGING = 1
    ABOVE = 2


@dataclass(frozen=True, eq=False)
class Cut:
    darkness: Array  # cropped to the ink; 0 is paper and 1 is ink
    top: float  # x-heights above the baseline
    bottom: float
    part: Part = Part.WHOLE

    @property
    def log_aspect(self) -> float:
        height, width = self.darkness.shape
        return float(np.log(width / height))


def squares(images: Sequence[Array], side: int) -> Array:
    """Stretch each image to fill a square. Return them as one array."""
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


def places(cuts: Sequence[Cut]) -> Array:
    """Return each glyph's top, bottom and shape, as rows."""
    return np.array([(cut.top, cut.bottom, cut.log_aspect) for cut in cuts], np.float32)


def with_fringe(darkness: Array, own: Array) -> Array:
    """Keep the darkness of some ink and of its soft edge, which tells much at low resolution."""
    return np.asarray(darkness * cv2.dilate(own.view(np.uint8), np.ones((3, 3), np.uint8)))
