"""The way between Unicode's order and the order of print, for scripts written in syllables.

Shapes that Unicode spells with two code points get one label from a private plane, which keeps
a dense conjunct within the few frames that a network has for it.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping

CONJUNCT_STYLES = ("none", "half", "below")
VIRAMA_CLASS, NUKTA_CLASS = 9, 7  # Unicode's combining classes
JOINED_PLANE = 0xF0000  # plus a consonant: its half or subjoined form
REPH = "\U00100000"


def _one_of(characters: str) -> str:
    return f"[{re.escape(characters)}]" if characters else "(?!)"


class VisualOrder:
    """Converts between logical text and labels in the order of print, for one described script."""

    def __init__(
        self,
        letters: str,
        leading_signs: str,
        reph: str,
        conjuncts: str,
        look_alikes: Mapping[str, str],
    ) -> None:
        def having(test: Callable[[str], bool]) -> str:
            return "".join(filter(test, letters))

        signs = having(lambda char: unicodedata.category(char)[0] == "M")
        bases = having(lambda char: char not in signs)
        self._virama = having(lambda char: unicodedata.combining(char) == VIRAMA_CLASS)[-1:]
        self._reph, self.conjuncts, self._look_alikes = reph, conjuncts, look_alikes
        self._leading, self._signs = leading_signs, signs
        nukta = _one_of(having(lambda char: unicodedata.combining(char) == NUKTA_CLASS))
        base, sign, virama = f"{_one_of(bases)}{nukta}?", _one_of(signs), _one_of(self._virama)
        joined = _one_of("".join(chr(JOINED_PLANE + ord(char)) for char in bases)) + f"{nukta}?"

        more = f"(?:{virama}{base})*" if conjuncts != "none" else ""
        self._logical = re.compile(f"({base}{more})({sign}*)")
        trailing = _one_of("".join(char for char in signs if char not in leading_signs))
        cluster = f"{base}(?:{joined})*" if conjuncts == "below" else f"(?:{joined})*{base}"
        self._visual = re.compile(
            f"({_one_of(leading_signs)}*)({cluster}|(?:{joined})+)((?:{trailing}|{REPH})*)|."
        )
        self._well_formed = re.compile(f"(?:{_one_of(bases)}{sign}*|(?!{sign}).)*")

    def is_well_formed(self, text: str) -> bool:
        return self._well_formed.fullmatch(unicodedata.normalize("NFD", text)) is not None

    def syllables(self, text: str) -> list[str]:
        return [match[0] for match in self._logical.finditer(unicodedata.normalize("NFD", text))]

    def to_visual(self, text: str) -> str:
        return self._logical.sub(self._syllable_to_visual, unicodedata.normalize("NFD", text))

    def _syllable_to_visual(self, match: re.Match[str]) -> str:
        cluster, signs = match.groups()
        has_reph = bool(self._reph) and cluster.startswith(self._reph)
        parts = cluster.removeprefix(self._reph).split(self._virama or "\0")
        plain = 0 if self.conjuncts == "below" else len(parts) - 1
        shapes = (
            p if i == plain else chr(JOINED_PLANE + ord(p[0])) + p[1:] for i, p in enumerate(parts)
        )
        before = "".join(sign for sign in signs if sign in self._leading)
        after = "".join(sign for sign in signs if sign not in self._leading)
        return before + "".join(shapes) + after + REPH * has_reph

    def spell(self, labels: str) -> Iterator[tuple[str, int]]:
        """Yield each syllable in NFC with the number of its labels. Stray signs come out empty."""
        for match in self._visual.finditer(labels):
            before, cluster, after = match.groups("")
            if not cluster:
                yield "" if match[0] in self._signs + REPH else match[0], 1
                continue
            text = self._reph * (REPH in after) + self._unjoined(cluster)
            text += "".join(dict.fromkeys(before + after.replace(REPH, "")))
            for seen, meant in self._look_alikes.items():
                text = text.replace(seen, meant)
            yield unicodedata.normalize("NFC", text), len(match[0])

    def _unjoined(self, cluster: str) -> str:
        parts: list[str] = []
        for label in cluster:
            if label in self._signs:
                parts[-1] += label
            else:
                parts.append(chr(ord(label) % JOINED_PLANE))
        return self._virama.join(parts)
