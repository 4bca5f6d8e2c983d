"""The default segmenter: a page network finds the lines, and the structure network orders them.

Lengths called *sizes* are x-heights, of the line at hand or of the page's usual type.
"""

import copy
from collections.abc import Sequence

from vaasi.plugin import (
    GreyImage,
    InkMask,
    Layout,
    LineImage,
    Region,
    Segmenter,
    WordShape,
    hookimpl,
)
from vaasi_plugins.layout.cutting.shapes import split_line
from vaasi_plugins.layout.cutting.single import segment_single_line
from vaasi_plugins.layout.network import PageNetwork

VAASI_API = 1


class Columns:
    """Finds lines with the page network, and orders them in columns and rows."""

    name = "columns"

    def __init__(self) -> None:
        self._network = PageNetwork()
        self._enough: float | None = None

    @property
    def version(self) -> str:
        return self._network.version

    def reducing_to(self, x_height: float) -> "Columns":
        """Return a segmenter that may reduce lines of larger type to about this x-height."""
        other = copy.copy(self)
        other._enough = x_height
        return other

    def segment(self, grey: GreyImage, ink: InkMask, layout: Layout) -> Sequence[Region]:
        if layout in ("page", "block"):
            return self._segment_page(grey, ink, layout)
        return segment_single_line(grey, ink)

    def segment_grey(self, grey: GreyImage, layout: Layout) -> Sequence[Region]:
        return self._segment_page(grey, None, layout)

    def _segment_page(self, grey: GreyImage, ink: InkMask | None, layout: Layout) -> list[Region]:
        # Imported late, as reading a line or a word needs none of it.
        from vaasi_plugins.layout.page import segment_page

        return segment_page(self._network, grey, ink, layout == "page", self._enough)

    def split(self, line: LineImage) -> Sequence[WordShape]:
        return split_line(line)


@hookimpl
def vaasi_segmenters() -> list[Segmenter]:
    return [Columns()]
