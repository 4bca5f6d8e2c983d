"""Worker processes on this machine. One that hangs or dies costs only the page that it had."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Self

from vaasi.batch.workers.jobs import Job, Outcome
from vaasi.batch.workers.worker_process import READY, STARTING, Setup, WorkerProcess
from vaasi.errors import VaasiError
from vaasi.options import Options

AHEAD = 8  # outcomes for each worker that may wait for a slow page before them
STUCK_SECONDS = 10  # for which a starting worker may show no progress
LONGEST_START = 120  # seconds, even for one that is at work all the while
MAX_WORKERS = 61 if sys.platform == "win32" else sys.maxsize  # Windows waits for no more at once


class WorkerStartError(VaasiError):
    """A worker did not come up. The next would fare no better, so the run stops."""

    def __init__(self, cause: str) -> None:
        super().__init__(
            f"a worker process did not start ({cause}); if a plugin is the cause, "
            "leave it out with --disable-plugin"
        )


@dataclass
class _Assignment:
    """A job that a worker has, or will be sent once it is ready."""

    place: int
    job: Job
    assigned: float
    deadline: float

    def extend_start(self) -> None:
        self.deadline = min(time.monotonic() + STUCK_SECONDS, self.assigned + LONGEST_START)


class LocalPool:
    """Runs jobs in worker processes, and replaces a worker that dies or times out."""

    def __init__(
        self,
        options: Options,
        size: int,
        timeout: float | None,
        initializer: Callable[[], None] | None = None,
    ) -> None:
        """Each worker first calls `initializer`, which must be in a module that imports quickly."""
        self._timeout, self._initializer = timeout, initializer
        self._idle: list[WorkerProcess] = []
        self._busy: dict[WorkerProcess, _Assignment] = {}
        self.configure(options, size)

    def configure(self, options: Options, size: int) -> None:
        """Set the options and the number of workers for the next `map`."""
        self._options, self._size = options, min(size, MAX_WORKERS)
        while len(self._idle) > size:
            self._idle.pop().stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process in [*self._idle, *self._busy]:
            process.stop()

    def map(self, jobs: Iterable[Job]) -> Iterator[Outcome]:
        """Yield the outcomes in the order of their jobs. Raises `WorkerStartError`."""
        waiting, finished = iter(jobs), dict[int, Outcome]()
        started = yielded = 0
        while True:
            while len(self._busy) < self._size and started - yielded < AHEAD * self._size:
                if (job := next(waiting, None)) is None:
                    break
                self._assign(started, job)
                started += 1
            if yielded in finished:
                yield finished.pop(yielded)
                yielded += 1
            elif self._busy:
                finished.update(self._collect())
            else:
                return

    def _assign(self, place: int, job: Job) -> None:
        while self._idle and not self._idle[-1].is_alive:
            self._idle.pop().stop()
        setup = Setup(self._options, reads=job.number is not None)
        process = self._idle.pop() if self._idle else WorkerProcess(setup, self._initializer)
        process.prepare(setup)
        now = time.monotonic()
        self._busy[process] = _Assignment(place, job, now, now + STUCK_SECONDS)
        if process.is_ready:  # sending a large job to one that is not could block for ever
            self._send(process)

    def _send(self, process: WorkerProcess) -> None:
        assignment = self._busy[process]
        assignment.deadline = time.monotonic() + (self._timeout or float("inf"))
        process.send(assignment.job._replace(source=assignment.job.source.for_worker()))

    def _collect(self) -> Iterator[tuple[int, Outcome]]:
        soonest = min(each.deadline for each in self._busy.values())
        ready = wait(
            [each.connection for each in self._busy], min(max(0, soonest - time.monotonic()), 3600)
        )
        now = time.monotonic()
        for process, assignment in list(self._busy.items()):
            if now >= assignment.deadline and not process.is_ready and process.is_runnable:
                assignment.extend_start()
            if process.connection in ready:
                if outcome := self._receive(process, assignment):
                    yield assignment.place, outcome
            elif now >= assignment.deadline:
                self._drop(process)
                if not process.is_ready:
                    raise WorkerStartError(f"no answer in {now - assignment.assigned:.0f} s")
                yield assignment.place, timed_out(assignment.job, self._timeout)

    def _receive(self, process: WorkerProcess, assignment: _Assignment) -> Outcome | None:
        """Take a worker's next message, and return it if it ends the job."""
        try:
            message = process.connection.recv()
        except (EOFError, OSError):
            cause = self._drop(process)
            if not process.is_ready:
                raise WorkerStartError(cause) from None
            return Outcome(f"{assignment.job.label}: the worker died ({cause})")
        if isinstance(message, Outcome):
            del self._busy[process]
            self._idle.append(process)
            return message
        if message == STARTING:
            assignment.extend_start()
        elif message == READY:
            process.is_ready = True
            self._send(process)
        return None

    def _drop(self, process: WorkerProcess) -> str:
        del self._busy[process]
        return process.stop()


def timed_out(job: Job, timeout: float | None) -> Outcome:
    return Outcome(f"{job.label}: timed out after {timeout:g} s; --timeout sets the limit")
