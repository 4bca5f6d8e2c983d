"""Read and replace a project's files, on systems that refuse to while another has them open."""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from vaasi.errors import InputError, VaasiError
from vaasi.util.atomic import replacing

# Windows denies access while another thread, a virus scanner or the indexer has a file open.
RETRY_PAUSES = (0.01, 0.03, 0.1, 0.3, 0.6, 1, 2) if sys.platform == "win32" else ()  # seconds

T = TypeVar("T")


def retrying(action: Callable[[], T]) -> T:
    """Do something to a file, and try again for a few seconds if it is in use."""
    for pause in RETRY_PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def read_file(path: Path, first_line: bool = False) -> bytes:
    def read() -> bytes:
        with path.open("rb") as file:
            return file.readline() if first_line else file.read()

    try:
        return retrying(read)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def real_path(path: Path) -> str:
    """Follow links. On Windows, a file that is just being replaced can get the long-path prefix."""
    return os.path.realpath(path).replace("\\\\?\\UNC\\", "\\\\").removeprefix("\\\\?\\")


def write_file(path: Path, data: bytes) -> None:
    """Replace a file whole or not at all."""

    def write() -> None:
        with replacing(path) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # corrections are handwork, and must outlast a power cut

    try:
        retrying(write)
    except OSError as error:
        raise VaasiError(f"{path}: {error.strerror}") from error
