"""How far each document is read, for the pages that ask several times a second."""

from vaasi.app.library import Library
from vaasi.app.reading_queue import ReadingQueue
from vaasi.batch.output.ledger import stamp_of
from vaasi.errors import VaasiError
from vaasi.proof.storage.project import INDEX, Project
from vaasi.proof.web.json_bodies import Json


class Summaries:
    """Describes documents without opening them."""

    def __init__(self, library: Library, queue: ReadingQueue) -> None:
        self._library, self._queue = library, queue
        self._finished: dict[str, tuple[object, int]] = {}  # the index's stamp, and its pages

    def recent(self) -> list[Json]:
        """Return every document, the newest first. One that is damaged says so."""
        summaries = []
        for document in self._library.ids():
            try:
                summaries.append(self.of(document))
            except VaasiError as error:
                summaries.append(
                    {"id": document, "title": document, "added": 0, "error": str(error)}
                )
        return sorted(summaries, key=lambda each: -each["added"])

    def of(self, document: str) -> Json:
        record, queue = self._library.record(document), self._queue
        is_reading = queue.is_reading(document)  # first, so that no page is missed at the end
        (pages, read), failures = self._counts(document), queue.failures(document)
        if read + len(failures) < pages and not (is_reading or record.is_cancelled):
            is_reading = queue.add(document)  # pages were added since it was queued
        return {
            "id": document,
            "title": record.title,
            "added": record.added,
            "pages": pages,
            "read": read,
            "isReading": is_reading,
            "secondsLeft": queue.seconds_left(document),
            "failures": failures,
        }

    def _counts(self, document: str) -> tuple[int, int]:
        """Return how many pages a document has, and how many of them are read."""
        folder = self._library.folder_of(document)
        stamp, (known, pages) = stamp_of(folder / INDEX), self._finished.get(document, (None, 0))
        if stamp and stamp == known:
            return pages, pages
        project = Project(folder)
        pages, read = len(project.entries), sum(map(project.has_read, project.entries))
        if read == pages:
            self._finished[document] = stamp, pages
        return pages, read
