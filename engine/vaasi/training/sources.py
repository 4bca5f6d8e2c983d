"""Training lines for any described script: rendered from fonts, or scanned."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from vaasi.errors import InputError
from vaasi.formats.line_pairs import read_line_pairs
from vaasi.linemodel.normalization import WITHOUT_JOINERS
from vaasi.training import phrases
from vaasi.training.augment import degrade, rescan
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import FontPool, set_in
from vaasi.training.recipe import Sample
from vaasi.training.text_check import refuse_right_to_left
from vaasi.training.typeset import Spacing, typeset
from vaasi.util.text import JOINERS

LOOSENESS = 0.06
SLANTED = 0.1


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

    def __call__(self, rng: Random) -> Sample:
        while True:
            text = self._compose(rng)
            try:
                runs = set_in(text, self.faces.pick(rng, text), [self.spares], rng)
            except InputError:
                continue  # no font has this rare letter
            spacing = Spacing.choose(rng, LOOSENESS)
            line = typeset(runs, rng, spacing.for_joined_letters() if self.joined else spacing)
            return Sample(degrade(line, rng, SLANTED), self.to_visual(phrases.labels_of(text)))

    def _compose(self, rng: Random) -> str:
        words = self.corpus.phrase(rng, round(1.3 * phrases.phrase_length(rng)))
        if rng.random() < 0.25:
            words[rng.randrange(len(words))] = self.corpus.any_word(rng)
        if rng.random() < 0.15:
            words.insert(rng.randint(0, len(words)), "".join(rng.choices(self.syllables, k=3)))
        if rng.random() < 0.14:
            words.insert(rng.randint(0, len(words)), self._number(rng))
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
        is_native = self.digits and rng.random() < 0.6
        return number.translate(str.maketrans("0123456789", self.digits)) if is_native else number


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
