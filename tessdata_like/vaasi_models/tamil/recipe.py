"""The Tamil recognizer's training lines and language data."""

import string
from collections import Counter
from itertools import chain
from pathlib import Path
from random import Random

from vaasi.training import phrases
from vaasi.training.augment import wear
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import Run, set_in
from vaasi.training.ngrams import build_ngrams
from vaasi.training.recipe import Recipe, Sample
from vaasi.training.typeset import THIN_SPACE, typeset
from vaasi_models.tamil.letterpress import Letterpress
from vaasi_models.typefaces import latin_faces, pool_of, tamil_faces
from vaasi_plugins.tamil import spelling

COMMON_MARKS = ".,;:!?-–—()[]{}<>‘’“”'\"/%"
RARE_MARKS = "*+=&#@_|×§°₹$£†"
CHARACTERS = (
    spelling.LETTERS
    + spelling.NUMERALS
    + spelling.SIGNS
    + string.digits
    + COMMON_MARKS
    + RARE_MARKS
)
ALPHABET = "".join(sorted(set(spelling.to_visual(CHARACTERS)) | {" "}))
TEXT_SHARES = {
    "ta_pm_prose": 28,
    "ta_pm_kalki": 14,
    "ta_pm_nationalised": 12,
    "ta_pm_verse_classical": 14,
    "ta_pm_verse_modern": 6,
    "ta_news_ntrex": 8,
    "ta_wikipedia": 7,
    "ta_wikipedia_titles": 3,
    "ta_tico19": 4,
    "ta_storyweaver": 3,
    "ta_gnome_help": 1,
}
SYLLABLES = [
    *spelling.VOWELS,
    *(
        c + sign
        for c in spelling.CONSONANTS
        for sign in ["", *spelling.VOWEL_SIGNS, spelling.PULLI]
    ),
    *("க்ஷ" + sign for sign in ["", *spelling.VOWEL_SIGNS, *spelling.PULLI * 6] * 2),
    *[*spelling.VOWELS, spelling.AYTHAM, "ஸ்ரீ", "ணா", "றா", "னா", "ணை", "றோ", "னோ"] * 3,
]
LOOSENESS = 0.14  # x-heights; hand-set Tamil has gaps wherever a sort overhangs
LETTERPRESS_SHARE = 0.35
SLANTED = 0.3  # the commonest Tamil book type leans like an italic


def corpus(data: Path) -> Corpus:
    allowed = frozenset(CHARACTERS)
    return Corpus(
        {data / "text" / f"{name}.txt.xz": share for name, share in TEXT_SHARES.items()},
        lambda word: allowed.issuperset(word) and spelling.is_well_formed(word) and len(word) < 28,
    )


def tamil_number(rng: Random) -> str:
    value = str(rng.randrange(1, 10 ** rng.randint(1, 4)))
    if rng.random() < 0.55:
        return "".join(spelling.NUMERALS[int(digit)] for digit in value)
    parts = []
    for digit, unit in zip(map(int, value.zfill(4)), ["௲", "௱", "௰", ""], strict=True):
        if digit:
            parts.append(unit if digit == 1 and unit else spelling.NUMERALS[digit] + unit)
    return "".join(parts)


class TamilLines:
    def __init__(self, data: Path, text: Corpus, held_out: bool) -> None:
        self.corpus = text
        self.faces = pool_of(tamil_faces(data), held_out)
        self.spares = pool_of(latin_faces(), False), pool_of(tamil_faces(data), False)

    def __call__(self, rng: Random) -> Sample:
        text = self.compose(rng, phrases.phrase_length(rng))
        fount = Letterpress.choose(rng) if rng.random() < LETTERPRESS_SHARE else None
        if fount and fount.gap > 0.2:  # a compositor keeps word spaces wider than such gaps
            text = text.replace(" ", THIN_SPACE + " ")
        line = typeset(self.set(text, rng), rng, LOOSENESS, fount)
        return Sample(wear(line, rng, SLANTED), spelling.to_visual(phrases.labels_of(text)))

    def compose(self, rng: Random, length: int) -> str:
        if rng.random() < 0.015:
            return rng.choice([phrases.number, phrases.number, tamil_number])(rng)
        words = self.corpus.phrase(rng, length)
        if rng.random() < 0.2:
            words[rng.randrange(len(words))] = self.corpus.any_word(rng)
        if rng.random() < 0.12:  # Tamil lines break within words, with no hyphen
            tail = words[0][rng.randrange(len(words[0])) :]
            words[0] = tail if spelling.is_well_formed(tail) else words[0]
        if rng.random() < 0.3:
            words.insert(rng.randint(0, len(words)), self._rarity(rng))
        text = " ".join(phrases.punctuate(words, rng, RARE_MARKS))
        return phrases.space_punctuation(text, rng)

    def _rarity(self, rng: Random) -> str:
        kinds = [
            "".join(rng.choices(SYLLABLES, k=rng.randint(1, 4))),
            phrases.number(rng),
            tamil_number(rng) + rng.choice(["", "", "", ".", ","]),
            rng.choice(spelling.SIGNS),
        ]
        return rng.choices(kinds, [40, 33, 21, 6])[0]

    def set(self, text: str, rng: Random) -> list[Run]:
        numerals = "".join(char for char in text if char in spelling.NUMERALS)
        face = self.faces.pick(rng, text, needs=numerals)
        if rng.random() < 0.85:
            return set_in(text, face, self.spares, rng)
        runs = []  # figures and marks often come from a Latin fount
        for word in text.split(" "):
            chosen = self.spares[0].pick(rng) if word.rstrip(THIN_SPACE).isascii() else face
            runs += set_in(word + " ", chosen, self.spares, rng)
        return runs


def recipe(data: Path) -> Recipe:
    text = corpus(data)
    training, validation = (TamilLines(data, text, held_out) for held_out in (False, True))
    return Recipe("tam", ALPHABET, training, validation, steps=20_000)


def write_ngrams(data: Path, path: Path) -> None:
    counts = Counter(chain.from_iterable(corpus(data).texts))
    letters = "".join(sorted(set(spelling.to_visual(spelling.LETTERS))))
    build_ngrams({spelling.to_visual(word): n for word, n in counts.items()}, letters, path)
