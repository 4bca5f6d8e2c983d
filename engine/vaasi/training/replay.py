"""Rendered lines for `vaasi adapt`, which keep a model from forgetting what a book lacks."""

import os
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from random import Random

import numpy as np
from fontTools.unicodedata import script as script_of
from rapidfuzz.distance import Levenshtein

from vaasi.errors import InputError
from vaasi.imaging.line import LineImage
from vaasi.linemodel.ctc import decode
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.linemodel.script import Script
from vaasi.training.font_check import font_files
from vaasi.training.fonts import Face, Run
from vaasi.training.job import Job
from vaasi.training.planning import Report
from vaasi.training.rendering import plan_rendering
from vaasi.training.sources import RenderedLines
from vaasi.training.typeset import Spacing, typeset
from vaasi.util.text import split_letters

FONT_FOLDERS = (
    "/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts",
    "/Library/Fonts", "/System/Library/Fonts", "~/Library/Fonts", "C:/Windows/Fonts",
    "~/AppData/Local/Microsoft/Windows/Fonts",
)  # fmt: skip
MAX_FONTS = 24
MAX_TRIAL_ERRORS = 0.25  # a font that the model reads worse holds symbols, or the wrong shapes


def replay_lines(
    recognizer: LineRecognizer,
    texts: Sequence[str],
    fonts: Sequence[Path],
    more_text: Sequence[Path],
    scratch: Path,
    report: Report,
) -> RenderedLines | None:
    """Draw the book's words and every letter of the model, in given or installed fonts."""
    words = " ".join(texts).split()
    chosen = list(fonts) or list(islice(_installed_fonts(recognizer, words), MAX_FONTS))
    if not chosen:
        return None
    own = scratch / "book.txt"
    syllables = _all_syllables(recognizer.model.alphabet, recognizer.script, words)
    own.write_text(" ".join(words + syllables), "utf-8")
    script = Script(recognizer.description) if recognizer.description else None
    job = Job(recognizer.name, scratch, fonts=chosen, text=[own, *more_text])
    try:
        lines, *_ = plan_rendering(job, script, recognizer, report if fonts else lambda _: None)
    except InputError:
        if fonts or more_text:
            raise
        return None
    return replace(lines, faces=lines.spares)  # no family need be held out


def _all_syllables(alphabet: str, script: str, words: Sequence[str]) -> list[str]:
    """Return each letter of a script, and each sign on the letters that are seen to take signs."""
    letters = split_letters(unicodedata.normalize("NFD", "".join(words)))
    bases = sorted({letter[0] for letter in letters if len(letter) > 1})
    signs = [
        char
        for char in alphabet
        if unicodedata.category(char) == "Mc"
        or (unicodedata.category(char) == "Mn" and len(bases) > 1)
    ]
    own = (char for char in alphabet if char.isalpha() and script_of(char) == script)
    syllables = [*own, *(base + sign for base in bases for sign in signs)]
    Random(0).shuffle(syllables)
    return ["".join(syllables[start : start + 4]) for start in range(0, len(syllables), 4)]


def _installed_fonts(recognizer: LineRecognizer, words: Sequence[str]) -> Iterator[Path]:
    common = [
        word
        for word, _ in Counter(words).most_common()
        if unicodedata.category(word[-1])[0] in "LM" and word[0].isalpha()
    ]
    trial = " ".join(common[:8])
    folders = (Path(folder).expanduser() for folder in FONT_FOLDERS)
    files = list(font_files(filter(os.path.isdir, folders)))
    Random(0).shuffle(files)
    for path in files if trial else []:
        try:
            is_usable = _reads_well(recognizer, Face(path, path.stem, trial[0]), trial)
        except Exception:  # a damaged font, which is none of this command's business
            continue
        if is_usable:
            yield path


def _reads_well(recognizer: LineRecognizer, face: Face, text: str) -> bool:
    if not face.characters.issuperset(text.replace(" ", "")):
        return False
    face.probe = min((char for char in text if char.isalpha()), key=face.height_of)
    rng = Random(2)
    coverage = typeset([Run(text, face)], rng, Spacing.choose(rng, 0)).clip(0, 1)
    line = LineImage((255 - 255 * coverage).astype(np.uint8), (coverage > 0.5).view(np.uint8))
    model, truth = recognizer.model, recognizer.to_visual(text).replace(" ", "")
    read = "".join(label.text for label in decode(model.score(line)[0], model.alphabet))
    return Levenshtein.distance(read.replace(" ", ""), truth) <= MAX_TRIAL_ERRORS * len(truth)
