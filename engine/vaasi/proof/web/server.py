"""Lock a project and serve it on the loopback address."""

import json
import logging
import os
import secrets
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock
from waitress.server import create_server

from vaasi.errors import VaasiError
from vaasi.proof.adaptation import AdaptationProcess
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.project import LOCK, Project
from vaasi.proof.web.routes import make_app

HOST = "127.0.0.1"
LAST_START = ".server.json"
UNPRIVILEGED_PORTS = range(1024, 65536)
THREADS = 8  # an edit must not wait behind the pictures, or a page that is being read


@contextmanager
def locked_project(folder: Path) -> Iterator[Project]:
    """Open a project for writing. The system frees the lock however the process ends."""
    try:
        lock = filelock.FileLock(Project.open_or_start(folder).path(LOCK))
        held = lock.acquire(blocking=False)
    except filelock.Timeout:
        raise VaasiError(f"{folder}: another `vaasi proof` has this project open") from None
    except OSError as error:
        raise VaasiError(f"{folder}: {error.strerror}") from error
    with held:
        yield Project(folder)


def serve(
    session: ProofSession, port: int, max_upload: int, announce: Callable[[str], None]
) -> None:
    """Serve until interrupted. `announce` is given the address, with its token.

    Port 0 is the project's last port if that is free, since a browser keeps its unsaved edits by
    port. The token is new all the same.
    """
    key, last_port = _last_start(session.project)
    listener = _listen(port, last_port)
    port = listener.getsockname()[1]
    session.project.save_setting(LAST_START, {"version": 1, "key": key, "port": port})
    token, adaptation = secrets.token_urlsafe(24), AdaptationProcess(session)
    app = make_app(session, adaptation, token, max_upload, key)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(
        app, sockets=[listener], threads=THREADS, max_request_body_size=max_upload + 1
    )
    announce(f"http://{HOST}:{port}/{token}/")
    try:
        server.run()
    finally:
        adaptation.stop()
        session.background.stop()


def _last_start(project: Project) -> tuple[str, int]:
    """Return the key by which browsers know a project, and its last port."""
    try:
        data = json.loads(project.path(LAST_START).read_bytes())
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
        raise VaasiError(f"port {port}: {os.strerror(error.errno or 0)}") from error
