"""The pictures that `--debug-dir` draws of each page."""

from itertools import count, cycle
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from vaasi.errors import VaasiError
from vaasi.imaging.arrays import Integers
from vaasi.imaging.decode import Scan
from vaasi.page import Box, Page
from vaasi.pipeline.segmentation import SegmentedPage

RED, GREEN, BLUE, ORANGE = (220, 0, 0), (0, 150, 0), (0, 70, 230), (255, 140, 0)
PURPLE, PALE = (170, 0, 200), 170
KIND_COLOURS = {"prose": BLUE, "heading": RED, "list-item": GREEN, "verse": GREEN, "table": BLUE}
DOUBTFUL = 0.7
MAX_LABEL = 60  # characters


def draw_stages(folder: Path, scan: Scan, segmented: SegmentedPage, page: Page) -> None:
    """Write pictures of the layout, words and structure, under names that are not yet taken."""
    pictures = {
        "layout": _draw_layout(segmented),
        "words": _draw_words(scan, page),
        "structure": _draw_structure(scan, page),
    }
    stem = f"{Path(scan.source).name or 'image'}-{scan.number}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        names = (stem + (f"-{copy}" if copy else "") for copy in count())
        free = next(name for name in names if not (folder / f"{name}-layout.png").exists())
        for stage, picture in pictures.items():
            Image.fromarray(picture).save(folder / f"{free}-{stage}.png", compress_level=1)
    except OSError as error:
        raise VaasiError(f"{folder}: cannot write debug pictures: {error.strerror}") from error


def _outline(canvas: Integers, box: Box, colour: tuple[int, int, int], width: int = 1) -> None:
    cv2.rectangle(canvas, box[:2], (box.right - 1, box.bottom - 1), colour, width)


def _draw_layout(page: SegmentedPage) -> Integers:
    """Show each line's ink in a colour on the paled page, and the regions numbered in order."""
    canvas = cv2.cvtColor(PALE + page.upright.grey // 3, cv2.COLOR_GRAY2RGB)
    colours, pen = cycle([RED, GREEN, BLUE]), 1 + max(canvas.shape) // 900
    # An isolated mark is mostly dirt, and is drawn among the omissions if it is not.
    shown = (region for region in page.regions if region.aside not in ("isolated", "rules"))
    for number, region in enumerate(shown, 1):
        for line in region.lines:
            x, y = line.on_page(*np.nonzero(line.ink)[::-1]).astype(int).T
            canvas[y.clip(0, len(canvas) - 1), x.clip(0, canvas.shape[1] - 1)] = next(colours)
        for first, *_ in region.paragraphs:
            cv2.circle(canvas, first.box[:2], 3 * pen, PURPLE, -1)
        kind = region.aside or (region.role if region.paragraphs else "picture")
        colour = PURPLE if region.paragraphs and not region.aside else ORANGE
        _outline(canvas, region.box, colour, pen)
        _label(canvas, region.box, f"{number} {kind}".removesuffix(" body"), colour, pen)
    for start, end in (rule for region in page.regions for rule in region.rules):
        cv2.line(canvas, tuple(map(round, start)), tuple(map(round, end)), ORANGE, pen)
    return np.asarray(canvas)


def _label(canvas: Integers, box: Box, text: str, colour: tuple[int, int, int], pen: int) -> None:
    corner = box.left, max(12 * pen, box.top - 2 * pen)
    cv2.putText(canvas, text, corner, cv2.FONT_HERSHEY_SIMPLEX, pen / 2.5, colour, pen)


def _draw_words(scan: Scan, page: Page) -> Integers:
    """Show the result on the input: baselines, glyphs, words (red if doubtful) and omissions."""
    canvas = cv2.cvtColor(scan.grey, cv2.COLOR_GRAY2RGB)
    for line in page.lines:
        cv2.line(canvas, *line.baseline, ORANGE)
        for word in line.words:
            for glyph in word.glyphs:
                _outline(canvas, glyph.box, GREEN)
            _outline(canvas, word.box, RED if word.confidence < DOUBTFUL else BLUE)
    for omission in page.omissions:
        _outline(canvas, omission.box, PURPLE, 3)
        reading = " ".join(omission.text.split())[:MAX_LABEL]
        _label(canvas, omission.box, f"{omission.reason}: {reading}", PURPLE, 2)
    return canvas


def _draw_structure(scan: Scan, page: Page) -> Integers:
    """Show the paragraphs numbered in order with their kinds, and the cells (red in a header)."""
    canvas = cv2.cvtColor(PALE // 2 + scan.grey // 3 * 2, cv2.COLOR_GRAY2RGB)
    pen, numbers = 1 + max(canvas.shape) // 1200, count(1)
    for block in page.blocks:
        if table := block.table:
            for cell in table.cells:
                _outline(canvas, cell.box, RED if cell.row < table.header_rows else GREEN, pen)
        if not block.paragraphs:
            _outline(canvas, block.box, ORANGE, pen)
            _label(canvas, block.box, f"{next(numbers)} picture", ORANGE, pen)
        for each in block.paragraphs:
            colour = KIND_COLOURS.get(each.kind or "", PURPLE)
            facts = (
                next(numbers),
                each.continues and "...",
                each.kind or block.role,
                each.level,
                each.alignment != "left" and each.alignment,
                each.confidence < DOUBTFUL and f"{each.confidence:.0%}",
                each.runs_on and "...",
            )
            _outline(canvas, each.box, colour, pen)
            _label(canvas, each.box, " ".join(map(str, filter(None, facts))), colour, pen)
    return np.asarray(canvas)
