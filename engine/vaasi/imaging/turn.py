"""Rotate a page upright, and map coordinates back to the pixels of its input."""

from dataclasses import dataclass
from functools import reduce
from itertools import product

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage, InkMask, Integers
from vaasi.page import Box

NEGLIGIBLE_SKEW = 0.3  # degrees; lines are straightened one by one anyway
TILE = 16_000  # pixels


@dataclass(frozen=True)
class UprightPage:
    """A page after rotation, with the map back to its input."""

    grey: GreyImage
    ink: InkMask | None  # None where the segmenter needs none
    to_input: Floats  # a 2×3 affine map of pixel corners
    input_size: tuple[int, int]  # width and height

    def points_in_input(self, points: Floats) -> Integers:
        """Map points, in any shape that ends in an axis of x and y, to the input."""
        mapped = points @ self.to_input[:, :2].T + self.to_input[:, 2]
        return np.asarray(np.minimum(np.maximum(np.rint(mapped), 0), self.input_size), int)

    def boxes_in_input(self, corners: Floats) -> Integers:
        """Return four edges in the input around each set of corners: boxes × 4 × (x, y)."""
        by_corner = self.points_in_input(corners.reshape(-1, 2)).reshape(-1, 4, 2).swapaxes(0, 1)
        low = np.minimum(reduce(np.minimum, by_corner), np.subtract(self.input_size, 1))
        high = np.maximum(reduce(np.maximum, by_corner), low + 1)
        return np.hstack([low, high])

    def box_in_input(self, box: Box) -> Box:
        corners = np.stack(corners_of(np.array([box])), axis=-1)
        return Box(*self.boxes_in_input(corners)[0].tolist())


def corners_of(edges: Floats) -> tuple[Floats, Floats]:
    """Return the x and the y of the four corners of each row of left, top, right and bottom."""
    return edges[:, [0, 2, 0, 2]], edges[:, [1, 1, 3, 3]]


def square_pixels(grey: GreyImage, dpi: tuple[int, int] | None) -> GreyImage:
    """Stretch a fax, whose pixels are about twice as tall as they are wide."""
    if dpi is None or not 1.4 < max(dpi) / min(dpi) < 4.5:
        return grey
    return cv2.resize(grey, None, fx=max(dpi) / dpi[0], fy=max(dpi) / dpi[1])


def set_upright(
    grey: GreyImage, ink: InkMask | None, rotation: float, input_size: tuple[int, int]
) -> UprightPage:
    """Undo an anticlockwise rotation in degrees, on a canvas that loses no corner."""
    size = np.array(grey.shape[::-1])
    quarters = round(rotation / 90)
    is_square = abs(rotation - 90 * quarters) < NEGLIGIBLE_SKEW
    turn = cv2.getRotationMatrix2D((0, 0), 90 * quarters if is_square else rotation, 1)[:, :2]
    canvas = np.rint(abs(turn) @ size).astype(int)
    shift = (size - turn @ canvas) / 2
    if is_square:
        grey = np.ascontiguousarray(np.rot90(grey, -quarters))
        ink = None if ink is None else np.ascontiguousarray(np.rot90(ink, -quarters))
    else:
        by_centres = np.column_stack([turn, shift + turn.sum(axis=1) / 2 - 0.5])
        grey = _warped(grey, by_centres, canvas, cv2.BORDER_REPLICATE)
        ink = None if ink is None else _warped(ink, by_centres, canvas, cv2.BORDER_CONSTANT)
    stretch = (np.array(input_size) / size)[:, None]
    return UprightPage(grey, ink, stretch * np.column_stack([turn, shift]), input_size)


def _warped(image: GreyImage, to_source: Floats, size: Integers, border: int) -> GreyImage:
    """Warp an image in tiles, since OpenCV 4 takes no side of 32,767 pixels or more."""
    warped = np.empty(size[::-1], np.uint8)
    last = np.array(image.shape[::-1]) - 1
    for top, left in product(range(0, size[1], TILE), range(0, size[0], TILE)):
        tile = warped[top : top + TILE, left : left + TILE]
        x, y = corners_of(np.array([[left, top, left + tile.shape[1], top + len(tile)]]))
        corners = to_source @ np.vstack([x, y, np.ones(4)])
        start = (corners.min(axis=1) - 2).astype(int).clip(0, last)
        stop = (corners.max(axis=1) + 2).astype(int).clip(0, last) + 1
        shifted = np.column_stack([to_source[:, :2], corners[:, 0] - start])
        part, flags = image[start[1] : stop[1], start[0] : stop[0]], cv2.WARP_INVERSE_MAP
        tile[:] = cv2.warpAffine(
            part, shifted, tile.shape[::-1], None, flags | cv2.INTER_LINEAR, border
        )
    return warped


def turned_part(page: UprightPage, box: Box, quarters: int) -> UprightPage:
    """Cut out a part of a page whose print is turned anticlockwise, and set it upright."""
    window = np.s_[box.top : box.bottom, box.left : box.right]
    ink = None if page.ink is None else page.ink[window]
    part = set_upright(page.grey[window], ink, 90 * quarters, (box.width, box.height))
    to_page = np.vstack([part.to_input + np.array([[0, 0, box.left], [0, 0, box.top]]), (0, 0, 1)])
    return UprightPage(part.grey, part.ink, page.to_input @ to_page, page.input_size)
