"""Writing a file whole or not at all."""

import hashlib
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from vaasi.util.locking import locked

WORKING_PREFIX = ".vaasi-"  # of the files and folders that vaasi keeps for itself
ACCESS_LIST = "system.posix_acl_access"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only once it is complete.

    It keeps the old file's permissions. Processes that write the same path take turns.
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
                _copy_permissions(path, file.fileno())
                yield file
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)


def _copy_permissions(path: Path, descriptor: int) -> None:
    """Copy a file's mode, owner and access list, if it exists and as far as the system allows."""
    if sys.platform == "win32" or not path.exists():
        return
    status = path.stat()
    for owner in (status.st_uid, -1):  # only root may give a file away
        with suppress(OSError):
            os.fchown(descriptor, owner, status.st_gid)
            break
    with suppress(OSError):
        os.fchmod(descriptor, stat.S_IMODE(status.st_mode))
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(descriptor, ACCESS_LIST, os.getxattr(path, ACCESS_LIST))
