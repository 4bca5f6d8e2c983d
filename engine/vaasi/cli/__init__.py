"""The `vaasi` command."""

import os


def main() -> None:
    # NumPy's BLAS starts a spinning thread per core on import, and no matrix here is large.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from vaasi.cli.app import run

    run()
