"""Reasons to distrust the reading of a sum, where one lost dot gives a plausible wrong answer."""

from collections.abc import Iterator
from itertools import pairwise

import cv2
import numpy as np

from vaasi import Glyph, Line
from vaasi.plugin import GreyImage, InkMask

MIN_CONFIDENCE = 0.8
UNKNOWN = "\ufffd"  # what the numeral model reads for a glyph that is not in its alphabet
MIN_MARK = 0.45  # of the square of the stroke width; less ink is a speck
MAX_MARK_HEIGHT = 0.4  # of the line's height; dots and dashes are lower than this
MIN_LEAN = 0.14  # of a slash, in columns for each row
MAX_SWELL = 1.6  # of a slash's widest row, against its usual one
MAX_RISE = 0.35  # of a digit's height; the next is an exponent if its foot is higher


def doubts(line: Line, scan: GreyImage) -> Iterator[str]:
    """Yield what is wrong with a line's reading, in words for the user."""
    glyphs = [glyph for word in line.words for glyph in word.glyphs]
    if UNKNOWN in line.text:
        yield "it has a sign that is no digit or operator"
    for glyph in glyphs:
        if glyph.confidence < MIN_CONFIDENCE:
            yield f"“{glyph.text}” is in doubt"
    for before, after in pairwise(glyphs):
        is_raised = before.box.bottom - after.box.bottom > MAX_RISE * before.box.height
        if is_raised and before.text.isdigit() and after.text.isdigit():
            yield f"“{after.text}” may be an exponent"
    row = scan[line.box.top : line.box.bottom]
    _, ink = cv2.threshold(row, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    if ink.mean() > 0.5:  # light on dark
        ink = 1 - ink
    if _has_unread_ink(glyphs, ink):
        yield "it has a mark that was not read"
    if any(g.text == "1" and _is_slash(ink[:, g.box.left : g.box.right]) for g in glyphs):
        yield "a “1” may be a slash"


def _is_slash(ink: InkMask) -> bool:
    """Tell whether a glyph is a leaning stroke with no flag or foot."""
    rows, columns = np.nonzero(ink)
    if len(set(rows)) < 2:
        return False
    widths = np.count_nonzero(ink[np.unique(rows)], axis=1)
    lean = -np.polyfit(rows, columns, 1)[0]
    return bool(lean > MIN_LEAN and widths.max() <= MAX_SWELL * np.median(widths))


def _has_unread_ink(glyphs: list[Glyph], ink: InkMask) -> bool:
    """Tell whether a shape lies in no glyph, or a dot or a dash has been taken into a digit."""
    edges = np.count_nonzero(np.diff(ink, axis=0)) + np.count_nonzero(np.diff(ink, axis=1))
    stroke = 2.5 * np.count_nonzero(ink) / max(int(edges), 1)
    shapes = cv2.connectedComponentsWithStats(ink)[2][1:]
    left, _, width, height, _ = shapes[shapes[:, cv2.CC_STAT_AREA] >= MIN_MARK * stroke**2].T
    is_low = height < MAX_MARK_HEIGHT * len(ink)
    for middle, is_mark in zip(left + width / 2, is_low, strict=True):
        if is_mark and ((left < middle) & (middle < left + width) & ~is_low).any():
            continue  # a part of a broken digit, or the dot in a zero
        owners = (glyph for glyph in glyphs if glyph.box.left <= middle <= glyph.box.right)
        if not any(not (is_mark and glyph.text.isdigit()) for glyph in owners):
            return True
    return False
