"""Rotate a page upright, and map coordinates back to the pixels of its input."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage, InkMask, Integers
from vaasi.page import Box

NEGLIGIBLE_SKEW = 0.3  # degrees; lines are straightened one by one anyway


@dataclass(frozen=True)
class UprightPage:
    """A page after rotation, with the map back to its input."""

    grey: GreyImage
    ink: InkMask
    to_input: Floats  # a 2×3 affine map of pixel corners
    input_size: tuple[int, int]  # width and height

    def points_in_input(self, points: Floats) -> Integers:
        """Map points, in any shape that ends in an axis of x and y, to the input."""
        mapped = points @ self.to_input[:, :2].T + self.to_input[:, 2]
        return np.asarray(np.rint(mapped).clip(0, self.input_size), int)

    def boxes_in_input(self, boxes: Sequence[Box], left: int = 0, top: int = 0) -> list[Box]:
        """Map boxes that are measured from (`left`, `top`) on the upright page."""
        edges = np.fromiter(chain.from_iterable(boxes), int).reshape(-1, 4)
        mapped = self.points_in_input(
            edges[:, [[0, 1], [2, 1], [0, 3], [2, 3]]] + np.array([left, top])
        )
        low = np.minimum(mapped.min(axis=1), np.subtract(self.input_size, 1))
        high = np.maximum(mapped.max(axis=1), low + 1)
        return list(map(Box._make, np.hstack([low, high]).tolist()))


def square_pixels(grey: GreyImage, dpi: tuple[int, int] | None) -> GreyImage:
    """Stretch a fax, whose pixels are about twice as tall as they are wide."""
    if dpi is None or not 1.4 < max(dpi) / min(dpi) < 4.5:
        return grey
    return cv2.resize(grey, None, fx=max(dpi) / dpi[0], fy=max(dpi) / dpi[1])


def set_upright(
    grey: GreyImage, ink: InkMask, rotation: float, input_size: tuple[int, int]
) -> UprightPage:
    """Undo an anticlockwise rotation in degrees, on a canvas that loses no corner."""
    size = np.array(grey.shape[::-1])
    quarters = round(rotation / 90)
    is_square = abs(rotation - 90 * quarters) < NEGLIGIBLE_SKEW
    turn = cv2.getRotationMatrix2D((0, 0), 90 * quarters if is_square else rotation, 1)[:, :2]
    canvas = np.rint(abs(turn) @ size).astype(int)
    shift = (size - turn @ canvas) / 2
    if is_square:
        grey, ink = (np.ascontiguousarray(np.rot90(image, -quarters)) for image in (grey, ink))
    else:
        by_centres = np.column_stack([turn, shift + turn.sum(axis=1) / 2 - 0.5])
        shape, linear = tuple(canvas.tolist()), cv2.WARP_INVERSE_MAP | cv2.INTER_LINEAR
        grey = cv2.warpAffine(grey, by_centres, shape, None, linear, cv2.BORDER_REPLICATE)
        ink = cv2.warpAffine(ink, by_centres, shape, None, linear)
    stretch = (np.array(input_size) / size)[:, None]
    return UprightPage(grey, ink, stretch * np.column_stack([turn, shift]), input_size)
