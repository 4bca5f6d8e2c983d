"""Status lines, warnings and errors, each printed as one line on standard error."""

import sys

from vaasi.util.text import JOINERS


def printable(text: str) -> str:
    """Escape what could break a line or steer a terminal, such as a file name may hold.

    Joiners are invisible too, but are part of Indic names.
    """
    return "".join(
        char if char.isprintable() or char in JOINERS else ascii(char)[1:-1] for char in text
    )


def print_status(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


def print_error(message: object) -> None:
    print(f"vaasi: {printable(str(message))}", file=sys.stderr)


def warn(message: object) -> None:
    print_error(f"warning: {message}")
