"""What the installed recognizers bring for typing and checking their scripts."""

import math
import unicodedata
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from fontTools.unicodedata import script as script_of

from vaasi.host.validation import calling_provider
from vaasi.pipeline.reader import Reader

# In nats. Of the words of real books, about one in forty costs more than these allow.
USUAL_COST = 2.0  # for each character
MAX_EXCESS = 9.0  # for a whole word
WORD_START = 2  # characters; a line's first word may be the rest of a broken one

T = TypeVar("T")


class ScriptAids:
    """Key maps, palettes, fonts and checks of words, whichever recognizers are reading."""

    def __init__(self, reader: Reader) -> None:
        self._reader, self._recognizers = reader, reader.host.providers("recognizer")

    @cached_property
    def key_maps(self) -> dict[str, dict[str, str]]:
        offers = self._gather("key_maps", lambda maps: {n: dict(m) for n, m in maps.items()})
        return {name: keys for maps in offers for name, keys in maps.items()}

    @cached_property
    def palette(self) -> list[tuple[str, list[str]]]:
        offers = self._gather("palette", lambda rows: [(n, list(r)) for n, r in rows.items()])
        return [row for rows in offers for row in rows]

    @cached_property
    def fonts(self) -> list[Path]:
        return self._gather("font", Path)

    def ill_formed(self, text: str) -> list[str]:
        """Return the words that the recognizer of their script finds ill-formed."""
        words: dict[str, None] = {}
        for recognizer in self._recognizers:
            if check := getattr(recognizer, "is_well_formed", None):
                own = (w for w in text.split() if recognizer.script in map(script_of, w))
                with self._reader.naming_page(text), calling_provider("recognizer", recognizer):
                    words |= dict.fromkeys(word for word in own if not check(word))
        return list(words)

    def unlikely(self, text: str) -> list[str]:
        """Return the words of a line that the language data of their script find unlikely."""
        found, words = [], text.split()
        for index, word in enumerate(words):
            letters = _letters_of(word)
            if letters and (cost := self._member("text_cost", letters[0])):
                known = letters[:WORD_START] if index == 0 else ""
                whole = letters + " " * (index < len(words) - 1)  # the last may go on
                excess = (cost(whole) or 0) - (cost(known) or 0)
                if excess - USUAL_COST * (len(letters) - len(known)) > MAX_EXCESS:
                    found.append(word)
        return found

    def may_break(self, before: str, after: str) -> bool:
        """Tell whether a script's printers may break a word between two lines with no hyphen."""
        weigh = self._member("word_break_odds", before[-1])
        return bool(weigh) and weigh(before, after) != -math.inf

    def _member(self, name: str, char: str) -> Any:
        """Return a method of the first recognizer of a character's script that has it, or None."""
        own = (e for e in self._recognizers if e.script == script_of(char) and hasattr(e, name))
        if (recognizer := next(own, None)) is None:
            return None

        def call(*texts: str) -> Any:
            with self._reader.naming_page(texts[0]), calling_provider("recognizer", recognizer):
                return getattr(recognizer, name)(*texts)

        return call

    def _gather(self, member: str, convert: Callable[[Any], T]) -> list[T]:
        offers = []
        for recognizer in self._recognizers:
            with self._reader.naming_page(member), calling_provider("recognizer", recognizer):
                if offer := getattr(recognizer, member, None):
                    offers.append(convert(offer))
        return offers


def _letters_of(word: str) -> str:
    """Return a word without the marks at its ends; or nothing, if it has others within."""
    runs = "".join(c if unicodedata.category(c)[0] in "LM" else " " for c in word).split()
    return runs[0] if len(runs) == 1 else ""
