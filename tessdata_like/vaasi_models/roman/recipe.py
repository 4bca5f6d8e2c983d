"""The Roman recognizer's training lines and language data."""

import re
import string
import unicodedata
from collections.abc import Callable
from pathlib import Path
from random import Random

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.training import phrases
from vaasi.training.augment import degrade, rescan
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import X_HEIGHT, FontPool, Run, set_in
from vaasi.training.ngrams import build_ngrams, usual_symbols
from vaasi.training.print_effects import smooth_noise
from vaasi.training.recipe import Recipe, Sample
from vaasi.training.sources import scanned_lines
from vaasi.training.typeset import BASELINE, THIN_SPACE, Spacing, typeset
from vaasi_models import shared_text
from vaasi_models.roman.typewriter import Typewriter
from vaasi_models.typefaces import (
    REPORT_FAMILIES,
    latin_faces,
    pool_of,
    small_capital_faces,
    typewriter_faces,
)
from vaasi_plugins.tamil.spelling import CONSONANTS, PULLI, VOWEL_SIGNS, VOWELS

ACCENTED = "àáâäãåçèéêëìíîïñòóôöõùúûüýÿ"
TRANSLITERATED = "āīūēōṭḍṇṅñṉḷḻṟṛśṣṃḥ"
SPECIAL_LETTERS = "æœøßðþÆŒØ"
RARE_MARKS = shared_text.SYMBOLS + "&\\`~«»¿¡"
ALPHABET = "".join(
    sorted(
        set(string.ascii_letters + string.digits + string.punctuation + " ‘’“”–—")
        | set(ACCENTED + TRANSLITERATED + (ACCENTED + TRANSLITERATED).upper())
        | set(SPECIAL_LETTERS + RARE_MARKS)
    )
)
TEXT_SHARES = {
    "en_books": 60,
    "en_foldoc": 10,
    "en_news_ntrex": 8,
    "en_state_union": 7,
    "en_storyweaver": 4,
    "en_tico19": 6,
    "en_xquad": 5,
}
REAL_SHARE = 0.015
TYPEWRITTEN_SHARE = 0.25
TYPED_FIGURES_SHARE = 0.25  # of typewritten lines are rows of a table
# Metal type had no double quotes, and set two single ones.
PAIRED_QUOTES, PAIRED_SHARE = str.maketrans({"“": "‘‘", "”": "’’"}), 0.45
QUOTED_SHARE = 0.08
SMALL_OPENING_SHARE = 0.07  # of lines begin in small capitals, as a chapter or a caption does
RUNNING_HEAD_SHARE = 0.045
SMALL_STOPS_SHARE = 0.15  # light faces have stops no larger than specks
TIGHT_SHARE = 0.14  # of lines have word spaces of a sixth of an em or less
BLOTTED_SHARE = 0.025
COMPOSED_PHRASES, CAPITAL_PHRASES = 40_000, 8000  # for the language data
LOOSENESS = 0.04
SLANTED = 0.04
_VOWELS = ("a", "ā", "i", "ī", "u", "ū", "e", "ē", "ai", "o", "ō", "au")
_NO_A = "-"  # a sign or a pulli cancels the a of its consonant
_ROMANIZED = {
    **dict(zip(VOWELS, _VOWELS, strict=True)),
    **{c: f"{r}a" for c, r in zip(CONSONANTS, "kṅcñṭṇtnpmyrlvḻḷṟṉjśṣsh", strict=True)},
    **{s: _NO_A + v for s, v in zip(VOWEL_SIGNS + PULLI, [*_VOWELS[1:], ""], strict=True)},
}
_SANSKRIT_ONSETS = (*"kgjḍṇtdnpmyrvśśṣsh", "kṣ", "ḍh", "ṇḍ", "dh", "pr", "bh", "śr", "ṣṭ", "ṣṇ")
_SANSKRIT_VOWELS = (*"aaaaāāiīuūṛṛeo", "aṃ", "aṃ", "aḥ", "iḥ")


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
    for letter in rng.sample(ACCENTED + "éééèàüöä", 6):
        if (plain := unicodedata.normalize("NFD", letter)[0]) in word:
            return word.replace(plain, letter, 1)
    letter = rng.choice(SPECIAL_LETTERS + "æéÉ")
    return letter + word if letter.isupper() else word[:2] + letter + word[2:]


def romanized_words(data: Path) -> list[str]:
    """Return Tamil words in the letters of ISO 15919."""
    tamil = Corpus({data / "text" / "ta_wikipedia.txt.xz": 1}, set(_ROMANIZED).issuperset)
    spelt = ("".join(map(_ROMANIZED.__getitem__, word)) for word in tamil.texts[0])
    words = {word.replace("a" + _NO_A, "") for word in spelt if len(word) < 20}
    return sorted(word for word in words if word.isalpha())


def _abbreviation(rng: Random) -> str:
    """Return shorthand of accounts and citations, whose letters and marks resemble digits."""
    capital, small = rng.choice(string.ascii_uppercase), rng.choice(string.ascii_lowercase)
    number, quarter = rng.randrange(100), rng.randint(1, 4)
    forms = [
        f"{rng.choice(['', '', capital])}{rng.choice('QQQH')}{quarter}",
        f"{quarter}Q{rng.choice(['', number])}",
        f"{capital}{rng.choice(string.ascii_uppercase)}'{number:02}",
        f"{number}.{rng.randrange(10)}{rng.choice('xxxkmb')}",
        f"{small}/{rng.choice(string.ascii_lowercase)}",
        f"{capital}/{rng.choice(string.ascii_uppercase)}",
        f"{capital}.{quarter}{small}",
        f"({small}) ({number}))",
    ]
    return rng.choice(forms)


def _program_text(word: str, rng: Random) -> str:
    """Return a scrap of source code, whose brackets and bars resemble l, I and 1."""
    name, index = word.strip(".,").lower() or "a", rng.choice(["i", "i", "j", "l", "1", "0", "id"])
    forms = [f"{name}[{index}]", f"({name}[{index}])", f"{name}({index});", f"!{name}", "{", "}"]
    return rng.choice([*forms, f"{name}_{index}", f"{index} || {name}", f"{index}++) {{"])


def _sanskrit_word(rng: Random) -> str:
    syllables = range(rng.randint(2, 3))
    return "".join(rng.choice(_SANSKRIT_ONSETS) + rng.choice(_SANSKRIT_VOWELS) for _ in syllables)


def _ends_of_openings(text: str) -> list[int]:
    """Return where small capitals may end. Without small letters after, they are capitals."""
    ends = (space.end() for space in re.finditer(" ", text))
    return [end for end in ends if sum(map(str.islower, text[end:])) >= max(4, 0.7 * end)]


def _with_stops_at(size: float, runs: list[Run]) -> list[Run]:
    return [
        run._replace(text=piece, size=size * run.size if piece in ".," else run.size)
        for run in runs
        for piece in filter(None, re.split("([.,])", run.text))
    ]


def _spacing(rng: Random) -> Spacing:
    if rng.random() < TIGHT_SHARE:
        return Spacing(rng.uniform(-0.08, 0.01), 0, 0, rng.uniform(0.24, 0.42), 0, 0)
    return Spacing.choose(rng, LOOSENESS)


def _with_blot(line: Floats, rng: Random) -> Floats:
    """Add a ragged spot of about a letter's size, which is to be read as nothing."""
    y, x = np.indices(line.shape, dtype=np.float32)
    x -= rng.randrange(line.shape[1])
    y -= BASELINE - rng.uniform(-0.5, 1.7) * X_HEIGHT
    nearness = 1 - np.hypot(x, y) / (rng.uniform(0.25, 0.6) * X_HEIGHT)
    blot = (3 * nearness + smooth_noise(line.shape, 1.6, rng)).clip(0, 1)
    return np.asarray(np.maximum(line, rng.uniform(0.4, 1) * blot))


class RomanLines:
    """Draws a line of English, with its share of figures, symbols and foreign words."""

    def __init__(self, data: Path, text: Corpus, real: list[Sample], held_out: bool) -> None:
        self.corpus, self.real = text, real
        self.romanized = romanized_words(data)
        self.faces = pool_of([*latin_faces(), *latin_faces(REPORT_FAMILIES)], held_out)
        self.spares = [pool_of(latin_faces(), False)]
        self.small_capitals = FontPool(small_capital_faces())
        self.typewriters = FontPool(typewriter_faces())

    def __call__(self, rng: Random) -> Sample:
        if self.real and rng.random() < REAL_SHARE:
            grey, labels = rng.choice(self.real)
            return Sample(rescan(grey, rng), labels)
        if rng.random() < RUNNING_HEAD_SHARE:
            return self._running_head(rng)
        is_typed = rng.random() < TYPEWRITTEN_SHARE
        text = self.compose(rng, phrases.phrase_length(rng))
        if is_typed and rng.random() < TYPED_FIGURES_SHARE:
            signs = rng.choice([[""], [""], ["+ ", "- "]])  # typists kept these in a column
            cells = (rng.choice(signs) + shared_text.amount(rng) for _ in range(rng.randint(1, 4)))
            text = " ".join(cells)
        if is_typed:
            text = text.translate(str.maketrans("‘’“”–—", "''\"\"--", THIN_SPACE))
            machine = Typewriter.choose(rng)
            runs = set_in(text, self.typewriters.pick(rng, text), self.spares, rng)
            line = typeset(runs, rng, machine.spacing(), machine)
        else:
            printed = text.translate(PAIRED_QUOTES) if rng.random() < PAIRED_SHARE else text
            runs = self.set(printed, rng)
            if rng.random() < SMALL_STOPS_SHARE:
                runs = _with_stops_at(rng.uniform(0.55, 0.85), runs)
            line = typeset(runs, rng, _spacing(rng))
        if rng.random() < BLOTTED_SHARE:
            line = _with_blot(line, rng)
        labels = phrases.labels_of(text).translate(shared_text.LOOK_ALIKES)
        return Sample(degrade(line, rng, SLANTED), labels)

    def _running_head(self, rng: Random) -> Sample:
        """Draw a line that is all in small capitals, which is read as capitals."""
        words = self.corpus.phrase(rng, rng.randint(10, 32))
        title = " ".join(re.findall("[a-z]+", " ".join(words).lower())) or "index"
        title, number = title + rng.choice(["", "."]), rng.randrange(1, 10 ** rng.randint(1, 3))
        text = rng.choice([title, f"{number}    {title}", f"{title}    {number}"])
        runs = set_in(text, self.small_capitals.pick(rng), self.spares, rng)
        line = typeset(runs, rng, Spacing.choose(rng, LOOSENESS))
        return Sample(degrade(line, rng, 0), " ".join(text.upper().split()))

    def compose(self, rng: Random, length: int) -> str:
        if rng.random() < 0.15:
            kinds = shared_text.table_row, shared_text.table_cell, shared_text.lone_character
            return rng.choices(kinds, [3, 1, 1])[0](rng)
        words = self.corpus.phrase(rng, length)
        if rng.random() < 0.3:
            words[rng.randrange(len(words))] = self.corpus.any_word(rng)
        if rng.random() < 0.08 and len(words[-1]) > 4 and words[-1].isalpha():
            words[-1] = words[-1][: rng.randrange(2, len(words[-1]) - 1)] + "-"
        if rng.random() < 0.5:
            place = rng.randint(0, len(words))
            words[place : place + 1] = [self._rarity(rng)]
        words = phrases.punctuate(words, rng, RARE_MARKS)
        if rng.random() < 0.04:
            words[rng.randrange(len(words))] += phrases.raised(rng.randint(1, rng.choice([9, 99])))
        if rng.random() < QUOTED_SHARE and words[0][0].isalpha() and words[-1][-1].isalpha():
            words[0] = rng.choice(["“", ""]) + words[0]
            words[-1] += rng.choice(".,?!") + "”"
        text = " ".join(words)
        recased = rng.choices([text, text.upper(), string.capwords(text)], [80, 13, 7])[0]
        text = recased if set(recased) <= set(ALPHABET) else text
        return phrases.space_punctuation(_curl_quotes(text) if rng.random() < 0.75 else text, rng)

    def _rarity(self, rng: Random) -> str:
        word = self.corpus.any_word(rng)
        numeral = rng.choice(["", "X", "XX", "L", "XL", "C"]) + rng.choice(
            ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
        )
        recase = rng.choice([str.lower, str.lower, str.capitalize])
        kinds: list[tuple[int, Callable[[], str]]] = [
            (10, lambda: phrases.number(rng)),
            (7, lambda: shared_text.amount(rng)),
            (7, lambda: shared_text.code(rng)),
            (6, lambda: _abbreviation(rng)),
            (5, lambda: _program_text(word, rng)),
            (4, lambda: shared_text.item_label(rng)),
            (4, lambda: shared_text.address(self.corpus, rng)),
            (17, lambda: shared_text.with_symbol(word, rng)),
            (12, lambda: _accent(word, rng)),
            (16, lambda: recase(rng.choice(self.romanized))),
            (8, lambda: recase(_sanskrit_word(rng))),
            (2, lambda: rng.choice(ACCENTED + TRANSLITERATED).upper() + word.lower()[1:]),
            (4, lambda: "".join(rng.choices(string.ascii_letters, k=rng.randint(1, 6)))),
            (3, lambda: rng.choice([numeral, numeral.lower()]) + rng.choice(["", "."])),
            (2, lambda: f"{rng.choice(['p. ', 'No. ', 'Rs.', 'Rs. '])}{rng.randrange(2000)}"),
            (2, lambda: rng.choice(["l'", "d'", "L'", "O'", "à ", "à ", "é"]) + word),
            (2, lambda: f" {rng.choice('<>=+×&')} ".join(rng.choices("abcxyzABXY12", k=2))),
        ]
        weights, makers = zip(*kinds, strict=True)
        return str(rng.choices(makers, weights)[0]())

    def set(self, text: str, rng: Random) -> list[Run]:
        face, needs = self.faces.pick(rng), "".join(set(text) & set(TRANSLITERATED))
        if not face.characters.issuperset(needs) and rng.random() < 0.85:
            face = self.spares[0].pick(rng, needs=needs)
        if rng.random() < SMALL_OPENING_SHARE and (ends := _ends_of_openings(text)):
            split = rng.choice(ends)
            opening = set_in(text[:split], self.small_capitals.pick(rng), self.spares, rng)
            return opening + set_in(text[split:], face, self.spares, rng)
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
    training = RomanLines(data, text, real_lines(data), held_out=False)
    validation = RomanLines(data, text, [], held_out=True)
    return Recipe("eng", ALPHABET, training, validation, steps=33_000)


def write_ngrams(data: Path, path: Path) -> None:
    lines, rng = RomanLines(data, corpus(data), [], held_out=False), Random(0)
    # Prose has few capitals, figures and foreign words, so the training lines' are added.
    composed = " ".join(lines.compose(rng, 20) for _ in range(COMPOSED_PHRASES))
    rarities = phrases.labels_of(composed).translate(shared_text.LOOK_ALIKES)
    text = lines.corpus.running_text()
    capitals = " ".join(" ".join(lines.corpus.phrase(rng, 100)) for _ in range(CAPITAL_PHRASES))
    build_ngrams(
        f"{text}{rarities} {capitals.upper()} ", usual_symbols(ALPHABET), path, weight=0.35
    )
