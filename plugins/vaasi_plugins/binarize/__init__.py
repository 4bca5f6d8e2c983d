"""Binarizers: `adaptive` for stained or unevenly lit pages, and plain `otsu`."""

import cv2

from vaasi.plugin import Binarizer, GreyImage, InkMask, hookimpl
from vaasi_plugins.binarize.adaptive import threshold_locally
from vaasi_plugins.binarize.polarity import darken_light_print
from vaasi_plugins.binarize.strokes import MIN_CONTRAST, otsu_level, remove_specks, stroke_width

VAASI_API = 1


class Otsu:
    name = "otsu"

    def binarize(self, grey: GreyImage) -> InkMask:
        grey = darken_light_print(grey)
        ink = cv2.threshold(grey, otsu_level(grey), 1, cv2.THRESH_BINARY_INV)[1]
        contrast = cv2.mean(grey, 1 - ink)[0] - cv2.mean(grey, ink)[0]
        return remove_specks(ink * (contrast >= MIN_CONTRAST), stroke_width(grey))


class Adaptive:
    name = "adaptive"

    def binarize(self, grey: GreyImage) -> InkMask:
        return threshold_locally(darken_light_print(grey))


@hookimpl
def vaasi_binarizers() -> list[Binarizer]:
    return [Adaptive(), Otsu()]
