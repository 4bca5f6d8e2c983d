"""Read pages on a Dask cluster. Each page is sent with its job, so workers need no files."""

import logging
import multiprocessing
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, Self

from vaasi.batch.workers.jobs import Job, LastOpened, Outcome, installation
from vaasi.batch.workers.pool import LocalPool
from vaasi.errors import InputError, VaasiError
from vaasi.options import Options
from vaasi.pipeline.reader import Reader
from vaasi.util.extras import require_extra

IN_FLIGHT = 3  # pages for each thread of the cluster
CONNECT_SECONDS = 20
POLL_SECONDS = 0.5  # between counts of the workers, while an outcome is awaited

_local = threading.local()


def _installation(options: Options) -> list[str]:
    try:
        return installation(Reader(**options), options)
    except (VaasiError, OSError) as error:
        return [str(error)]


def _read(
    job: Job, options: Options, timeout: float | None, expected: list[str]
) -> Outcome | list[str]:
    """Read a page in a child of this Dask thread, so that a hang or a crash costs no more."""
    key = options, timeout, expected
    if getattr(_local, "key", None) != key:
        if (found := _installation(options)) != expected:
            return found  # it joined after the run began
        # Dask makes its workers daemons, which may have no children. Ours die with their parent.
        multiprocessing.current_process()._config["daemon"] = False  # type: ignore[attr-defined]
        if hasattr(_local, "pool"):
            _local.pool.__exit__()
        _local.key, _local.pool = key, LocalPool(options, 1, timeout)
    (outcome,) = _local.pool.map([job])
    return outcome  # type: ignore[no-any-return]


class ClusterPool:
    """Runs jobs on Dask workers, which must have the same plugins and models as the client."""

    def __init__(
        self, address: str, reader: Reader, options: Options, timeout: float | None
    ) -> None:
        require_extra("dask", "distributed", feature="--scheduler")
        import distributed

        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._expected = installation(reader, options)
        self._arguments = options, timeout, self._expected
        self._address, self._timeout = address, timeout
        self._files = LastOpened(reader.pipeline.limits)
        self._killed = distributed.KilledWorker
        try:
            self._client: Any = distributed.Client(address, timeout=CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise VaasiError(f"{address}: no Dask scheduler answers there ({error})") from None
        try:
            self._client.wait_for_workers(1, min(CONNECT_SECONDS, timeout or CONNECT_SECONDS))
            for worker, found in self._client.run(_installation, options).items():
                self._refuse_if_different(worker, found)
        except VaasiError:
            self.__exit__()
            raise
        except Exception as error:  # no worker in time, or one that cannot import vaasi
            self.__exit__()
            raise VaasiError(f"{address}: the cluster's workers are not ready: {error}") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()
        self._files.close()

    def _refuse_if_different(self, worker: str, found: list[str]) -> None:
        if found != self._expected:
            theirs, ours = (
                [x for x in a if x not in b]
                for a, b in ((found, self._expected), (self._expected, found))
            )
            raise VaasiError(
                f"worker {worker} is refused, as its plugins or models differ. "
                f"Only there: {', '.join(theirs) or 'nothing'}. "
                f"Only here: {', '.join(ours) or 'nothing'}"
            )

    def map(self, jobs: Iterable[Job]) -> Iterator[Outcome]:
        """Yield the outcomes in the order of their jobs. Dask redoes a lost worker's."""
        pending: deque[tuple[Job, Any]] = deque()
        room = 0
        for count, job in enumerate(jobs):
            if count % 50 == 0:  # workers come and go
                room = IN_FLIGHT * max(1, sum(self._client.nthreads().values()))
            pending.append((job, self._submit(job)))
            while len(pending) >= room:
                yield self._outcome(*pending.popleft())
        while pending:
            yield self._outcome(*pending.popleft())

    def _submit(self, job: Job) -> Any:
        try:
            data = self._files.open(job).extract(job.number or 1)
        except InputError as error:
            return Outcome(str(error))
        extract = job._replace(source=replace(job.source, data=data, member=None), is_extract=True)
        return self._client.submit(partial(_read, extract, *self._arguments), pure=False)

    def _outcome(self, job: Job, future: Any) -> Outcome:
        if isinstance(future, Outcome):
            return future
        try:
            result: Outcome | list[str] = self._await(future)
        except self._killed:
            return Outcome(f"{job.label}: every worker that took it died")
        except VaasiError:
            raise
        except Exception as error:
            raise VaasiError(
                f"{self._address}: the cluster failed ({error!r}); go on with --resume"
            ) from None
        if isinstance(result, list):
            self._refuse_if_different("that joined late", result)
        assert isinstance(result, Outcome)
        return result

    def _await(self, future: Any) -> Any:
        """Wait while the cluster has workers. Dask alone would wait for new ones for ever."""
        last_seen = time.monotonic()
        while not future.done():
            with suppress(TimeoutError):
                return future.result(POLL_SECONDS)
            if self._client.nthreads():
                last_seen = time.monotonic()
            elif self._timeout and time.monotonic() - last_seen + POLL_SECONDS >= self._timeout:
                raise VaasiError(
                    f"{self._address}: the cluster has no workers left; "
                    "start some, and go on with --resume"
                )
        return future.result()
