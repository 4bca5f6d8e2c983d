"""Scale a span to the working size and normalize its contrast."""

from dataclasses import dataclass

import cv2
import numpy as np

from vaasi import Box
from vaasi.plugin import Span
from vaasi_plugins.glyph_engines.crops import INKED, WORKING_HEIGHT, Array

MAX_ENLARGEMENT = 4.0  # a lone dash would otherwise be blown up without end
FULL_INK = 85  # the percentile of the ink's depth that counts as black


@dataclass(frozen=True)
class Canvas:
    """A span at the working size. Its images have shape (height, width)."""

    darkness: Array  # 0 is paper and 1 is ink
    ink: Array  # booleans
    middle: Array  # for each column, the row of the middle of the type
    body: float  # the line's rough x-height, in pixels
    source: Box  # what it shows of the line's image

    def box_in_line(self, box: Box) -> Box:
        height, width = self.ink.shape
        x, y = self.source.width / width, self.source.height / height
        left, top = (
            min(round(box.left * x), self.source.width - 1),
            min(round(box.top * y), self.source.height - 1),
        )
        right, bottom = max(round(box.right * x), left + 1), max(round(box.bottom * y), top + 1)
        return Box(self.source.left + left, top, self.source.left + right, bottom)


def stretch_contrast(depth: Array, near_ink: Array) -> Array:
    """Scale depths below the paper so that Otsu's threshold between ink and paper is `INKED`."""
    levels = depth.clip(0, 255).astype(np.uint8)
    threshold = cv2.threshold(levels, 0, 1, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[0] + 0.5
    inked = depth[near_ink & (depth > threshold)]
    black = max(float(np.percentile(inked, FULL_INK)), 1.0) if len(inked) else 255.0
    # On a page of two tones any level between them is Otsu's, so it is kept near the middle.
    threshold = float(np.clip(threshold, 0.42 * black, 0.55 * black))
    return np.asarray(np.interp(depth, [0, threshold, black], [0, INKED, 1]) * near_ink, np.float32)


def make_canvas(span: Span) -> Canvas:
    line, margin = span.line, 2
    height, width = line.ink.shape
    source = Box(max(0, span.box.left - margin), 0, min(width, span.box.right + margin), height)
    grey, ink = (image[:, source.left : source.right] for image in (line.grey, line.ink))
    scale = min(WORKING_HEIGHT / line.body, MAX_ENLARGEMENT)
    size = max(1, round(source.width * scale)), max(1, round(height * scale))
    paper = np.median(line.grey[line.ink == 0]) if not line.ink.all() else 255
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    depth = cv2.resize(np.float32(paper) - grey, size, interpolation=method)
    near = cv2.dilate(ink, np.ones((5, 5), np.uint8))
    darkness = stretch_contrast(depth, cv2.resize(near.astype(np.float32), size) > 0)
    columns = np.linspace(source.left, source.right - 1, size[0]).astype(int)
    return Canvas(
        darkness, darkness > INKED, line.middle[columns] * scale, line.body * scale, source
    )
