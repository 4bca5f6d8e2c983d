"""The numeral recognizer's training lines: numbers and sums, with no words to lean on."""

from pathlib import Path
from random import Random

from vaasi.training import phrases
from vaasi.training.augment import degrade
from vaasi.training.fonts import RAISED_DIGITS, set_in
from vaasi.training.recipe import Recipe, Sample, Shape
from vaasi.training.typeset import Spacing, typeset
from vaasi_models.tamil.text import tamil_number
from vaasi_models.typefaces import latin_faces, pool_of, tamil_faces
from vaasi_plugins.tamil.spelling import NUMERALS

OPERATORS = "+−×÷/=^"
DRAWN_OPERATORS = OPERATORS + "//"  # a steep slash is hard to tell from a leaning 1
UNKNOWN = "\ufffd"  # the label of anything else, so that it is not forced into a digit
ALPHABET = " 0123456789.,()%" + OPERATORS + NUMERALS + UNKNOWN
STRANGERS = "abcdefhkmnprtuvwyAEFHKMNPRTVWY√√√π!!!?:<>±½¼¾$£€₹#&[]{}°"
LOOSENESS = 0.05
SLANTED = 0.08
_AS_UNKNOWN = str.maketrans(dict.fromkeys(STRANGERS + RAISED_DIGITS, UNKNOWN))


def _number(rng: Random) -> str:
    def digits(most: int) -> str:
        return str(rng.randrange(10 ** rng.randint(1, most)))

    kinds = [
        tamil_number(rng),
        "".join(rng.choices(NUMERALS + "௬௯", k=rng.randint(1, 5))),
        digits(5),
        f"{rng.randrange(10**6):,}",
        f"{digits(3)}.{digits(3)}",
        f".{digits(2)}",
    ]
    number, stranger = rng.choices(kinds, [15, 20, 40, 5, 13, 7])[0], rng.choice(STRANGERS)
    forms = [
        number,
        f"−{number}",
        f"(−{number})",
        f"{number}%",
        number + phrases.raised(rng.randrange(10)),
        rng.choice([stranger + number, number + stranger]),
    ]
    return rng.choices(forms, [70, 9, 3, 5, 4, 9])[0]


class NumeralLines:
    """Draws a line of numbers or a sum, in European or Tamil numerals."""

    def __init__(self, data: Path, held_out: bool) -> None:
        self.tamil = pool_of(tamil_faces(data), held_out)
        self.latin = pool_of(latin_faces(), held_out)
        self.spares = [pool_of(latin_faces(), False)]

    def __call__(self, rng: Random) -> Sample:
        gap = rng.choice(["", " "])
        text = _number(rng)
        for _ in range(rng.randrange(4)):
            text += rng.choice([" ", *[gap + rng.choice(DRAWN_OPERATORS) + gap] * 3]) + _number(rng)
            text = rng.choices([text, f"({text})", f"{text}."], [92, 5, 3])[0]
        text += rng.choices(["", f"{gap}="], [9, 1])[0]
        tamil = "".join(char for char in text if char in NUMERALS)
        face = (self.tamil if tamil or rng.random() < 0.2 else self.latin).pick(rng, needs=tamil)
        printed = text.replace("−", rng.choice("−−-–"))  # few printers have a true minus
        printed = printed.replace("×", rng.choice("××××xX*"))
        line = typeset(set_in(printed, face, self.spares, rng), rng, Spacing.choose(rng, LOOSENESS))
        return Sample(degrade(line, rng, SLANTED), text.translate(_AS_UNKNOWN))


def recipe(data: Path) -> Recipe:
    shape = Shape(channels=(16, 32, 48), frame=96, memory=48)
    training, validation = NumeralLines(data, False), NumeralLines(data, True)
    return Recipe("num", ALPHABET, training, validation, steps=9125, shape=shape)
