"""Font families with their bold and italic, and the measured weight and slant of each face."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from fontTools.ttLib import TTFont

from vaasi.imaging.arrays import Floats
from vaasi.training.fonts import Face, Run
from vaasi.training.typeset import BASELINE, Spacing, typeset
from vaasi_models.typefaces import LATIN_FAMILIES, system_fonts, tamil_faces

# Files that begin so are for measuring.
HELD_OUT = (
    "TAU-Kambar",
    "TAU-Kaveri",
    "Mukta-Malar",
    "Pavanam",
    "Caladea",
    "Fanwood",
    "Gillius",
    "PTF",
    "PTZ",
)
EVEN = Spacing(0, 0, 0, 0.6, 0, 0)
MAX_BODY_WEIGHT = 4.0  # pixels; no book is set in a heavier face
SHEARS = np.arange(-0.1, 0.5, 0.03)

Style = tuple[bool, bool]  # bold, italic
PLAIN = False, False


@dataclass(eq=False)
class Family:
    """The faces that a font's makers drew to go together. It has a plain one."""

    faces: dict[Style, Face]
    sample: str  # text that shows the weight and slant of its script


class Measures(NamedTuple):
    """The mean width of a face's strokes in pixels, and the tangent of their slant."""

    weight: float
    slant: float


def sheared(ink: Floats, slant: float) -> Floats:
    """Lean a typeset line to the right, about its baseline."""
    move = np.array([[1, -slant, slant * BASELINE], [0, 1, 0]])
    return cv2.warpAffine(ink, move, ink.shape[::-1])


@cache
def measure(face: Face, sample: str) -> Measures:
    ink = typeset([Run(sample, face)], Random(0), EVEN)
    outline = np.hypot(*np.gradient(ink)).sum()
    uprightness = [np.square(np.diff(sheared(ink, -each).sum(axis=0))).sum() for each in SHEARS]
    return Measures(float(2 * ink.sum() / outline), float(SHEARS[np.argmax(uprightness)]))


def families_of(faces: Iterable[Face], sample: str) -> list[Family]:
    """Group faces by the family and style that their files state."""
    found: dict[tuple[str, tuple[str, ...]], dict[Style, Face]] = defaultdict(dict)
    for face in (face for face in faces if not face.path.name.startswith(HELD_OUT)):
        with TTFont(face.path, lazy=True) as font:
            name, flags = font["name"].getDebugName(1) or face.path.stem, font["OS/2"].fsSelection
        found[name, face.features].setdefault((bool(flags & 32), bool(flags & 1)), face)
    return [
        Family(styles, sample)
        for styles in found.values()
        if PLAIN in styles and measure(styles[PLAIN], sample).weight < MAX_BODY_WEIGHT
    ]


def latin_families() -> list[Family]:
    paths = (path for pattern in LATIN_FAMILIES for path in system_fonts(pattern))
    return families_of((Face(path, path.stem) for path in paths), "the million people had")


def tamil_families(data: Path) -> list[Family]:
    faces = (face for face in tamil_faces(data) if face.weight > 0.5)  # no handwriting
    return families_of(faces, "பாடம் படித்த மாணவர்")


def noto_families(script: str, sample: str) -> list[Family]:
    paths = system_fonts(f"NotoS*{script}-*")
    return families_of((Face(path, path.stem, sample[0]) for path in paths), sample)
