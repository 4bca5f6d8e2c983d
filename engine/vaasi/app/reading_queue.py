"""Read the library's unread pages in the background, and say how long that will take."""

import logging
import threading
import time
from collections import deque
from contextlib import suppress
from statistics import fmean

from vaasi.app.open_documents import OpenDocuments
from vaasi.errors import VaasiError
from vaasi.proof.storage.project import PageEntry, Project

MAX_ATTEMPTS = 2  # that ended the process; a third is made only if the user asks
TIMES_KEPT = 20  # of the last pages, from which the time left is worked out


class ReadingQueue:
    """Reads one page at a time. A page is on disk once it is read, so a restart loses none."""

    def __init__(self, documents: OpenDocuments) -> None:
        self._documents, self._library = documents, documents.library
        self._waiting: dict[str, list[PageEntry]] = {}  # in turn, with the page in hand
        self._failures: dict[str, dict[int, str]] = {}  # by document and page id
        self._seconds: deque[float] = deque(maxlen=TIMES_KEPT)
        self._changed, self._is_stopped = threading.Condition(), False
        self._thread = threading.Thread(target=self._run, daemon=True)

    def start(self) -> None:
        """Take up what was unread when the application last ran."""
        added = {}
        for document in self._library.ids():
            with suppress(VaasiError):  # the list of documents says what is wrong with it
                added[document] = self._library.record(document).added
        for document in sorted(added, key=added.__getitem__):
            with suppress(VaasiError):
                self.add(document)
        self._thread.start()

    def stop(self) -> None:
        """Finish the page in hand, and no other."""
        with self._changed:
            self._is_stopped = True
            self._changed.notify()
        self._thread.join()

    def add(self, document: str) -> bool:
        """Queue a document's unread pages, unless it is cancelled. Tell whether it is queued."""
        project = Project(self._library.folder_of(document))
        unread = [entry for entry in project.entries if not project.has_read(entry)]
        with self._changed:
            unread = [entry for entry in unread if entry.id not in self.failures(document)]
            if unread and not self._library.record(document).is_cancelled:
                self._waiting[document] = unread
                self._changed.notify()
            return document in self._waiting

    def cancel(self, document: str) -> None:
        self._library.update(document, is_cancelled=True)
        self.forget(document)

    def resume(self, document: str) -> None:
        """Go on with a document, and try again the pages that failed."""
        self._library.update(document, is_cancelled=False, attempts={})
        self.forget(document)
        self.add(document)

    def forget(self, document: str) -> None:
        with self._changed:
            self._waiting.pop(document, None)
            self._failures.pop(document, None)

    def prefer(self, document: str, page: int) -> None:
        """Read a document before the others, from a page on."""
        with self._changed:
            if entries := self._waiting.pop(document, None):
                place = next((n for n, entry in enumerate(entries) if entry.id == page), 0)
                self._waiting = {document: entries[place:] + entries[:place]} | self._waiting

    def is_reading(self, document: str) -> bool:
        return document in self._waiting

    def failures(self, document: str) -> dict[int, str]:
        """Return why pages could not be read, by their ids."""
        return dict(self._failures.get(document, {}))

    def seconds_left(self, document: str) -> float | None:
        """Return None until a page has been timed. Documents that come first count too."""
        with self._changed:
            pages = 0
            for each, entries in self._waiting.items():
                pages += len(entries)
                if each == document and self._seconds:
                    return pages * fmean(self._seconds)
        return None

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._is_stopped)
                if self._is_stopped:
                    return
                document, (entry, *_) = next(iter(self._waiting.items()))
            failure = self._failure_of_reading(document, entry)
            with self._changed:
                if entry in (entries := self._waiting.get(document, [])):
                    entries.remove(entry)
                    if failure:
                        self._failures.setdefault(document, {})[entry.id] = failure
                    if not entries:
                        del self._waiting[document]

    def _failure_of_reading(self, document: str, entry: PageEntry) -> str | None:
        try:
            self._read(document, entry)
        except VaasiError as error:
            return str(error)
        except Exception as error:  # the other pages must go on, whatever this one met
            logging.getLogger(__name__).exception("%s, page %d", entry.name, entry.number)
            return f"{entry.name}: {error!r}"
        return None

    def _read(self, document: str, entry: PageEntry) -> None:
        with self._documents.using(document) as opened:
            if opened.session.project.has_read(entry):
                return
            attempts = self._library.record(document).attempts
            count, start = attempts.pop(str(entry.id), 0), time.monotonic()
            if count >= MAX_ATTEMPTS:
                raise VaasiError(f"{entry.name}: vaasi stopped twice while it read this page")
            self._library.update(document, attempts=attempts | {str(entry.id): count + 1})
            try:
                opened.session.open_page(entry)
            finally:
                self._library.update(document, attempts=attempts)
            self._seconds.append(time.monotonic() - start)
