"""Running the page network on a page at some scale, and looking up its maps."""

import threading
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

from vaasi import Box
from vaasi.plugin import GreyImage, file_digest, open_onnx
from vaasi_models import FOLDER
from vaasi_models.pages.maps import CELL, FORMAT_VERSION, INPUT_NAME, SIZE_STEP, Map, normalize

Array: TypeAlias = NDArray[Any]

MODEL = FOLDER / "pages" / "model.onnx"
MARGIN = 2 * CELL  # blank pixels around the input, so that print at its edge is seen whole
TILE = 1280  # pixels; a larger input is run in pieces, which bounds the network's memory
TILE_OVERLAP = 128
SMALL_PAGE = 100_000  # pixels; a crop is not worth optimizing the graph for
MIN_COLUMN_RULE = 15  # cells, or about three lines
MIN_RULE_CONTRAST = 30  # grey levels
FAINT_RULE = -1.0  # the logit from which a cell may hold a rule


@dataclass(frozen=True, eq=False)
class PageMaps:
    """The network's outputs for one page. Positions are given in the page's own pixels."""

    logits: Array  # channels × rows × columns of cells
    scale: float  # the network's pixels for each of the page's
    page_shape: tuple[int, ...]
    reduced: GreyImage  # the page at that scale

    @property
    def cell(self) -> float:
        """The side of a cell, in pixels of the page."""
        return CELL / self.scale

    @property
    def cores(self) -> Array:
        """The logits of line cores, with a row for each of the network's pixels."""
        return self.logits[:CELL].transpose(1, 0, 2).reshape(-1, self.logits.shape[2])

    @cached_property
    def core_peaks(self) -> Array:
        """The highest logit of line core in each cell."""
        return np.asarray(self.logits[:CELL].max(axis=0))

    @cached_property
    def shows_boxes(self) -> bool:
        """Whether there is any sign of level rules and of upright ones, as a form's boxes have."""
        rules = self.logits[Map.RULE_ACROSS], self.logits[Map.RULE_DOWN]
        return all(each.max() > FAINT_RULE for each in rules)

    @cached_property
    def column_rules(self) -> Array:
        """The mask of the cells that hold a tall rule.

        A hairline that all but touches two columns looks to the network like a stem in a line,
        so unbroken ones are also sought in the pixels.
        """
        depth = cv2.morphologyEx(self.reduced, cv2.MORPH_BLACKHAT, np.ones((1, CELL + 1), np.uint8))
        length = np.ones((CELL * MIN_COLUMN_RULE + 1, 1), np.uint8)
        rows, columns = np.divmod(
            np.flatnonzero(
                cv2.morphologyEx(depth, cv2.MORPH_OPEN, length, borderValue=0) > MIN_RULE_CONTRAST
            ),
            depth.shape[1],
        )
        mask = self.mask(Map.RULE_DOWN)
        mask[rows // CELL, columns // CELL] = 1
        tall = np.ones((MIN_COLUMN_RULE, 1), np.uint8)
        return cv2.morphologyEx(mask, cv2.MORPH_OPEN, tall, borderValue=0)

    def at(self, channel: Map, x: Array, y: Array) -> Array:
        """Return a channel's probabilities at some points."""
        return np.asarray(0.5 + 0.5 * np.tanh(self.logits[channel][self.cells_of(x, y)] / 2))

    def cells_of(self, x: Array, y: Array) -> tuple[Array, Array]:
        _, rows, columns = self.logits.shape
        row, column = (np.asarray(each / self.cell).astype(np.intp) for each in (y, x))
        return row.clip(0, rows - 1), column.clip(0, columns - 1)

    def mask(self, channel: Map) -> Array:
        return np.asarray(self.logits[channel] > 0).view(np.uint8)

    def areas(self, mask: Array) -> list[tuple[Box, float]]:
        """Return the box of each connected part of a mask of cells, and its area in pixels."""
        height, width = self.page_shape
        stats = cv2.connectedComponentsWithStats(mask)[2][1:]
        starts = np.minimum(stats[:, :2] * self.cell, (width - 1, height - 1))
        stops = np.minimum(np.ceil((stats[:, :2] + stats[:, 2:4]) * self.cell), (width, height))
        boxes = map(Box._make, np.hstack([starts, stops]).astype(int).tolist())
        return list(zip(boxes, (stats[:, 4] * self.cell**2).tolist(), strict=True))


class Pyramid:
    """A page with its halvings, from which any smaller size is quick to make."""

    def __init__(self, grey: GreyImage) -> None:
        self.grey, self._levels = grey, [grey]

    def scaled(self, scale: float, roughly: bool = False) -> GreyImage:
        """Return the page at a scale. `roughly` samples it, which is quicker than averaging."""
        level = 0
        while scale * 2**level <= 0.5 and min(self._levels[level].shape) > 1:
            level += 1
            if level == len(self._levels):
                last = self._levels[-1]
                even = last[: len(last) // 2 * 2, : last.shape[1] // 2 * 2]
                self._levels.append(cv2.resize(even, None, None, 0.5, 0.5, cv2.INTER_AREA))
        image, rest = self._levels[level], scale * 2**level
        if min(image.shape) * rest < 1:
            return cv2.resize(image, [max(1, round(side * rest)) for side in image.shape[::-1]])
        shrinking = cv2.INTER_AREA if rest < 0.75 and not roughly else cv2.INTER_LINEAR
        method = cv2.INTER_CUBIC if rest > 1 else shrinking
        return cv2.resize(image, None, None, rest, rest, method)


class PageNetwork:
    """The shipped page network. It loads on first use."""

    def __init__(self) -> None:
        self._sessions: dict[bool, Any] = {}  # by whether the graph is optimized
        self._lock = threading.Lock()

    @cached_property
    def version(self) -> str:
        return file_digest(MODEL)

    def run(self, page: Pyramid, scale: float) -> PageMaps:
        reduced = page.scaled(scale)
        small, (height, width) = normalize(reduced), reduced.shape
        below, beside = (MARGIN + -(side + 2 * MARGIN) % SIZE_STEP for side in (height, width))
        padded = cv2.copyMakeBorder(small, MARGIN, below, MARGIN, beside, cv2.BORDER_CONSTANT)
        first, rows, columns = MARGIN // CELL, -(-height // CELL), -(-width // CELL)
        logits = _in_tiles(self._session(optimize=page.grey.size > SMALL_PAGE), padded)
        return PageMaps(
            logits[:, first : first + rows, first : first + columns],
            scale,
            page.grey.shape,
            reduced,
        )

    def _session(self, optimize: bool) -> Any:
        with self._lock:
            if optimize not in self._sessions:
                self._sessions[optimize] = open_onnx(
                    MODEL, kind="page network", max_format=FORMAT_VERSION, optimize=optimize
                ).session
            return self._sessions[optimize]


def _in_tiles(session: Any, pixels: Array) -> Array:
    if pixels.size <= TILE**2:
        return np.asarray(session.run(None, {INPUT_NAME: pixels[None, None]})[0][0])
    axis = int(np.argmax(pixels.shape))
    middle, spare = pixels.shape[axis] // (2 * SIZE_STEP) * SIZE_STEP, TILE_OVERLAP // CELL
    first = _in_tiles(session, np.split(pixels, [middle + TILE_OVERLAP], axis)[0].copy())
    second = _in_tiles(session, np.split(pixels, [middle - TILE_OVERLAP], axis)[1].copy())
    halves = np.split(first, [-spare], axis + 1)[0], np.split(second, [spare], axis + 1)[1]
    return np.concatenate(halves, axis + 1)
