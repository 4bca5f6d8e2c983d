"""Real metal type, cut from scanned pages, in which new training lines can be set.

The installed recognizer finds the syllables, and only words that it reads as known words are cut.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import compress
from pathlib import Path
from random import Random

import cv2
import numpy as np

from vaasi import Engine, Glyph, Line, Word
from vaasi.imaging.arrays import Floats
from vaasi.training.fonts import X_HEIGHT, ShapedGlyph

PAGES = (
    "tamil-pages-train/*.png",
    "tamil-unlabelled/kurunthokai_*",
    "tamil-unlabelled/kashmir_preface.*",
    "tamil-unlabelled/vinodarasamanjari_1958.*",
)
MIN_SYLLABLES = 3  # a shorter misreading is too often a word as well
DOTTED_HEIGHT = 1.25  # x-heights; no bare consonant rises so far
MAX_STOP_TALLNESS = 1.3  # its height against its width
MAX_MISFIT = 0.25  # x-heights
USUAL_GAP, GAP_RANGE = 0.15, (-0.5, 0.7)  # x-heights between the boxes of two sorts

_SYLLABLE = re.compile("[க-ஹ][ா-்]?|.")
_ON_THE_BASELINE = re.compile("[பமவலளனணடய][்ி]?|[பமவலளடய]ா")
_CONSONANT = re.compile("[க-ஹ]்?")
_X_HIGH = frozenset("பமய")
_CAST_AS_ONE = re.compile("[ணலளன]ை|[ணறன]ா")  # before 1978

Fount = dict[str, list[ShapedGlyph]]
"""The impressions of each sort on one page."""


def sorts_of(syllable: str) -> list[str]:
    """Return the pieces of type that make a syllable, from left to right."""
    shapes = unicodedata.normalize("NFD", syllable)
    leading = [sign for sign in shapes if sign in "ெே"]
    rest = "".join(shape for shape in shapes if shape not in leading)
    if rest[-1] not in "ாை" or _CAST_AS_ONE.fullmatch(rest):
        return [*leading, rest]
    return [*leading, rest[:-1], "ா"] if rest[-1] == "ா" else ["ை", rest[:-1]]


def cut_founts(data: Path, known_words: Container[str]) -> list[Fount]:
    engine = Engine(languages="tam")
    paths = [path for pattern in PAGES for path in sorted((data / "scans").glob(pattern))]
    return [_Scan(path, engine).fount(known_words) for path in paths]


@dataclass(frozen=True)
class RealType:
    """Replaces a font's glyphs with those of a page, or failing that of the other pages."""

    rng: Random
    founts: list[Fount]  # in order of preference

    @classmethod
    def choose(cls, founts: list[Fount], rng: Random) -> "RealType":
        return cls(rng, rng.sample(founts, len(founts)))

    def __call__(self, word: str, glyphs: list[ShapedGlyph]) -> list[ShapedGlyph]:
        starts = sorted({glyph.cluster for glyph in glyphs})
        recut = []
        for start, stop in zip(starts, [*starts[1:], len(word)], strict=True):
            sorts = [s for each in _SYLLABLE.findall(word[start:stop]) for s in sorts_of(each)]
            found = [next((f[sort] for f in self.founts if sort in f), None) for sort in sorts]
            if None in found:
                recut += [glyph for glyph in glyphs if glyph.cluster == start]
            else:
                recut += [self.rng.choice(each)._replace(cluster=start) for each in found if each]
        return recut


def _without_misfits(glyphs: list[ShapedGlyph]) -> list[ShapedGlyph]:
    """Drop the impressions of a sort that were cut wrongly, or are of another size of type."""
    sizes = np.array([(glyph.top, *glyph.coverage.shape) for glyph in glyphs])
    fits = (abs(sizes - np.median(sizes, axis=0)) < MAX_MISFIT * X_HEIGHT).all(axis=1)
    return list(compress(glyphs, fits))


class _Scan:
    def __init__(self, path: Path, engine: Engine) -> None:
        grey = np.asarray(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE))
        self.lines = engine.read(grey).pages[0].lines
        glyphs = [glyph for line in self.lines for word in line.words for glyph in word.glyphs]
        self.x_height = float(np.median([g.box.height for g in glyphs if g.text in _X_HIGH]))
        paper = cv2.dilate(grey, np.ones((round(self.x_height),) * 2, np.uint8))
        flat = cv2.divide(grey, paper, scale=255)
        _, ink = cv2.threshold(flat, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
        white, black = np.median(flat[ink == 0]), np.median(flat[ink == 1])
        self.coverage: Floats = ((white - flat) / (white - black)).clip(0, 1).astype(np.float32)
        _, self.components, stats, self.centres = cv2.connectedComponentsWithStats(ink)
        self.boxes = np.hstack([stats[:, :2], stats[:, :2] + stats[:, 2:4]])

    def fount(self, known_words: Container[str]) -> Fount:
        fount: Fount = defaultdict(list)
        for line in self.lines:
            for word in line.words:
                text = re.sub("[^ஂ-்]", "", word.text)
                if len(word.glyphs) >= MIN_SYLLABLES and text in known_words:
                    for sort, glyph in self._cut_word(word, line):
                        fount[sort].append(glyph)
        return {sort: kept for sort, cut in fount.items() if (kept := _without_misfits(cut))}

    def _cut_word(self, word: Word, line: Line) -> Iterator[tuple[str, ShapedGlyph]]:
        flat = [g.box for w in line.words for g in w.glyphs if _ON_THE_BASELINE.fullmatch(g.text)]
        if len(flat) < 3:
            return
        nearest = sorted(flat, key=lambda box: abs(box.left - word.box.left - word.box.width / 2))
        baseline = float(np.median([box.bottom for box in nearest[:5]]))
        for index, glyph in enumerate(word.glyphs):
            if glyph.text in ".," and (mark := self._stop_or_comma(glyph)):
                gap = self._half_gap([])
                yield mark[0], self._cut([mark[1]], baseline, 2 * gap, gap)
            if not "ஂ" < glyph.text[0] < "ா" or self._is_misdotted(glyph, baseline):
                continue
            neighbours = [other.box for other in word.glyphs[max(index - 1, 0) : index + 2]]
            for sort, parts in self._divide(glyph):
                left, right = int(self.boxes[parts, 0].min()), int(self.boxes[parts, 2].max())
                before = [left - box.right for box in neighbours if box.left < glyph.box.left]
                after = [box.left - right for box in neighbours if box.left > glyph.box.left]
                gaps = before * (left <= glyph.box.left + 2), after * (right >= glyph.box.right - 2)
                yield sort, self._cut(parts, baseline, *map(self._half_gap, gaps))

    def _stop_or_comma(self, glyph: Glyph) -> tuple[str, int] | None:
        """Name a mark by its shape, and give its component. Metal stops are often large and oval.

        No font has such stops, so a network that has seen only fonts takes them for commas.
        """
        part = int(
            np.hypot(*(self.centres - np.reshape(glyph.box, (2, 2)).mean(axis=0)).T).argmin()
        )
        left, top, right, bottom = self.boxes[part]
        if (
            not 0.2 * self.x_height < bottom - top < self.x_height
            or right - left > self.x_height / 1.5
        ):
            return None
        tallness = (bottom - top) / (right - left)
        if 0.7 < tallness < MAX_STOP_TALLNESS and bottom - top < self.x_height / 2:
            return ".", part
        return (",", part) if tallness > MAX_STOP_TALLNESS and glyph.text == "," else None

    def _is_misdotted(self, glyph: Glyph, baseline: float) -> bool:
        """Tell whether a consonant was read with a pulli that it lacks, or without one it has."""
        has_dot = baseline - glyph.box.top > DOTTED_HEIGHT * self.x_height
        return bool(_CONSONANT.fullmatch(glyph.text)) and has_dot != glyph.text.endswith("்")

    def _divide(self, glyph: Glyph) -> list[tuple[str, list[int]]]:
        """Share a syllable's components among its sorts; nothing if it touches another."""
        box, slack = glyph.box, 0.15 * self.x_height
        starts_within = (self.boxes[:, :2] >= np.subtract(box[:2], slack)).all(axis=1)
        inside = starts_within & (self.boxes[:, 2:] <= np.add(box[2:], slack)).all(axis=1)
        parts = sorted(np.flatnonzero(inside).tolist(), key=lambda part: self.centres[part, 0])
        tall = [p for p in parts if self.boxes[p, 3] - self.boxes[p, 1] > 0.7 * self.x_height]
        if not tall or np.ptp(self.boxes[tall][:, ::2]) < box.width - 0.5 * self.x_height:
            return []
        sorts = sorts_of(glyph.text)
        if len(sorts) == 1:
            return [(sorts[0], parts)]
        if len(tall) != len(sorts):
            return []
        return [(sort, [part]) for sort, part in zip(sorts, tall, strict=True)]

    def _half_gap(self, gaps: list[int]) -> float:
        gap = np.clip(gaps[0] / self.x_height, *GAP_RANGE) if gaps else USUAL_GAP
        return float(gap * X_HEIGHT / 2)

    def _cut(self, parts: list[int], baseline: float, before: float, after: float) -> ShapedGlyph:
        left, top = (self.boxes[parts, :2].min(axis=0) - 1).clip(0)
        right, bottom = self.boxes[parts, 2:].max(axis=0) + 1
        window, scale = np.s_[top:bottom, left:right], X_HEIGHT / self.x_height
        own = cv2.dilate(np.isin(self.components[window], parts).view(np.uint8), np.ones((3, 3)))
        method = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
        coverage = cv2.resize(self.coverage[window] * own, None, None, scale, scale, method)
        advance = before + coverage.shape[1] - 2 * scale + after
        return ShapedGlyph(coverage, before - scale, (top - baseline) * scale, advance, 0)
