"""The pages of a PDF, drawn by PDFium at the resolution of the scan on each."""

import io
import math
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from threading import RLock
from typing import TYPE_CHECKING, Any, BinaryIO

import pypdfium2 as pdfium
from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.limits import Limits
from vaasi.imaging.passwords import VARIABLE, PasswordError, known_passwords

if TYPE_CHECKING:
    from vaasi.imaging.pdf_objects import PdfObjects, Size

POINTS_PER_INCH = 72
PLAIN_DPI = 300  # for a page that is not a scan
MIN_SCAN_SHARE = 0.4  # of the page; a smaller image is an illustration
MIN_LAYER_SHARE = 0.05  # a compressed scan has a coarse ground and finer layers for its text
MAX_DEPTH = 4  # of forms within forms
MAX_PARSED_BYTES = 8 * 2**20  # PDFium keeps all that it has parsed, until the file is opened anew
PAGE_OVERHEAD = 32 * 2**10  # bytes that a parsed page takes beyond its share of the file
MAX_SEARCHED_BYTES = 16 * 2**20  # searching more takes longer than loading pikepdf

_pdfium = RLock()  # it is not thread-safe, so even closing its objects must be done under this


class PdfPages:
    """Renders the pages of an open PDF file, by index from 0."""

    def __init__(self, file: BinaryIO, limits: Limits) -> None:
        self._file, self._limits = file, limits
        self._size = file.seek(0, io.SEEK_END)
        self._objects: PdfObjects | None = None
        self._parsed = 0.0  # bytes, roughly
        with _using_pdfium():
            self._document, self.password = _unlock(file)
            self._count = len(self._document)

    def __len__(self) -> int:
        return self._count

    def close(self) -> None:
        with _pdfium:
            self._document.close()
        if self._objects:
            self._objects.close()

    def image(self, index: int, grey: bool) -> Image.Image:
        unit, masks = self._unit_and_masks(index)
        with self._page(index) as page:
            scale = self._scan_scale(page, unit, masks)
            width, height = (max(1, round(side * scale)) for side in page.get_size())
            self._limits.check("pixels", width * height)
            # The bitmap's size is rounded up, and one pixel too many would blur the whole scan.
            exact = min(width / page.get_width(), height / page.get_height()) * (1 - 1e-9)
            with closing(page.render(exact, grayscale=grey)) as bitmap:
                image: Image.Image = bitmap.to_pil().copy()
        image.info = {"dpi": (max(1, round(scale / unit * POINTS_PER_INCH)),) * 2, "warnings": ()}
        return image

    def text(self, index: int) -> str:
        """Return the text that a page holds, visible or not."""
        with self._page(index) as page, closing(page.get_textpage()) as text:
            return str(text.get_text_range())

    def extract(self, index: int) -> bytes:
        """Return one page as a PDF of its own."""
        return self._open_objects().extract(index)

    @contextmanager
    def _page(self, index: int) -> Iterator[Any]:
        with _using_pdfium():
            if self._parsed > MAX_PARSED_BYTES:
                self._document.close()
                self._document, self._parsed = _open(self._file, self.password), 0
            self._parsed += self._size / self._count + PAGE_OVERHEAD
            with closing(self._document[index]) as page:
                yield page

    def _open_objects(self) -> "PdfObjects":
        from vaasi.imaging.pdf_objects import PdfObjects

        if self._objects is None:
            self._file.seek(0)
            self._objects = PdfObjects(self._file, self.password)
        return self._objects

    def _unit_and_masks(self, index: int) -> "tuple[float, dict[Size, Size]]":
        if self._may_have_units_or_masks:
            with suppress(Exception):  # PDFium draws some files that are too damaged for pikepdf
                objects = self._open_objects()
                return objects.user_unit(index), objects.mask_sizes(index)
        return 1, {}

    @cached_property
    def _may_have_units_or_masks(self) -> bool:
        """Tell from the file's bytes, so that a plain one is read without loading pikepdf."""
        if self._size > MAX_SEARCHED_BYTES:
            return True
        self._file.seek(0)
        data = self._file.read()
        # An object stream can hide a page's entries, but not an image's.
        return any(name in data for name in (b"/UserUnit", b"/ObjStm", b"/Mask", b"/SMask"))

    def _scan_scale(self, page: Any, unit: float, masks: "dict[Size, Size]") -> float:
        """Return the pixels per unit of the finest image that is a real part of the page."""
        page_area, layers = math.prod(page.get_size()), []
        for image in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE], MAX_DEPTH):
            matrix, form = image.get_matrix(), image.container
            while form is not None:
                matrix, form = matrix.multiply(form.get_matrix()), form.container
            sides = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
            own = image.get_px_size()
            pixels = max(own, masks.get(own, own), key=math.prod)  # the print may be in the mask
            self._limits.check("pixels", math.prod(pixels))
            if min(sides) > 0:
                scale = max(count / side for count, side in zip(pixels, sides, strict=True))
                layers.append((math.prod(sides) / page_area, scale))
        finest = max((scale for share, scale in layers if share >= MIN_LAYER_SHARE), default=0.0)
        is_scan = sum(share for share, _ in layers) >= MIN_SCAN_SHARE
        plain = unit * PLAIN_DPI / POINTS_PER_INCH
        if not finest or not is_scan:
            return plain
        # Type or drawings over a coarse background need more than it has.
        return finest if finest >= plain / 2 or not _has_fine_parts(page) else plain


@contextmanager
def _using_pdfium() -> Iterator[None]:
    try:
        with _pdfium:
            yield
    except pdfium.PdfiumError as error:
        if getattr(error, "err_code", None) == pdfium.raw.FPDF_ERR_SECURITY:
            raise InputError("the PDF is locked by a certificate or by DRM") from None
        raise InputError(f"truncated or damaged PDF ({error})") from None


def _open(file: BinaryIO, password: str) -> Any:
    document = pdfium.PdfDocument(file, password or None)
    document.init_forms()  # or what is filled in would not be drawn
    if document.formenv:
        pdfium.raw.FPDF_SetFormFieldHighlightAlpha(document.formenv, 0)
    return document


def _unlock(file: BinaryIO) -> tuple[Any, str]:
    """Return the document, and the password that opened it."""
    passwords = known_passwords()
    for password in ["", *passwords]:
        try:
            return _open(file, password), password
        except pdfium.PdfiumError as error:
            if getattr(error, "err_code", None) != pdfium.raw.FPDF_ERR_PASSWORD:
                raise
    if passwords:
        raise PasswordError("the PDF has a password, and none that was given opens it")
    raise PasswordError(f"the PDF has a password; give it in {VARIABLE} or with --password-file")


def _has_fine_parts(page: Any) -> bool:
    def is_fine(part: Any) -> bool:
        if part.type == pdfium.raw.FPDF_PAGEOBJ_TEXT:
            mode = pdfium.raw.FPDFTextObj_GetTextRenderMode(part)
            return bool(mode != pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE)
        return bool(part.type == pdfium.raw.FPDF_PAGEOBJ_PATH)

    return any(map(is_fine, page.get_objects(max_depth=MAX_DEPTH)))
