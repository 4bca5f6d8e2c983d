"""Cutting all the lines of a page, from a reduced copy where that has pixels enough."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from vaasi.plugin import GreyImage, InkMask, LineImage
from vaasi_plugins.layout.cutting.line_image import cut_line
from vaasi_plugins.layout.cutting.marks import Surroundings
from vaasi_plugins.layout.lines import Neighbours, TextLine, usual_size
from vaasi_plugins.layout.network import Array, Pyramid

SMALL_SHARE = 0.25  # of a page's print may be smaller than the size that sets its scale
MIN_SIZE = 0.85  # of the size that sets the scale; a smaller line is not reduced
MAX_SCALE = 0.8  # a lesser reduction costs more than it saves


@dataclass(frozen=True)
class Cutter:
    """Cuts the lines of one page."""

    page: Pyramid
    ink: InkMask | None  # overrules each line's own threshold
    may_have_combs: bool
    scale: float = 1.0
    smallest: float = 0.0  # the size on the page from which a line is reduced

    def reducing(self, lines: Sequence[TextLine], enough: float) -> "Cutter":
        """Return a cutter that brings the page's usual type down to an x-height of `enough`."""
        if not lines or enough > MAX_SCALE * (size := usual_size(lines, SMALL_SHARE)):
            return self
        return replace(self, scale=enough / size, smallest=MIN_SIZE * size)

    def cut(self, lines: Sequence[TextLine]) -> dict[TextLine, LineImage]:
        """Return the image of each line that has any ink."""
        if not lines:
            return {}
        neighbours = Neighbours(lines, across_gaps=False)
        images = (self._cut(e, partial(neighbours.around, i)) for i, e in enumerate(lines))
        return {line: image for line, image in zip(lines, images, strict=True) if image}

    @cached_property
    def _reduced(self) -> GreyImage:
        return self.page.scaled(self.scale, roughly=True)

    def _cut(self, line: TextLine, surroundings: Surroundings) -> LineImage | None:
        cut = partial(cut_line, may_have_combs=self.may_have_combs)
        at_full_size = partial(cut, self.page.grey, self.ink, line, surroundings)
        if self.scale == 1 or line.size < self.smallest:
            return at_full_size()

        def reduced_surroundings(x: Array) -> Array:
            return surroundings(x / self.scale) * self.scale

        reduced_line = line.scaled(self.scale)
        image = cut(self._reduced, None, reduced_line, reduced_surroundings, self.scale)
        return image and replace(image, recut=at_full_size)
