"""The `vaasi` command."""

import gc
import os

from vaasi.batch.tuning import YOUNG_OBJECTS


def main() -> None:
    # NumPy's BLAS starts a spinning thread per core on import, and no matrix here is large.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # imports make many objects and no garbage
    from vaasi.cli.app import run

    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)
    gc.enable()
    run()
