"""Signs in a text itself of how it is encoded."""

import string
import unicodedata
from collections.abc import Collection
from itertools import pairwise

ENGLISH = frozenset(string.ascii_letters + "ﬀﬁﬂﬃﬄ")
# Legacy fonts put their glyphs on the codes of these two Western code pages.
WESTERN = ENGLISH.union(
    char for name in ("cp1252", "mac_roman") for char in bytes(range(256)).decode(name, "ignore")
)
MIN_SHARE = 0.01  # of a text's letters; fewer are a stray symbol or a slip of typing
MIN_UPPER = 0.7  # of a word's characters


def alphabets_of(text: str) -> set[str]:
    """Name the alphabets other than Latin that a text is in, such as "TAMIL"."""
    names = (unicodedata.name(char, "") for char in set(text) if char.isalpha())
    return {name.partition(" ")[0] for name in names} - {"LATIN"}


def is_foreign(text: str, alphabets: Collection[str], known: Collection[str] = ENGLISH) -> bool:
    """Tell whether a text has letters that are neither `known` nor of the given alphabets."""
    words = unicodedata.normalize("NFC", text).split()
    # Among the letters of those alphabets, an odd one is the code of a glyph that lacks its own.
    others = (word for word in words if alphabets_of(word).isdisjoint(alphabets))
    unknown = sum(char.isalpha() and char not in known for word in others for char in word)
    return unknown > MIN_SHARE * sum(map(str.isalpha, text))


def may_be_codes(word: str) -> bool:
    """Figures and signs alone are the same in most legacy fonts."""
    return is_in_upper_half(word) or any(unicodedata.category(char)[0] in "LMC" for char in word)


def is_in_upper_half(word: str) -> bool:
    """Tell whether a word is of the codes above ASCII, as in TSCII and TAB and in no language."""
    upper = sum(char in WESTERN and not char.isascii() for char in word)
    return len(word) > 2 and upper > MIN_UPPER * len(word)


def is_in_visual_order(text: str) -> bool:
    """Tell whether vowel signs follow no consonant, as where each glyph has a code of its own."""
    # Extractors put spaces before signs of no width.
    joined = unicodedata.normalize("NFC", "".join(text.split()))
    strays = sum(
        "VOWEL SIGN" in unicodedata.name(char, "")
        and not (before.isalpha() or "NUKTA" in unicodedata.name(before, ""))
        for before, char in pairwise(f" {joined}")
    )
    return strays > MIN_SHARE * len(joined)
