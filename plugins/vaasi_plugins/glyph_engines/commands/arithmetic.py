"""Parse and evaluate an arithmetic expression exactly, with the usual precedence."""

import re
from fractions import Fraction

MAX_DEPTH = 50  # of brackets and signs
MAX_LENGTH = 1000  # characters; Python will not print an integer of over 4,300 digits
MAX_POWER_BITS = 1000
_SIGNS = str.maketrans({"-": "−", "–": "−", "—": "−", "x": "×", "X": "×", "*": "×"})
# Commas part thousands, or lakhs and crores. Any other comma may be a decimal one.
_GROUPED = r"[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+|(?:,[0-9]{2})+,[0-9]{3})(?![0-9])"
_NUMBER = rf"(?:{_GROUPED}|[0-9]+)(?:\.[0-9]+)?|\.[0-9]+"
_TOKEN = re.compile(rf"{_NUMBER}|\S")


class MalformedError(ValueError):
    """The text is not an arithmetic expression. The message says why."""


def tokenize(text: str) -> list[str]:
    """Split an expression, without an = or a full stop at its end."""
    if len(text) > MAX_LENGTH:
        raise MalformedError(f"it is longer than {MAX_LENGTH} characters")
    return _TOKEN.findall(
        text.translate(_SIGNS).strip().removesuffix(".").rstrip().removesuffix("=")
    )


def format_expression(tokens: list[str]) -> str:
    """Join tokens, with spaces round the operators but none after a sign."""
    text = ""
    for before, token in zip(["(", *tokens], tokens, strict=False):
        is_operator = token in "+−×÷/^" and before not in "(+−×÷/^"
        text += f" {token} " if is_operator else token
    return text


def evaluate(tokens: list[str]) -> Fraction:
    """Return the value of an expression, or raise MalformedError or ZeroDivisionError."""
    rest = tokens[::-1]
    value = _sum(rest, 0)
    if rest:
        raise MalformedError(f"expected an operator at “{rest[-1]}”")
    if max(abs(value.numerator), value.denominator).bit_length() > 4 * MAX_LENGTH:
        raise MalformedError("its value is too long to print")
    return value


def _sum(rest: list[str], depth: int) -> Fraction:
    value = _product(rest, depth)
    while rest and rest[-1] in "+−":
        value += (1 if rest.pop() == "+" else -1) * _product(rest, depth)
    return value


def _product(rest: list[str], depth: int) -> Fraction:
    value = _power(rest, depth)
    while rest and rest[-1] in "×÷/":
        value = value * _power(rest, depth) if rest.pop() == "×" else value / _power(rest, depth)
    return value


def _power(rest: list[str], depth: int) -> Fraction:
    base = _operand(rest, depth)
    if not rest or rest[-1] != "^":
        return base
    rest.pop()
    exponent = _power(rest, depth + 1)
    if exponent.denominator != 1:
        raise MalformedError("an exponent must be a whole number")
    if abs(exponent) * max(abs(base.numerator), base.denominator).bit_length() > MAX_POWER_BITS:
        raise MalformedError("a power in it is too large")
    return base**exponent.numerator


def _operand(rest: list[str], depth: int) -> Fraction:
    if not rest or depth > MAX_DEPTH:
        raise MalformedError(
            "it is nested too deeply" if rest else "a number is missing at its end"
        )
    token = rest.pop()
    if token == "−":
        return -_power(rest, depth + 1)
    if token == "(":
        value = _sum(rest, depth + 1)
        if not rest or rest.pop() != ")":
            raise MalformedError("a bracket is not closed")
        return value
    if not re.fullmatch(_NUMBER, token):
        raise MalformedError(f"expected a number at “{token}”")
    return Fraction(token.replace(",", ""))


def format_value(value: Fraction) -> str:
    """Write a value as an integer, as a decimal if that ends, or else as a fraction."""
    sign, value = "−" * (value < 0), abs(value)
    for places in range(value.denominator.bit_length()):
        if (scaled := value * 10**places).denominator == 1:
            digits = str(scaled).zfill(places + 1)
            return sign + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)
    return sign + str(value)
