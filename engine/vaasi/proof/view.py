"""The JPEG of a page that the browser shows, and the images that are cut from it."""

import io
from collections.abc import Sequence
from functools import cached_property, lru_cache

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.decode import OpenSource
from vaasi.imaging.greyscale import without_transparency
from vaasi.imaging.limits import Limits
from vaasi.page import Box
from vaasi.proof.editing.corrections import fitted_line
from vaasi.proof.storage.geometry import LineFrame
from vaasi.proof.storage.page_state import PageState, ProofLine
from vaasi.proof.storage.project import PageEntry, Project

VIEW = "view.jpg"
VIEW_SIDE, THUMBNAIL_SIDE = 3600, 240  # pixels, at most
MARGIN = 0.12  # of a line's height
END_MARGIN = 0.8  # the same, at its ends, so that a sign which was not read still shows

Pixels = NDArray[np.uint8]  # grey or RGB


def save_view(project: Project, entry: PageEntry) -> None:
    project.save_file(entry, VIEW, _as_jpeg(_scan_of(project, entry), VIEW_SIDE))


def thumbnail(project: Project, entry: PageEntry) -> bytes:
    """Return a small JPEG of a page, whether or not it has been read."""
    if not project.page_file(entry, VIEW).is_file():
        return _as_jpeg(_scan_of(project, entry), THUMBNAIL_SIDE)
    return _as_jpeg(_opened(project.load_file(entry, VIEW), THUMBNAIL_SIDE), THUMBNAIL_SIDE)


def _scan_of(project: Project, entry: PageEntry) -> Image.Image:
    with OpenSource(project.source_of(entry), Limits(), entry.name) as opened:
        scan = without_transparency(opened.image(entry.number))
        return scan.convert("L" if scan.mode in ("1", "L") else "RGB")


def _as_jpeg(image: Image.Image, side: int) -> bytes:
    image.thumbnail((side, side), Image.Resampling.BILINEAR)
    image.save(file := io.BytesIO(), "JPEG", quality=85)
    return file.getvalue()


def _opened(view: bytes, side: int = VIEW_SIDE) -> Image.Image:
    try:
        image = Image.open(io.BytesIO(view), formats=["JPEG"])
        image.draft(None, (side, side))
        image.load()
    except OSError as error:
        raise InputError(f"{VIEW}: truncated or damaged image") from error
    return image


@lru_cache(maxsize=2)  # a browser asks for each line of a page in turn
def _decoded(view: bytes) -> Pixels:
    return np.asarray(_opened(view))


class PageView:
    """Cuts upright images from a page's view, which is the scan with nothing cleaned away."""

    def __init__(self, project: Project, entry: PageEntry, state: PageState) -> None:
        self._project, self._entry, self._state = project, entry, state

    @cached_property
    def _pixels(self) -> Pixels:
        return _decoded(self._project.load_file(self._entry, VIEW))

    def cut(self, frame: LineFrame) -> tuple[Pixels, float, float]:
        """Return a frame's image, where along the frame that begins, and its scale."""
        scale, margin = self._pixels.shape[1] / self._state.page.width, 1 + MARGIN * frame.height
        corner = complex(frame.left - margin, frame.top - margin)
        origin, step = corner * frame.direction * scale, frame.direction
        to_view = np.array(
            [[step.real, -step.imag, origin.real], [step.imag, step.real, origin.imag]]
        )
        size = [max(1, round((side + 2 * margin) * scale)) for side in (frame.length, frame.height)]
        flags = cv2.WARP_INVERSE_MAP | cv2.INTER_LINEAR
        image = cv2.warpAffine(self._pixels, to_view, size, None, flags, cv2.BORDER_REPLICATE)
        return np.asarray(image, np.uint8), corner.real, scale

    def line(self, line: ProofLine, end_margin: float = 0) -> Pixels:
        """Return a line's image. Where it was joined from several rows, they stand side by side."""
        frame = self._state.frame_of(line)
        rows = _rows([word.box for word in line.reading.words], frame) if line.reading else []
        frames = [LineFrame.around(row, frame.direction) for row in rows] if rows[1:] else [frame]
        images = [self.cut(each.lengthened(end_margin))[0] for each in frames]
        height = max(map(len, images))
        pads = ([(height - len(e), 0), (0, height // 4), (0, 0)][: e.ndim] for e in images)
        padded = [np.pad(e, pad, "maximum") for e, pad in zip(images, pads, strict=True)]
        return np.hstack(padded) if images[1:] else images[0]

    def words(self, line: ProofLine, start: int, stop: int) -> Pixels:
        """Return the image of the words that hold a stretch of a line's text."""
        fitted, frame = fitted_line(self._state, line), self._state.frame_of(line)
        first, last = line.text.count(" ", 0, start + 1), line.text.count(" ", 0, stop - 1)
        if fitted and (words := fitted.words[first : last + 1]):
            frame = LineFrame.around((word.box for word in words), frame.direction).lengthened(1)
        return self.cut(frame)[0]


def as_grey(pixels: Pixels) -> GreyImage:
    return np.asarray(Image.fromarray(pixels).convert("L"))


def _rows(boxes: Sequence[Box], frame: LineFrame) -> list[list[Box]]:
    rows = [[boxes[0]]]
    for box in boxes[1:]:
        if frame.along(box) < frame.along(rows[-1][-1]):
            rows.append([])
        rows[-1].append(box)
    return rows
