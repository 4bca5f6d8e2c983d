"""The pages of an image file, through Pillow."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import count
from threading import RLock
from typing import BinaryIO

from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from vaasi.errors import InputError
from vaasi.imaging.libtiff import libtiff_errors
from vaasi.imaging.limits import Limits

THUMBNAIL_FLAG = 1  # in TIFF's NewSubfileType
QUARTER_TURNS = {5, 6, 7, 8}  # EXIF orientations that swap width and height
DAMAGE_WARNING = "the TIFF data are damaged, so part of the page may be missing"

_pillow_settings = RLock()


@contextmanager
def _our_limit_only() -> Iterator[None]:
    """Lift Pillow's limit on pixels, which is lower than ours and is the process's to keep."""
    with _pillow_settings:
        theirs, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
        try:
            yield
        finally:
            Image.MAX_IMAGE_PIXELS = theirs


class RasterPages:
    """Decodes the pages of an open image file, by index from 0."""

    def __init__(self, file: BinaryIO, kind: str, limits: Limits) -> None:
        self._limits = limits
        if kind == "TIFF":  # or Pillow loads all its decoders to find this one
            import_module("PIL.TiffImagePlugin")
        try:
            with _our_limit_only():
                self._image = Image.open(file, formats=[kind])
        except UnidentifiedImageError:
            raise InputError(f"truncated or damaged {kind} image") from None
        self._frames = list(self._tiff_frames()) if kind == "TIFF" else [0]

    def _tiff_frames(self) -> Iterator[int]:
        yield 0
        for frame in count(1):
            try:
                self._image.seek(frame)
                is_thumbnail = (
                    self._image.getexif().get(ExifTags.Base.NewSubfileType, 0) & THUMBNAIL_FLAG
                )
            except EOFError:
                return
            except Exception:  # the file breaks off here; reading this page will say so
                yield -frame
                return
            if not is_thumbnail:
                yield frame
            if frame > 2 * self._limits.max_pages:
                return

    def __len__(self) -> int:
        return len(self._frames)

    def image(self, index: int, grey: bool) -> Image.Image:
        if self._frames[index] < 0:
            raise InputError("truncated or damaged image (the file breaks off before this page)")
        self._image.seek(self._frames[index])
        if grey:
            self._image.draft("L", None)  # a JPEG's colour need not be decoded
        return as_viewed(self._image, self._limits, is_ours=len(self) == 1)


def as_viewed(image: Image.Image, limits: Limits, is_ours: bool = False) -> Image.Image:
    """Load an image and turn it by its EXIF tag. Its `info` gets our own `dpi` and `warnings`.

    It is copied unless it `is_ours` to change.
    """
    if not image.width or not image.height:
        raise InputError("it has no pixels")
    limits.check("pixels", image.width * image.height)
    across, down = map(float, image.info.get("dpi") or (0, 0))
    with _our_limit_only(), libtiff_errors() as errors:
        orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
        image.load()
    upright = image if orientation == 1 and is_ours else ImageOps.exif_transpose(image)
    if orientation in QUARTER_TURNS:
        across, down = down, across
    is_stated = 1 < across < 1e5 and 1 < down < 1e5
    upright.info["dpi"] = (round(across), round(down)) if is_stated else None
    is_damaged = any("Decode" in function or "Fax" in function for function in errors)
    upright.info["warnings"] = (DAMAGE_WARNING,) * is_damaged
    return upright
