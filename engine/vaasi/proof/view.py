"""The JPEG of a page that the browser shows, and images of lines and words cut from it."""

import io
from collections.abc import Sequence
from functools import cached_property

import cv2
import numpy as np
from PIL import Image

from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.decode import decode
from vaasi.imaging.originals import Originals
from vaasi.page import Box, Page
from vaasi.proof.editing.corrections import fitted_line
from vaasi.proof.editing.reading import with_scan
from vaasi.proof.storage.geometry import LineFrame
from vaasi.proof.storage.page_state import PageState, ProofLine
from vaasi.proof.storage.project import PageEntry, Project

VIEW = "view.jpg"
VIEW_SIDE = 3600  # pixels, at most
MARGIN = 0.12  # of a line's height


def save_view(project: Project, entry: PageEntry, page: Page) -> None:
    with Originals() as originals:
        scan = originals.image(with_scan(page, project, entry))
        view = scan.convert("L" if scan.mode in ("1", "L") else "RGB")
    view.thumbnail((VIEW_SIDE, VIEW_SIDE), Image.Resampling.BILINEAR)
    view.save(file := io.BytesIO(), "JPEG", quality=85)
    project.save_file(entry, VIEW, file.getvalue())


class PageView:
    """Cuts upright images from a page's view. Unlike the scan, that decodes in any thread."""

    def __init__(self, project: Project, entry: PageEntry, state: PageState) -> None:
        self._path, self._state = project.page_file(entry, VIEW), state

    @cached_property
    def _grey(self) -> GreyImage:
        return next(decode(self._path)).grey

    def cut(self, frame: LineFrame) -> tuple[GreyImage, float, float]:
        """Return a frame's image, where along the frame that begins, and its scale."""
        scale, margin = self._grey.shape[1] / self._state.page.width, 1 + MARGIN * frame.height
        corner = complex(frame.left - margin, frame.top - margin)
        origin, step = corner * frame.direction * scale, frame.direction
        to_view = np.array(
            [[step.real, -step.imag, origin.real], [step.imag, step.real, origin.imag]]
        )
        size = [max(1, round((side + 2 * margin) * scale)) for side in (frame.length, frame.height)]
        flags = cv2.WARP_INVERSE_MAP | cv2.INTER_LINEAR
        image = cv2.warpAffine(self._grey, to_view, size, None, flags, cv2.BORDER_REPLICATE)
        return np.asarray(image, np.uint8), corner.real, scale

    def line(self, line: ProofLine) -> GreyImage:
        """Return a line's image. Where it was joined from several rows, they stand side by side."""
        frame = self._state.frame_of(line)
        rows = _rows([word.box for word in line.reading.words], frame) if line.reading else []
        if len(rows) < 2:
            return self.cut(frame)[0]
        images = [self.cut(LineFrame.around(row, frame.direction))[0] for row in rows]
        height = max(map(len, images))
        pads = ([(height - len(image), 0), (0, height // 4)] for image in images)
        return np.hstack([np.pad(e, pad, "maximum") for e, pad in zip(images, pads, strict=True)])

    def words(self, line: ProofLine, start: int, stop: int) -> GreyImage:
        """Return the image of the words that hold a stretch of a line's text."""
        fitted, frame = fitted_line(self._state, line), self._state.frame_of(line)
        first, last = line.text.count(" ", 0, start + 1), line.text.count(" ", 0, stop - 1)
        if fitted and (words := fitted.words[first : last + 1]):
            frame = LineFrame.around((word.box for word in words), frame.direction)
            frame = frame._replace(left=frame.left - frame.height, right=frame.right + frame.height)
        return self.cut(frame)[0]


def _rows(boxes: Sequence[Box], frame: LineFrame) -> list[list[Box]]:
    rows = [[boxes[0]]]
    for box in boxes[1:]:
        if frame.along(box) < frame.along(rows[-1][-1]):
            rows.append([])
        rows[-1].append(box)
    return rows
