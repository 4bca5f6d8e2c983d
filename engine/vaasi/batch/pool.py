"""Worker processes on this machine. One that hangs or dies costs only the page that it had."""

import ctypes
import multiprocessing
import signal
import sys
import time
from collections.abc import Iterable, Iterator
from functools import partial
from multiprocessing.connection import Connection, wait
from typing import Self

from vaasi.batch.jobs import Job, Outcome, Worker
from vaasi.batch.process_setup import tune_process
from vaasi.options import Options

AHEAD = 8  # outcomes for each worker that may wait for a slow page before them
PR_SET_PDEATHSIG = 1


def _serve(connection: Connection, options: Options) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    if sys.platform == "linux":  # die with the parent, even in the middle of a page
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    worker = Worker(options)
    tune_process()
    try:
        while True:
            connection.send(worker.do(connection.recv()))
    except (EOFError, OSError):
        return


class _Process:
    def __init__(self, options: Options, can_fork: bool) -> None:
        # Forking saves each worker its imports.
        context = multiprocessing.get_context(
            "fork" if can_fork and sys.platform == "linux" else "spawn"
        )
        self.connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, options), daemon=True)  # type: ignore[attr-defined]
        self._process.start()
        theirs.close()

    @property
    def is_alive(self) -> bool:
        return bool(self._process.is_alive())

    def stop(self) -> int:
        self._process.kill()
        self._process.join()
        self.connection.close()
        return int(self._process.exitcode)


class LocalPool:
    """Runs jobs in worker processes, and replaces a worker that dies or times out."""

    def __init__(
        self, options: Options, size: int, timeout: float | None, can_fork: bool = True
    ) -> None:
        """`can_fork` says that this process has no other threads."""
        self._new_process = partial(_Process, options, can_fork)
        self._size, self._timeout = size, timeout
        self._idle: list[_Process] = []
        self._busy: dict[_Process, tuple[int, Job, float]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process in [*self._idle, *self._busy]:
            process.stop()

    def map(self, jobs: Iterable[Job]) -> Iterator[Outcome]:
        """Yield the outcomes in the order of their jobs."""
        waiting, finished = iter(jobs), dict[int, Outcome]()
        started = yielded = 0
        while True:
            while len(self._busy) < self._size and started - yielded < AHEAD * self._size:
                if (job := next(waiting, None)) is None:
                    break
                self._start(started, job)
                started += 1
            if yielded in finished:
                yield finished.pop(yielded)
                yielded += 1
            elif self._busy:
                finished.update(self._collect())
            else:
                return

    def _start(self, place: int, job: Job) -> None:
        process = self._idle.pop() if self._idle else self._new_process()
        if not process.is_alive:
            process.stop()
            process = self._new_process()
        self._busy[process] = place, job, time.monotonic() + (self._timeout or float("inf"))
        try:
            process.connection.send(job)
        except OSError:
            return  # it has just died, which collecting will find

    def _collect(self) -> Iterator[tuple[int, Outcome]]:
        soonest = min(deadline for _, _, deadline in self._busy.values())
        ready = wait(
            [each.connection for each in self._busy], min(max(0, soonest - time.monotonic()), 3600)
        )
        for process, (place, job, deadline) in list(self._busy.items()):
            if process.connection in ready:
                yield place, self._receive(process, job)
            elif time.monotonic() >= deadline:
                process.stop()
                yield place, timed_out(job, self._timeout)
            else:
                continue
            del self._busy[process]

    def _receive(self, process: _Process, job: Job) -> Outcome:
        try:
            outcome: Outcome = process.connection.recv()
        except (EOFError, OSError):
            status = process.stop()
            cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            return Outcome(f"{job.label}: the worker died ({cause})")
        self._idle.append(process)
        return outcome


def timed_out(job: Job, timeout: float | None) -> Outcome:
    return Outcome(f"{job.label}: timed out after {timeout:g} s; --timeout sets the limit")
