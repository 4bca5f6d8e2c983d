"""Collect libtiff's errors, which it would otherwise print and Pillow would ignore."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import _imaging

_collected = threading.local()


def _collect(module: bytes | None, _format: bytes | None, _arguments: int | None) -> None:
    getattr(_collected, "errors", []).append((module or b"").decode(errors="replace"))


_handler = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_char_p, ctypes.c_void_p)(_collect)


@contextmanager
def libtiff_errors() -> Iterator[list[str]]:
    """Collect the names of the libtiff functions that fail, where the platform lets us."""
    _collected.errors = errors = list[str]()
    try:
        set_handler = ctypes.CDLL(_imaging.__file__).TIFFSetErrorHandler
    except (OSError, AttributeError):
        yield errors
        return
    set_handler.argtypes, set_handler.restype = [ctypes.c_void_p], ctypes.c_void_p
    previous = set_handler(_handler)
    try:
        yield errors
    finally:
        set_handler(previous)
