"""Status lines, warnings and errors, each printed as one line on standard error."""

import io
import sys
import warnings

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


class StrayPrints(io.TextIOBase):
    """Stands for standard output, and turns what is printed into warnings."""

    def write(self, text: str) -> int:
        from vaasi.host.validation import current_call

        if text.strip():
            warn(f"{getattr(current_call, 'provider', None) or 'a plugin'} printed: {text.strip()}")
        return len(text)


def set_up_messages() -> None:
    """Print in UTF-8 whatever the locale, and show Python's warnings as ours."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: warn(message)


def set_up_worker_messages() -> None:
    """Make a spawned worker speak as its parent does."""
    set_up_messages()
    sys.stdout = StrayPrints()
