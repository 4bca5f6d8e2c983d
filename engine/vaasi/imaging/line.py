"""One line of print, cut from its page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import cv2
import numpy as np

from vaasi.imaging.arrays import Floats, GreyImage, InkMask
from vaasi.imaging.strip import (
    CentreLine,
    Geometry,
    Strip,
    prepare_even_strip,
    prepare_strip,
    trace_centre_line,
)
from vaasi.page import Box

PAPER_MARGIN = 0.12  # of the line's height; keeps the faint edges that the ink mask lacks


@dataclass(frozen=True, eq=False)
class LineImage:
    """Dark print on light paper, with no ink but the line's own."""

    grey: GreyImage
    ink: InkMask
    left: int = 0  # where these images begin on the upright page
    top: int = 0
    # If the line was cut along a curve: for each column, how far below `top` it was taken from.
    # The images were shifted by these amounts, rounded.
    drift: Floats | None = field(default=None, kw_only=True)
    # If it was reduced: its pixels, and those of `drift`, for each of the page's; and a function
    # that cuts it again at full size.
    scale: float = field(default=1.0, kw_only=True)
    recut: Callable[[], "LineImage | None"] | None = field(default=None, kw_only=True, repr=False)
    is_even: bool = field(default=False, kw_only=True)  # its paper is of one tone
    # The size of the type around it, if that is known. The ink of a lone dash cannot tell.
    x_height: float = field(default=0.0, kw_only=True)
    # Ranges of blank columns that part no words, as between the boxes of a form. Strips omit them.
    closed_gaps: Sequence[tuple[int, int]] = field(default=(), kw_only=True)
    _strips: dict[Geometry, Strip] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def cut(cls, grey: GreyImage, ink: InkMask, box: Box, own: InkMask) -> "LineImage":
        """Cut a line from a page. `own` has the size of `box` and marks the line's ink in it."""
        margin = 1 + round(PAPER_MARGIN * box.height)
        left, top = max(0, box.left - margin), max(0, box.top - margin)
        window = np.s_[top : box.bottom + margin, left : box.right + margin]
        pixels, all_ink = grey[window].copy(), ink[window]
        mine = np.zeros_like(pixels)
        mine[box.top - top : box.bottom - top, box.left - left : box.right - left] = own
        paper = _mean(pixels, 1 - all_ink)
        if _mean(pixels, mine) > paper:
            pixels, paper = 255 - pixels, 255 - paper
        foreign = cv2.subtract(all_ink, mine)
        if cv2.countNonZero(foreign):
            with_fringe = cv2.dilate(foreign, np.ones((3, 3), np.uint8))
            pixels[with_fringe > mine] = round(paper)
        return cls(pixels, mine, left, top)

    @cached_property
    def box(self) -> Box:
        """Where the line is on the upright page."""
        height, width = self.ink.shape
        low, high = (0, 0) if self.drift is None else (self.drift.min(), self.drift.max())
        top, right, bottom = (round(each / self.scale) for each in (low, width, height + high))
        return Box(self.left, self.top + top, self.left + right, self.top + bottom)

    def at_full_size(self) -> "LineImage":
        """Return the line in the page's own pixels, if its segmenter can give that."""
        return (self.recut and self.recut()) or self

    def on_page(self, x: Floats, y: Floats) -> Floats:
        """Return points of these images as x and y on the upright page, along a last axis."""
        if self.drift is not None:
            y = y + np.rint(self.drift.take(x.astype(np.intp), mode="clip"))
        left, top = round(self.left * self.scale), round(self.top * self.scale)  # as it was cut
        points = np.empty((*x.shape, 2))
        points[..., 0], points[..., 1] = x + left, y + top
        return points / self.scale

    @property
    def body(self) -> float:
        """The size of the type in pixels: about its x-height."""
        return self._centre_line.body

    @property
    def middle(self) -> Floats:
        """For each column, the row of the middle of the type."""
        return self._centre_line.centre

    @cached_property
    def _centre_line(self) -> CentreLine:
        centre, body = trace_centre_line(self.ink, self.x_height)
        if self.drift is not None:
            centre += self.drift - np.rint(self.drift)
        return CentreLine(centre, body)

    def strip(self, geometry: Geometry) -> Strip:
        """Return the line straightened and scaled for a network. Each size is made once."""
        if geometry not in self._strips:
            prepare = prepare_even_strip if self.is_even else prepare_strip
            strip = prepare(self.grey, self.ink, self._centre_line, geometry)
            for start, stop in self.closed_gaps:
                strip = strip.without(start, stop)
            self._strips[geometry] = strip
        return self._strips[geometry]


def _mean(grey: GreyImage, where: InkMask) -> float:
    # OpenCV's own masked mean visits pixels one by one, and takes several times as long.
    return cv2.sumElems(grey * where)[0] / max(1, cv2.countNonZero(where))
