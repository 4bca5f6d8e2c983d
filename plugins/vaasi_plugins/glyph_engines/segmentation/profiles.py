"""`--segmenter profiles`: paragraphs, lines, words and glyphs from gaps in sums of ink.

It knows one column only, and suits clean pages whose lines do not touch.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from vaasi import Box
from vaasi.plugin import GreyImage, InkMask, Layout, LineImage, Region, WordShape

MIN_LINE = 0.5  # usual heights; a lower band is the dots or tails of its neighbour
MAX_DOT_GAP = 0.35  # usual heights
VALLEY = 0.08  # of a band's densest row; tails that touch the next line have less ink
PARAGRAPH_PITCH = 1.35  # usual pitches
WORD_GAP = 0.4  # bodies

Band = tuple[int, int]


class ProfileSegmenter:
    """Segments a page at the gaps in its horizontal and vertical projection profiles."""

    name = "profiles"
    on_request = True

    def segment(self, grey: GreyImage, ink: InkMask, layout: Layout) -> Sequence[Region]:
        if not ink.any():
            return []
        rows = np.count_nonzero(ink, axis=1)
        bands = _find_lines(rows) if layout in ("page", "block") else [(0, len(ink))]
        boxes = [_box_of(ink, 0, ink.shape[1], *band) for band in bands]
        middles = [np.average(range(*band), weights=rows[slice(*band)]) for band in bands]
        pitches = np.diff(middles)
        breaks = (
            np.flatnonzero(pitches > PARAGRAPH_PITCH * np.sort(pitches)[len(pitches) // 3])
            if len(pitches)
            else pitches
        )
        lines = [
            LineImage.cut(grey, ink, box, ink[box.top : box.bottom, box.left : box.right])
            for box in boxes
        ]
        starts = [0, *(breaks + 1).tolist(), len(lines)]
        return [Region(Box.around(boxes), [lines[a:b] for a, b in pairwise(starts)])]

    def split(self, line: LineImage) -> Sequence[WordShape]:
        words: list[list[Box]] = []
        for left, right in _bands(line.ink.max(axis=0) > 0):
            if not words or left - words[-1][-1].right > WORD_GAP * line.body:
                words.append([])
            words[-1].append(_box_of(line.ink, left, right, 0, len(line.ink)))
        return [WordShape(tuple(glyphs)) for glyphs in words]


def _bands(is_inked: InkMask) -> list[Band]:
    edges = np.flatnonzero(np.diff(is_inked, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _box_of(ink: InkMask, left: int, right: int, top: int, bottom: int) -> Box:
    window = ink[top:bottom, left:right]
    columns, rows = _bands(window.max(axis=0) > 0), _bands(window.max(axis=1) > 0)
    return Box(left + columns[0][0], top + rows[0][0], left + columns[-1][1], top + rows[-1][1])


def _find_lines(rows: InkMask) -> list[Band]:
    bands = [part for band in _bands(rows > 0) for part in _split_at_valleys(rows, band)]
    heights = np.array([bottom - top for top, bottom in bands])
    usual = np.median(np.repeat(heights, heights))
    lines = [
        band for band, height in zip(bands, heights, strict=True) if height >= MIN_LINE * usual
    ]
    for top, bottom in sorted(set(bands) - set(lines)):
        gaps = [max(line[0] - bottom, top - line[1]) for line in lines]
        if min(gaps) <= MAX_DOT_GAP * usual:
            line = lines[nearest := int(np.argmin(gaps))]
            lines[nearest] = min(line[0], top), max(line[1], bottom)
        else:
            lines.append((top, bottom))
    return sorted(lines)


def _split_at_valleys(rows: InkMask, band: Band) -> list[Band]:
    top, bottom = band
    profile = rows[top:bottom]
    cores = _bands(profile > VALLEY * profile.max())
    tallest = max(end - start for start, end in cores)
    cores = [(start, end) for start, end in cores if end - start >= MIN_LINE * tallest]
    cuts = [top + a[1] + int(profile[a[1] : b[0]].argmin()) for a, b in pairwise(cores)]
    return list(pairwise([top, *cuts, bottom]))
