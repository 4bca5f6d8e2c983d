"""What the installed recognizers bring for typing and checking their scripts."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from fontTools.unicodedata import script as script_of

from vaasi.host.validation import calling_provider
from vaasi.pipeline.reader import Reader

T = TypeVar("T")


class ScriptAids:
    """Key maps, palettes, fonts and checks of form, whichever recognizers are reading."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader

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
        for recognizer in self._reader.host.providers("recognizer"):
            if check := getattr(recognizer, "is_well_formed", None):
                own = (w for w in text.split() if recognizer.script in map(script_of, w))
                with self._reader.naming_page(text), calling_provider("recognizer", recognizer):
                    words |= dict.fromkeys(word for word in own if not check(word))
        return list(words)

    def _gather(self, member: str, convert: Callable[[Any], T]) -> list[T]:
        offers = []
        for recognizer in self._reader.host.providers("recognizer"):
            with self._reader.naming_page(member), calling_provider("recognizer", recognizer):
                if offer := getattr(recognizer, member, None):
                    offers.append(convert(offer))
        return offers
