"""How often `vaasi calc` answers a rendered sum rightly, wrongly, or not at all."""

import contextlib
import io
import re
from collections import Counter
from fractions import Fraction
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from vaasi import InputError
from vaasi_models.typefaces import system_fonts
from vaasi_plugins.glyph_engines.commands.calc import calc

FONTS = (
    "DejaVuSans.ttf", "DejaVuSerif.ttf", "DejaVuSansMono.ttf", "LiberationSerif-Regular.ttf",
    "LiberationSans-Bold.ttf", "Carlito-Regular.ttf", "Caladea-Regular.ttf", "FreeSerif.ttf",
)  # fmt: skip


def random_sum(rng: Random) -> tuple[str, Fraction]:
    """Return a sum as it is printed, and its value, worked out apart from `calc`'s parser."""

    def number() -> tuple[str, Fraction]:
        whole, cents = rng.randrange(1, 10 ** rng.randint(1, 4)), rng.randint(1, 99)
        base, power = rng.randint(2, 12), rng.randint(2, 3)
        text = rng.choices([f"{whole}", f"{whole}.{cents}", f".{cents}", ""], [60, 22, 12, 6])[0]
        return (text, Fraction(text)) if text else (f"{base}^{power}", Fraction(base**power))

    gap, minus = rng.choice(["", " "]), rng.choice("-−")
    text, value = number()
    terms = [value]
    if rng.random() < 0.3:
        text, terms = minus + text, [-value]
    for _ in range(rng.randint(1, 3)):
        operator, (operand, value) = rng.choice(["+", minus, "×", "÷", "/"]), number()
        text += gap + operator + gap + operand
        if operator in "×÷/":
            terms[-1] *= value if operator == "×" else 1 / value
        else:
            terms.append(value if operator == "+" else -value)
    return text, sum(terms, Fraction(0))


def draw(text: str, font_file: Path, rng: Random) -> Image.Image:
    font = ImageFont.truetype(font_file, rng.randint(24, 60))
    image = Image.new("L", (round(font.getlength(text)) + 80, round(2.5 * font.size)), 235)
    ImageDraw.Draw(image).text((40, font.size // 2), text, font=font, fill=30)
    grey = np.asarray(image.filter(ImageFilter.GaussianBlur(rng.uniform(0, 0.9))))
    noise = np.random.default_rng(rng.getrandbits(32)).normal(0, rng.uniform(0, 8), grey.shape)
    return Image.fromarray((grey + noise).clip(0, 255).astype(np.uint8))


def outcomes(count: int = 300, seed: int = 0) -> Counter[str]:
    """Count the sums that come out "right", "wrong" and "refused"."""
    rng, fonts = Random(seed), [system_fonts(name)[0] for name in FONTS]
    counts: Counter[str] = Counter()
    with TemporaryDirectory() as folder:
        for _ in range(count):
            text, value = random_sum(rng)
            draw(text, rng.choice(fonts), rng).save(path := Path(folder, "sum.png"))
            try:
                with contextlib.redirect_stdout(io.StringIO()) as printed:
                    calc(path)
            except InputError:
                counts["refused"] += 1
                continue
            answers = re.findall(r"= (\S+)", printed.getvalue().replace("−", "-"))
            counts["right" if list(map(Fraction, answers)) == [value] else "wrong"] += 1
    return counts


if __name__ == "__main__":
    print(dict(outcomes()))
