"""The documents that are open for reading or correcting, each under its project's lock."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property

from flask import Flask

from vaasi.app.library import Library, NoSuchDocumentError
from vaasi.options import Options
from vaasi.pipeline.reader import Reader
from vaasi.proof.adaptation import AdaptationProcess
from vaasi.proof.session import ProofSession
from vaasi.proof.web.routes import Mount, make_app
from vaasi.proof.web.server import locked_project, project_lock

MAX_UPLOAD = 2**31  # bytes
KEPT_OPEN = 4  # documents that are not in use; each holds a file, and macOS allows only 256


class OpenDocument:
    """A document's proofreading session, and the proofreader's routes for it."""

    def __init__(self, owner: "OpenDocuments", document: str) -> None:
        self.users, self._id, self._token = 0, document, owner.token
        self._title = owner.library.record(document).title
        with ExitStack() as resources:
            project = resources.enter_context(locked_project(owner.library.folder_of(document)))
            self.session = ProofSession(project, owner.options, owner.reader)
            self._adaptation = AdaptationProcess(self.session)
            resources.callback(self.session.background.stop)
            resources.callback(self._adaptation.stop)
            self.close = resources.pop_all().close

    @property
    def is_idle(self) -> bool:
        return not (self.users or self._adaptation.is_running or self.session.background.remaining)

    @cached_property
    def proofreader(self) -> Flask:
        mount = Mount(f"/documents/{self._id}", self._title, back=f"../../#{self._id}")
        return make_app(self.session, self._adaptation, self._token, MAX_UPLOAD, self._id, mount)


class OpenDocuments:
    """Opens documents as they are needed, and closes those that were used longest ago."""

    def __init__(self, library: Library, options: Options, reader: Reader, token: str) -> None:
        self.library, self.options, self.reader, self.token = library, options, reader, token
        self._open: dict[str, OpenDocument] = {}  # the last used is last
        self._deleting: set[str] = set()
        self._changed = threading.Condition()

    @contextmanager
    def using(self, document: str) -> Iterator[OpenDocument]:
        with self._changed:
            if document in self._deleting:
                raise NoSuchDocumentError("there is no such document")
            opened = self._open.pop(document, None) or OpenDocument(self, document)
            self._open[document] = opened
            opened.users += 1
        try:
            yield opened
        finally:
            with self._changed:
                opened.users -= 1
                for each in [each for each, e in self._open.items() if e.is_idle][:-KEPT_OPEN]:
                    self._open.pop(each).close()
                self._changed.notify_all()

    def close(self, document: str) -> None:
        """Close a document, once those who are using it have finished."""
        with self._changed:
            self._changed.wait_for(lambda: not getattr(self._open.get(document), "users", 0))
            if opened := self._open.pop(document, None):
                opened.close()

    def close_all(self) -> None:
        for document in list(self._open):
            self.close(document)

    def delete(self, document: str) -> None:
        """Delete a document, unless another vaasi has it open. It may be too damaged to open."""
        if not self.library.has(document):
            raise NoSuchDocumentError("there is no such document")
        self._deleting.add(document)
        try:
            self.close(document)
            with project_lock(self.library.folder_of(document)):
                pass  # Windows would not let the folder go while its lock is held
            self.library.delete(document)
        finally:
            self._deleting.discard(document)
