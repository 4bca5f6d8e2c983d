"""The numeral recognizer's training lines: numbers and sums, with no words to lean on."""

from pathlib import Path
from random import Random

from vaasi.training.augment import wear
from vaasi.training.fonts import set_in
from vaasi.training.recipe import Recipe, Sample, Shape
from vaasi.training.typeset import typeset
from vaasi_models.tamil.recipe import tamil_number
from vaasi_models.typefaces import latin_faces, pool_of, tamil_faces
from vaasi_plugins.tamil.spelling import NUMERALS

OPERATORS = "+−×÷/="
ALPHABET = " 0123456789.,()" + OPERATORS + NUMERALS
LOOSENESS = 0.05
SLANTED = 0.15


def _number(rng: Random) -> str:
    kinds = [
        tamil_number(rng),
        "".join(rng.choices(NUMERALS + "௬௯", k=rng.randint(1, 5))),
        str(rng.randrange(10 ** rng.randint(1, 6))),
        f"{rng.randrange(10**6):,}",
        f"{rng.randrange(1000)}.{rng.randrange(100):02}",
    ]
    return rng.choices(kinds, [25, 35, 30, 5, 5])[0]


class NumeralLines:
    def __init__(self, data: Path, held_out: bool) -> None:
        self.tamil = pool_of(tamil_faces(data), held_out)
        self.latin = pool_of(latin_faces(), held_out)
        self.spares = [pool_of(latin_faces(), False)]

    def __call__(self, rng: Random) -> Sample:
        gap = rng.choice(["", " "])
        text = _number(rng)
        for _ in range(rng.randrange(4)):
            text += rng.choice([" ", gap + rng.choice(OPERATORS) + gap]) + _number(rng)
            text = rng.choices([text, f"({text})", f"{text}."], [92, 5, 3])[0]
        tamil = "".join(char for char in text if char in NUMERALS)
        face = (self.tamil if tamil or rng.random() < 0.2 else self.latin).pick(rng, needs=tamil)
        printed = text.replace("−", rng.choice("−−-–"))  # few printers have a true minus
        printed = printed.replace("×", rng.choice("××××xX*"))
        line = typeset(set_in(printed, face, self.spares, rng), rng, LOOSENESS)
        return Sample(wear(line, rng, SLANTED), text)


def recipe(data: Path) -> Recipe:
    shape = Shape(channels=(16, 32, 48), frame=96, memory=48)
    training, validation = NumeralLines(data, False), NumeralLines(data, True)
    return Recipe("num", ALPHABET, training, validation, steps=5000, shape=shape)
