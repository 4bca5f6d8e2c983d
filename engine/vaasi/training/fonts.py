"""Typefaces: shaping with HarfBuzz, drawing with FreeType, and choosing among many."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, groupby
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import freetype
import numpy as np
import uharfbuzz

from vaasi.errors import InputError
from vaasi.imaging.arrays import Floats
from vaasi.util.text import JOINERS

X_HEIGHT = 20  # pixels; the size at which faces are drawn
RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"


class ShapedGlyph(NamedTuple):
    """One shaped glyph. Offsets are in pixels from the pen, which is on the baseline."""

    coverage: Floats
    left: float
    top: float
    advance: float
    cluster: int


@dataclass(eq=False)
class Face:
    """One font file, drawn at a fixed x-height."""

    path: Path
    family: str
    probe: str = "x"  # a letter as tall as the x-height
    weight: float = 1.0  # how often to use it, against other families
    features: tuple[str, ...] = ()  # OpenType features to turn on, or off as in "-liga"
    trusted: frozenset[str] | None = None  # for fonts whose character map lies
    avoid: re.Pattern[str] | None = None  # text that the font draws wrongly
    em: float | None = None  # pixels, to draw at in place of `x_height`
    x_height: float = X_HEIGHT
    _bitmaps: dict[int, tuple[Floats, int, int]] = field(default_factory=dict, init=False)

    @cached_property
    def _shaper(self) -> Any:
        if not self.path.is_file():
            raise InputError(f"{self.path}: no such font file")
        return uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(self.path))))

    @cached_property
    def _pixels_per_unit(self) -> float:
        if self.em:
            return float(self.em / self._shaper.face.upem)
        return self.x_height / self.height_of(self.probe)

    @cached_property
    def _painter(self) -> Any:
        painter = open_freetype(self.path)
        painter.set_char_size(round(64 * self._pixels_per_unit * painter.units_per_EM))
        return painter

    @cached_property
    def characters(self) -> frozenset[str]:
        mapped = frozenset(map(chr, self._shaper.face.unicodes))
        return mapped if self.trusted is None else mapped & self.trusted

    def nominal_glyph(self, char: str) -> int:
        return int(self._shaper.get_nominal_glyph(ord(char)) or 0)

    def height_of(self, char: str) -> int:
        """Return how far a letter rises above the baseline, in the font's units."""
        return int(self._shaper.get_glyph_extents(self.nominal_glyph(char)).y_bearing)

    def depth_of(self, char: str) -> int:
        """Return how far a character falls below the baseline, in the font's units."""
        extents = self._shaper.get_glyph_extents(self.nominal_glyph(char))
        return int(-extents.y_bearing - extents.height)

    def glyphs_of(self, text: str) -> tuple[int, ...]:
        return tuple(glyph.codepoint for glyph in self._shaped(text).glyph_infos)

    def _shaped(self, text: str) -> Any:
        buffer = uharfbuzz.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        uharfbuzz.shape(self._shaper, buffer, {f.lstrip("-"): f[0] != "-" for f in self.features})
        return buffer

    def shape(self, text: str) -> list[ShapedGlyph]:
        buffer = self._shaped(text)
        unit = self._pixels_per_unit
        glyphs = []
        for glyph, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
            coverage, left, top = self._bitmap(glyph.codepoint)
            x, y = left + place.x_offset * unit, -top - place.y_offset * unit
            glyphs.append(ShapedGlyph(coverage, x, y, place.x_advance * unit, glyph.cluster))
        return glyphs

    def _bitmap(self, glyph: int) -> tuple[Floats, int, int]:
        if glyph not in self._bitmaps:
            flags = freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_HINTING
            self._painter.load_glyph(glyph, flags | freetype.FT_LOAD_NO_BITMAP)
            slot = self._painter.glyph
            levels = np.array(slot.bitmap.buffer, np.float32) / 255
            coverage = levels.reshape(slot.bitmap.rows, slot.bitmap.pitch)[:, : slot.bitmap.width]
            self._bitmaps[glyph] = coverage, slot.bitmap_left, slot.bitmap_top
        return self._bitmaps[glyph]


class Run(NamedTuple):
    """Text in one face."""

    text: str
    face: Face
    size: float = 1.0  # against the face's usual size
    rise: float = 0.0  # x-heights above the baseline


class FontPool:
    """Faces to draw from, balanced so that a family of many files counts once."""

    def __init__(self, faces: Iterable[Face]) -> None:
        self.faces = list(faces)
        files = Counter(face.family for face in self.faces)
        self._weights = list(accumulate(face.weight / files[face.family] for face in self.faces))

    def pick(self, rng: Random, text: str = "", needs: str = "") -> Face:
        """Choose a face that has every character of `needs` and does not misdraw `text`."""

        def suits(face: Face) -> bool:
            misdraws = face.avoid is not None and face.avoid.search(text)
            return not misdraws and face.characters.issuperset(needs)

        for _ in range(20):
            (face,) = rng.choices(self.faces, cum_weights=self._weights)
            if suits(face):
                return face
        if suitable := [face for face in self.faces if suits(face)]:
            return rng.choice(suitable)
        raise InputError(f"no font can draw {needs or text!r}")


def set_in(text: str, face: Face, spares: Sequence[FontPool], rng: Random) -> list[Run]:
    """Set text in a face, and what the face lacks in a spare one, as a printer would.

    Superscript digits are set as the plain ones, small and raised.
    """
    runs = []
    for is_raised, part in _groups(text, lambda char: char in RAISED_DIGITS):
        if is_raised:
            size, rise = rng.uniform(0.55, 0.75), rng.uniform(0.45, 0.95)
            digits = set_in(unicodedata.normalize("NFKC", part), face, spares, rng)
            runs += [run._replace(size=size, rise=rise) for run in digits]
            continue
        for has, piece in _groups(part, lambda c: c in face.characters or _is_blank(c)):
            runs += [Run(piece, face)] if has else _set_in_spares(piece, spares, rng)
    return runs


def _is_blank(char: str) -> bool:
    return char.isspace() or char in JOINERS


def _groups(text: str, test: Callable[[str], bool]) -> list[tuple[bool, str]]:
    return [(passes, "".join(group)) for passes, group in groupby(text, test)]


def _set_in_spares(text: str, spares: Sequence[FontPool], rng: Random) -> list[Run]:
    for pool in spares:
        try:
            return [Run(text, pool.pick(rng, needs=text))]
        except InputError:
            continue
    if len(text) == 1:
        raise InputError(f"no font can draw {text!r}")
    return [run for char in text for run in _set_in_spares(char, spares, rng)]


def open_freetype(path: Path) -> Any:
    """Open a font. On Windows, FreeType finds no file whose name is outside the code page."""
    if str(path).isascii() or not path.is_file():
        return freetype.Face(str(path))
    with path.open("rb") as file:
        return freetype.Face(file)
