"""Bring text to the one spelling that a line model learns and writes."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from functools import cached_property

from vaasi.util.text import JOINERS, ZWNJ, without_invisible_spaces

_FINAL_ZWNJ = re.compile(rf"{ZWNJ}(?![^\W\d])")  # it parts no letters, so no print shows it


class Normalizer:
    """Composes text, applies `replacements`, and drops each joiner that is not part of `kept`."""

    def __init__(self, replacements: Mapping[str, str], kept: Collection[str] = ()) -> None:
        pairs = [*zip(kept, kept, strict=True), *replacements.items()]
        self._table = {_composed(old): _composed(new) for old, new in pairs}

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        longest_first = sorted([*self._table, *JOINERS], key=len, reverse=True)
        return re.compile("|".join(map(re.escape, longest_first)))

    def __call__(self, text: str) -> str:
        text = self._pattern.sub(lambda match: self._table.get(match[0], ""), _visible(text))
        return _composed(_FINAL_ZWNJ.sub("", text))

    def stray_joiners(self, text: str) -> list[tuple[str, str]]:
        """Return each joiner that no setting accounts for, and the text that comes before it."""
        text = _visible(text)
        strays = (match for match in self._pattern.finditer(text) if match[0] not in self._table)
        return [(match[0], text[: match.start()]) for match in strays]


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _visible(text: str) -> str:
    return _composed(without_invisible_spaces(text))


WITHOUT_JOINERS = Normalizer(dict.fromkeys(JOINERS, ""))
"""For a script that has no description."""
