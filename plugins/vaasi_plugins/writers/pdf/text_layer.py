"""The invisible text of a page: each word in logical order, stretched over its ink."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import pikepdf
from pikepdf import Matrix

from vaasi import Box, Line, Page
from vaasi_plugins.writers.pdf.font import ADVANCE, InvisibleFont
from vaasi_plugins.writers.pdf.resources import inherited

FONT_NAME = "/VaasiText"
LETTER = 0, 0, 612, 792  # what viewers take for a page that has no size
MAX_LEVELLED_DRIFT = 1.5  # word heights from end to end; beyond it, text would leave its words
MAX_OVERLAP = 0.15  # of the font size; poppler breaks a word whose letters overlap much more
INVISIBLE = 3  # a text rendering mode
SIZE_PER_GLYPH_HEIGHT = 1.35

Piece = tuple[str, float, float]  # a word or a space, and where it starts and ends along its line


def text_layer(
    page: Page, lines: Iterable[Line], target: Any, font: InvisibleFont, font_name: str
) -> bytes:
    """Return the content stream that sets lines of a page on `target`, a page's dictionary."""
    to_pdf = _pixels_to_pdf(page, target)
    commands = "".join(_line(line, to_pdf, font, font_name) for line in lines)
    return f"q BT {INVISIBLE} Tr\n{commands}ET Q\n".encode()


def _box(target: Any, key: str) -> tuple[float, ...] | None:
    """Return left, bottom, right and top; None if the box is missing or empty, as PDFium does."""
    try:
        x0, y0, x1, y1 = map(float, inherited(target, key))
    except (TypeError, ValueError):
        return None
    is_empty = x0 == x1 or y0 == y1
    return None if is_empty else (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def _pixels_to_pdf(page: Page, target: Any) -> Matrix:
    """Map the pixels of the page as it is shown to the PDF's own, unrotated space."""
    media = _box(target, "/MediaBox") or LETTER
    crop = _box(target, "/CropBox") or media
    left, bottom = max(media[0], crop[0]), max(media[1], crop[1])
    width, height = min(media[2], crop[2]) - left, min(media[3], crop[3]) - bottom
    to_unit_square = Matrix(1 / page.width, 0, 0, -1 / page.height, 0, 1)
    for _ in range(int((inherited(target, "/Rotate") or 0) / 90) % 4):
        to_unit_square @= Matrix(0, 1, -1, 0, 1, 0)
    return to_unit_square @ Matrix(width, 0, 0, height, left, bottom)


def _levelled(line: Line) -> tuple[tuple[float, float], ...]:
    """Level a slightly sloping baseline about its middle, since poppler breaks one that slopes."""
    (x0, y0), (x1, y1) = line.baseline
    is_across = abs(x1 - x0) >= abs(y1 - y0)
    drift = min(abs(x1 - x0), abs(y1 - y0))
    sizes = sorted(word.box.height if is_across else word.box.width for word in line.words)
    if drift > MAX_LEVELLED_DRIFT * sizes[len(sizes) // 2]:
        return line.baseline
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    return ((x0, y), (x1, y)) if is_across else ((x, y0), (x, y1))


def _line(line: Line, to_pdf: Matrix, font: InvisibleFont, font_name: str) -> str:
    start, end = (to_pdf.transform(point) for point in _levelled(line))
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    from_line = Matrix(math.cos(angle), math.sin(angle), -math.sin(angle), math.cos(angle), *start)
    to_line = to_pdf @ from_line.inverse()

    def extent(box: Box) -> pikepdf.Rectangle:
        return to_line.transform(pikepdf.Rectangle(*box))

    words = [[extent(glyph.box) for glyph in word.glyphs] for word in line.words]
    heights = sorted(glyph.height for glyphs in words for glyph in glyphs)
    size = max(SIZE_PER_GLYPH_HEIGHT * heights[len(heights) // 2], 0.1)
    lefts = [min(glyph.llx for glyph in glyphs) for glyphs in words]
    rights = [max(glyph.urx for glyph in glyphs) for glyphs in words]
    pieces = []
    for word, left, right, following in zip(
        line.words, lefts, rights, [*lefts[1:], math.inf], strict=True
    ):
        right = min(right, following - 0.2 * size)  # extractors need a gap to see two words
        pieces += [(word.text, left, right), (" ", right, min(following, right + size / 2))]

    (x0, y0), (x1, y1) = line.baseline
    is_upside_down = x0 - x1 > abs(y1 - y0)
    show = _as_one_string if is_upside_down else _word_by_word
    return f"{font_name} {size:.2f} Tf\n{show(pieces, size, from_line, font)}"


def _word_by_word(pieces: list[Piece], size: float, from_line: Matrix, font: InvisibleFont) -> str:
    return "".join(
        f"{_place(from_line, left)} Tm {100 * _stretch(text, left, right, size):.2f} Tz "
        f"{font.encode(text)} Tj\n"
        for text, left, right in pieces
    )


def _as_one_string(pieces: list[Piece], size: float, from_line: Matrix, font: InvisibleFont) -> str:
    """Place the letters by kerning, since PDFium sorts a line's strings from left to right."""
    # A gap between letters would be taken for a space, so wide words fall short of their ink.
    words = [piece for piece in pieces if len(piece[0]) > 1] or pieces
    stretches = [_stretch(*piece, size) for piece in words]
    stretch = min(max(stretches), min(stretches) + MAX_OVERLAP / ADVANCE)
    letters = [
        (char, left + index * min(_stretch(text, left, right, size), stretch) * ADVANCE * size)
        for text, left, right in pieces
        for index, char in enumerate(text)
    ]
    kerned = "".join(
        f"{font.encode(char)}{1000 * (ADVANCE - (following - x) / (stretch * size)):.1f}"
        for (char, x), (_, following) in pairwise(letters)
    )
    start, last = _place(from_line, pieces[0][1]), font.encode(letters[-1][0])
    return f"{start} Tm {100 * stretch:.2f} Tz [{kerned}{last}] TJ\n"


def _stretch(text: str, left: float, right: float, size: float) -> float:
    return max(right - left, 0.05 * size) / (len(text) * ADVANCE * size)


def _place(from_line: Matrix, left: float) -> str:
    return " ".join(f"{value:.4f}" for value in (Matrix(1, 0, 0, 1, left, 0) @ from_line).shorthand)
