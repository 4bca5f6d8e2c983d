"""The way of a page: binarize > deskew > segment > identify script > recognize > filter."""

from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

import numpy as np

from vaasi.assembly import assemble_blocks
from vaasi.hookspecs import Binarizer, Deskewer, Recognizer, ScriptIdentifier, Segmenter, TextFilter
from vaasi.host import blame
from vaasi.imaging.decode import Scan
from vaasi.imaging.line import LineImage
from vaasi.imaging.turn import UprightPage, set_upright, square_pixels
from vaasi.legibility import PageStandard
from vaasi.overlay import draw_stages
from vaasi.page import Page, Word
from vaasi.routing import Mapper, Router
from vaasi.stages import Layout, Region, Span

SMALLEST_BODY = 7  # pixels; below this, errors multiply


@dataclass(frozen=True)
class Pipeline:
    binarizer: Binarizer
    deskewer: Deskewer
    segmenter: Segmenter
    identifier: ScriptIdentifier
    recognizers: Sequence[Recognizer]
    filters: Sequence[tuple[TextFilter, str]]
    layout: Layout
    threads: int
    debug_dir: Path | None

    @property
    def _finds_lines(self) -> bool:
        return self.layout in ("page", "block")

    def read(self, scan: Scan) -> Page:
        upright, rotation = self._set_upright(scan)
        with blame("segmenter", self.segmenter):
            regions = list(self.segmenter.segment(upright.grey, upright.ink, self.layout))
        with ThreadPoolExecutor(self.threads) as pool:
            readings, warnings = self._read_lines(regions, pool.map if self.threads > 1 else map)
        page = Page(
            source=scan.source,
            number=scan.number,
            width=scan.grey.shape[1],
            height=scan.grey.shape[0],
            dpi=scan.dpi,
            rotation=rotation,
            blocks=assemble_blocks(upright, regions, readings),
            warnings=(
                *scan.warnings,
                *dict.fromkeys(r.warning for r in regions if r.warning),
                *warnings,
            ),
        )
        if self.debug_dir:
            draw_stages(self.debug_dir, scan, upright, regions, page)
        for text_filter, value in self.filters:
            with blame("text filter", text_filter):
                page = text_filter.apply(page, value)
        return page

    def _set_upright(self, scan: Scan) -> tuple[UprightPage, float]:
        grey = square_pixels(scan.grey, scan.dpi)
        with blame("binarizer", self.binarizer):
            ink = np.not_equal(self.binarizer.binarize(grey), 0).view(np.uint8)
            if ink.shape != grey.shape:
                raise ValueError(f"its mask has shape {ink.shape}, and the page {grey.shape}")
        with blame("deskewer", self.deskewer):
            rotation = float(self.deskewer.measure(ink)) if self._finds_lines else 0.0
            return set_upright(grey, ink, rotation, scan.grey.shape[::-1]), rotation

    def _find_spans(self, line: LineImage) -> Sequence[Span]:
        with blame("segmenter", self.segmenter):
            words = tuple(self.segmenter.split(line))
        if not words:
            return []
        if len(self.recognizers) == 1:
            return [Span(line, words, script=self.recognizers[0].script, layout=self.layout)]
        with blame("script identifier", self.identifier):
            spans = self.identifier.identify(line, words)
            return [replace(span, layout=self.layout) for span in spans]

    def _read_lines(
        self, regions: Sequence[Region], mapper: Mapper
    ) -> tuple[dict[LineImage, list[Word]], list[str]]:
        lines = [line for region in regions for group in region.paragraphs for line in group]
        spans = [span for found in mapper(self._find_spans, lines) for span in found]
        readings: dict[LineImage, list[Word]] = defaultdict(list)
        foreign = 0
        for span, words in Router(spans, self.recognizers, self.identifier.scripts, mapper).read():
            if words is None:
                foreign += len(span.words)
            else:
                readings[span.line] += words
        kept = dict(readings)
        if self._finds_lines:
            standard = PageStandard(readings, [r.box for r in regions if not r.paragraphs])
            kept = {line: standard.printed_words(line) for line in readings}
        illegible = sum(
            not kept[line] and sum(len(word.glyphs) for word in words) > 2
            for line, words in readings.items()
        )

        warnings = []
        if foreign:
            warnings.append(
                f"left out {foreign} word(s) in an unknown script; a plugin may read it"
            )
        if illegible:
            warnings.append(f"left out {illegible} line(s) that could not be read as print")
        if lines and (body := median(line.body for line in lines)) < SMALLEST_BODY:
            warnings.append(
                f"the type is too small to read well (letters {body:.0f} pixels high); "
                "scan at a higher resolution"
            )
        return kept, warnings
