"""What `vaasi train --engine` hands to a recognizer that trains itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from vaasi.imaging.arrays import Floats, GreyImage


class RenderedGlyph(NamedTuple):
    """One glyph of a font as it is printed. Its place is in pixels from the baseline's start."""

    glyph: int  # its number in the font
    coverage: Floats  # 0 is paper and 1 is ink
    left: int
    top: int  # negative above the baseline


class Typeface(Protocol):
    """A font that can shape and draw text."""

    @property
    def name(self) -> str: ...

    def draw(self, text: str) -> Sequence[RenderedGlyph]:
        """Shape text at 96 pixels to the em. Return nothing if the font cannot draw all of it."""


@dataclass(frozen=True, kw_only=True)
class TrainingData:
    """The fonts, labelled glyph images and settings that a recognizer's `train` is given."""

    fonts: Sequence[Typeface] = ()
    glyphs: Sequence[tuple[str, GreyImage]] = ()  # each image with its text, in NFC
    settings: Mapping[str, str] = field(default_factory=dict)  # from `--set`
    seed: int = 0
    report: Callable[[str], None] = lambda message: None  # tells the user
