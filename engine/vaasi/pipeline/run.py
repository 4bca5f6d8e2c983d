"""Run a page through the stages: segment > recognize > check its orientation > analyse > filter."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from statistics import median

import cv2

from vaasi.hookspecs import (
    EmphasisDetector,
    Recognizer,
    ScriptIdentifier,
    StructureAnalyser,
    TextFilter,
)
from vaasi.host import validation
from vaasi.host.validation import calling_provider
from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.decode import Scan
from vaasi.imaging.limits import Limits
from vaasi.imaging.line import LineImage
from vaasi.imaging.reduce import without_spare_pixels
from vaasi.imaging.turn import square_pixels
from vaasi.page import Page, Word
from vaasi.pipeline.assembly import assemble_blocks, place_lines, place_rules
from vaasi.pipeline.legibility import illegible_lines
from vaasi.pipeline.line_images import SourceLine, images_of
from vaasi.pipeline.omissions import describe_omissions, find_omissions
from vaasi.pipeline.orientation import find_quarter_turns
from vaasi.pipeline.overlay import draw_stages
from vaasi.pipeline.recognition import Readings, Recognition
from vaasi.pipeline.routing.span_reader import Mapper
from vaasi.pipeline.segmentation import LayoutStages, Segmentation, SegmentedPage
from vaasi.pipeline.structure import analyse
from vaasi.stages import Hints, StructureEvidence
from vaasi.util.version import __version__

SMALLEST_BODY = 6  # pixels; below this, errors multiply
MIN_PRINT = 20  # pixels of ink; a page with fewer is blank


@dataclass(frozen=True)
class Pipeline:
    """The chosen provider of each stage, and the settings that they run with."""

    layout_stages: LayoutStages
    identifier: ScriptIdentifier
    recognizers: Sequence[Recognizer]
    filters: Sequence[tuple[TextFilter, str]]
    hints: Hints
    limits: Limits
    threads: int
    debug_dir: Path | None
    names_identifier: bool = False
    enough_x_height: float | None = None  # pixels, if every reader of the lines scales them down
    analyser: StructureAnalyser | None = None
    names_segmenter: bool = False
    emphasis: EmphasisDetector | None = None
    remedies: Mapping[str, str] = field(default_factory=dict)  # how to have a script read

    @cached_property
    def software(self) -> tuple[str, ...]:
        """The versions of vaasi and of the models in use."""
        providers = *self.recognizers, self.identifier, self.layout_stages.segmenter
        later = self.analyser, self.emphasis
        versions = [
            (each.name, getattr(each, "version", "")) for each in (*providers, *later) if each
        ]
        return f"vaasi {__version__}", *(
            f"{name} {version}" for name, version in versions if version
        )

    @property
    def _finds_lines(self) -> bool:
        return self.hints.layout in ("page", "block")

    def read(self, scan: Scan) -> Page:
        """Read a page and apply the text filters."""
        return self.filter(self._with_emphasis(self._read(scan, None)[0], scan))

    def read_as_printed(
        self, scan: Scan, turn: float | None = None
    ) -> tuple[Page, list[GreyImage]]:
        """Return a page before any filter, and a full-size image of each of its lines.

        `turn` is the print's rotation, if it is known. A page's skew is measured in any case.
        """
        page, sources = self._read(scan, turn)
        return self._with_emphasis(page, scan), images_of(page.lines, sources)

    def _with_emphasis(self, page: Page, scan: Scan) -> Page:
        if self.emphasis is None or not page.lines:
            return page
        with calling_provider("emphasis detector", self.emphasis):
            styles = iter(validation.check_emphasis(self.emphasis.detect(page, scan.grey), page))

        def styled(word: Word) -> Word:
            bold, italic = next(styles)
            return replace(word, bold=bold, italic=italic) if bold or italic else word

        return page.map_words(styled)

    def _read(self, scan: Scan, turn: float | None) -> tuple[Page, list[SourceLine]]:
        stages = self.layout_stages.reducing_to(self.enough_x_height)
        height, width = scan.grey.shape
        decoded = scan.grey if scan.half is None else scan.half
        grey = without_spare_pixels(square_pixels(decoded, scan.dpi))
        segmentation = Segmentation(stages, grey, (width, height), self.hints.layout, self.limits)
        with _mapper(self.threads) as mapper:
            recognition = Recognition(
                stages.segmenter,
                self.identifier,
                self.recognizers,
                self.hints,
                mapper,
                self.names_identifier,
            )
            segmented, readings = self._read_upright(segmentation, recognition, turn)
            regions = segmented.regions
            illegible = illegible_lines(regions, readings.words) if self._finds_lines else []
            omissions = tuple(
                find_omissions(segmented, readings, illegible, segmentation, recognition)
            )
        kept = {line: words for line, words in readings.words.items() if line not in illegible}
        warnings = [
            *scan.warnings,
            *dict.fromkeys(region.warning for region in regions if region.warning),
            *describe_omissions(omissions, readings, self.remedies),
            *_size_warning(segmented.lines),
        ]
        if not kept and not omissions and cv2.countNonZero(segmentation.ink) >= MIN_PRINT:
            warnings.append("found no text, though the page is not blank")
        placed = place_lines(segmented.upright, kept)
        page = Page(
            source=scan.source,
            number=scan.number,
            width=width,
            height=height,
            dpi=scan.dpi,
            rotation=segmented.rotation,
            blocks=assemble_blocks(segmented.upright, regions, placed),
            warnings=tuple(warnings),
            omissions=omissions,
            software=self.software,
        )
        if self.analyser and self._finds_lines:
            evidence = StructureEvidence(
                grey=scan.grey,
                rules=place_rules(segmented.upright, regions),
                keeps_order=self.names_segmenter or self.hints.layout == "block",
            )
            page = analyse(self.analyser, page, evidence)
        if self.debug_dir:
            draw_stages(self.debug_dir, scan, segmented, page)
        return page, [SourceLine(image, kept[image], line) for image, line in placed.items()]

    def filter(self, page: Page) -> Page:
        """Apply the text filters, such as the conversion of numerals."""
        for text_filter, value in self.filters:
            with calling_provider("text filter", text_filter):
                page = validation.check_filtered(text_filter.apply(page, value), page)
        return page

    def _read_upright(
        self, segmentation: Segmentation, recognition: Recognition, turn: float | None
    ) -> tuple[SegmentedPage, Readings]:
        given = turn or 0.0
        page = (
            segmentation.deskewed(round(given / 90))
            if self._finds_lines
            else segmentation.at(given)
        )
        readings = recognition.read(page.lines)
        may_turn = turn is None and self._finds_lines and segmentation.may_turn
        if may_turn and (
            quarters := find_quarter_turns(segmentation, page, readings, recognition.read)
        ):
            page = segmentation.deskewed(quarters)
            readings = recognition.read(page.lines)
        return page, readings


@contextmanager
def _mapper(threads: int) -> Iterator[Mapper]:
    if threads == 1:
        yield map
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        yield pool.map


def _size_warning(lines: Sequence[LineImage]) -> list[str]:
    if not lines or (body := median(e.body / e.scale for e in lines)) >= SMALLEST_BODY:
        return []
    return [
        f"the type is too small to read well (letters {body:.0f} pixels high); "
        "scan at a higher resolution"
    ]
