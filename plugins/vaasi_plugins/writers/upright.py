"""Measures of a page that may be skewed or turned in its image."""

from statistics import median

from vaasi import Box, Line, Page


class Upright:
    """Measures a page as if its lines were level."""

    def __init__(self, page: Page) -> None:
        along = sum(complex(*line.baseline[1]) - complex(*line.baseline[0]) for line in page.lines)
        self._direction = along / abs(along) if along else 1 + 0j
        self._is_sideways = abs(self._direction.imag) > abs(self._direction.real)
        self._middle = self.point(page.width / 2, page.height / 2)
        self.width = page.height if self._is_sideways else page.width

    def point(self, x: float, y: float) -> complex:
        return complex(x, y) / self._direction

    def centre(self, box: Box) -> complex:
        return self.point(box.left + box.right, box.top + box.bottom) / 2

    def height(self, box: Box) -> int:
        return box.width if self._is_sideways else box.height

    def sides(self, box: Box) -> tuple[float, float]:
        """Return a box's left and right edge."""
        x, half = self.centre(box).real, (box.height if self._is_sideways else box.width) / 2
        return x - half, x + half

    def glyph_height(self, line: Line) -> float:
        return max(1, median(self.height(g.box) for word in line.words for g in word.glyphs))

    def is_at_top(self, box: Box) -> bool:
        """Tell whether a box is in the upper half of the page."""
        return self.centre(box).imag < self._middle.imag
