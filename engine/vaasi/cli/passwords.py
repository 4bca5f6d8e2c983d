"""Take the passwords of PDFs from a file, or ask for them on the terminal."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from vaasi.cli.messages import printable
from vaasi.errors import InputError
from vaasi.formats.text_files import read_text
from vaasi.imaging.decode import OpenSource
from vaasi.imaging.limits import Limits
from vaasi.imaging.passwords import PasswordError, add_password

ATTEMPTS = 3
END_SIZE = 2**14  # a PDF's trailer is at its end or, if it is linearized, near its start


def load_passwords(path: Path | None) -> None:
    for line in read_text(path).splitlines() if path else ():
        add_password(line)


def ask_for_passwords(names: Iterable[str]) -> None:
    """Ask for the password of each PDF that no known one opens, if someone is there to answer."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return
    from getpass import getpass

    for name in filter(_seems_encrypted, names):
        for _ in range(ATTEMPTS):
            if not _is_locked(name):
                break
            try:
                password = getpass(f"Password for {printable(name)} (Enter to skip it): ")
            except EOFError:
                return
            if not password:
                break
            add_password(password)


def _seems_encrypted(name: str) -> bool:
    """Tell without a decoder, which outside a worker could hang the run."""
    if not os.path.isfile(name):
        return False
    with suppress(OSError), Path(name).open("rb") as file:
        head = file.read(END_SIZE)
        if b"%PDF-" in head:
            file.seek(max(0, file.seek(0, os.SEEK_END) - END_SIZE))
            return b"/Encrypt" in head + file.read()
    return False


def _is_locked(name: str) -> bool:
    try:
        OpenSource(name, Limits()).close()
    except InputError as error:
        return isinstance(error, PasswordError)
    return False
