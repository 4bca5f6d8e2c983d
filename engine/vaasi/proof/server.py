"""Serving one project on this machine alone."""

import logging
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock
from waitress.server import TcpWSGIServer, create_server

from vaasi.errors import VaasiError
from vaasi.proof.adaptation import Learning
from vaasi.proof.project import LOCK, Project
from vaasi.proof.routes import make_app
from vaasi.proof.session import Desk

HOST = "127.0.0.1"
THREADS = 8  # an edit must not wait behind the pictures, or a page that is being read


@contextmanager
def sole_use(folder: Path) -> Iterator[Project]:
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


def serve(desk: Desk, port: int, max_upload: int, announce: Callable[[str], None]) -> None:
    token, learning = secrets.token_urlsafe(24), Learning(desk)
    app = make_app(desk, learning, token, max_upload)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(
            app, host=HOST, port=port, threads=THREADS, max_request_body_size=max_upload + 1
        )
    except OSError as error:
        raise VaasiError(f"port {port}: {error.strerror}") from error
    assert isinstance(server, TcpWSGIServer)
    announce(f"http://{HOST}:{server.getsockname()[1]}/{token}/")
    try:
        server.run()
    finally:
        learning.stop()
