"""The `vaasi` command."""

import gc
import os
import sys
from collections.abc import Callable
from functools import partial

from vaasi.batch.workers.process_setup import YOUNG_OBJECTS
from vaasi.errors import VaasiError


def main() -> None:
    # NumPy's BLAS starts a spinning thread per core on import, and no matrix here is large.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(YOUNG_OBJECTS)
    gc.disable()  # imports make many objects and no garbage
    from vaasi.cli.messages import print_error, set_up_messages

    set_up_messages()
    try:
        _run(sys.argv[1:])
    except VaasiError as error:
        print_error(error)
        sys.exit(error.exit_status)


def _run(words: list[str]) -> None:
    from vaasi.cli.simple_read import parse_simple_read

    if simple := parse_simple_read(words):
        from vaasi.cli.reading import read_scans

        read = partial(read_scans, simple.inputs, simple.options, **simple.arguments)
        command = partial(_exit_as_typer_does, read)
    else:
        from vaasi.cli.app import make_app

        command = partial(make_app(words[0] if words else ""), prog_name="vaasi")
    gc.freeze()  # what is loaded by now stays, and need not be looked through again at exit
    gc.enable()
    command()


def _exit_as_typer_does(command: Callable[[], int]) -> None:
    try:
        sys.exit(command())
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # or flushing at exit would fail again
        sys.exit(1)
