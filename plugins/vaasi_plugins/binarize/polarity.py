"""Finding white on black: a whole negative page, or a banner on an ordinary one."""

import cv2
import numpy as np

from vaasi.plugin import GreyImage, InkMask
from vaasi_plugins.binarize.strokes import otsu_level

SEARCH_SIZE = 800  # pixels along the longer side at which panels are looked for
MIN_PANEL_AREA = 300  # pixels at that size
PANEL_PATCH = 13  # pixels; a page with no patch this wide that is mostly dark has no panel
MIN_SQUARENESS = 0.85  # a panel fills this much of the rectangle around it
MIN_DARK_SHARE = 0.55
MIN_LETTERS = 3
MIN_LETTER_HEIGHT = 6  # pixels
MAX_LETTER_FILL = 0.62  # of its box; the holes in bold letters are rounder than this
MIN_LETTER_SHARE = 0.7  # of a panel's light pixels; a photograph's are of all sizes


def darken_light_print(grey: GreyImage) -> GreyImage:
    """Return the page with each dark panel of light print turned into its negative."""
    level, step = otsu_level(grey), max(1, max(grey.shape) // SEARCH_SIZE)
    dark = (grey[::step, ::step] <= level).astype(np.uint8)
    if cv2.blur(dark * np.uint8(255), (PANEL_PATCH, PANEL_PATCH)).max() < MIN_DARK_SHARE * 255:
        return grey
    outlines, nesting = cv2.findContours(dark, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    result = grey
    for index in np.flatnonzero(nesting[0, :, 3] < 0).tolist() if outlines else []:
        outline = outlines[index]
        if (area := cv2.contourArea(outline)) < MIN_PANEL_AREA:
            continue
        if area < MIN_SQUARENESS * np.prod(cv2.minAreaRect(outline)[1]):
            continue
        hull = cv2.convexHull(outline) * step
        left, top, width, height = cv2.boundingRect(hull)
        window = np.s_[top : top + height, left : left + width]
        inside = np.zeros((height, width), np.uint8)
        cv2.fillConvexPoly(inside, hull - np.array([left, top], np.int32), 1)
        light = inside & (grey[window] > level)
        if light.sum() < (1 - MIN_DARK_SHARE) * inside.sum() and _looks_like_letters(light):
            result = grey.copy() if result is grey else result
            _invert_panel(result, hull, step, ground=cv2.mean(grey[window], inside - light)[0])
    return result


def _looks_like_letters(light: InkMask) -> bool:
    _, _, width, height, area = cv2.connectedComponentsWithStats(light)[2][1:].T
    big = height >= MIN_LETTER_HEIGHT
    if big.sum() < MIN_LETTERS or np.median((area / (width * height))[big]) > MAX_LETTER_FILL:
        return False
    usual = np.median(height[big])
    letters = big & (height < 3 * usual)
    return bool(area[letters].sum() > MIN_LETTER_SHARE * area.sum())


def _invert_panel(grey: GreyImage, hull: np.ndarray, step: int, ground: float) -> None:
    """Invert in place, and wipe the panel's rim, which would otherwise become a dark frame."""
    left, top, width, height = cv2.boundingRect(hull)
    window = grey[top : top + height, left : left + width]
    inside = cv2.fillConvexPoly(np.zeros_like(window), hull - np.array([left, top], np.int32), 1)
    np.copyto(window, cv2.convertScaleAbs(255 - window, beta=ground), where=inside > 0)
    cv2.polylines(grey, [hull], True, 255, 2 * step + 2)
