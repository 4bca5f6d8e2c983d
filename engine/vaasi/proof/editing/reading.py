"""Read a project's page, or a part of it, from its scan."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.decode import OpenSource, Scan
from vaasi.page import Block, Box, Line, Page, Segment
from vaasi.pipeline.reader import Reader
from vaasi.proof.storage.project import PageEntry, Project
from vaasi.stages import Layout

MARGIN = 32  # pixels of paper round a region; the page network expects some

Reading = tuple[Page, list[GreyImage]]  # a page before any filter, and the image of each line


class PageReader:
    """Reads one page of a project. Its boxes are always in pixels of the whole page."""

    def __init__(self, project: Project, entry: PageEntry, reader: Reader) -> None:
        self._reader = reader
        with OpenSource(project.source_of(entry), reader.pipeline.limits, entry.name) as opened:
            self._scan, self._label = opened.scan(entry.number), opened.label(entry.number)

    def page(self, rotation: float | None = None) -> Reading:
        """Without a `rotation`, the pipeline finds which way is up."""
        return self._read(self._scan, self._reader.pipeline.hints.layout, rotation)

    def region(self, box: Box, layout: Layout, rotation: float) -> Reading:
        grey = self._scan.grey[box.top : box.bottom, box.left : box.right]
        margin = MARGIN if layout == "block" else 0
        padded = np.pad(grey, margin, constant_values=int(np.median(grey)))
        page, images = self._read(replace(self._scan, grey=padded), layout, rotation)
        return _Shift(box, margin).page(page), images

    def _read(self, scan: Scan, layout: Layout, rotation: float | None) -> Reading:
        pipeline = self._reader.pipeline
        if layout != pipeline.hints.layout:
            pipeline = replace(pipeline, hints=replace(pipeline.hints, layout=layout))
        with self._reader.naming_page(self._label):
            return pipeline.read_as_printed(scan, rotation)


def with_scan(page: Page, project: Project, entry: PageEntry) -> Page:
    """Point a page to the project's copy of its file, while it keeps the name that was given."""
    return replace(page, source_data=str(project.source_of(entry)))


class _Shift:
    """Moves what was read in a region, with a margin round it, to its place on the page."""

    def __init__(self, region: Box, margin: int) -> None:
        self._region, self._x, self._y = region, region.left - margin, region.top - margin

    def page(self, page: Page) -> Page:
        omissions = (
            replace(each, box=self._box(each.box), lines=self._lines(each.lines))
            for each in page.omissions
        )
        return replace(page, blocks=tuple(map(self._block, page.blocks)), omissions=(*omissions,))

    def _block(self, block: Block) -> Block:
        paragraphs = tuple(replace(e, lines=self._lines(e.lines)) for e in block.paragraphs)
        rules, grid = tuple(map(self._segment, block.rules)), block.grid
        if grid:
            grid = replace(grid, cells=tuple(replace(c, box=self._box(c.box)) for c in grid.cells))
        box = self._box(block.box)
        return replace(block, box=box, paragraphs=paragraphs, rules=rules, grid=grid)

    def _lines(self, lines: Sequence[Line]) -> tuple[Line, ...]:
        return tuple(map(self._line, lines))

    def _line(self, line: Line) -> Line:
        words = (
            replace(word, glyphs=tuple(replace(g, box=self._box(g.box)) for g in word.glyphs))
            for word in line.words
        )
        return Line(tuple(words), baseline=self._segment(line.baseline))

    def _segment(self, segment: Segment) -> Segment:
        return self._point(*segment[0]), self._point(*segment[1])

    def _point(self, x: int, y: int) -> tuple[int, int]:
        left, top, right, bottom = self._region
        return min(max(x + self._x, left), right), min(max(y + self._y, top), bottom)

    def _box(self, box: Box) -> Box:
        (left, top), (right, bottom) = self._point(*box[:2]), self._point(*box[2:])
        left, top = min(left, self._region.right - 1), min(top, self._region.bottom - 1)
        return Box(left, top, max(right, left + 1), max(bottom, top + 1))
