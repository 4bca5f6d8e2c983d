"""Letters as a reader sees them."""

import unicodedata

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u2060\ufeff"))


def without_joiners(text: str) -> str:
    return text.translate(_INVISIBLE)


def split_letters(text: str) -> list[str]:
    """Split text so that each combining mark stays with its letter."""
    letters: list[str] = []
    for char in text:
        if letters and unicodedata.category(char).startswith("M"):
            letters[-1] += char
        else:
            letters.append(char)
    return letters
