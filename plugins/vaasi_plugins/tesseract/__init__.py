"""`vaasi-tesseract`: Tesseract's command line, for programs that already call that."""

import atexit
import gc
import io
import os
import sys
from contextlib import suppress

YOUNG_OBJECTS = 100_000  # imports and pages make many objects, and little garbage


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # it must be said before NumPy loads
    if isinstance(sys.stderr, io.TextIOWrapper):  # callers decode it as UTF-8, on Windows too
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    gc.set_threshold(YOUNG_OBJECTS)
    statuses: list[int] = []
    atexit.register(_leave, statuses)  # the first that is registered runs last
    from vaasi_plugins.tesseract.command import run

    statuses.append(run(sys.argv[1:]))
    sys.exit(statuses[0])


def _leave(statuses: list[int]) -> None:
    """End a finished run at once: taking the libraries apart is a tenth of a small call."""
    with suppress(OSError):  # Python then reports it in its usual way
        for status in statuses:
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)
