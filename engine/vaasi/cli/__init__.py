"""The `vaasi` command."""

import gc
import os

from vaasi.batch.workers.process_setup import YOUNG_OBJECTS


def main() -> None:
    # NumPy's BLAS starts a spinning thread per core on import, and no matrix here is large.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(YOUNG_OBJECTS)  # imports make many objects and no garbage
    from vaasi.cli.app import run

    run()
