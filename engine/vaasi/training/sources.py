"""Training lines for any described script: rendered from fonts, or scanned."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from vaasi.errors import InputError
from vaasi.formats.line_pairs import read_line_pairs
from vaasi.imaging.arrays import Floats
from vaasi.linemodel.normalization import WITHOUT_JOINERS
from vaasi.training import phrases
from vaasi.training.augment import degrade, rescan
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import X_HEIGHT, Face, FontPool, Run, set_in
from vaasi.training.recipe import Sample
from vaasi.training.subscripts import LooseSubscripts
from vaasi.training.text_check import refuse_right_to_left
from vaasi.training.typeset import HEIGHT, Spacing, typeset
from vaasi.training.variants import Variants
from vaasi.util.text import JOINERS

LOOSENESS = 0.1
SLANTED = 0.1
SECOND_SHARE = 0.1  # of lines have words of the second script
VARIANT_SHARE = 0.3
SUBSCRIPT_SHARE = 0.35  # of lines in a script that has subscripts are set as in metal
HEAVY_SHARE = 0.15
DEEP_HEIGHT = HEIGHT + round(0.6 * X_HEIGHT)  # room for one subscript below another


class SecondWords(NamedTuple):
    """The text and the fonts of a description's second script."""

    corpus: Corpus
    faces: FontPool
    pattern: re.Pattern[str]  # of a run of its letters, as one group


@dataclass(frozen=True)
class RenderedLines:
    """Draws a line of a corpus in a random font, degraded like a scan."""

    corpus: Corpus
    faces: FontPool
    spares: FontPool
    to_visual: Callable[[str], str]
    syllables: Sequence[str]  # each once, so that the rare ones get their turn
    marks: str  # the digits and punctuation that some font has
    digits: str
    joined: bool
    letters: str = ""  # likewise
    has_subscripts: bool = False
    variants: Variants = field(default_factory=lambda: Variants({}))
    second: SecondWords | None = None

    def __call__(self, rng: Random) -> Sample:
        while True:
            text = self._compose(rng)
            try:
                face = self.faces.pick(rng, text)
                if rng.random() < VARIANT_SHARE:
                    text = self.variants.apply(text, rng, face)
                runs = self._set(text, face, rng)
            except InputError:
                continue  # no font has this rare letter
            grey = degrade(self._typeset(runs, rng), rng, SLANTED)
            return Sample(grey, self.to_visual(phrases.labels_of(text)))

    def composed_text(self, count: int, rng: Random) -> str:
        """Return the labels of so many lines. They have what the running text has too little of."""
        plain = (self._compose(rng) for _ in range(count))
        lines = (self.variants.apply(e, rng) if rng.random() < VARIANT_SHARE else e for e in plain)
        return self.to_visual(phrases.labels_of(" ".join(lines))) + " "

    def _compose(self, rng: Random) -> str:
        words = self.corpus.phrase(rng, round(1.3 * phrases.phrase_length(rng)))
        if rng.random() < 0.25:
            words[rng.randrange(len(words))] = self.corpus.any_word(rng)
        if self.letters and rng.random() < 0.2:
            words[rng.randrange(len(words))] = self.corpus.word_with(rng, rng.choice(self.letters))
        if rng.random() < 0.2:
            words.insert(rng.randint(0, len(words)), "".join(rng.choices(self.syllables, k=3)))
        if rng.random() < 0.14:
            words.insert(rng.randint(0, len(words)), self._number(rng))
        if self.second and rng.random() < SECOND_SHARE:
            words.insert(rng.randint(0, len(words)), self._second_words(self.second.corpus, rng))
        if rng.random() < 0.015:
            words = [self._number(rng)]
        rare_marks = "".join(mark for mark in self.marks if not mark.isdigit()) or "."
        text = phrases.space_punctuation(" ".join(phrases.punctuate(words, rng, rare_marks)), rng)
        others = {*self.marks, *JOINERS}
        known = (
            c for c in text if c in others or c.isspace() or unicodedata.category(c)[0] in "LM"
        )
        return unicodedata.normalize("NFD", "".join(known).strip() or self.syllables[0])

    def _number(self, rng: Random) -> str:
        number = phrases.number(rng)
        is_native = self.digits and rng.random() < 0.5
        return number.translate(str.maketrans("0123456789", self.digits)) if is_native else number

    def _second_words(self, corpus: Corpus, rng: Random) -> str:
        words = rng.choice([corpus.any_word(rng), " ".join(corpus.phrase(rng, rng.randint(1, 14)))])
        words = rng.choices([words, words.title(), words.upper()], [6, 3, 1])[0]
        ending = self.corpus.phrase(rng, 1)[0] if rng.random() < 0.2 else ""
        return words + rng.choice(["-", ""]) + ending if 0 < len(ending) < 7 else words

    def _set(self, text: str, face: Face, rng: Random) -> list[Run]:
        if not self.second:
            return set_in(text, face, [self.spares], rng)
        other, size = self.second.faces.pick(rng), rng.triangular(0.75, 1.2, 1)
        spares, runs = [self.spares, self.second.faces], []
        for index, piece in enumerate(self.second.pattern.split(text)):
            own = set_in(piece, other if index % 2 else face, spares, rng)
            runs += [run._replace(size=size) for run in own] if index % 2 else own
        return runs

    def _typeset(self, runs: list[Run], rng: Random) -> Floats:
        spacing = Spacing.choose(rng, LOOSENESS)
        spacing = spacing.for_joined_letters() if self.joined else spacing
        is_loose = self.has_subscripts and rng.random() < SUBSCRIPT_SHARE
        recut = LooseSubscripts.choose(rng) if is_loose else None
        line = typeset(runs, rng, spacing, recut, DEEP_HEIGHT if self.has_subscripts else HEIGHT)
        if rng.random() < HEAVY_SHARE:  # few families have a bold, and old type is heavy
            line = cv2.dilate(line, np.ones((2, 2), np.uint8))
        return line


def scanned_lines(
    folder: Path,
    to_visual: Callable[[str], str],
    normalize: Callable[[str], str] = WITHOUT_JOINERS,
) -> list[Sample]:
    pairs = list(read_line_pairs(folder))
    refuse_right_to_left(folder, "".join(pair.text for pair in pairs))
    return [Sample(grey, to_visual(normalize(text))) for grey, text in pairs]


@dataclass(frozen=True)
class ScannedLines:
    """Draws one of some real lines, degraded further if `varied`."""

    lines: Sequence[Sample]
    varied: bool

    def __call__(self, rng: Random) -> Sample:
        grey, labels = rng.choice(self.lines)
        return Sample(rescan(grey, rng) if self.varied and rng.random() < 0.7 else grey, labels)
