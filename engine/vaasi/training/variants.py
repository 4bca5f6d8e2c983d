"""Other ways in which printers set the same words, such as the ligatures of older books."""

import re
import unicodedata
from collections.abc import Mapping
from random import Random

from vaasi.errors import InputError
from vaasi.training.font_check import DOTTED_CIRCLE
from vaasi.training.fonts import Face


class Variants:
    """Respells text by a recipe's `variants`, each a regular expression and its replacement."""

    def __init__(self, table: Mapping[str, str]) -> None:
        self._rules = []
        for rule in table.items():
            pattern, replacement = (unicodedata.normalize("NFD", each) for each in rule)
            try:
                re.sub(pattern, replacement, "")
            except re.error as error:
                raise InputError(f"variants: {pattern!r} = {replacement!r}: {error}") from error
            self._rules.append((re.compile(pattern), replacement))

    def apply(self, text: str, rng: Random, face: Face | None = None) -> str:
        """Follow about half of the rules, wherever the face has a shape for what they give."""
        words = text.split(" ")
        for pattern, replacement in rng.sample(self._rules, -(-len(self._rules) // 2)):
            for place, word in enumerate(words):
                for match in reversed(list(pattern.finditer(word))):
                    new = word[: match.start()] + match.expand(replacement) + word[match.end() :]
                    if face is None or _draws_otherwise(face, word, new):
                        words[place] = word = new
        return " ".join(words)


def _draws_otherwise(face: Face, old: str, new: str) -> bool:
    blank = face.nominal_glyph(" ")  # which a shaper puts for a joiner that it has no use for
    before, after = ([e for e in face.glyphs_of(text) if e != blank] for text in (old, new))
    return before != after and {0, face.nominal_glyph(DOTTED_CIRCLE)}.isdisjoint(after)
