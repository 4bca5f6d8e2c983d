"""Words to set: sentences, titles, lines of verse, numbers and the markers of lists."""

import lzma
import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from vaasi_models.structure.generator.sampler import Sampler

CHARACTERS = 1_200_000  # that are taken from each file
STOPS = tuple(".?!।") + tuple(stop + quote for stop in ".?!" for quote in "\"'”’")
MARKS = ".,;:?!\"'‘’“”()[]।-"
ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiv", "xxv"]


@cache
def _char_width(char: str) -> float:
    category = unicodedata.category(char)
    if char in "ijlftrI.,;:'!()[]-‘’/|":
        return 0.62
    widths = {"Mn": 0.15, "Mc": 1.35, "Lo": 1.85, "Lu": 1.38, "Nd": 1.08}
    return 1.6 if char in "mwMW—" else widths.get(category, 1.04)


@cache
def word_width(word: str) -> float:
    return sum(map(_char_width, word))


def _lines_of(path: Path) -> list[list[str]]:
    with lzma.open(path, "rt", encoding="utf-8") as file:
        lines = (line.split() for line in file.read(CHARACTERS).splitlines())
        return [words for words in lines if words and max(map(len, words)) < 24]


class Language:
    """The running text of one language, and what its books number things with."""

    def __init__(
        self, prose: Sequence[Path], verse: Sequence[Path], letters: str, digits: str, labels: str
    ) -> None:
        self.letters, self.digits, self.labels = letters, digits, labels.split()
        self.is_cased = letters.islower()
        whole = (line for path in prose for line in _lines_of(path) if line[-1].endswith(STOPS))
        self._words = [word for line in whole for word in line]
        self._starts = [at + 1 for at, word in enumerate(self._words) if word.endswith(STOPS)]
        self._verse = [line for path in verse for line in _lines_of(path) if 2 < len(line) < 9]
        self.mean_width = sum(map(word_width, self._words[:5000])) / 5000

    def sentences(self, rng: Sampler, count: float) -> list[str]:
        """Return about so many words, from the start of a sentence to the end of one."""
        start = self._starts[rng.randrange(len(self._starts) - 200)]
        end = start + max(1, round(count))
        stop = self._starts[min(bisect_left(self._starts, end), len(self._starts) - 1)]
        return [*self._words[start:end][:-1], self._words[stop - 1]]

    def phrase(self, rng: Sampler, count: float) -> list[str]:
        """Return running words, with no mark after the last."""
        start = rng.randrange(len(self._words) - 500)
        *words, last = self._words[start : start + max(1, round(count))]
        return [*words, last.strip(MARKS) or self.letters[0]]

    def title(self, rng: Sampler, count: float, case: str = "sentence") -> list[str]:
        words = [word.strip(MARKS) or "&" for word in self.phrase(rng, count)]
        if len(words) == 1 and len(words[0]) < 4:
            words = [max(self.phrase(rng, 5), key=len).strip(MARKS) or "&"]
        if case == "title":
            words = [word.capitalize() if len(word) > 3 else word for word in words]
        return [words[0][0].upper() + words[0][1:], *words[1:]]

    def verse(self, rng: Sampler, lines: int, width: float) -> list[list[str]]:
        """Return lines of verse that are about so wide."""
        if self._verse and 24 < width < 60 and rng.chance(0.7):
            start = rng.randrange(len(self._verse) - lines)
            return [list(line) for line in self._verse[start : start + lines]]
        count, is_capitalized = width / (self.mean_width + 0.6), rng.chance(0.8)
        ends = ["", "", "", ",", ",", ";", ".", "!"][: rng.among(1, 3, 8, 8) + 4 * self.is_cased]
        verse = [self.phrase(rng, count * rng.uniform(0.75, 1.2)) for _ in range(lines)]
        for line in verse:
            line[0] = line[0].capitalize() if is_capitalized else line[0]
            line[-1] += rng.among(".", ".", ".", "!", "") if line is verse[-1] else rng.choice(ends)
        return verse

    def numeral(self, number: int, is_native: bool) -> str:
        return "".join(self.digits[int(each)] for each in str(number)) if is_native else str(number)


def load_languages(data: Path) -> dict[Language, float]:
    """Return English, Tamil and Hindi, with their shares of the pages."""

    def files(names: str) -> list[Path]:
        return [data / "text" / f"{name}.txt.xz" for name in names.split()]

    english = files("en_books en_foldoc en_state_union en_tico19 en_xquad")
    tamil = files("ta_pm_prose ta_pm_kalki ta_wikipedia ta_news_ntrex")
    verse = files("ta_pm_verse_classical ta_pm_verse_modern")
    return {
        Language(english, [], "abcdefgh", "0123456789", "Figure Fig. Table TABLE Exhibit"): 58,
        Language(tamil, verse, "அஆஇஈஉஊஎஏ", "௦௧௨௩௪௫௬௭௮௯", "படம் அட்டவணை"): 38,
        Language(files("hi_wikipedia hi_stories"), [], "कखगघङचछज", "०१२३४५६७८९", "चित्र सारणी"): 4,
    }


def markers(rng: Sampler, language: Language, kind: str) -> Callable[[int], str]:
    """Return what gives each item of one list its marker."""
    form = rng.weighted({"{}.": 6, "{})": 2, "({})": 2, "{}": 0.5, "[{}]": 0.4})
    if kind == "bullet":
        bullet = rng.weighted(
            {"•": 10, "-": 2, "–": 1, "*": 1, "o": 1, ">": 0.4, "": 3.5, "e": 0.4}
        )
        return lambda _: bullet
    if kind == "number":
        start = rng.among(1, 1, 1, rng.count(1, 120))
        section = f"{rng.randint(1, 9)}." * rng.chance(0.07)
        return lambda item: form.format(f"{section}{start + item}")
    names = ROMAN if kind == "roman" else rng.among(language.letters, "abcdefgh")
    case = str.upper if rng.chance(0.25) else str
    return lambda item: case(form.format(names[item % len(names)]))


def number_format(rng: Sampler) -> Callable[[], str]:
    """Return what gives the figures of one column."""
    digits, places = rng.among(1, 2, 2, 3, 3, 4, 5, 7), rng.among(0, 0, 0, 1, 1, 2, 2, 3)
    form = rng.weighted({"{}": 14, "{}%": 2, "${}": 1, "₹{}": 1, "({})": 0.3, "{} ml": 0.4})
    comma, negative = rng.among(",", ",", ",", "", " "), rng.among("", "", "", "-{}", "({})")

    def number() -> str:
        text = f"{10 ** rng.uniform(max(-1, digits - 2), digits):,.{places}f}".replace(",", comma)
        return (negative if negative and rng.chance(0.3) else form).format(text)

    return number


def date(rng: Sampler, joint: str = "/") -> str:
    return f"{rng.randint(1, 28):02}{joint}{rng.randint(1, 12):02}{joint}{rng.randint(1900, 2030)}"
