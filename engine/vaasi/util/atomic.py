"""Writing a file whole or not at all."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from vaasi.util.locking import locked

WORKING_PREFIX = ".vaasi-"  # of the files and folders that vaasi keeps for itself


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only once it is complete.

    Processes that write the same path take turns.
    """
    if path.exists() and not path.is_file():  # a pipe or a device
        with path.open("wb") as file:
            yield file
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    # Named for its target, so that the next attempt clears away what a killed one left.
    name = hashlib.sha256(os.fsencode(path.name)).hexdigest()[:16]
    unfinished = path.with_name(f"{WORKING_PREFIX}{name}.part")
    with locked(unfinished.with_suffix(".lock")):
        try:
            unfinished.unlink(missing_ok=True)  # it might be a link
            with unfinished.open("wb") as file:
                yield file
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)
