"""What running text has too little of: numbers, punctuation and broken words."""

import re
import string
import unicodedata
from random import Random

from vaasi.training.fonts import RAISED_DIGITS
from vaasi.training.typeset import THIN_SPACE

ENCLOSURES = ["()", "()", "[]", "“”", "“”", "‘’", "‘’", '""', "''", "{}", "<>"]
_RAISED = str.maketrans(string.digits, RAISED_DIGITS)
_EXCHANGED = str.maketrans(".,", ",.")
_AS_LABELS = str.maketrans(RAISED_DIGITS, string.digits, THIN_SPACE)


def number(rng: Random) -> str:
    def digits(most: int) -> int:
        return rng.randrange(10 ** rng.randint(1, most))

    day, month, year = rng.randint(1, 31), rng.randint(1, 12), rng.randint(1500, 2050)
    mark = rng.choice("/-.")
    forms = [
        f"{digits(3)}",
        f"{digits(3)}",
        f"{digits(6)}",
        f"{digits(2)}.",
        f"{digits(2):02}",
        f"{year}",
        f"{digits(7):,}",
        f"{digits(3)}{rng.choice('..:-–/')}{digits(2):02}",
        f"{day:02}{mark}{month:02}{mark}{year}",
        f"{day}{mark}{month}{mark}{year}",
        f"{digits(2)}%",
    ]
    return rng.choice(forms)


def punctuate(words: list[str], rng: Random, rare_marks: str) -> list[str]:
    """Add marks to some words, and exchange some stops and commas, which only ink should tell."""
    words = [word.translate(_EXCHANGED) if rng.random() < 0.25 else word for word in words]
    if rng.random() < 0.2:
        words = [word + rng.choice(["", ".", ","]) * _ends_bare(word) for word in words]
    if rng.random() < 0.14:
        opening, closing = tuple(rng.choice(ENCLOSURES))
        first = rng.randrange(len(words))
        last = rng.randrange(first, len(words))
        words[first] = opening + words[first]
        words[last] += rng.choice(["", "", "", ",", ".", "?", "!"]) + closing
    place = rng.randrange(len(words))
    if rng.random() < 0.2 and words[place][-1] not in ".,;:!?":
        words[place] += rng.choice([*".,,;;::!?", ".", "...", ".—", ":—", "-"])
    if rng.random() < 0.07 and len(words) > 1:
        place = rng.randrange(len(words) - 1)
        dash = rng.choice(["-", "-", "—", "—", " - ", " – ", " — ", "/"])
        words[place : place + 2] = [words[place] + dash + words[place + 1]]
    if rng.random() < 0.07:
        place, mark = rng.randrange(len(words)), rng.choice(rare_marks)
        word = words[place]
        words[place] = rng.choice([f"{mark} {word}", f"{word} {mark}", mark + word, word + mark])
    return words


def _ends_bare(word: str) -> bool:
    return unicodedata.category(word[-1])[0] in "LM"


def space_punctuation(text: str, rng: Random) -> str:
    """Set marks off from their words on some lines, as older printers did."""
    text = re.sub(r" ([;:?!,.])(?= |$)", r"\1", text)
    if rng.random() < 0.45:
        text = re.sub(r"(?<=\S)(?=[;:?!](?:\W|$))", THIN_SPACE, text)
    if rng.random() < 0.45:
        text = re.sub(r"(?<=[“‘])(?=\S)|(?<=[^\s,.])(?=”)|(?<=[?!])(?=’)", THIN_SPACE, text)
    return text


def raised(number: int) -> str:
    """Return a number in superscript digits, as on a footnote."""
    return str(number).translate(_RAISED)


def labels_of(text: str) -> str:
    """Return what a line should be read as: no thin spaces, and raised digits as plain ones."""
    return " ".join(text.translate(_AS_LABELS).split())


def phrase_length(rng: Random) -> int:
    """Mostly short, which trains fastest; sometimes a lone word, sometimes half a line."""
    return rng.choices([1, rng.randint(8, 22), rng.randint(22, 36)], [8, 77, 15])[0]
