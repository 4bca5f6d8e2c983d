"""An image of each line of a finished page, whose analyser may have cut and joined lines."""

from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.line import LineImage
from vaasi.page import Box, Line, Word


class SourceLine(NamedTuple):
    """A line as the segmenter cut it, with its words in its own image and on the page."""

    image: LineImage
    words: Sequence[Word]
    placed: Line


class _Piece(NamedTuple):
    line: LineImage  # at full size
    left: int
    right: int


def images_of(lines: Sequence[Line], sources: Sequence[SourceLine]) -> list[GreyImage]:
    """Return a full-size image of each line, made of the parts of `sources` that have its words."""
    places = {
        id(word): (number, index)
        for number, source in enumerate(sources)
        for index, word in enumerate(source.placed.words)
    }
    full_size = cache(LineImage.at_full_size)
    images = []
    for line in lines:
        own = [places[id(word)] for word in line.words]
        # Words that follow each other both here and in one source have the same key.
        runs = groupby(enumerate(own), key=lambda e: (e[1][0], e[1][1] - e[0]))
        pieces = []
        for (number, _), run in runs:
            source, indices = sources[number], [index for _, (_, index) in run]
            pieces.append(_piece(source, full_size(source.image), indices[0], indices[-1] + 1))
        images.append(_joined(pieces))
    return images


def _piece(source: SourceLine, full: LineImage, start: int, stop: int) -> _Piece:
    """Return the columns that hold some words, with paper up to half way to their neighbours."""
    image, width = source.image, full.grey.shape[1]
    if stop - start == len(source.words):
        return _Piece(full, 0, width)
    own = Box.around(word.box for word in source.words[start:stop])
    others = [word.box for word in (*source.words[:start], *source.words[stop:])]
    before = ((box.right + own.left) / 2 for box in others if box.left < own.left)
    after = ((box.left + own.right) / 2 for box in others if box.right > own.right)
    ends = np.array([max([own.left - image.body, *before]), min([own.right + image.body, *after])])
    on_page = image.on_page(ends, np.zeros(2))[:, 0]
    left, right = np.rint(on_page * full.scale - round(full.left * full.scale)).astype(int).tolist()
    left = min(max(left, 0), width - 1)
    return _Piece(full, left, min(max(right, left + 1), width))


def _joined(pieces: Sequence[_Piece]) -> GreyImage:
    """Set pieces side by side at one scale, a space apart, with the middles of their type level."""
    crops = [line.grey[:, left:right] for line, left, right in pieces]
    if len(crops) == 1:
        return crops[0]
    scale = max(piece.line.scale for piece in pieces)
    zooms = [scale / piece.line.scale for piece in pieces]
    crops = [
        cv2.resize(crop, None, fx=zoom, fy=zoom) for crop, zoom in zip(crops, zooms, strict=True)
    ]
    middles = [
        round(zoom * line.middle[left:right].mean())
        for (line, left, right), zoom in zip(pieces, zooms, strict=True)
    ]
    tops = [max(middles) - middle for middle in middles]
    height = max(top + len(crop) for top, crop in zip(tops, crops, strict=True))
    space = round(pieces[0].line.body * zooms[0] / 2)
    return np.hstack(
        [
            np.pad(
                crop, ((top, height - top - len(crop)), (0, space)), constant_values=np.median(crop)
            )
            for top, crop in zip(tops, crops, strict=True)
        ]
    )
