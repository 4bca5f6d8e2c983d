"""Locks that make processes take turns. The system frees one when its holder is killed."""

import errno
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

NO_LOCKS_HERE = errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP  # on some network file systems


@contextmanager
def locked(path: Path, on_wait: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Hold a lock file, which exists only meanwhile. Where there are no locks, just go on."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    while True:
        with open(_create(path), "rb") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                on_wait()
                fcntl.flock(file, fcntl.LOCK_EX)
            except OSError as error:
                if error.errno not in NO_LOCKS_HERE:
                    raise
            if not _is_at(path, file.fileno()):
                continue  # its last holder has removed it, so it locks nobody out
            try:
                yield
            finally:
                path.unlink(missing_ok=True)
                with suppress(OSError):  # closing would not do, if a forked child has a copy
                    fcntl.flock(file, fcntl.LOCK_UN)
            return


def _create(path: Path) -> int:
    while True:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            return os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
        except FileNotFoundError:
            if path.parent.is_dir():  # otherwise another process has just tidied the folder away
                return os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)


def _is_at(path: Path, descriptor: int) -> bool:
    try:
        return os.path.samestat(path.lstat(), os.fstat(descriptor))
    except FileNotFoundError:
        return False
