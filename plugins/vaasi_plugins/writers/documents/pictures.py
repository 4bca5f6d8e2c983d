"""Cut a figure's picture from its scan."""

import io
from typing import NamedTuple

from PIL import Image

from vaasi import InputError, Page
from vaasi.plugin import Originals, WriterContext
from vaasi_plugins.writers.flow.elements import Figure
from vaasi_plugins.writers.numbering import page_name

ASSUMED_SIDE = 10  # inches; the longer one of a scan that states no resolution
JPEG_QUALITY = 90


class Cutting(NamedTuple):
    """An upright picture as a file's bytes, with its printed size in inches."""

    data: bytes
    file_type: str
    width: float
    height: float


class PictureCutter:
    """Cuts pictures in the order of their pages, decoding each scan once."""

    def __init__(self, originals: Originals, context: WriterContext) -> None:
        self._originals, self._warn = originals, context.warn
        self._last: tuple[Page, Image.Image] | None = None

    def cut(self, figure: Figure) -> Cutting | None:
        """Return None if there is no picture, or, with a warning, if its scan is gone."""
        page, box = figure.page, figure.box
        if box is None:
            return None
        try:
            scan = self._scan(page)
        except InputError as error:
            self._warn(f"{page_name(page)}: left out a picture: {error}")
            return None
        across, down = page.dpi or (max(scan.size) / ASSUMED_SIDE,) * 2
        quarters = round(page.rotation / 90)
        image, encoded = scan.crop(box).rotate(-90 * quarters, expand=True), io.BytesIO()
        if image.mode in ("1", "P"):
            image.save(encoded, file_type := "png")
        else:
            image = image.convert("L" if image.mode == "L" else "RGB")
            image.save(encoded, file_type := "jpeg", quality=JPEG_QUALITY)
        size = (box.width / across, box.height / down)[:: -1 if quarters % 2 else 1]
        return Cutting(encoded.getvalue(), file_type, *size)

    def _scan(self, page: Page) -> Image.Image:
        if self._last is None or self._last[0] is not page:
            if (scan := self._originals.image(page)).size != (page.width, page.height):
                raise InputError("the scan is not of the size that was read")
            self._last = page, scan
        return self._last[1]
