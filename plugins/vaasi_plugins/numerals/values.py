"""The value of a Tamil numeral."""

DIGITS = "௦௧௨௩௪௫௬௭௮௯"
UNITS = {"௲": 1000, "௱": 100, "௰": 10}
LAKH, CRORE = 10**5, 10**7

_LARGE_UNITS = {"௱௱௲": CRORE, "௱௲": LAKH}
_TO_EUROPEAN = str.maketrans(DIGITS, "0123456789")


def european(numeral: str) -> str | None:
    """Return a positional or traditional numeral in European digits, or None if it is neither."""
    if not any(unit in numeral for unit in UNITS):
        return numeral.translate(_TO_EUROPEAN)
    try:
        return str(_traditional(numeral))
    except ValueError:
        return None


def _traditional(numeral: str) -> int:
    """Return the value of units with their counts before them, as in Unicode Technical Note 21.

    A count may itself be a numeral: ௰௱௲ is ten lakhs, and ௲௱௱௲ a thousand crores.
    """
    for unit, scale in _LARGE_UNITS.items():
        count, found, rest = numeral.partition(unit)
        if found:
            times, below = _traditional(count) if count else 1, _traditional(rest)
            if below >= scale or (scale == LAKH and times >= 100):
                break
            return times * scale + below
    return _by_thousands(numeral)


def _by_thousands(numeral: str) -> int:
    """Add up groups such as ௨௱௫௲, each a count below 1000 and fewer ௲ than the one before."""
    total, ceiling, rest = 0, None, numeral
    while rest:
        count = rest.partition("௲")[0]
        tail = rest[len(count) :].lstrip("௲")
        scale = 1000 ** (len(rest) - len(count) - len(tail))
        value = (_below_thousand(count) if count else 1) * scale
        if ceiling is not None and value >= ceiling:
            raise ValueError(numeral)
        total, ceiling, rest = total + value, _lowest_place(value), tail
    return total


def _lowest_place(value: int) -> int:
    digits = str(value)
    return int(10 ** (len(digits) - len(digits.rstrip("0"))))


def _below_thousand(numeral: str) -> int:
    total = 0
    for unit in "௱௰":
        count, found, rest = numeral.partition(unit)
        if found:
            total, numeral = total + (_digit(count) if count else 1) * UNITS[unit], rest
    return total + (_digit(numeral) if numeral else 0)


def _digit(text: str) -> int:
    if len(text) != 1 or text not in DIGITS[1:]:
        raise ValueError(text)
    return DIGITS.index(text)
