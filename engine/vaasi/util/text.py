"""Unicode helpers: normalizing text for comparison, and splitting it into letters."""

import re
import unicodedata

ZWNJ, ZWJ = JOINERS = "\u200c", "\u200d"
_INVISIBLE_SPACES = dict.fromkeys(map(ord, "\u200b\u2060\ufeff"))
_INVISIBLE = _INVISIBLE_SPACES | dict.fromkeys(map(ord, JOINERS))
_PLAIN_MARKS = str.maketrans("‘’“”–—\u00ad", "''\"\"---")


def without_joiners(text: str) -> str:
    return text.translate(_INVISIBLE)


def without_invisible_spaces(text: str) -> str:
    return text.translate(_INVISIBLE_SPACES)


def is_right_to_left(char: str) -> bool:
    return char.isalpha() and unicodedata.bidirectional(char) in ("R", "AL")


def split_letters(text: str) -> list[str]:
    """Split text so that each combining mark stays with its letter."""
    letters: list[str] = []
    for char in text:
        if letters and unicodedata.category(char).startswith("M"):
            letters[-1] += char
        else:
            letters.append(char)
    return letters


def normalize(text: str, lenient: bool = False) -> str:
    """Take out what is no reading error: Unicode forms, joiners and kinds of white space."""
    text = unicodedata.normalize("NFC", without_joiners(text))
    if lenient:
        text = re.sub(r"(?<=\w)-[^\S\n]*\n\s*(?=\w)", "", text.translate(_PLAIN_MARKS))
        text = re.sub(r"\s+(?=[;:?!])", "", text)
    return " ".join(text.split())
