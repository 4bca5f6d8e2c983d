"""The pages of a PDF, drawn by PDFium at the resolution of the scan on each."""

import io
import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from threading import Lock
from typing import Any, BinaryIO

import pypdfium2 as pdfium
from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.limits import Limits

POINTS_PER_INCH = 72
PLAIN_DPI = 300  # for a page that is not a scan
MIN_SCAN_SHARE = 0.4  # of the page; a smaller image is an illustration
MIN_LAYER_SHARE = 0.05  # a compressed scan has a coarse ground and finer layers for its text
MAX_DEPTH = 4  # of forms within forms

_pdfium = Lock()  # it is not thread-safe


class PdfPages:
    """Renders the pages of an open PDF file, by index from 0."""

    def __init__(self, file: BinaryIO, limits: Limits) -> None:
        self._file, self._limits = file, limits
        with self._opened() as document:
            self._count = len(document)

    def __len__(self) -> int:
        return self._count

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        """Open the file anew for each page, as PDFium keeps all that it has ever parsed."""
        try:
            with _pdfium, closing(pdfium.PdfDocument(self._file)) as document:
                yield document
        except pdfium.PdfiumError as error:
            if getattr(error, "err_code", None) == pdfium.raw.FPDF_ERR_PASSWORD:
                advice = "remove it first, as with `qpdf --decrypt --password=... IN.pdf OUT.pdf`"
                raise InputError(f"the PDF has a password; {advice}") from None
            raise InputError(f"truncated or damaged PDF ({error})") from None

    def image(self, index: int, grey: bool) -> Image.Image:
        with self._opened() as document:
            page = document[index]
            scale = self._scan_scale(page)
            width, height = (max(1, round(side * scale)) for side in page.get_size())
            self._limits.check("pixels", width * height)
            # The bitmap's size is rounded up, and one pixel too many would blur the whole scan.
            exact = min(width / page.get_width(), height / page.get_height()) * (1 - 1e-9)
            image: Image.Image = page.render(exact, grayscale=grey).to_pil().copy()
        image.info = {"dpi": (round(scale * POINTS_PER_INCH),) * 2, "warnings": ()}
        return image

    def _scan_scale(self, page: Any) -> float:
        """Return the pixels per point of the finest image that is a real part of the page."""
        page_area, layers = math.prod(page.get_size()), []
        for image in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE], MAX_DEPTH):
            matrix, form = image.get_matrix(), image.container
            while form is not None:
                matrix, form = matrix.multiply(form.get_matrix()), form.container
            sides = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
            pixels = image.get_px_size()
            self._limits.check("pixels", math.prod(pixels))
            if min(sides) > 0:
                scale = max(count / side for count, side in zip(pixels, sides, strict=True))
                layers.append((math.prod(sides) / page_area, scale))
        finest = max((scale for share, scale in layers if share >= MIN_LAYER_SHARE), default=0.0)
        is_scan = sum(share for share, _ in layers) >= MIN_SCAN_SHARE
        plain = PLAIN_DPI / POINTS_PER_INCH
        if not finest or not is_scan:
            return plain
        # Type or drawings over a coarse background need more than it has.
        return finest if finest >= plain / 2 or not _has_fine_parts(page) else plain

    def extract(self, index: int) -> bytes:
        """Return one page as a PDF of its own."""
        with self._opened() as document, closing(pdfium.PdfDocument.new()) as single:
            single.import_pages(document, [index])
            single.save(file := io.BytesIO())
        return file.getvalue()


def _has_fine_parts(page: Any) -> bool:
    def is_fine(part: Any) -> bool:
        if part.type == pdfium.raw.FPDF_PAGEOBJ_TEXT:
            mode = pdfium.raw.FPDFTextObj_GetTextRenderMode(part)
            return bool(mode != pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE)
        return bool(part.type == pdfium.raw.FPDF_PAGEOBJ_PATH)

    return any(map(is_fine, page.get_objects(max_depth=MAX_DEPTH)))
