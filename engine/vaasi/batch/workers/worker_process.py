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
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from vaasi.batch.workers.process_setup import tune_process

if TYPE_CHECKING:
    from vaasi.options import Options

STARTING, READY = "starting", "ready"  # what a worker sends before it takes jobs
PROGRESS_SECONDS = 0.1  # of CPU time; a start that is slow uses it, and one that is stuck does not
PR_SET_PDEATHSIG = 1
SAFE_PATH, FOR_A_WORKER = "PYTHONSAFEPATH", "for a worker"  # any value turns it on


def start_method() -> str:
    """Fork, which saves a worker its imports, only if the system shows a single thread here.

    A forked child inherits the locks of other threads, but not the threads that would free them.
    Any plugin or library may have started some, and Python does not know of those of C code.
    """
    with suppress(OSError):
        if sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1:  # noqa: PTH208
            return "fork"
    return "spawn"


class Setup(NamedTuple):
    """What a worker is to be made ready for."""

    options: "Options"
    reads: bool  # if not, it only counts pages, and needs no plugins


class WorkerProcess:
    """A worker as its parent sees it. It answers a setup with `READY`, a job with an outcome."""

    def __init__(self, setup: Setup, initializer: Callable[[], None] | None) -> None:
        context = multiprocessing.get_context(start_method())
        self.connection, theirs = context.Pipe()
        self._setup, self.is_ready = setup, False
        self._process = context.Process(  # type: ignore[attr-defined]
            target=_serve, args=(theirs, setup, initializer), daemon=True
        )
        # A new Python would import from the current folder, where anyone's `signal.py` may lie.
        os.environ.setdefault(SAFE_PATH, FOR_A_WORKER)
        try:
            self._process.start()
        finally:
            _unset_safe_path()
        theirs.close()

    @property
    def is_alive(self) -> bool:
        return bool(self._process.is_alive())

    @property
    def is_runnable(self) -> bool:
        """Whether Linux shows it running or waiting for a core or a disk, as under `nice`."""
        with suppress(OSError):
            status = Path(f"/proc/{self._process.pid}/stat").read_bytes()
            return status.rpartition(b") ")[2].startswith((b"R", b"D"))
        return False

    def prepare(self, setup: Setup) -> None:
        """Have an idle worker take another setup, which costs less than starting a new one."""
        if setup != self._setup:
            self._setup, self.is_ready = setup, False
            self.send(setup)

    def send(self, message: object) -> None:
        with suppress(OSError):  # it has just died, which receiving will find
            self.connection.send(message)

    def stop(self) -> str:
        """End the process, and return how it ended."""
        self._process.kill()
        self._process.join()
        self.connection.close()
        status = self._process.exitcode
        return str(signal.strsignal(-status)) if status < 0 else f"exit status {status}"


def _serve(connection: Connection, setup: Setup, initializer: Callable[[], None] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    _die_with_parent()
    _unset_safe_path()
    if initializer:
        initializer()
    with suppress(EOFError, ConnectionError):
        while True:
            with _reporting_progress(connection):
                from vaasi.batch.workers.jobs import Worker

                tune_process()
                worker = Worker(setup.options)
                if setup.reads:
                    worker.load_plugins()
            connection.send(READY)
            while not isinstance(message := connection.recv(), Setup):
                connection.send(worker.do(message))
            worker.close()
            setup = message


def _unset_safe_path() -> None:
    """Keep our setting from the programs that plugins run."""
    if os.environ.get(SAFE_PATH) == FOR_A_WORKER:
        os.environ.pop(SAFE_PATH, None)


def _die_with_parent() -> None:
    """See that a worker ends when its parent is killed, even in the middle of a page."""

    def watch(parent: BaseProcess) -> None:
        parent.join()
        os._exit(1)

    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    else:
        threading.Thread(target=watch, args=[multiprocessing.parent_process()], daemon=True).start()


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
