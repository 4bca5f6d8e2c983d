"""The invisible text of a page: each word in logical order, stretched over its ink."""

import math

import pikepdf
from pikepdf import Matrix

from vaasi import Box, Line, Page
from vaasi_plugins.writers.pdf.font import ADVANCE, InvisibleFont

MAX_LEVELLED_DRIFT = 1.5  # word heights from end to end; beyond it, text would leave its words
INVISIBLE = 3  # a text rendering mode
SIZE_PER_GLYPH_HEIGHT = 1.35


def text_layer(page: Page, target: pikepdf.Page, font: InvisibleFont, font_name: str) -> bytes:
    """Return the content stream that sets a page's words on `target`."""
    to_pdf = _pixels_to_pdf(page, target)
    lines = (_line(line, to_pdf, font, font_name) for line in page.lines)
    return f"q BT {INVISIBLE} Tr\n{''.join(lines)}ET Q\n".encode()


def _pixels_to_pdf(page: Page, target: pikepdf.Page) -> Matrix:
    """Map the pixels of the page as it is shown to the PDF's own, unrotated space."""
    media, crop = pikepdf.Rectangle(target.mediabox), pikepdf.Rectangle(target.cropbox)
    left, bottom = max(media.llx, crop.llx), max(media.lly, crop.lly)
    width, height = min(media.urx, crop.urx) - left, min(media.ury, crop.ury) - bottom
    to_unit_square = Matrix(1 / page.width, 0, 0, -1 / page.height, 0, 1)
    for _ in range(int(target.obj.get("/Rotate", 0)) // 90 % 4):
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

    commands = [f"{font_name} {size:.2f} Tf\n"]
    for text, left, right in pieces:
        stretch = max(right - left, 0.05 * size) / (len(text) * ADVANCE * size)
        place = " ".join(
            f"{value:.4f}" for value in (Matrix(1, 0, 0, 1, left, 0) @ from_line).shorthand
        )
        commands.append(f"{place} Tm {100 * stretch:.2f} Tz {font.encode(text)} Tj\n")
    return "".join(commands)
