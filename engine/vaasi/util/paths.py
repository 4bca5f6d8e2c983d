"""Compare and relate paths, also where there are drives and where disks ignore case."""

import os
import sys
import unicodedata
from pathlib import Path

IGNORES_CASE = sys.platform in ("win32", "darwin")  # as their disks do by default


def folded(name: str) -> str:
    """Return what two names share if any disk takes them for one."""
    return unicodedata.normalize("NFC", name.casefold())


def name_key(name: str) -> str:
    """Return what two names share if this system takes them for one."""
    return folded(name) if IGNORES_CASE else name


def path_key(path: str | Path) -> str:
    """Return what all spellings of a path share, whether or not it exists."""
    return name_key(os.path.realpath(path))


def file_keys(path: str | Path) -> set[object]:
    """Return keys of which two paths share one if they lead to the same file, on any disk."""
    try:
        status = Path(path).stat()
    except OSError:
        return {path_key(path)}
    # Some network drives give every file the number 0.
    return {path_key(path), (status.st_dev, status.st_ino)} if status.st_ino else {path_key(path)}


def relative_path(path: str | Path, start: str | Path) -> str:
    """Return the way from `start` to an absolute path, or that path if it is on another drive."""
    try:
        return os.path.relpath(path, start)
    except ValueError:
        return str(path)
