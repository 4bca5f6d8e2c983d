"""One worker process: how it is started, and what it runs.

A spawned worker imports this module first, so it imports nothing heavy until it can report.
"""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import TYPE_CHECKING

from vaasi.batch.process_setup import tune_process

if TYPE_CHECKING:
    from vaasi.options import Options

STARTING, READY = "starting", "ready"  # what a worker sends before it takes jobs
PROGRESS_SECONDS = 0.1  # of CPU time; a start that is slow uses it, and one that is stuck does not
PR_SET_PDEATHSIG = 1


def start_method() -> str:
    """Fork, which saves a worker its imports, only if the system shows a single thread here.

    A forked child inherits the locks of other threads, but not the threads that would free them.
    Any plugin or library may have started some, and Python does not know of those of C code.
    """
    with suppress(OSError):
        if sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1:  # noqa: PTH208
            return "fork"
    return "spawn"


class WorkerProcess:
    """A worker as its parent sees it. It sends `READY`, and then an outcome for each job."""

    def __init__(self, options: "Options", loads_plugins: bool) -> None:
        context = multiprocessing.get_context(start_method())
        self.connection, theirs = context.Pipe()
        self.is_ready = False
        self._process = context.Process(  # type: ignore[attr-defined]
            target=_serve, args=(theirs, options, loads_plugins), daemon=True
        )
        self._process.start()
        theirs.close()

    @property
    def is_alive(self) -> bool:
        return bool(self._process.is_alive())

    def stop(self) -> str:
        """End the process, and return how it ended."""
        self._process.kill()
        self._process.join()
        self.connection.close()
        status = self._process.exitcode
        return str(signal.strsignal(-status)) if status < 0 else f"exit status {status}"


def _serve(connection: Connection, options: "Options", loads_plugins: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    if sys.platform == "linux":  # die with the parent, even in the middle of a page
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    with _reporting_progress(connection):
        from vaasi.batch.jobs import Worker

        worker = Worker(options)
        if loads_plugins:
            worker.load_plugins()
    tune_process()
    with suppress(EOFError, OSError):
        connection.send(READY)
        while True:
            connection.send(worker.do(connection.recv()))


@contextmanager
def _reporting_progress(connection: Connection) -> Iterator[None]:
    """Send `STARTING` for as long as the process is at work, which on a busy machine is long."""
    has_ended = threading.Event()

    def report() -> None:
        reported = time.process_time()
        with suppress(OSError):
            while not has_ended.wait(0.5):
                if (used := time.process_time()) - reported >= PROGRESS_SECONDS:
                    reported = used
                    connection.send(STARTING)

    thread = threading.Thread(target=report, daemon=True)
    thread.start()
    try:
        yield
    finally:
        has_ended.set()
        thread.join()
