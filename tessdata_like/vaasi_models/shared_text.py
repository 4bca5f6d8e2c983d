"""Text that both line recipes need and no corpus has enough of: symbols, figures, codes, sums."""

import string
from random import Random

from vaasi.training import phrases
from vaasi.training.corpus import Corpus

CURRENCIES = "$$$₹₹₹££€€¥¢"
SYMBOLS = "•©®™°§¶†‡×÷±½¼¾=+*<>[]&@%_#|^" + CURRENCIES
BULLETS = "••••●▪■"
# What a printer may set for a label.
LOOK_ALIKES = str.maketrans("●▪■−", "•••-")
_DOMAINS = ("com", "org", "in", "gov.in", "net", "lk", "edu", "co.uk", "ac.in")


def amount(rng: Random) -> str:
    """Return a figure as accounts and bills print it."""
    value = rng.randrange(10 ** rng.randint(1, 7))
    lakhs = f"{rng.randint(1, 99)},{rng.randrange(100):02},{rng.randrange(1000):03}"
    text = rng.choices([f"{value:,}", str(value % 1000), lakhs, "0", ""], [50, 34, 6, 6, 4])[0]
    if not text or rng.random() < 0.45:
        text += "." + rng.choice(["00", "50", _digits(rng, 1), _digits(rng, 2), _digits(rng, 3)])
    sign = rng.choice(CURRENCIES)
    forms = ["{}", sign + "{}", sign + " {}", "({})", sign + "({})", "{}%", "({})%", "-{}", "−{}"]
    forms += ["+{}", f"-{sign}{{}}", "{}/-", "{}*"]
    return rng.choices(forms, [34, 15, 6, 9, 2, 9, 2, 9, 7, 4, 3, 2, 2])[0].format(text)


def code(rng: Random) -> str:
    """Return letters among digits, as in house numbers, serial numbers and telephone numbers."""

    def capitals(most: int) -> str:
        return "".join(rng.choices(string.ascii_uppercase + "ABBCDIOS", k=rng.randint(1, most)))

    def digits(most: int) -> str:
        return _digits(rng, rng.randint(1, most))

    joint, number = rng.choice(["", "", "-", "-", "/", " "]), rng.randint(1, 200)
    forms = [
        f"{number}{joint}{capitals(1)}",
        f"{number}/{digits(2)}{capitals(1)}",
        f"{capitals(4)}{joint}{digits(7)}",
        f"{capitals(2)}{joint}{digits(2)}{joint}{capitals(2)}{joint}{digits(4)}",
        f"{number}{rng.choice(['G', 'g', 'kg', 'ml', 'mm', 'km', ' MB', 'GB', 'a', 'b', 'th'])}",
        f"{rng.choice(['+91 ', '044-', '(212) ', ''])}{_digits(rng, 4)}{joint}{digits(6)}",
    ]
    return rng.choices(forms, [25, 10, 28, 10, 15, 12])[0]


def item_label(rng: Random) -> str:
    """Return what heads an item of a list: a letter, a Roman numeral or a bullet."""
    letter = rng.choice(string.ascii_letters + "abcdABCD" * 8)
    label = rng.choice([letter, letter, letter, rng.choice(["i", "ii", "iii", "iv", "II", "IV"])])
    forms = [f"{label})", f"({label})", f"[{label}]", f"{label}.", label, rng.choice(BULLETS)]
    return rng.choice(forms)


def address(english: Corpus, rng: Random) -> str:
    """Return a web or mail address."""

    def word() -> str:
        return "".join(c for c in english.any_word(rng).lower() if "a" <= c <= "z")[:7] or "a"

    name = rng.choice(
        [word(), f"{word()}.{word()}", f"{word()}_{word()}", word() + _digits(rng, 2)]
    )
    site = f"{word()}.{rng.choice(_DOMAINS)}"
    forms = [
        f"{rng.choice([name, name, name.title()])}@{site}",
        f"{rng.choice(['https://', 'http://', '', ''])}{rng.choice(['www.', ''])}{site}",
        f"{site}/{word()}?{word()[:4]}={_digits(rng, 1)}&{word()[:3]}={word()[:2]}",
    ]
    return rng.choices(forms, [4, 4, 2])[0]


def with_symbol(word: str, rng: Random) -> str:
    """Return a word or a number with a symbol where that symbol usually stands."""
    number, other, gap = str(rng.randrange(100)), str(rng.randrange(100)), rng.choice(["", " "])
    forms = [
        word + rng.choice([*"®™®™†‡*", "*" * rng.randint(2, 3)]),
        f"{rng.choice('†‡*¶§#@')}{gap}{word}",
        f"© {rng.choice([word, str(rng.randint(1900, 2040))])}",
        f"{rng.choice(['§', '¶', '±', '<', '>', '#'])}{gap}{number}",
        f"{rng.choice(['', number, number])}{rng.choice('½¼¾')}",
        f"{rng.choice(['', number[0]])}{rng.choice('½¼¾')} {word}",
        f"{number}°{rng.choice(['', '', 'C', 'F'])}",
        f"{number}{gap}{rng.choice('×××±÷+=*^<>')}{gap}{other}",
        f"{word}{gap}{rng.choice('++==&_')}{gap}{rng.choice([number, word])}",
        f"{rng.choice(BULLETS)} {word}",
        f"{rng.choice(SYMBOLS)} {word}",
    ]
    return rng.choice(forms)


def table_cell(rng: Random) -> str:
    """Return what a cell of a table may hold, other than words."""
    mark = rng.choice([*"--–——$$%*₹•", "*" * rng.randint(2, 4)])
    small = str(rng.choice([rng.randrange(10), rng.randrange(20), rng.randrange(200)]))
    kinds = [amount(rng), phrases.number(rng), small, code(rng), mark, f"$ {mark}"]
    return rng.choices(kinds, [35, 20, 25, 10, 9, 1])[0]


def table_row(rng: Random) -> str:
    """Return a few cells, often with a dash that stands for nothing."""
    dash, share = rng.choice("-–—"), rng.choice([0, 0.5])
    cells = (dash if rng.random() < share else table_cell(rng) for _ in range(rng.randint(1, 4)))
    return " ".join(cells)


def lone_character(rng: Random) -> str:
    """Return a digit or a mark, as a crop or a box of a form may hold."""
    return rng.choice(string.digits * 4 + "---–—++=%**?&#@$₹£§†×÷/()[]{}")


def _digits(rng: Random, count: int) -> str:
    return "".join(rng.choices(string.digits, k=count))
