"""Lock a project, and serve an application on the loopback address."""

import json
import logging
import secrets
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

import filelock
from flask import Flask
from waitress.server import create_server

from vaasi.errors import VaasiError
from vaasi.proof.adaptation import AdaptationProcess
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.files import write_file
from vaasi.proof.storage.page_format import encode_json
from vaasi.proof.storage.project import LOCK, Project
from vaasi.proof.web.routes import Mount, make_app

HOST = "127.0.0.1"
LAST_START = ".server.json"
UNPRIVILEGED_PORTS = range(1024, 65536)
THREADS = 8  # an edit must not wait behind the pictures, or a page that is being read
RECEIVED_AT_ONCE = 2**20  # bytes; with Waitress's 8 KB, a book takes seconds to arrive
SIGNAL_PAUSE = 0.5  # seconds; on Windows, Ctrl-C does not end a wait that has no limit


@contextmanager
def locked_project(folder: Path) -> Iterator[Project]:
    """Open a project for writing."""
    Project.open_or_start(folder).path(LOCK)  # which refuses a link that leads outside
    with project_lock(folder):
        yield Project(folder)


def project_lock(folder: Path) -> AbstractContextManager[object]:
    """Take a project's lock. The system frees it however the process ends."""
    try:
        # Not bound to a thread, as the application closes a project in any of its own.
        return filelock.FileLock(folder / LOCK, thread_local=False).acquire(blocking=False)
    except filelock.Timeout:
        raise VaasiError(f"{folder}: another vaasi has this project open") from None
    except OSError as error:
        raise VaasiError(f"{folder}: {error.strerror}") from error


class LocalServer:
    """A port on the loopback address, and a token that is new at each start.

    Port 0 is the one that the file `last_start` names if that is free, since a browser keeps its
    unsaved edits by port. It keeps them under `key`, which stays the same.
    """

    def __init__(self, last_start: Path, port: int) -> None:
        self.key, last_port = _key_and_port(last_start)
        self._listener = _listen(port, last_port)
        self.port, self.token = self._listener.getsockname()[1], secrets.token_urlsafe(24)
        self._stopped = threading.Event()
        write_file(last_start, encode_json({"version": 1, "key": self.key, "port": self.port}))

    def run(self, app: Flask, announce: Callable[[str], None]) -> None:
        """Serve until Ctrl-C or `stop`. `announce` is given the address, with its token."""
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        largest = app.config["MAX_CONTENT_LENGTH"] + 1
        server = create_server(
            app,
            sockets=[self._listener],
            threads=THREADS,
            recv_bytes=RECEIVED_AT_ONCE,
            max_request_body_size=largest,
        )
        threading.Thread(target=server.run, daemon=True).start()
        with suppress(KeyboardInterrupt):
            announce(f"http://{HOST}:{self.port}/{self.token}/")
            while not self._stopped.wait(SIGNAL_PAUSE):
                pass
        server.task_dispatcher.shutdown()  # requests in hand finish

    def stop(self) -> None:
        self._stopped.set()


def serve(
    session: ProofSession,
    port: int,
    max_upload: int,
    announce: Callable[[str], None],
    title: str | None,
) -> None:
    """Serve one project until interrupted."""
    server = LocalServer(session.project.path(LAST_START), port)
    adaptation = AdaptationProcess(session)
    app = make_app(session, adaptation, server.token, max_upload, server.key, Mount(title=title))
    try:
        server.run(app, announce)
    finally:
        adaptation.stop()
        session.background.stop()


def _key_and_port(last_start: Path) -> tuple[str, int]:
    try:
        data = json.loads(last_start.read_bytes())
        return str(data["key"]), int(data["port"])
    except (OSError, ValueError, LookupError, TypeError):
        return secrets.token_hex(8), 0


def _listen(port: int, last_port: int) -> socket.socket:
    if not port and last_port in UNPRIVILEGED_PORTS:
        with suppress(OSError):
            return socket.create_server((HOST, last_port))
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        raise VaasiError(f"port {port}: {str(error.strerror).partition(' (')[0]}") from error
