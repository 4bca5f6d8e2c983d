"""The text of Tamil training lines: running prose, and what prose has too little of."""

import re
import string
from collections.abc import Callable, Sequence
from pathlib import Path
from random import Random

from vaasi.training import phrases
from vaasi.training.corpus import Corpus
from vaasi_models import shared_text
from vaasi_plugins.tamil import spelling

GLOSSED = 0.06  # of lines have a sign between spaces, as commentaries set a word and its meaning
COMMON_MARKS = ".,;:!?-–—()[]{}‘’“”'\"/"
CHARACTERS = (
    spelling.LETTERS
    + spelling.NUMERALS
    + spelling.SIGNS
    + string.digits
    + string.ascii_letters
    + COMMON_MARKS
    + shared_text.SYMBOLS
)
TEXT_SHARES = {
    "ta_pm_prose": 22,
    "ta_wikisource": 22,
    "ta_pm_kalki": 7,
    "ta_pm_nationalised": 9,
    "ta_pm_verse_classical": 16,
    "ta_pm_verse_modern": 4,
    "ta_news_ntrex": 6,
    "ta_wikipedia": 6,
    "ta_wikipedia_titles": 2,
    "ta_tico19": 3,
    "ta_storyweaver": 2,
    "ta_gnome_help": 1,
}
MORE_TEXT = ("ta_thamizh_mann",)  # for the language data only; the lines have prose enough
ENGLISH_SHARES = {"en_foldoc": 3, "en_news_ntrex": 3, "en_xquad": 2, "en_tico19": 1}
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
KSHA = "க்ஷ", "க்ஷ்", "க்ஷ்", "க்ஷ்ம", "க்ஷ்மி", "க்ஷி"  # in many faces the second pulli all but hides
CASE_ENDINGS = (
    "ஐ", "ஐ", "இல்", "இல்", "ல்", "இன்", "ன்", "க்கு", "க்கு", "க்கும்", "யில்", "யின்", "யை",
    "ஆல்", "ஆக", "ஆன", "உம்", "ம்", "உடன்", "கள்", "களை", "களில்", "ஓடு", "இலிருந்து", "க்கான",
    "வில்", "வை", "ஆம்", "வது", "ஆவது",
)  # fmt: skip
# Commentaries are full of these: இதன் பொருள், என்றவாறு, உதாரணம் and the like.
ABBREVIATIONS = (
    "இ-ள்", "எ-று", "உ-ம்", "எ-டு", "எ-கா", "ப-ரை", "பொ-ரை", "வி-ம்", "க-ரை", "கு-ரை", "எ-ன்",
    "எ-து", "பி-ம்",
)  # fmt: skip
RARE_LETTERS = "ஐஐஐஈஊஏஓஔஒஃஜஜஷஸஹஞஙௌூீ"
_BARE_OR_DOTTED = re.compile(
    f"([{spelling.CONSONANTS}])({spelling.PULLI}|(?![{spelling.VOWEL_SIGNS}]))"
)


def corpus(data: Path, more: Sequence[str] = ()) -> Corpus:
    allowed, shares = frozenset(CHARACTERS), TEXT_SHARES | dict.fromkeys(more, 1)
    return Corpus(
        {data / "text" / f"{name}.txt.xz": share for name, share in shares.items()},
        lambda word: allowed.issuperset(word) and spelling.is_well_formed(word) and len(word) < 28,
    )


def english_corpus(data: Path) -> Corpus:
    allowed = frozenset(string.ascii_letters + ".,-")
    return Corpus(
        {data / "text" / f"{name}.txt.xz": share for name, share in ENGLISH_SHARES.items()},
        lambda word: allowed.issuperset(word) and len(word) < 13,
    )


def tamil_number(rng: Random) -> str:
    value = str(rng.randrange(1, 10 ** rng.randint(1, 4)))
    if rng.random() < 0.55:
        return "".join(spelling.NUMERALS[int(digit)] for digit in value)
    parts = []
    for digit, unit in zip(map(int, value.zfill(4)), ["௲", "௱", "௰", ""], strict=True):
        if digit:
            parts.append(unit if digit == 1 and unit else spelling.NUMERALS[digit] + unit)
    large = rng.choice(["௲", "௱௲", "௰௱௲", "௱௱௲"]) if len(value) < 3 and rng.random() < 0.15 else ""
    return "".join(parts) + large


def with_odd_pullis(text: str, rng: Random) -> str:
    """Take away some pullis, and put some on bare consonants, whatever the spelling."""
    lost, added = rng.uniform(0.1, 0.6), rng.uniform(0, 0.3)

    def changed(letter: re.Match[str]) -> str:
        is_dotted = rng.random() >= lost if letter[2] else rng.random() < added
        return letter[1] + spelling.PULLI * is_dotted

    return _BARE_OR_DOTTED.sub(changed, text)


class TamilText:
    """Composes the text of a line."""

    def __init__(self, tamil: Corpus, english: Corpus) -> None:
        self.tamil, self.english = tamil, english

    def prose(self, rng: Random, length: int) -> list[str]:
        words = self.tamil.phrase(rng, length)
        if rng.random() < 0.25:
            words[rng.randrange(len(words))] = self.tamil.any_word(rng)
        if rng.random() < 0.15:
            words[rng.randrange(len(words))] = self.tamil.word_with(rng, rng.choice(RARE_LETTERS))
        if rng.random() < 0.12:  # Tamil lines break within words, with no hyphen
            tail = words[0][rng.randrange(len(words[0])) :]
            words[0] = tail if spelling.is_well_formed(tail) else words[0]
        if rng.random() < 0.1:
            words[-1] = words[-1][: rng.randint(1, len(words[-1]))]
        return words

    def compose(self, rng: Random, length: int, rarities: float = 0.6) -> str:
        """Return about `length` characters. `rarities` is the share that are more than prose."""
        if rng.random() < 0.1 * rarities:
            return _one_of(
                rng,
                (3, lambda: shared_text.table_cell(rng)),
                (2, lambda: tamil_number(rng)),
                (2, lambda: shared_text.lone_character(rng)),
                (3, lambda: f"{self._short_word(rng)} {shared_text.table_row(rng)}"),
            )
        has_rarity = rng.random() < rarities
        words = self.prose(rng, max(1, length - 7 * has_rarity))
        if has_rarity:
            make = self._rarity if rng.random() < 0.55 else self._latin
            words.insert(rng.randint(0, len(words)), make(rng))
        words = phrases.punctuate(words, rng, shared_text.SYMBOLS)
        if rng.random() < GLOSSED:
            words.insert(rng.randint(0, len(words)), rng.choice("-----–—=+"))
        if rng.random() < 0.04 * rarities:
            words[rng.randrange(len(words))] += phrases.raised(rng.randint(1, rng.choice([9, 99])))
        elif rng.random() < 0.04 * rarities:  # a note's mark mostly follows a stop
            place, mark = rng.randrange(len(words)), phrases.raised(rng.randint(1, 20))
            words[place] = words[place].rstrip(COMMON_MARKS) + rng.choice(".,") + mark
        return phrases.space_punctuation(" ".join(words), rng)

    def _short_word(self, rng: Random) -> str:
        words = (word for word in self.tamil.phrase(rng, 30) if set(word) <= set(spelling.LETTERS))
        return min(words, key=len, default="ஒரு")

    def _rarity(self, rng: Random) -> str:
        word = self._short_word(rng)
        return _one_of(
            rng,
            (20, lambda: "".join(rng.choices(SYLLABLES, k=rng.randint(1, 4)))),
            (14, lambda: phrases.number(rng)),
            (6, lambda: shared_text.amount(rng)),
            (4, lambda: f"{rng.randrange(2100)}{rng.choice(['-', ''])}{rng.choice(CASE_ENDINGS)}"),
            (24, lambda: rng.choice(["{}", "{}", "{}.", "{},", "({})"]).format(tamil_number(rng))),
            (18, lambda: rng.choice(spelling.SIGNS)),
            (22, lambda: shared_text.with_symbol(word, rng)),
            (7, lambda: word + rng.choice(["+", "=", "=", " ="]) + self._short_word(rng)),
            (5, lambda: _abbreviation(rng)),
            (5, lambda: _with_voicing_digits(word, rng)),
            (6, lambda: rng.choice(SYLLABLES) + rng.choice(KSHA) + rng.choice(SYLLABLES)),
            (2, lambda: word + "..." + self._short_word(rng)),
        )

    def _latin(self, rng: Random) -> str:
        """Return Latin letters as they stand in Tamil text, alone or within a word."""
        word = rng.choice([self.english.any_word(rng), self.english.phrase(rng, 1)[0]])
        word = rng.choices([word, word.capitalize(), word.upper()], [6, 3, 1])[0].strip(".,-")
        initials = "".join(rng.choices(string.ascii_uppercase, k=rng.randint(2, 4)))
        stem = rng.choices([word or initials, initials], [3, 1])[0]
        return _one_of(
            rng,
            (30, lambda: stem + rng.choice(["-", "-", ""]) + rng.choice(CASE_ENDINGS)),
            (10, lambda: f"{self._short_word(rng)}{rng.choice(['', ' '])}({stem})"),
            (12, lambda: stem),
            (14, lambda: " ".join(self.english.phrase(rng, rng.randint(6, 16)))),
            (14, lambda: shared_text.item_label(rng)),
            (14, lambda: shared_text.code(rng)),
            (4, lambda: ".".join(initials[:2]) + rng.choice([".", "c.", "d.", "h."])),
            (2, lambda: shared_text.address(self.english, rng)),
        )


def _one_of(rng: Random, *kinds: tuple[int, Callable[[], str]]) -> str:
    return rng.choices([make for _, make in kinds], [weight for weight, _ in kinds])[0]()


def _abbreviation(rng: Random) -> str:
    if rng.random() < 0.4:  # the initials of a name
        return rng.choice([" ", ""]).join(rng.choice("கஉஎஅசமபவ") + "." for _ in range(2))
    letters = rng.choice(ABBREVIATIONS).replace("-", rng.choice(["-", " - "]))
    return f"({letters}{rng.choice(['', '.'])})"


def _with_voicing_digits(word: str, rng: Random) -> str:
    """Mark stops with raised digits, as Sanskrit in Tamil letters does."""
    return re.sub(
        "[கசடதபஜ][ா-்]?",
        lambda stop: stop[0] + phrases.raised(rng.randint(2, 4)) * (rng.random() < 0.7),
        word,
    )
