"""`vaasi-tesseract`: Tesseract's command line, for programs that already call that."""

import gc
import os
import sys

YOUNG_OBJECTS = 100_000  # imports and pages make many objects, and little garbage


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # it must be said before NumPy loads
    gc.set_threshold(YOUNG_OBJECTS)
    from vaasi_plugins.tesseract.command import run

    status = run(sys.argv[1:])
    gc.freeze()  # spares looking through every object once more at exit
    sys.exit(status)
