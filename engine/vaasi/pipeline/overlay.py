"""The pictures that `--debug-dir` draws of each page."""

from collections.abc import Sequence
from itertools import count, cycle
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from vaasi.errors import VaasiError
from vaasi.imaging.arrays import Integers
from vaasi.imaging.decode import Scan
from vaasi.imaging.turn import UprightPage
from vaasi.page import Box, Page
from vaasi.stages import Region

RED, GREEN, BLUE, ORANGE = (220, 0, 0), (0, 150, 0), (0, 70, 230), (255, 140, 0)
PURPLE, PALE = (170, 0, 200), 205
DOUBTFUL = 0.7


def draw_stages(
    folder: Path, scan: Scan, upright: UprightPage, regions: Sequence[Region], page: Page
) -> None:
    """Write the layout picture and the words picture, under names that are not yet taken."""
    pictures = {"layout": _draw_layout(upright, regions), "words": _draw_words(scan, page)}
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


def _draw_layout(upright: UprightPage, regions: Sequence[Region]) -> Integers:
    """Show each line's ink in a colour, other ink pale, and the regions numbered in order."""
    canvas = np.full((*upright.ink.shape, 3), 255, np.uint8)
    canvas[upright.ink > 0] = PALE
    colours, pen = cycle([RED, GREEN, BLUE]), 1 + len(canvas) // 900
    for number, region in enumerate(regions, 1):
        for paragraph in region.paragraphs:
            for line in paragraph:
                height, width = line.ink.shape
                window = canvas[line.top : line.top + height, line.left : line.left + width]
                window[line.ink > 0] = next(colours)
            cv2.circle(canvas, (paragraph[0].left, paragraph[0].top), 3 * pen, PURPLE, -1)
        _outline(canvas, region.box, PURPLE if region.paragraphs else ORANGE, pen)
        corner = region.box.right, region.box.top + 12 * pen
        cv2.putText(canvas, str(number), corner, cv2.FONT_HERSHEY_SIMPLEX, pen / 2, PURPLE, pen)
    return canvas


def _draw_words(scan: Scan, page: Page) -> Integers:
    """Show the result on the input: baselines, glyphs, and words, the doubtful ones red."""
    canvas = cv2.cvtColor(scan.grey, cv2.COLOR_GRAY2RGB)
    for line in page.lines:
        cv2.line(canvas, *line.baseline, ORANGE)
        for word in line.words:
            for glyph in word.glyphs:
                _outline(canvas, glyph.box, GREEN)
            _outline(canvas, word.box, RED if word.confidence < DOUBTFUL else BLUE)
    return canvas
