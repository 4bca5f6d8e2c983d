"""`vaasi-tesseract`: Tesseract's command line, for programs that already call that."""

import os
import sys


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # it must be said before NumPy loads
    from vaasi_plugins.tesseract.command import run

    sys.exit(run(sys.argv[1:]))
