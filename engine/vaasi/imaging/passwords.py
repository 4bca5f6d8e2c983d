"""The passwords to try on PDFs. They are kept in the environment, which workers inherit."""

import os

from vaasi.errors import InputError

VARIABLE = "VAASI_PDF_PASSWORD"


class PasswordError(InputError):
    """No known password opens a PDF."""


def known_passwords() -> list[str]:
    """Return the passwords that were given, which stand one to a line."""
    return [line for line in os.environ.get(VARIABLE, "").split("\n") if line]


def add_password(password: str) -> None:
    os.environ[VARIABLE] = "\n".join([*known_passwords(), password])
