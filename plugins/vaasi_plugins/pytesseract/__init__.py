"""pytesseract's functions, read by vaasi in the caller's own process.

    import vaasi_plugins.pytesseract as pytesseract

Models stay loaded between calls, and calls may come from several threads at once. Warnings go to
this module's logger. `nice` is accepted and has no effect.
"""

from vaasi_plugins.pytesseract import pytesseract
from vaasi_plugins.pytesseract.pytesseract import (
    ALTONotSupported,
    Output,
    TesseractError,
    TesseractNotFoundError,
    TSVNotSupported,
    get_languages,
    get_tesseract_version,
    image_to_alto_xml,
    image_to_boxes,
    image_to_data,
    image_to_osd,
    image_to_pdf_or_hocr,
    image_to_string,
    run_and_get_multiple_output,
    run_and_get_output,
)

__version__ = "0.3.13"  # of the interface

__all__ = [
    "ALTONotSupported",
    "Output",
    "TSVNotSupported",
    "TesseractError",
    "TesseractNotFoundError",
    "get_languages",
    "get_tesseract_version",
    "image_to_alto_xml",
    "image_to_boxes",
    "image_to_data",
    "image_to_osd",
    "image_to_pdf_or_hocr",
    "image_to_string",
    "pytesseract",
    "run_and_get_multiple_output",
    "run_and_get_output",
]
