"""Find the words of a training text that a model cannot learn, and the character to blame."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from fontTools.unicodedata import script as script_of

from vaasi.errors import InputError
from vaasi.linemodel.normalization import Normalizer
from vaasi.linemodel.script import RIGHT_TO_LEFT, Script
from vaasi.training.font_check import displayed
from vaasi.training.fonts import Face
from vaasi.util.text import JOINERS, is_right_to_left, split_letters

MAX_WORD = 40  # characters
MAX_LOST_SHARE = 0.03  # of the words; more fails the check
SAMPLED = 100_000  # characters, which are enough to tell a text's direction
SHOWN, CONTEXTS_SHOWN = 10, 6


class Fault(NamedTuple):
    """Why a word cannot be learnt as it is written."""

    culprit: str  # a character, a syllable, or "" for the whole word
    cause: str


def refuse_right_to_left(source: Path, text: str) -> None:
    letters = [char for char in text[:SAMPLED] if char.isalpha()]
    if 2 * sum(map(is_right_to_left, letters)) > len(letters):
        raise InputError(f"{source}: its text {RIGHT_TO_LEFT}")


def spelling_faults(word: str, script: Script | None) -> Iterator[Fault]:
    """Yield the faults for which a normalized word is left out of training."""
    if len(word) > MAX_WORD:
        yield Fault("", f"longer than {MAX_WORD} characters")
    if script is None:
        hidden = (char for char in word if not char.isprintable() and char not in JOINERS)
        yield from (Fault(char, "not printable") for char in hidden)
        return
    for char in set(unicodedata.normalize("NFD", word)).difference(_characters(script)):
        yield Fault(char, "not in the description")
    if sign := script.order.unattached_sign(word):
        yield Fault(sign, "follows no letter")


@cache
def _characters(script: Script) -> frozenset[str]:
    return frozenset([*script.letters, *script.marks, *script.digits, *JOINERS])


class TextCheck:
    """Counts the words that are left out, that lose a joiner, or that cannot be drawn or written.

    Words in other scripts alone, such as English ones, are no fault of the description.
    """

    def __init__(
        self,
        words: Counter[str],
        script: Script | None,
        normalize: Normalizer,
        faces: Sequence[Face],
    ) -> None:
        self._script, self._normalize, self._faces = script, normalize, faces
        self._faults: dict[Fault, Counter[str]] = defaultdict(Counter)  # the words that have each
        self._of_syllable = cache(self._syllable_faults)
        self._own = self._foreign = self._lost = 0
        scripts = set(map(script_of, script.letters)) if script else set()
        for word, count in words.items():
            letters = [char for char in word if char.isalpha()]
            if scripts and letters and not any(script_of(char) in scripts for char in letters):
                self._foreign += count
                continue
            faults = set(self._faults_of(word))
            self._own += count
            self._lost += count * bool(faults)
            for fault in faults:
                self._faults[fault][word] = count

    @property
    def lost_share(self) -> float:
        return self._lost / max(self._own, 1)

    def report(self, report: Callable[[str], None]) -> None:
        if self._foreign:
            report(f"left out {self._foreign:,} words in other scripts")
        if not self._lost:
            report(f"all {self._own:,} words can be learnt")
            return
        lost = f"{self._lost:,} of {self._own:,} words ({self.lost_share:.1%})"
        report(f"{lost} cannot be learnt as written:")
        ranked = sorted(self._faults.items(), key=lambda each: (-each[1].total(), each[0]))
        for fault, words in ranked[:SHOWN]:
            size = f"{words.total():9,} {words.total() / self._own:6.1%}"
            example = displayed(words.most_common(1)[0][0][: 2 * MAX_WORD])
            subject = _named(fault.culprit) + self._contexts(fault, words)
            report(f"{size}  {subject}: {fault.cause}, as in {example}")
        if rest := [displayed(fault.culprit) for fault, _ in ranked[SHOWN:] if fault.culprit]:
            report(f"    rarer: {' '.join(dict.fromkeys(rest))}")

    def _faults_of(self, written: str) -> Iterator[Fault]:
        for joiner, _ in self._normalize.stray_joiners(written):
            yield Fault(joiner, "not in joiners or normalize")
        word, script = self._normalize(written), self._script
        if faults := list(spelling_faults(word, script)):
            yield from faults
            return
        word = unicodedata.normalize("NFD", word)
        for syllable in script.order.syllables(word) if script else split_letters(word):
            yield from self._of_syllable(syllable)

    def _syllable_faults(self, syllable: str) -> list[Fault]:
        drawn = (char for char in syllable if char not in JOINERS)
        if lacking := [c for c in drawn if not any(c in f.characters for f in self._faces)]:
            return [Fault(char, "in no font that is trained on") for char in lacking]
        if all(face.avoid and face.avoid.search(syllable) for face in self._faces):
            return [Fault(syllable, "drawn wrongly by every font that is trained on")]
        if self._script:
            order = self._script.order
            spelt = "".join(text for text, _ in order.spell(order.to_visual(syllable)))
            if spelt != unicodedata.normalize("NFC", syllable):
                return [Fault(syllable, f"read back as {spelt}")]
        return []

    def _contexts(self, fault: Fault, words: Counter[str]) -> str:
        """Name the letters that a dropped joiner most often follows."""
        letters = Counter[str]()
        for word, count in words.items():
            for joiner, before in self._normalize.stray_joiners(word):
                if joiner == fault.culprit and before:
                    letters[split_letters(before)[-1]] += count
        common = (displayed(letter) for letter, _ in letters.most_common(CONTEXTS_SHOWN))
        return f" after {' '.join(common)}" if letters else ""


def _named(culprit: str) -> str:
    if len(culprit) != 1:
        return displayed(culprit) if culprit else "words"
    shown = f"{displayed(culprit)} " if culprit.isprintable() else ""
    return f"{shown}U+{ord(culprit):04X} {unicodedata.name(culprit, '')}".rstrip()
