"""A scan as a PDF page, never recompressed with loss."""

import io
from dataclasses import replace
from pathlib import Path

import img2pdf
from PIL import ExifTags, Image

from vaasi import InputError, Page
from vaasi.plugin import Originals, no_pillow_limit

ASSUMED_DPI = 300
MAX_SIDE = 14_400  # points; the largest page that all viewers open
MIRRORED = {2, 4, 5, 7}  # EXIF orientations that a PDF's rotation cannot express
QUARTER_TURNS = {6, 8}


def page_size(page: Page) -> tuple[float, float]:
    """Return a page's width and height in points."""
    if page.error:
        return 595, 842  # A4
    across, down = page.dpi or (ASSUMED_DPI, ASSUMED_DPI)
    size = 72 * page.width / across, 72 * page.height / down
    fit = max(min(1, MAX_SIDE / max(size)), 3 / min(size))
    return size[0] * fit, size[1] * fit


def is_from_pdf(page: Page, originals: Originals) -> bool:
    try:
        return originals.file_type(page) == "PDF"
    except InputError:  # trying to add its scan will say so
        return False


def scan_as_pdf(page: Page, originals: Originals) -> bytes:
    """Return a PDF of one page that shows the page's scan."""
    image = None
    if page.error:  # then only its scan can tell its size
        image = originals.image(page)
        page = replace(
            page, width=image.width, height=image.height, dpi=image.info["dpi"], error=None
        )
    data, orientation = _stored_jpeg(page, originals) or (
        _lossless(image or originals.image(page)),
        1,
    )
    # A JPEG stays as it is stored, and its page is turned instead.
    size = page_size(page)[:: -1 if orientation in QUARTER_TURNS else 1]
    options = {"layout_fun": lambda *_: size * 2, "rotation": img2pdf.Rotation.ifvalid}
    with no_pillow_limit():
        return bytes(img2pdf.convert(data, first_frame_only=True, nodate=True, **options))


def _stored_jpeg(page: Page, originals: Originals) -> tuple[bytes, int] | None:
    """Return a page's file and its orientation, if it is a JPEG that a PDF can show as it is."""
    if originals.file_type(page) != "JPEG":
        return None
    source = originals.source(page)
    data = source if isinstance(source, bytes) else Path(str(source)).read_bytes()
    with no_pillow_limit():
        orientation = Image.open(io.BytesIO(data)).getexif().get(ExifTags.Base.Orientation, 1)
    return None if orientation in MIRRORED else (data, orientation)


def _lossless(image: Image.Image) -> bytes:
    plain = image.copy()
    plain.info = {
        key: image.info[key] for key in ["icc_profile"] if image.mode == "RGB" and key in image.info
    }
    # img2pdf compresses a TIFF's pixels itself: two tones as fax code, CMYK by deflating.
    plain.save(file := io.BytesIO(), "TIFF" if image.mode in ("1", "CMYK") else "PNG")
    return file.getvalue()
