"""Run a page through the stages: binarize > deskew > segment > identify > recognize > filter."""

from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from statistics import median

import cv2

from vaasi.hookspecs import Binarizer, Deskewer, Recognizer, ScriptIdentifier, Segmenter, TextFilter
from vaasi.host import validation
from vaasi.host.validation import calling_provider
from vaasi.imaging.arrays import GreyImage, InkMask
from vaasi.imaging.decode import Scan
from vaasi.imaging.limits import Limits
from vaasi.imaging.line import LineImage
from vaasi.imaging.reduce import without_spare_pixels
from vaasi.imaging.turn import UprightPage, set_upright, square_pixels
from vaasi.page import Glyph, Page, Word
from vaasi.pipeline.assembly import assemble_blocks
from vaasi.pipeline.legibility import PageStandard
from vaasi.pipeline.overlay import draw_stages
from vaasi.pipeline.routing import Mapper, Router
from vaasi.stages import Hints, Region, Span
from vaasi.util.version import __version__

SMALLEST_BODY = 6  # pixels; below this, errors multiply

Readings = dict[LineImage, list[Word]]


@dataclass(frozen=True)
class Pipeline:
    """The chosen provider of each stage, and the settings that they run with."""

    binarizer: Binarizer
    deskewer: Deskewer
    segmenter: Segmenter
    identifier: ScriptIdentifier
    recognizers: Sequence[Recognizer]
    filters: Sequence[tuple[TextFilter, str]]
    hints: Hints
    limits: Limits
    threads: int
    debug_dir: Path | None

    @cached_property
    def software(self) -> tuple[str, ...]:
        """The versions of vaasi and of the models in use."""
        versions = [
            (each.name, getattr(each, "version", ""))
            for each in (*self.recognizers, self.identifier)
        ]
        return f"vaasi {__version__}", *(
            f"{name} {version}" for name, version in versions if version
        )

    @property
    def _finds_lines(self) -> bool:
        return self.hints.layout in ("page", "block")

    def read(self, scan: Scan) -> Page:
        """Read a page and apply the text filters."""
        return self.filter(self.read_as_printed(scan)[0])

    def read_as_printed(self, scan: Scan, turn: float = 0.0) -> tuple[Page, list[GreyImage]]:
        """Return a page before any filter, and an image of each of its lines.

        `turn` is the rotation of a single line, which is too short to measure.
        """
        upright, rotation = self._set_upright(scan, turn)
        with calling_provider("segmenter", self.segmenter):
            found = self.segmenter.segment(upright.grey, upright.ink, self.hints.layout)
            regions = validation.check_regions(found, upright.ink.shape)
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
            software=self.software,
        )
        if self.debug_dir:
            draw_stages(self.debug_dir, scan, upright, regions, page)
        lines = (line for region in regions for group in region.paragraphs for line in group)
        return page, [line.grey for line in lines if readings.get(line)]

    def filter(self, page: Page) -> Page:
        """Apply the text filters, such as the conversion of numerals."""
        for text_filter, value in self.filters:
            with calling_provider("text filter", text_filter):
                page = validation.check_filtered(text_filter.apply(page, value), page)
        return page

    def _set_upright(self, scan: Scan, turn: float) -> tuple[UprightPage, float]:
        grey = without_spare_pixels(square_pixels(scan.grey, scan.dpi))
        with calling_provider("binarizer", self.binarizer):
            ink = validation.check_mask(self.binarizer.binarize(grey), grey.shape)
        self._limit_components(ink)
        with calling_provider("deskewer", self.deskewer):
            rotation = (
                validation.check_angle(self.deskewer.measure(ink)) if self._finds_lines else turn
            )
        return set_upright(grey, ink, rotation, scan.grey.shape[::-1]), rotation

    def _limit_components(self, ink: InkMask) -> None:
        # Every component begins a run of ink, and runs are far cheaper to count.
        if (
            ink.shape[1] > 1
            and cv2.countNonZero(cv2.subtract(ink[:, 1:], ink[:, :-1])) + len(ink)
            > self.limits.max_components
        ):
            self.limits.check("components", cv2.connectedComponents(ink)[0] - 1)

    def _find_spans(self, line: LineImage) -> Sequence[Span]:
        with calling_provider("segmenter", self.segmenter):
            words = validation.check_shapes(self.segmenter.split(line), line)
        if not words:
            return []
        if len(self.recognizers) == 1:
            return [Span(line, words, script=self.recognizers[0].script, hints=self.hints)]
        with calling_provider("script identifier", self.identifier):
            spans = validation.check_spans(self.identifier.identify(line, words), line, words)
        return [replace(span, hints=self.hints) for span in spans]

    def _read_lines(self, regions: Sequence[Region], mapper: Mapper) -> tuple[Readings, list[str]]:
        lines = [line for region in regions for group in region.paragraphs for line in group]
        spans = [span for found in mapper(self._find_spans, lines) for span in found]
        readings: Readings = defaultdict(list)
        foreign = 0
        for span, words in Router(spans, self.recognizers, self.identifier.scripts, mapper).read():
            if words is None:
                foreign += len(span.words)
            else:
                readings[span.line] += _permitted(words, self.hints)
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


def _permitted(words: Sequence[Word], hints: Hints) -> Sequence[Word]:
    """Enforce the character lists, which a recognizer is free to ignore."""
    if not hints.whitelist and not hints.blacklist:
        return words
    kept = []
    for word in words:
        glyphs = tuple(glyph for glyph in word.glyphs if hints.allows(glyph.text))
        # A word that loses all its letters leaves no punctuation behind.
        if glyphs and _has_letters(glyphs) == _has_letters(word.glyphs):
            kept.append(replace(word, glyphs=glyphs))
    return kept


def _has_letters(glyphs: Sequence[Glyph]) -> bool:
    return any(glyph.text[0].isalnum() for glyph in glyphs)
