"""Letters as a reader sees them."""

import unicodedata


def split_letters(text: str) -> list[str]:
    """Split text so that each combining mark stays with its letter."""
    letters: list[str] = []
    for char in text:
        if letters and unicodedata.category(char).startswith("M"):
            letters[-1] += char
        else:
            letters.append(char)
    return letters
