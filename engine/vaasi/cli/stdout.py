"""Keeping standard output for the result, whatever a plugin or a library prints."""

import io
import os
import sys
from typing import BinaryIO

from vaasi.batch.outputs import Destination
from vaasi.cli.messages import warn
from vaasi.errors import UsageError
from vaasi.host.validation import current_call


class _StrayPrints(io.TextIOBase):
    def write(self, text: str) -> int:
        if text.strip():
            warn(f"{getattr(current_call, 'provider', None) or 'a plugin'} printed: {text.strip()}")
        return len(text)


def refuse_binary_on_terminal(stdout: BinaryIO, destination: Destination) -> None:
    if destination.path is None and destination.is_binary and stdout.isatty():
        (writer,) = destination.writers
        raise UsageError(
            f"{writer.name} is binary, and is not written to a terminal; "
            f"give -o NAME{writer.suffix}, or redirect standard output"
        )


def claim_stdout() -> BinaryIO:
    """Return the real standard output, and send all else that is printed to standard error."""
    sys.stdout.flush()
    real = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = _StrayPrints()
    return real
