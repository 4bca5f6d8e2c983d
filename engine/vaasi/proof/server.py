"""Lock a project and serve it on the loopback address."""

import logging
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock
from waitress.server import TcpWSGIServer, create_server

from vaasi.errors import VaasiError
from vaasi.proof.adaptation import AdaptationProcess
from vaasi.proof.project import LOCK, Project
from vaasi.proof.routes import make_app
from vaasi.proof.session import ProofSession

HOST = "127.0.0.1"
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
    """Serve until interrupted. `announce` is given the address, with its token."""
    token, adaptation = secrets.token_urlsafe(24), AdaptationProcess(session)
    app = make_app(session, adaptation, token, max_upload)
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
        adaptation.stop()
