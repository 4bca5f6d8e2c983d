"""From a grey page to its regions: binarize, deskew and segment."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.hookspecs import Binarizer, Deskewer, Segmenter
from vaasi.host import validation
from vaasi.host.validation import calling_provider
from vaasi.imaging.arrays import GreyImage, InkMask
from vaasi.imaging.limits import Limits
from vaasi.imaging.line import LineImage
from vaasi.imaging.turn import UprightPage, set_upright
from vaasi.stages import Layout, Region

MAX_SHEAR = 2.5  # degrees; lines of less skew are levelled one by one, and the page is not turned


class SegmentedPage(NamedTuple):
    """A page that was set upright, with its regions in reading order."""

    upright: UprightPage
    regions: list[Region]
    rotation: float  # degrees anticlockwise, of the print in the input

    @property
    def lines(self) -> list[LineImage]:
        """The lines of the page's own text."""
        return [line for region in self.regions if not region.aside for line in region.lines]


@dataclass(frozen=True)
class LayoutStages:
    """The providers that find a page's regions, and whether the user named the first two."""

    binarizer: Binarizer
    deskewer: Deskewer
    segmenter: Segmenter
    names_binarizer: bool = False
    names_deskewer: bool = False

    def reducing_to(self, x_height: float | None) -> "LayoutStages":
        """Return stages that may reduce lines to this x-height, if the segmenter can."""
        if x_height is None or not hasattr(self.segmenter, "reducing_to"):
            return self
        with calling_provider("segmenter", self.segmenter):
            return replace(self, segmenter=self.segmenter.reducing_to(x_height))


class Segmentation:
    """Segments one page, at any quarter turn. Nothing is binarized unless a stage needs it."""

    def __init__(
        self,
        stages: LayoutStages,
        grey: GreyImage,
        input_size: tuple[int, int],
        layout: Layout,
        limits: Limits,
    ) -> None:
        self._stages, self._grey, self._input_size = stages, grey, input_size
        self._layout, self._limits = layout, limits
        self._reads_grey = layout in ("page", "block") and hasattr(stages.segmenter, "segment_grey")
        self._asks_deskewer = stages.names_deskewer or not self._reads_grey
        # The default limit guards the stages that take a whole mask. A user's own holds always.
        if limits.max_components < Limits.max_components:
            self._check_components(self._binarized)

    @cached_property
    def ink(self) -> InkMask:
        """The binarizer's mask of the page, before any turn."""
        self._check_components(self._binarized)
        return self._binarized

    @cached_property
    def _binarized(self) -> InkMask:
        with calling_provider("binarizer", binarizer := self._stages.binarizer):
            return validation.check_mask(binarizer.binarize(self._grey), self._grey.shape)

    def _check_components(self, ink: InkMask) -> None:
        # Every component begins a run of ink, and runs are far cheaper to count.
        runs = cv2.countNonZero(cv2.subtract(ink[:, 1:], ink[:, :-1])) if ink.shape[1] > 1 else 0
        if runs + len(ink) > self._limits.max_components:
            self._limits.check("components", cv2.connectedComponents(ink)[0] - 1)

    @property
    def may_turn(self) -> bool:
        """Whether quarter turns are left for the host to find."""
        return not self._asks_deskewer or getattr(self._stages.deskewer, "skew_only", False)

    @cached_property
    def _measured(self) -> float:
        with calling_provider("deskewer", self._stages.deskewer):
            return validation.check_angle(self._stages.deskewer.measure(self.ink))

    def deskewed(self, quarters: int = 0) -> SegmentedPage:
        """Segment the page, taking its print to be turned anticlockwise by some quarter turns."""
        if self._asks_deskewer:
            return self.at(_wrapped(self._measured + 90 * quarters))
        page = self.at(90 * quarters)
        if abs(skew := _skew_of(page.lines)) > MAX_SHEAR:
            page = self.at(page.rotation + skew)
            skew = _skew_of(page.lines)
        return page._replace(rotation=_wrapped(page.rotation + skew))

    def at(self, rotation: float) -> SegmentedPage:
        """Segment the page after undoing a rotation."""
        needs_ink = self._stages.names_binarizer or not self._reads_grey
        upright = set_upright(
            self._grey, self.ink if needs_ink else None, rotation, self._input_size
        )
        return SegmentedPage(upright, self.regions_of(upright), rotation)

    def regions_of(self, page: UprightPage) -> list[Region]:
        segmenter = self._stages.segmenter
        with calling_provider("segmenter", segmenter):
            if page.ink is None:
                found = segmenter.segment_grey(page.grey, self._layout)  # type: ignore[attr-defined]
            else:
                found = segmenter.segment(page.grey, page.ink, self._layout)
            return validation.check_regions(found, page.grey.shape)


def _skew_of(lines: list[LineImage]) -> float:
    """Return the degrees by which lines rise: a median, in which the long ones count most."""
    drifts = [line.drift for line in lines if line.drift is not None and len(line.drift) > 1]
    if not drifts:
        return 0.0
    offsets = [np.arange(len(drift)) - (len(drift) - 1) / 2 for drift in drifts]
    weights = np.array([x @ x for x in offsets])
    slopes = np.array([x @ drift for x, drift in zip(offsets, drifts, strict=True)]) / weights
    order = slopes.argsort()  # `np.quantile` would import `numpy.ma`, which slows a small call
    totals = np.sqrt(weights[order]).cumsum()
    median = slopes[order[totals.searchsorted(totals[-1] / 2)]]
    return float(-np.degrees(np.arctan(median)))


def _wrapped(degrees: float) -> float:
    return round(180 - (180 - degrees) % 360, 2) + 0.0
