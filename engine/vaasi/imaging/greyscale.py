"""Convert any image mode or array to eight bits, in grey or on an opaque ground."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.arrays import GreyImage


def image_from_array(array: NDArray[Any]) -> Image.Image:
    """Accept rows by columns, with or without a last axis of channels."""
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


def to_grey(image: Image.Image) -> GreyImage:
    if image.mode.startswith(("I", "F")):
        return _to_eight_bits(np.asarray(image))
    if image.mode == "LAB":
        return np.asarray(image.getchannel("L"))
    if image.mode == "1" and not image.has_transparency_data:
        return np.frombuffer(image.tobytes("raw", "L"), np.uint8).reshape(image.size[::-1])
    if not image.has_transparency_data:
        return np.asarray(image if image.mode == "L" else image.convert("L"))
    coloured = image if image.mode in ("LA", "RGBA") else image.convert("RGBA")
    grey, opacity = np.asarray(coloured.convert("L")), np.asarray(coloured.getchannel("A"))
    if opacity.min() == 255:
        return grey
    ground = _ground(grey, opacity)
    blended = ground + (grey.astype(np.float32) - ground) * (opacity / np.float32(255))
    return np.asarray(np.rint(blended), np.uint8)


def without_transparency(image: Image.Image) -> Image.Image:
    """Return an image in mode 1, L, P, RGB or CMYK, on the ground that it is read on."""
    if image.mode in ("1", "L", "P", "RGB", "CMYK") and not image.has_transparency_data:
        return image
    if image.mode in ("RGB", "RGBA", "P", "PA", "YCbCr"):
        coloured = image.convert("RGBA")
        level = _ground(np.asarray(coloured.convert("L")), np.asarray(coloured.getchannel("A")))
        ground = Image.new("RGBA", image.size, (level, level, level))
        flat = Image.alpha_composite(ground, coloured).convert("RGB")
    else:
        flat = Image.fromarray(to_grey(image))
    flat.info = {key: value for key, value in image.info.items() if key != "transparency"}
    return flat


def _ground(grey: GreyImage, opacity: GreyImage) -> int:
    """Return the level to put behind an image: white, unless its print is light.

    On white, light print would vanish, or leave only the dark outline that subtitles have.
    """
    if opacity.mean() >= 128:
        return 255
    solid = (opacity >= 128).view(np.uint8)
    rim = solid - cv2.erode(solid, np.ones((3, 3), np.uint8))
    tone, rim_tone = cv2.mean(grey, opacity)[0], cv2.mean(grey, rim)[0]
    is_outlined = rim_tone < 40 and tone > rim_tone + 60
    return 0 if tone > 200 or is_outlined else 255
