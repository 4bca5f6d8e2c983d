"""Detect a file's type from its first bytes."""

import re

HEAD_SIZE = 1024
SIGNATURES = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8",
    "GIF": rb"GIF8[79]a",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "BMP": rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0",
    "PPM": rb"P[1-6]\s+[#\d]",
    "WEBP": rb"RIFF....WEBP",
    "JPEG2000": rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51",
    "DjVu": rb"AT&TFORM....DJV[UM]",
    "AVIF": rb"....ftyp(?:....){0,6}avi[fs]",  # before HEIC, with which it shares a brand
    "HEIC": rb"....ftyp(?:hei[cxms]|hev[cx]|m[is]f1)",
    "JPEG XL": rb"\xff\x0a|\0\0\0\x0cJXL ",
    "PDF": rb".*%PDF-\d\.\d",  # readers allow junk before it
}
ADVICE = {"JPEG XL": "convert it first, as with `djxl IN.jxl OUT.png`"}
# For what only a name can tell: that a damaged file in a folder was meant to be a page.
SUFFIXES = frozenset(
    ".png .jpg .jpeg .gif .tif .tiff .bmp .webp .jp2 .j2k .pbm .pgm .ppm .pnm .pdf"  # noqa: SIM905
    " .djvu .djv .heic .heif .avif".split()
)


def kind_of(head: bytes) -> str | None:
    return next(
        (kind for kind, start in SIGNATURES.items() if re.match(start, head, re.DOTALL)), None
    )
