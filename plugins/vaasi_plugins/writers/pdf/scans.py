"""A scan as a PDF page, never recompressed with loss."""

import io
from pathlib import Path

import img2pdf
from PIL import ExifTags, Image

from vaasi import Page
from vaasi.plugin import Originals

ASSUMED_DPI = 300
MAX_SIDE = 14_400  # points; the largest page that all viewers open
MIRRORED = {2, 4, 5, 7}  # EXIF orientations that a PDF's rotation cannot express


def page_size(page: Page) -> tuple[float, float]:
    """Return a page's width and height in points."""
    if page.error:
        return 595, 842  # A4
    across, down = page.dpi or (ASSUMED_DPI, ASSUMED_DPI)
    size = 72 * page.width / across, 72 * page.height / down
    fit = max(min(1, MAX_SIDE / max(size)), 3 / min(size))
    return size[0] * fit, size[1] * fit


def file_of(page: Page, originals: Originals, size: int = -1) -> bytes:
    """Return the start or all of the file that a page came from; nothing if it came from none."""
    source = originals.source(page)
    if not isinstance(source, str):
        return source[: size if size > 0 else None] if isinstance(source, bytes) else b""
    with Path(source).open("rb") as file:
        return file.read(size)


def scan_as_pdf(page: Page, originals: Originals) -> bytes:
    """Return a PDF of one page that shows the page's scan."""
    image = originals.image(page)
    data, size = _encoded(image, page, originals), page_size(page)

    def layout(width: int, height: int, _dpi: object) -> tuple[float, ...]:
        # A JPEG stays as it is stored, and its page is turned instead.
        return (size if (width, height) == image.size else size[::-1]) * 2

    options = {"layout_fun": layout, "rotation": img2pdf.Rotation.ifvalid, "nodate": True}
    return bytes(img2pdf.convert(data, first_frame_only=True, **options))


def _encoded(image: Image.Image, page: Page, originals: Originals) -> bytes:
    if file_of(page, originals, 2) == b"\xff\xd8":
        data = file_of(page, originals)
        if Image.open(io.BytesIO(data)).getexif().get(ExifTags.Base.Orientation) not in MIRRORED:
            return data
    plain = image.copy()
    plain.info = {
        key: image.info[key] for key in ["icc_profile"] if image.mode == "RGB" and key in image.info
    }
    # img2pdf compresses a TIFF's pixels itself: two tones as fax code, CMYK by deflating.
    plain.save(file := io.BytesIO(), "TIFF" if image.mode in ("1", "CMYK") else "PNG")
    return file.getvalue()
