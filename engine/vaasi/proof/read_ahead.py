"""Read pages in the background, before the proofreader comes to them."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from vaasi.proof.storage.project import PageEntry


class ReadAhead:
    """Reads one page at a time, those that were asked for last first."""

    def __init__(self, read: Callable[[PageEntry], object]) -> None:
        self._read, self._lock = read, threading.Lock()
        self._waiting: list[PageEntry] = []  # with the one that is being read
        self._executor = ThreadPoolExecutor(1)
        self._is_stopped = False

    @property
    def remaining(self) -> int:
        return len(self._waiting)

    def ask(self, entries: Sequence[PageEntry]) -> None:
        with self._lock:
            if self._is_stopped:
                return
            known = len(self._waiting)
            self._waiting = list(dict.fromkeys([*entries, *self._waiting]))
            for _ in self._waiting[known:]:
                self._executor.submit(self._read_next)

    def stop(self) -> None:
        """Finish the page in hand, and no other."""
        with self._lock:
            self._is_stopped = True
        self._executor.shutdown(cancel_futures=True)

    def _read_next(self) -> None:
        entry = self._waiting[0]
        try:
            self._read(entry)  # a fault stays in its future, and recurs when the page is opened
        finally:
            with self._lock:
                self._waiting = [each for each in self._waiting if each != entry]
