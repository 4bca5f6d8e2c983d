"""A script as a `script.toml` describes it."""

import os
import string
import unicodedata
from pathlib import Path

from vaasi.errors import InputError
from vaasi.formats.toml_files import read_settings
from vaasi.hookspecs import Recognizer, TextFilter
from vaasi.linemodel.described import DescribedRecognizer, DigitFilter, SecondScript
from vaasi.linemodel.normalization import Normalizer
from vaasi.linemodel.visual_order import CONJUNCT_STYLES, VisualOrder
from vaasi.util.text import is_right_to_left

# 1 had neither joiners nor normalize, and 2 had no breaks_words, font or second_script.
FORMAT_VERSION = 3
COMMON_CHARACTERS = string.digits + ".,;:!?-–—()[]‘’“”'\"/%*+=&"
RIGHT_TO_LEFT = "is written from right to left, and vaasi reads only from left to right"
REQUIRED = ("name", "script", "language", "letters")
SETTINGS = {
    **dict.fromkeys(
        [*REQUIRED, "digits", "punctuation", "leading_signs", "reph", "conjuncts", "font"], str
    ),
    "joined": bool,
    "breaks_words": bool,
    "second_script": dict,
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
        self._breaks_words: bool = settings.get("breaks_words", False)
        self._font = self._path.parent / name if (name := settings.get("font")) else None
        if self._font and not self._font.is_file():
            raise InputError(f"{path}: font: there is no file {self._font}")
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
            self.second = _second_script(settings.get("second_script"))
        except ValueError as error:
            raise InputError(f"{path}: {error}") from error

    def recognizer(self) -> Recognizer:
        """Return a recognizer of the model.onnx, and any ngrams.npz, beside the description."""
        ngrams = self._path.with_name("ngrams.npz")
        recognizer = DescribedRecognizer(
            self._name,
            script=self._code,
            language=self._language,
            model=self._path.with_name("model.onnx"),
            ngrams=ngrams if ngrams.exists() else None,
            spell=self.order.spell,
            to_visual=self._to_visual,
        )
        recognizer.description, recognizer.font = self._path, self._font
        recognizer.letters, recognizer.second = self.letters, self.second
        recognizer.breaks_words = self._breaks_words
        recognizer.is_well_formed = lambda word: (
            not self.order.unattached_sign(self.normalize(word))
        )
        return recognizer

    def _to_visual(self, text: str) -> str:
        return self.order.to_visual(self.normalize(text))

    def digit_filter(self) -> TextFilter:
        """Return the filter that turns the script's digits European under `--numerals`."""
        return DigitFilter(f"{self._name}-digits", self.digits)


def _second_script(table: dict[str, str] | None) -> SecondScript | None:
    if table is not None and (table.keys() != set(SecondScript._fields) or "" in table.values()):
        raise ValueError(f"second_script must have {', '.join(SecondScript._fields)}")
    if table is None:
        return None
    return SecondScript(table["script"], table["language"], "".join(table["letters"].split()))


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
