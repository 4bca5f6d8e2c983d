"""From files, bytes and images in memory to grey pages, as a viewer would show them."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from vaasi.errors import InputError
from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.libtiff import libtiff_errors

Source: TypeAlias = str | os.PathLike[str] | bytes | Image.Image | NDArray[Any]

# Pillow knows more, but some of those run outside programs.
FORMATS = ("PNG", "JPEG", "GIF", "BMP", "PPM", "TIFF", "WEBP", "JPEG2000")
SIGNATURES = {
    b"\x89PNG": "PNG",
    b"\xff\xd8": "JPEG",
    b"GIF8": "GIF",
    b"II*\0": "TIFF",
    b"MM\0*": "TIFF",
}
DAMAGE_WARNING = "the TIFF data are damaged, so part of the page may be missing"
THUMBNAIL_FLAG = 1  # in TIFF's NewSubfileType
QUARTER_TURNS = {5, 6, 7, 8}  # EXIF orientations that swap width and height


@dataclass(frozen=True)
class Scan:
    grey: GreyImage
    source: str
    number: int
    dpi: tuple[int, int] | None
    warnings: tuple[str, ...] = ()


def name_of(source: Source) -> str:
    return os.fspath(source) if isinstance(source, str | os.PathLike) else ""


def decode(source: Source) -> Iterator[Scan]:
    """Yield the pages of a source, one at a time."""
    name = name_of(source)
    label = name or "the image"
    if isinstance(source, np.ndarray | Image.Image):
        with _explained(label):
            image = _from_array(source) if isinstance(source, np.ndarray) else source
            scan = _scan(image, name, 1)
        yield scan
        return
    if not isinstance(source, bytes | str | os.PathLike):
        raise TypeError(
            f"expected a path, bytes, an image or an array, not {type(source).__name__}"
        )
    with _explained(label):
        file = io.BytesIO(source) if isinstance(source, bytes) else Path(source).open("rb")  # noqa: SIM115
    with file:
        with _explained(label):
            image = _open(file if file.seekable() else io.BytesIO(file.read()))
        yield from _pages(image, name, label)


def _pages(image: Image.Image, name: str, label: str) -> Iterator[Scan]:
    number = 1
    for frame in count() if image.format == "TIFF" else [0]:
        with _explained(f"{label}, page {number}" if frame else label):
            try:
                image.seek(frame)
            except EOFError:
                return
            if frame and image.getexif().get(ExifTags.Base.NewSubfileType, 0) & THUMBNAIL_FLAG:
                continue
            image.draft("L", None)  # a JPEG's colour need not be decoded
            scan = _scan(image, name, number)
        yield scan
        number += 1


@contextmanager
def _explained(label: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow's remarks on metadata are no use to a reader
            yield
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
    except Image.DecompressionBombError as error:
        limit = 2 * (Image.MAX_IMAGE_PIXELS or 0)
        raise InputError(f"{label}: the image has more than {limit:,} pixels") from error
    except Exception as error:  # Pillow's decoders raise all kinds
        cause = getattr(error, "strerror", None) or f"truncated or damaged image ({error})"
        raise InputError(f"{label}: {cause}") from error


def _open(file: BinaryIO) -> Image.Image:
    start = file.read(8)
    if not start:
        raise InputError("the file is empty")
    try:
        return Image.open(file, formats=FORMATS)
    except UnidentifiedImageError:
        kinds = [kind for signature, kind in SIGNATURES.items() if start.startswith(signature)]
    if kinds:
        raise InputError(f"truncated or damaged {kinds[0]} image")
    if start.startswith(b"%PDF"):
        raise InputError("PDF is not supported; turn its pages into images first")
    raise InputError("not an image in a supported format (PNG, JPEG, GIF, TIFF, ...)")


def _from_array(array: NDArray[Any]) -> Image.Image:
    if array.ndim == 3 and array.shape[2] == 1:
        array = array[..., 0]
    if not (array.ndim == 2 or (array.ndim == 3 and array.shape[2] in (3, 4))) or not array.size:
        raise InputError(f"an array of shape {array.shape} is not grey, RGB or RGBA")
    return Image.fromarray(_to_eight_bits(array))


def _to_eight_bits(levels: NDArray[Any]) -> NDArray[Any]:
    if levels.dtype == np.uint8:
        return levels
    levels = np.nan_to_num(levels.astype(np.float32)).clip(min=0)
    # Scanners put 12 or 14 bits in 16, and floats run to 1 or to 255: the data must tell.
    brightest = float(levels.max())
    white = 1 if brightest <= 1 else max(255, brightest)
    return np.asarray(np.rint(levels * (255 / white)), np.uint8)


def _scan(image: Image.Image, name: str, number: int) -> Scan:
    if not image.width or not image.height:
        raise InputError("it has no pixels")
    orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
    dpi = _stated_dpi(image)
    if dpi and orientation in QUARTER_TURNS:
        dpi = dpi[1], dpi[0]
    with libtiff_errors() as errors:
        image.load()
    is_damaged = any("Decode" in function or "Fax" in function for function in errors)
    upright = image if orientation == 1 else ImageOps.exif_transpose(image)
    return Scan(_to_grey(upright), name, number, dpi, (DAMAGE_WARNING,) * is_damaged)


def _stated_dpi(image: Image.Image) -> tuple[int, int] | None:
    across, down = map(float, image.info.get("dpi", (0, 0)))
    return (round(across), round(down)) if 1 < across < 1e5 and 1 < down < 1e5 else None


def _to_grey(image: Image.Image) -> GreyImage:
    if image.mode.startswith(("I", "F")):
        return _to_eight_bits(np.asarray(image))
    if image.mode == "LAB":
        return np.asarray(image.getchannel("L"))
    if not image.has_transparency_data:
        return np.asarray(image if image.mode == "L" else image.convert("L"))
    coloured = image if image.mode in ("LA", "RGBA") else image.convert("RGBA")
    grey, opacity = np.asarray(coloured.convert("L")), np.asarray(coloured.getchannel("A"))
    if opacity.min() == 255:
        return grey
    # Light print on a clear ground would vanish on white.
    is_light_print = opacity.mean() < 128 and cv2.mean(grey, opacity)[0] > 200
    ground = 0 if is_light_print else 255
    blended = ground + (grey.astype(np.float32) - ground) * (opacity / np.float32(255))
    return np.asarray(np.rint(blended), np.uint8)
