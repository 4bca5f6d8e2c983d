"""A script as a `script.toml` describes it, and the recognizer and filter that follow from that."""

import os
import string
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from vaasi.errors import InputError
from vaasi.formats.toml_files import read_settings
from vaasi.hookspecs import Recognizer, TextFilter
from vaasi.linemodel.normalization import Normalizer
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.linemodel.visual_order import CONJUNCT_STYLES, VisualOrder
from vaasi.page import Page, Word
from vaasi.util.text import is_right_to_left

FORMAT_VERSION = 2  # 1 had neither joiners nor normalize
COMMON_CHARACTERS = string.digits + ".,;:!?-–—()[]‘’“”'\"/%*+=&"
RIGHT_TO_LEFT = "is written from right to left, and vaasi reads only from left to right"
REQUIRED = ("name", "script", "language", "letters")
SETTINGS = {
    **dict.fromkeys(
        [*REQUIRED, "digits", "punctuation", "leading_signs", "reph", "conjuncts"], str
    ),
    "joined": bool,
    "joiners": list,
    "normalize": dict,
    "look_alikes": dict,
}


class Script:
    """Reads a script description. docs/tutorial.md explains the file."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = Path(path)
        settings = read_settings(self._path, FORMAT_VERSION, SETTINGS)
        for key in REQUIRED:
            if not settings.get(key):
                raise InputError(f"{path}: {key} is missing")
        self._name, self._code, self._language, letters = (settings[key] for key in REQUIRED)
        if any(map(is_right_to_left, letters)):
            raise InputError(f"{path}: this script {RIGHT_TO_LEFT}")
        self.digits: str = "".join(settings.get("digits", "").split())
        self.joined: bool = settings.get("joined", False)
        if len(self.digits) not in (0, 10):
            raise InputError(f"{path}: digits must be the ten from zero to nine, or empty")
        if (conjuncts := settings.get("conjuncts", "none")) not in CONJUNCT_STYLES:
            raise InputError(f"{path}: conjuncts must be one of {', '.join(CONJUNCT_STYLES)}")
        self.letters = "".join(sorted(set(_decomposed(letters))))
        self.marks = _decomposed(settings.get("punctuation", "")) + COMMON_CHARACTERS
        joiners = [_decomposed(each) for each in settings.get("joiners", [])]
        try:
            self.order = VisualOrder(
                self.letters,
                leading_signs=_decomposed(settings.get("leading_signs", "")),
                reph=settings.get("reph", ""),
                conjuncts=conjuncts,
                look_alikes=settings.get("look_alikes", {}),
                joiners=joiners,
            )
            self.normalize = _normalizer(settings.get("normalize", {}), joiners)
        except ValueError as error:
            raise InputError(f"{path}: {error}") from error

    def recognizer(self) -> Recognizer:
        """Return a recognizer of the model.onnx, and any ngrams.npz, beside the description."""
        ngrams = self._path.with_name("ngrams.npz")
        recognizer = _DescribedRecognizer(
            self._name,
            script=self._code,
            language=self._language,
            model=self._path.with_name("model.onnx"),
            ngrams=ngrams if ngrams.exists() else None,
            spell=self.order.spell,
            to_visual=self._to_visual,
        )
        recognizer.description = self._path
        recognizer.is_well_formed = lambda word: (
            not self.order.unattached_sign(self.normalize(word))
        )
        return recognizer

    def _to_visual(self, text: str) -> str:
        return self.order.to_visual(self.normalize(text))

    def digit_filter(self) -> TextFilter:
        """Return the filter that turns the script's digits European under `--numerals`."""
        return _DigitFilter(f"{self._name}-digits", self.digits)


class _DescribedRecognizer(LineRecognizer):
    is_well_formed: Callable[[str], bool]  # of a word, for proofreading


def _normalizer(table: dict[str, str], joiners: list[str]) -> Normalizer:
    replacements = {old.replace("◌", ""): new.replace("◌", "") for old, new in table.items()}
    if "" in replacements:
        raise ValueError("normalize has an empty spelling on its left side")
    normalize = Normalizer(replacements, joiners)
    for new in replacements.values():
        if normalize(new) != unicodedata.normalize("NFC", new):
            raise ValueError(f"normalize gives {new!r}, which would itself be changed")
    return normalize


def _decomposed(characters: str) -> str:
    return unicodedata.normalize("NFD", "".join(characters.replace("◌", "").split()))


class _DigitFilter:
    option = "numerals"

    def __init__(self, name: str, digits: str) -> None:
        self.name, self._table = name, str.maketrans(digits, string.digits[: len(digits)])

    def apply(self, page: Page, value: str) -> Page:
        return page.map_words(self._convert) if value == "european" else page

    def _convert(self, word: Word) -> Word:
        if word.text.translate(self._table) == word.text:
            return word
        glyphs = tuple(replace(g, text=g.text.translate(self._table)) for g in word.glyphs)
        return replace(word, glyphs=glyphs, printed=word.printed or word.text)
