"""Which way up a page is. It is turned only if it reads clearly better turned."""

from collections.abc import Callable, Sequence

import numpy as np

from vaasi.imaging.line import LineImage
from vaasi.page import Word
from vaasi.pipeline.recognition import Readings
from vaasi.pipeline.segmentation import Segmentation, SegmentedPage

SURE_WORD = 0.8  # confidence
MIN_GLYPHS = 3  # a shorter word often reads well upside down too
WELL_READ = 0.4  # the share of a page's print that is in sure words
MIN_SURE = 8  # x-heights of sure words, without which no turn is believed
MIN_SHARE = 0.08  # of the print; a turned unknown script gives a sure word now and then
CLEARLY_BETTER = 2.0
LONG_LINE = 6  # x-heights of ink
SAMPLE_LINES = 5
MIN_HEIGHT = 64  # pixels; a lower image is a crop of a word, with no room for sideways lines

ReadLines = Callable[[Sequence[LineImage]], Readings]


def find_quarter_turns(
    segmentation: Segmentation, page: SegmentedPage, readings: Readings, read: ReadLines
) -> int:
    """Return the quarter turns anticlockwise of the print, given its reading with none."""
    sure, whole = _sure_length(page.lines, readings), _length(page.lines)
    areas = [0, 0]
    for region in page.regions:
        if region.paragraphs or region.aside not in (None, "rules"):
            areas[region.aside == "sideways"] += region.box.width * region.box.height
    is_sideways = areas[True] > areas[False]
    if sure > WELL_READ * whole and not is_sideways:
        return 0
    needed = max(CLEARLY_BETTER * sure, MIN_SURE, MIN_SHARE * whole)
    evidence = {0: needed, 2: _estimate(page.lines, read, True) if whole > needed else 0}
    # Sideways print gives no long lines along cores, though another segmenter may make some of it.
    has_long_lines = whole > LONG_LINE * len(page.lines) and page.lines[0].drift is not None
    if is_sideways or (not has_long_lines and len(page.upright.grey) >= MIN_HEIGHT):
        turned = segmentation.deskewed(1).lines
        evidence |= {1: _estimate(turned, read, False), 3: _estimate(turned, read, True)}
    return max(evidence, key=evidence.__getitem__)


def _estimate(lines: Sequence[LineImage], read: ReadLines, upside_down: bool) -> float:
    """Estimate the length of the sure words in some lines, from a few of the longest."""
    sample = sorted(lines, key=lambda line: _length([line]))[-SAMPLE_LINES:]
    if upside_down:
        sample = [LineImage(np.flip(line.grey).copy(), np.flip(line.ink).copy()) for line in sample]
    return _sure_length(sample, read(sample)) * _length(lines) / _length(sample) if sample else 0


def _length(lines: Sequence[LineImage]) -> float:
    """Return how far ink runs along some lines, in x-heights."""
    return sum(np.count_nonzero(line.ink.any(axis=0)) / line.body for line in lines)


def _sure_length(lines: Sequence[LineImage], readings: Readings) -> float:
    return sum(
        word.box.width / line.body
        for line in lines
        for word in readings.words.get(line, ())
        if _is_sure(word)
    )


def _is_sure(word: Word) -> bool:
    return len(word.glyph_arrays.texts) >= MIN_GLYPHS and word.confidence >= SURE_WORD
