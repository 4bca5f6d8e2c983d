"""The pages of an image file, through Pillow."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from threading import RLock
from typing import Any, BinaryIO

from PIL import Image, ImageOps, UnidentifiedImageError
from PIL.ExifTags import Base as Tag

from vaasi.errors import InputError
from vaasi.imaging.greyscale import to_grey
from vaasi.imaging.libtiff import libtiff_errors
from vaasi.imaging.limits import Limits
from vaasi.imaging.reduce import MANY_PIXELS

THUMBNAIL_OR_MASK = 0b101  # flags of TIFF's NewSubfileType
THUMBNAIL = 2  # in the older SubfileType
WHITE_IS_ZERO, MASK = 0, 4  # photometric interpretations
UNITS_PER_INCH = {2: 1, 3: 2.54}  # by ResolutionUnit
QUARTER_TURNS = {5, 6, 7, 8}  # EXIF orientations that swap width and height
DAMAGE_WARNING = "the TIFF data are damaged, so part of the page may be missing"
THUMBNAIL_WARNING = "only the TIFF's preview was read; convert the full image to a plain TIFF"

_pillow_settings = RLock()


@contextmanager
def no_pillow_limit() -> Iterator[None]:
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
        self._file, self._kind, self._limits = file, kind, limits
        try:
            with no_pillow_limit():
                self._image = _open(file, kind)
        except (UnidentifiedImageError, SyntaxError):
            raise InputError(f"truncated or damaged {kind} image") from None
        self._frames = [0]
        if kind == "TIFF":
            self._frames = list(self._tiff_frames()) or [0]
        elif kind == "HEIC":
            self._frames = list(range(getattr(self._image, "n_frames", 1)))

    def _tiff_frames(self) -> Iterator[int]:
        """Yield the frames that are pages. One that cannot be decoded is negative."""
        for frame in range(2 * self._limits.max_pages + 2):
            try:
                self._image.seek(frame)
                is_readable = True
            except EOFError:
                return
            except Exception:  # Pillow knows no masks; for a page, reading it will say so
                is_readable = False
            tags = getattr(self._image, "tag_v2", {})
            if self._image.tell() != frame or Tag.ImageWidth not in tags:  # the file breaks off
                yield -frame
                return
            if _is_page(tags):
                yield frame if is_readable else -frame

    def close(self) -> None:
        """Do nothing: the file is the caller's, and an image that was returned may be in use."""

    def __len__(self) -> int:
        return len(self._frames)

    def image(self, index: int, grey: bool) -> Image.Image:
        if self._frames[index] < 0:
            raise InputError("truncated or damaged image (this page's header cannot be read)")
        self._image.seek(self._frames[index])
        if grey:
            self._image.draft("L", None)  # a JPEG's colour need not be decoded
        tags = getattr(self._image, "tag_v2", {})
        is_preview = Tag.SubIFDs in tags and not _is_page(tags)  # as in a camera's raw file
        image = as_viewed(self._image, self._limits, is_ours=len(self) == 1)
        image.info["warnings"] += (THUMBNAIL_WARNING,) * is_preview
        return image

    def halved(self) -> Image.Image | None:
        """Decode a large JPEG in grey at half size, or return None for any other image.

        `info["size"]` has the full width and height, as a viewer shows them.
        """
        width, height = self._image.size
        if self._kind != "JPEG" or width * height < MANY_PIXELS:
            return None
        self._limits.check("pixels", width * height)
        self._file.seek(0)
        with no_pillow_limit():
            image = _open(self._file, self._kind)
        image.draft("L", (width // 2, height // 2))
        is_turned = image.getexif().get(Tag.Orientation) in QUARTER_TURNS
        half = as_viewed(image, self._limits, is_ours=True)
        half.info["size"] = (height, width) if is_turned else (width, height)
        return half


def _open(file: BinaryIO, kind: str) -> Image.Image:
    """Open an image with its own decoder, or Pillow would load them all to find it."""
    if kind == "HEIC":
        if find_spec("pillow_heif") is None:
            advice = "in vaasi's source folder, run: pip install '.[heic]'"
            raise InputError(f"HEIC needs the heic extra (pillow_heif not found); {advice}")
        image: Image.Image = import_module("pillow_heif").HeifImageFile(file)
        return image
    if kind == "PNG":  # the usual crop, for which Pillow would load four other decoders
        from PIL.PngImagePlugin import PngImageFile

        file.seek(0)
        return PngImageFile(file)
    if kind == "AVIF":
        if find_spec("PIL._avif") is None:
            raise InputError("AVIF needs a Pillow that reads it; run: pip install 'pillow>=11.3'")
        import_module("PIL.AvifImagePlugin")
    elif kind == "TIFF":
        import_module("PIL.TiffImagePlugin")
    return Image.open(file, formats=[kind])


def _is_page(tags: Any) -> bool:
    return not (
        tags.get(Tag.NewSubfileType, 0) & THUMBNAIL_OR_MASK
        or tags.get(Tag.SubfileType) == THUMBNAIL
        or tags.get(Tag.PhotometricInterpretation) == MASK
    )


def _stated_dpi(image: Image.Image) -> tuple[float, float]:
    """Return the resolution in the file, or zeros.

    Pillow makes up 72 dpi for a JPEG, and lets a TIFF's page keep that of the page before.
    """
    is_in_tags = image.format in ("TIFF", "JPEG", "MPO") and not image.info.get("jfif_unit")
    try:
        if is_in_tags:
            tags = image.getexif()
            units = UNITS_PER_INCH[tags.get(Tag.ResolutionUnit, 2)]
            across = tags[Tag.XResolution]
            return float(across) * units, float(tags.get(Tag.YResolution, across)) * units
        across, down = image.info["dpi"]
        return float(across), float(down)
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return 0, 0


def as_viewed(image: Image.Image, limits: Limits, is_ours: bool = False) -> Image.Image:
    """Load an image and turn it by its EXIF tag. Its `info` gets our own `dpi` and `warnings`.

    It is copied unless it `is_ours` to change.
    """
    if not image.width or not image.height:
        raise InputError("it has no pixels")
    limits.check("pixels", image.width * image.height)
    across, down = _stated_dpi(image)
    with no_pillow_limit(), libtiff_errors() as errors:
        orientation = image.getexif().get(Tag.Orientation, 1)
        image.load()
    upright = image if orientation == 1 and is_ours else ImageOps.exif_transpose(image)
    photometric = getattr(image, "tag_v2", {}).get(Tag.PhotometricInterpretation)
    if photometric == WHITE_IS_ZERO and image.mode.startswith(("I", "F")):
        upright = Image.fromarray(255 - to_grey(upright))  # Pillow inverts only up to 8 bits
    if orientation in QUARTER_TURNS:
        across, down = down, across
    is_stated = 1 < across < 1e5 and 1 < down < 1e5
    upright.info["dpi"] = (round(across), round(down)) if is_stated else None
    is_damaged = any("Decode" in function or "Fax" in function for function in errors)
    upright.info["warnings"] = (DAMAGE_WARNING,) * is_damaged
    return upright
