"""Keeping standard output for the result, whatever a plugin or a library prints."""

import os
import sys
from typing import BinaryIO

from vaasi.batch.output.outputs import Destination
from vaasi.cli.messages import StrayPrints
from vaasi.errors import UsageError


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
    sys.stdout = StrayPrints()
    return real
