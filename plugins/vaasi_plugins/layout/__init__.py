"""The segmenter: columns, paragraphs and lines from connected components.

Lengths are in *sizes*. A size is the usual height of a letter's ink, on the page or in the
word or line at hand: between one and one and a half x-heights.
"""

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
from vaasi_plugins.layout.page import segment_page
from vaasi_plugins.layout.shapes import split_line
from vaasi_plugins.layout.single import segment_single_line

VAASI_API = 1


class Columns:
    name = "columns"

    def segment(self, grey: GreyImage, ink: InkMask, layout: Layout) -> Sequence[Region]:
        if layout in ("page", "block"):
            return segment_page(grey, ink, has_columns=layout == "page")
        return segment_single_line(grey, ink)

    def split(self, line: LineImage) -> Sequence[WordShape]:
        return split_line(line)


@hookimpl
def vaasi_segmenters() -> list[Segmenter]:
    return [Columns()]
