"""The script identifier's training lines: Tamil, English and others, mixed or upside down."""

import unicodedata
from pathlib import Path
from random import Random

from vaasi.training import phrases
from vaasi.training.augment import degrade
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import Face, FontPool, Run, set_in
from vaasi.training.recipe import Recipe, Sample, Shape
from vaasi.training.typeset import Spacing, typeset
from vaasi_models.roman import recipe as roman
from vaasi_models.scripts.labels import COMMON, LATIN, OTHER, TAMIL, UPSIDE_DOWN
from vaasi_models.tamil import recipe as tamil
from vaasi_models.tamil import text as tamil_text
from vaasi_models.typefaces import system_fonts
from vaasi_plugins.tamil.spelling import to_visual

DEVANAGARI = 0x900
DEVANAGARI_FILES = (
    "Noto*Devanagari-*",
    "Annapurna*",
    "nakula*",
    "sahadeva*",
    "chandas*",
    "kalimati*",
    "samanata*",
    "Lohit-Devanagari*",
    "Gargi*",
    "Sarai*",
    "Samyak-Devanagari*",
)
# These Unicode blocks run parallel to Devanagari's, so shifted Hindi makes plausible words.
SISTER_BLOCKS = {
    "Bengali": 0x980,
    "Gurmukhi": 0xA00,
    "Gujarati": 0xA80,
    "Oriya": 0xB00,
    "Telugu": 0xC00,
    "Kannada": 0xC80,
    "Malayalam": 0xD00,
}
# Words of these are random letters from a range.
LETTER_RANGES = {
    "Sinhala": ("ක", "ෆ"),
    "Thai": ("ก", "ฮ"),
    "Arabic": ("د", "غ"),
    "Hebrew": ("א", "ת"),
}
UPSIDE_DOWN_SHARE = 0.16
LOOSENESS = 0.08
SLANTED = 0.2


def _label(char: str) -> str:
    if char.isspace() or unicodedata.category(char) == "Mn":
        return ""
    if "\u0b80" <= char <= "\u0bff":
        return TAMIL
    if unicodedata.category(char)[0] not in "LM":
        return COMMON
    return LATIN if char < "\u0250" else OTHER


def _pool(patterns: tuple[str, ...], probe: str) -> FontPool:
    return FontPool(Face(path, name, probe) for name in patterns for path in system_fonts(name))


class OtherScripts:
    def __init__(self, data: Path) -> None:
        self.hindi = Corpus(
            {data / "text" / f"{name}.txt.xz": 1 for name in ("hi_stories", "hi_wikipedia")},
            lambda word: all("\u0900" <= char <= "\u097f" for char in word),
        )
        probes = {name: chr(block + 0x2A) for name, block in SISTER_BLOCKS.items()}
        probes |= {name: first for name, (first, _) in LETTER_RANGES.items()}
        self.faces = {name: _pool((f"NotoS*{name}-*",), probe) for name, probe in probes.items()}
        self.devanagari = _pool(DEVANAGARI_FILES, "प")

    def runs(self, rng: Random, length: int) -> list[Run]:
        text = " ".join(self.hindi.phrase(rng, length))
        script = rng.choice(list(self.faces))
        if rng.random() < 0.45:
            face = self.devanagari.pick(rng)
        elif script in SISTER_BLOCKS:
            face, shift = self.faces[script].pick(rng), SISTER_BLOCKS[script] - DEVANAGARI
            text = "".join(char if char == " " else chr(ord(char) + shift) for char in text)
        else:
            face, (first, last) = self.faces[script].pick(rng), map(ord, LETTER_RANGES[script])
            text = "".join(char if char == " " else chr(rng.randint(first, last)) for char in text)
        text = "".join(char for char in text if char == " " or char in face.characters)
        return [Run(text.strip() or face.probe, face)]


class MixedLines:
    """Draws a line of up to three scripts, labelled with the script of each letter."""

    def __init__(self, data: Path, texts: tuple[Corpus, Corpus], held_out: bool) -> None:
        self.known = (
            tamil.TamilLines(data, tamil_text.TamilText(*texts), [], held_out),
            roman.RomanLines(data, texts[1], [], held_out),
        )
        self.others = OtherScripts(data)

    def __call__(self, rng: Random) -> Sample:
        parts = rng.choice([1, 1, 2, 3])
        runs = []
        for _ in range(parts):
            runs += self._part(rng, max(1, phrases.phrase_length(rng) // parts - 2))
            runs += set_in(" ", runs[-1].face, [], rng)
        grey = degrade(typeset(runs, rng, Spacing.choose(rng, LOOSENESS)), rng, SLANTED)
        labels = "".join(map(_label, to_visual("".join(run.text for run in runs))))
        if rng.random() < UPSIDE_DOWN_SHARE:
            return Sample(grey[::-1, ::-1].copy(), UPSIDE_DOWN * len(labels))
        return Sample(grey, labels)

    def _part(self, rng: Random, length: int) -> list[Run]:
        if rng.random() < 0.2:
            return self.others.runs(rng, length)
        lines = self.known[rng.random() < 0.45]
        return lines.set(lines.compose(rng, length), rng)


def recipe(data: Path) -> Recipe:
    texts = tamil_text.corpus(data), tamil_text.english_corpus(data)
    training, validation = MixedLines(data, texts, False), MixedLines(data, texts, True)
    alphabet = TAMIL + LATIN + OTHER + COMMON + UPSIDE_DOWN
    shape = Shape(channels=(8, 16, 32), frame=56, dilations=(1, 2, 4), memory=0)
    return Recipe("scripts", alphabet, training, validation, steps=5000, shape=shape)
