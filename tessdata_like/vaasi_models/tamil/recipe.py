"""The Tamil recognizer's training lines and language data."""

import re
import string
from dataclasses import replace
from pathlib import Path
from random import Random

from vaasi.training import phrases
from vaasi.training.augment import degrade
from vaasi.training.fonts import Face, Run, set_in
from vaasi.training.ngrams import build_ngrams, usual_symbols
from vaasi.training.recipe import Recipe, Sample
from vaasi.training.typeset import THIN_SPACE, Recut, Spacing, typeset
from vaasi_models.shared_text import LOOK_ALIKES
from vaasi_models.tamil.letterpress import Letterpress
from vaasi_models.tamil.real_type import Fount, RealType, cut_founts
from vaasi_models.tamil.text import (
    CHARACTERS,
    MORE_TEXT,
    TamilText,
    corpus,
    english_corpus,
    with_odd_pullis,
)
from vaasi_models.typefaces import latin_faces, pool_of, tamil_faces
from vaasi_plugins.tamil import spelling

ALPHABET = "".join(sorted(set(spelling.to_visual(CHARACTERS)) | {" "}))
LOOSENESS = 0.14  # x-heights; hand-set Tamil has gaps wherever a sort overhangs
REAL_TYPE_SHARE = 0.3
LETTERPRESS_SHARE = 0.3  # of the other lines
SLANTED = 0.3  # the commonest Tamil book type leans like an italic
MISSPELT_SHARE = 0.5  # of lines have pullis that only the ink can tell, and not the spelling
COMPOSED_PHRASES = 50_000
_NOT_TAMIL = re.compile("([!-~]*[0-9A-Za-z][!-~]*)")


class TamilLines:
    """Draws a line of Tamil in a digital font, or in `founts` of real type."""

    def __init__(self, data: Path, text: TamilText, founts: list[Fount], held_out: bool) -> None:
        self.text, self.founts = text, founts
        self.faces = pool_of(tamil_faces(data), held_out)
        self.spares = pool_of(latin_faces(), False), pool_of(tamil_faces(data), False)

    def __call__(self, rng: Random) -> Sample:
        length = phrases.phrase_length(rng)
        recut: Recut | None = None
        if self.founts and rng.random() < REAL_TYPE_SHARE:
            text = self.text.compose(rng, length, rarities=0.2)
            recut, slanted = RealType.choose(self.founts, rng), 0.0
            spacing = Spacing.choose(rng, LOOSENESS / 3)
            spacing = replace(spacing, tracking=spacing.tracking / 3)  # it comes with its gaps
        else:
            text, slanted = self.text.compose(rng, length), SLANTED
            spacing = Spacing.choose(rng, LOOSENESS)
            if rng.random() < LETTERPRESS_SHARE:
                recut = letterpress = Letterpress.choose(rng)
                if letterpress.gap > 0.3:  # a compositor keeps word spaces wider than such gaps
                    text = text.replace(" ", THIN_SPACE + " ")
        if rng.random() < MISSPELT_SHARE:
            text = with_odd_pullis(text, rng)
        line = typeset(self.set(text, rng), rng, spacing, recut)
        labels = spelling.to_visual(phrases.labels_of(text).translate(LOOK_ALIKES))
        return Sample(degrade(line, rng, slanted, isinstance(recut, RealType)), labels)

    def compose(self, rng: Random, length: int) -> str:
        return self.text.compose(rng, length)

    def set(self, text: str, rng: Random) -> list[Run]:
        """Choose fonts. A headword may have its own, and Latin letters and figures often do."""
        headword, space, rest = text.partition(" ")
        parts = [headword + space, rest] if rest and rng.random() < 0.08 else [text]
        return [run for part in parts for run in self._set_in_one_face(part, rng)]

    def _set_in_one_face(self, text: str, rng: Random) -> list[Run]:
        numerals = "".join(char for char in text if char in spelling.NUMERALS)
        face = self.faces.pick(rng, text, needs=numerals)
        has_letters = re.search("[A-Za-z]", text)
        lacks_letters = has_letters and "a" not in face.characters
        if not lacks_letters and rng.random() < (0.4 if has_letters else 0.85):
            return set_in(text, face, self.spares, rng)
        latin: Face = self.spares[0].pick(rng)
        size = rng.triangular(0.75, 1.2, 1)
        runs = []
        for index, piece in enumerate(_NOT_TAMIL.split(text)):
            own = set_in(piece, latin if index % 2 else face, self.spares, rng)
            runs += [run._replace(size=size) for run in own] if index % 2 else own
        return runs


def recipe(data: Path) -> Recipe:
    text = TamilText(corpus(data), english_corpus(data))
    founts = cut_founts(data, set(text.tamil.vocabulary))
    training, validation = TamilLines(data, text, founts, False), TamilLines(data, text, [], True)
    return Recipe("tam", ALPHABET, training, validation, steps=42_500)


def write_ngrams(data: Path, path: Path) -> None:
    text, rng = TamilText(corpus(data, MORE_TEXT), english_corpus(data)), Random(0)
    # The e-texts have few numerals, symbols and English words, so the training lines' are added.
    composed = (text.compose(rng, 12, rarities=1) for _ in range(COMPOSED_PHRASES))
    rarities = spelling.to_visual(phrases.labels_of(" ".join(composed)).translate(LOOK_ALIKES))
    symbols = usual_symbols(ALPHABET) | dict.fromkeys(spelling.NUMERALS, spelling.NUMERALS[0])
    symbols |= dict.fromkeys(string.ascii_letters, "a")  # Tamil text cannot tell their case
    running = text.tamil.running_text(spelling.to_visual) + rarities
    build_ngrams(running, symbols, path, order=9, size=4_400_000, weight=0.65)
