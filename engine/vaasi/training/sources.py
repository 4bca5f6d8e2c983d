"""Training lines for any described script: rendered from fonts, or scanned."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from vaasi.errors import InputError
from vaasi.imaging.decode import decode
from vaasi.letters import without_joiners
from vaasi.textfiles import TRUTH_SUFFIX, read_text
from vaasi.training import phrases
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import FontPool, set_in
from vaasi.training.recipe import Sample
from vaasi.training.typeset import typeset
from vaasi.training.wear import rescan, wear

LOOSENESS = 0.06
SLANTED = 0.1
# The tesstrain convention allows a word before the suffix, as in NAME.bin.png.
LINE_SUFFIXES = (".png", ".tif", ".tiff", ".jpg", ".jpeg", ".bin.png", ".nrm.png", ".raw.png")


@dataclass(frozen=True)
class RenderedLines:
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
            line = typeset(runs, rng, LOOSENESS, joined=self.joined)
            return Sample(wear(line, rng, SLANTED), self.to_visual(phrases.labels_of(text)))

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
        known = (
            c for c in text if c in self.marks or c.isspace() or unicodedata.category(c)[0] in "LM"
        )
        return unicodedata.normalize("NFD", "".join(known).strip() or self.syllables[0])

    def _number(self, rng: Random) -> str:
        number = phrases.number(rng)
        is_native = self.digits and rng.random() < 0.6
        return number.translate(str.maketrans("0123456789", self.digits)) if is_native else number


def scanned_lines(folder: Path, to_visual: Callable[[str], str]) -> Iterator[Sample]:
    truths = sorted(
        path for path in folder.rglob(f"*{TRUTH_SUFFIX}") if not path.name.startswith(".")
    )
    if not truths:
        raise InputError(f"{folder}: no NAME{TRUTH_SUFFIX} files here")
    for truth in truths:
        stem = truth.name.removesuffix(TRUTH_SUFFIX)
        images = (
            truth.with_name(stem + case(s))
            for s in LINE_SUFFIXES
            for case in (str.lower, str.upper)
        )
        if (image := next(filter(Path.exists, images), None)) is None:
            raise InputError(f"{truth}: no line image beside it")
        text = without_joiners(read_text(truth)).strip()
        if len(text.splitlines()) > 1:
            raise InputError(f"{truth}: it has several lines; training needs images of one line")
        if text:
            yield Sample(next(decode(image)).grey, to_visual(phrases.labels_of(text)))


@dataclass(frozen=True)
class ScannedLines:
    lines: Sequence[Sample]
    varied: bool

    def __call__(self, rng: Random) -> Sample:
        grey, labels = rng.choice(self.lines)
        return Sample(rescan(grey, rng) if self.varied and rng.random() < 0.7 else grey, labels)
