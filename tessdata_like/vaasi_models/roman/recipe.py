"""The Roman recognizer's training lines and language data."""

import re
import string
import unicodedata
from collections import Counter, defaultdict
from itertools import chain
from pathlib import Path
from random import Random

from vaasi.training import phrases
from vaasi.training.augment import rescan, wear
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import FontPool, Run, set_in
from vaasi.training.ngrams import build_ngrams
from vaasi.training.recipe import Recipe, Sample
from vaasi.training.sources import scanned_lines
from vaasi.training.typeset import typeset
from vaasi_models.typefaces import latin_faces, pool_of, small_capital_faces

ACCENTED = "àáâäãåçèéêëìíîïñòóôöõùúûüāīūÀÁÂÄÇÈÉÊÍÑÓÖÚÜ"
SPECIAL_LETTERS = "æœøßÆŒ"
RARE_MARKS = "#$%&&*+<=>@\\^_`|~£££€₹§°†×©•"
ALPHABET = "".join(
    sorted(
        set(string.ascii_letters + string.digits + string.punctuation + " ‘’“”–—")
        | set(ACCENTED + SPECIAL_LETTERS + RARE_MARKS)
    )
)
FOOTNOTE_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"  # are read as plain digits
RAISED = str.maketrans(string.digits, FOOTNOTE_DIGITS)
LOWERED = str.maketrans(FOOTNOTE_DIGITS, string.digits)
TEXT_SHARES = {
    "en_books": 60,
    "en_foldoc": 10,
    "en_news_ntrex": 8,
    "en_state_union": 7,
    "en_storyweaver": 4,
    "en_tico19": 6,
    "en_xquad": 5,
}
REAL_SHARE = 0.025
RECASED_SHARE = 0.02  # of a word's count goes to it in capitals, and to it with an initial
LOOSENESS = 0.04
SLANTED = 0.04


def corpus(data: Path) -> Corpus:
    allowed = frozenset(ALPHABET)
    return Corpus(
        {data / "text" / f"{name}.txt.xz": share for name, share in TEXT_SHARES.items()},
        lambda word: allowed.issuperset(word) and len(word) < 24 and "--" not in word,
    )


def real_lines(data: Path) -> list[Sample]:
    def tidy(truth: str) -> str:
        return re.sub(r" (?=[;:?!,.])|(?<=‘) ", "", truth.replace("ʼ", "’"))

    lines = scanned_lines(data / "scans" / "english-lines-train", tidy)
    return [line for line in lines if set(line.labels) <= set(ALPHABET)]


def _curl_quotes(text: str) -> str:
    text = re.sub(r"(?<![^\s(\[—“])'", "‘", re.sub(r'(?<![^\s(\[—])"', "“", text))
    return text.replace('"', "”").replace("'", "’")


def _accent(word: str, rng: Random) -> str:
    for letter in rng.sample(ACCENTED, 6):
        if (plain := unicodedata.normalize("NFD", letter)[0]) in word:
            return word.replace(plain, letter, 1)
    letter = rng.choice(SPECIAL_LETTERS + "æéÉ")
    return letter + word if letter.isupper() else word[:2] + letter + word[2:]


class RomanLines:
    def __init__(self, text: Corpus, real: list[Sample], held_out: bool) -> None:
        self.corpus, self.real = text, real
        self.faces = pool_of(latin_faces(), held_out)
        self.spares = [pool_of(latin_faces(), False)]
        self.small_capitals = FontPool(small_capital_faces())

    def __call__(self, rng: Random) -> Sample:
        if self.real and rng.random() < REAL_SHARE:
            grey, labels = rng.choice(self.real)
            return Sample(rescan(grey, rng), labels)
        text = self.compose(rng, phrases.phrase_length(rng))
        line = typeset(self.set(text, rng), rng, LOOSENESS)
        return Sample(wear(line, rng, SLANTED), phrases.labels_of(text).translate(LOWERED))

    def compose(self, rng: Random, length: int) -> str:
        if rng.random() < 0.04:
            return phrases.number(rng)
        words = self.corpus.phrase(rng, length)
        if rng.random() < 0.3:
            words[rng.randrange(len(words))] = self.corpus.any_word(rng)
        if rng.random() < 0.25:
            words.insert(rng.randint(0, len(words)), self._rarity(rng))
        if rng.random() < 0.08 and len(words[-1]) > 4 and words[-1].isalpha():
            words[-1] = words[-1][: rng.randrange(2, len(words[-1]) - 1)] + "-"
        words = phrases.punctuate(words, rng, RARE_MARKS)
        if rng.random() < 0.03:
            words[rng.randrange(len(words))] += str(rng.randrange(1, 100)).translate(RAISED)
        text = " ".join(words)
        recased = rng.choices([text, text.upper(), string.capwords(text)], [84, 9, 7])[0]
        text = recased if set(recased) <= set(ALPHABET) else text
        return phrases.space_punctuation(_curl_quotes(text) if rng.random() < 0.75 else text, rng)

    def _rarity(self, rng: Random) -> str:
        roman_numeral = rng.choice(["", "X", "XX", "L", "XL", "C"]) + rng.choice(
            ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
        )
        kinds = [
            phrases.number(rng),
            rng.choice(["£", "$", "€", "₹", "§ ", "p. ", "No. "]) + str(rng.randrange(2000)),
            _accent(self.corpus.any_word(rng), rng),
            "".join(rng.choices(string.ascii_letters, k=rng.randint(1, 6))),
            rng.choice([roman_numeral, roman_numeral.lower()]) + rng.choice(["", "."]),
            f"{rng.randrange(200)}{rng.choice(['°', 'th', 'st', 'd.', 's.'])}",
            rng.choice(["l'", "d'", "L'", "O'", "à ", "à ", "é"]) + self.corpus.any_word(rng),
            f" {rng.choice('<>=+×&')} ".join(rng.choices(string.ascii_lowercase + "ABXY12", k=2)),
        ]
        return rng.choices(kinds, [30, 7, 26, 13, 8, 4, 6, 6])[0]

    def set(self, text: str, rng: Random) -> list[Run]:
        face = self.faces.pick(rng)
        if rng.random() < 0.85:
            return set_in(text, face, self.spares, rng)
        other, small_capitals = self.faces.pick(rng), self.small_capitals.pick(rng)
        runs = []
        for word in text.split(" "):
            emphasis = small_capitals if word.istitle() else other
            chosen = emphasis if rng.random() < (0.8 if word.istitle() else 0.3) else face
            runs += set_in(word + " ", chosen, self.spares, rng)
        return runs


def recipe(data: Path) -> Recipe:
    text = corpus(data)
    training, validation = RomanLines(text, real_lines(data), False), RomanLines(text, [], True)
    return Recipe("eng", ALPHABET, training, validation, steps=11_000)


def write_ngrams(data: Path, path: Path) -> None:
    counts: dict[str, float] = defaultdict(float)
    for word, count in Counter(chain.from_iterable(corpus(data).texts)).items():
        counts[word] += count
        if count * RECASED_SHARE >= 0.2:
            counts[word.upper()] += count * RECASED_SHARE
            counts[word.capitalize()] += count * RECASED_SHARE
    build_ngrams(counts, "".join(filter(str.isalpha, ALPHABET)), path)
