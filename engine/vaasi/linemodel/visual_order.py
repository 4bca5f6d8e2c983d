"""The way between Unicode's order and the order of print, for scripts written in syllables.

Shapes that Unicode spells with two code points get one label from a private plane, which keeps
a dense conjunct within the few frames that a network has for it. So does a virama with a joiner
beside it. If that is a ZWJ, it links the consonants on either side into one syllable.
"""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping

from vaasi.util.text import ZWJ, ZWNJ

CONJUNCT_STYLES = ("none", "half", "below")
VIRAMA_CLASS, NUKTA_CLASS = 9, 7  # Unicode's combining classes
JOINED_PLANE = 0xF0000  # plus a consonant: its half or subjoined form
REPH = "\U00100000"
JOINER_LABELS = {
    "{}" + ZWJ: "\U00100001",
    ZWJ + "{}": "\U00100002",
    "{}" + ZWNJ: "\U00100003",
    ZWNJ + "{}": "\U00100004",
}  # the virama goes in the braces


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
        joiners: Collection[str] = (),
    ) -> None:
        """Raises `ValueError` unless each of `joiners` is the virama with a joiner beside it."""

        def having(test: Callable[[str], bool]) -> str:
            return "".join(filter(test, letters))

        signs = having(lambda char: unicodedata.category(char)[0] == "M")
        bases = having(lambda char: char not in signs)
        self._virama = having(lambda char: unicodedata.combining(char) == VIRAMA_CLASS)[-1:]
        forms = {form.format(self._virama): label for form, label in JOINER_LABELS.items()}
        if joiners and not (self._virama and forms.keys() >= set(joiners)):
            raise ValueError(r"each of joiners must be the virama with \u200C or \u200D beside it")
        self._joiners = {form: label for form, label in forms.items() if form in joiners}
        self._spellings = {ord(label): form for form, label in self._joiners.items()}
        link = _one_of("".join(label for form, label in self._joiners.items() if ZWJ in form))
        self._between_links = re.compile(f"(?:(?!{link}).)+")
        signs += "".join(self._joiners.values())
        self._reph, self.conjuncts, self._look_alikes = self._labelled(reph), conjuncts, look_alikes
        self._leading, self._signs = leading_signs, signs
        nukta = _one_of(having(lambda char: unicodedata.combining(char) == NUKTA_CLASS))
        base, sign, virama = f"{_one_of(bases)}{nukta}?", _one_of(signs), _one_of(self._virama)
        joined = _one_of("".join(chr(JOINED_PLANE + ord(char)) for char in bases)) + f"{nukta}?"

        between = f"(?:{virama}|{link})" if conjuncts != "none" else link
        self._logical = re.compile(f"({base}(?:{between}{base})*)({sign}*)")
        trailing = _one_of("".join(char for char in signs if char not in leading_signs))
        conjunct = f"{base}(?:{joined})*" if conjuncts == "below" else f"(?:{joined})*{base}"
        cluster = f"{conjunct}(?:{link}{conjunct})*"
        self._visual = re.compile(
            f"({_one_of(leading_signs)}*)({cluster}|(?:{joined})+)((?:{trailing}|{REPH})*)|."
        )
        self._well_formed = re.compile(f"(?:{_one_of(bases)}{sign}*|(?!{sign}).)*")

    def _labelled(self, text: str) -> str:
        """Decompose text, and put one label for each virama that has a joiner."""
        text = unicodedata.normalize("NFD", text)
        for form, label in self._joiners.items():
            text = text.replace(form, label)
        return text

    def unattached_sign(self, text: str) -> str:
        """Return the first sign that follows no letter, or "" if the text is well formed."""
        rest = self._well_formed.sub("", self._labelled(text), count=1)
        return rest[:1].translate(self._spellings)

    def syllables(self, text: str) -> list[str]:
        found = self._logical.finditer(self._labelled(text))
        return [match[0].translate(self._spellings) for match in found]

    def to_visual(self, text: str) -> str:
        return self._logical.sub(self._syllable_to_visual, self._labelled(text))

    def _syllable_to_visual(self, match: re.Match[str]) -> str:
        cluster, signs = match.groups()
        has_reph = bool(self._reph) and cluster.startswith(self._reph)
        shapes = self._between_links.sub(self._joined, cluster.removeprefix(self._reph))
        before = "".join(sign for sign in signs if sign in self._leading)
        after = "".join(sign for sign in signs if sign not in self._leading)
        return before + shapes + after + REPH * has_reph

    def _joined(self, conjunct: re.Match[str]) -> str:
        parts = conjunct[0].split(self._virama or "\0")
        plain = 0 if self.conjuncts == "below" else len(parts) - 1
        return "".join(
            p if i == plain else chr(JOINED_PLANE + ord(p[0])) + p[1:] for i, p in enumerate(parts)
        )

    def spell(self, labels: str) -> Iterator[tuple[str, int]]:
        """Yield each syllable in NFC with the number of its labels. Stray signs come out empty."""
        for match in self._visual.finditer(labels):
            before, cluster, after = match.groups("")
            if not cluster:
                yield "" if match[0] in self._signs + REPH else match[0], 1
                continue
            text = self._reph * (REPH in after) + self._between_links.sub(self._unjoined, cluster)
            text += "".join(dict.fromkeys(before + after.replace(REPH, "")))
            text = text.translate(self._spellings)
            for seen, meant in self._look_alikes.items():
                text = text.replace(seen, meant)
            yield unicodedata.normalize("NFC", text), len(match[0])

    def _unjoined(self, conjunct: re.Match[str]) -> str:
        parts: list[str] = []
        for label in conjunct[0]:
            if label in self._signs:
                parts[-1] += label
            else:
                parts.append(chr(ord(label) % JOINED_PLANE))
        return self._virama.join(parts)
