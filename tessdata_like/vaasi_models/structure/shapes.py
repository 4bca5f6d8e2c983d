"""The shape of a token's text: its characters reduced to classes that suit any script."""

import re
import unicodedata
from functools import lru_cache

FIRST, LAST = 8, 4  # runs of one class that are kept from each end
CLASSES = 'Aax90 .,:;?()["-•*%$=/|#'
SYMBOLS = 1 + 3 * len(CLASSES)  # none, or a class with a length of 1, of 2 or 3, or of more

_MARKS = {
    ".": ".।॥…", ",": ",", ":": ":", ";": ";", "?": "?!", "(": "({", ")": ")}]", "[": "[",
    '"': "\"'", "•": "•·▪◦●○■□‣➢►°", "*": "*†‡§¶", "%": "%", "=": "=+×÷±<>^", "/": "/", "|": "|",
}  # fmt: skip
_CATEGORIES = {
    "Lu": "A", "Ll": "a", "Lo": "x", "Nd": "0", "No": "0", "Zs": " ", "Pd": "-", "Sc": "$",
    "Pi": '"', "Pf": '"', "Mn": "", "Mc": "", "Cf": "",
}  # fmt: skip
_RUN = re.compile(r"((.)\2*)")


class _Classes(dict[int, str]):
    def __missing__(self, code: int) -> str:
        self[code] = _CATEGORIES.get(unicodedata.category(chr(code)), "#")
        return self[code]


_CLASSES = _Classes({ord(char): name for name, chars in _MARKS.items() for char in chars})
_CLASSES.update(dict.fromkeys(range(ord("0"), ord("9") + 1), "9"))


def classes_of(text: str) -> str:
    """Return a character of `CLASSES` for each letter, digit, mark and space."""
    return text.translate(_CLASSES)


def symbols_of(classes: str) -> tuple[int, ...]:
    """Return the numbers of the first runs of one class, and of the last ones from the end."""
    return _symbols(classes[: 3 * FIRST], FIRST) + _symbols(classes[: -3 * LAST : -1], LAST)


@lru_cache(maxsize=2**14)
def _symbols(classes: str, count: int) -> tuple[int, ...]:
    runs = _RUN.findall(classes)[:count]
    found = [1 + 3 * CLASSES.index(name) + (len(run) > 1) + (len(run) > 3) for run, name in runs]
    return (*found, *[0] * (count - len(found)))
