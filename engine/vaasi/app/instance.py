"""Run the application once for each data folder. A second start finds the first."""

import http.client
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urlsplit

import filelock

from vaasi.app.library import Library
from vaasi.errors import VaasiError
from vaasi.options import Options
from vaasi.proof.storage.files import retrying

LOCK, ADDRESS = ".lock", ".address"
PATIENCE = 60  # seconds, for another that is starting or stopping
PAUSE = 0.2  # seconds


def run_or_find(
    library: Library, options: Options, port: int, announce: Callable[[str, bool], None]
) -> None:
    """Serve until stopped, or else find the application that is running.

    `announce` is given the address, and whether this process serves it.
    """
    lock, address_file = filelock.FileLock(library.folder / LOCK), library.folder / ADDRESS
    deadline = time.monotonic() + PATIENCE
    while not _takes(lock):
        if address := _answering_address(address_file):
            announce(address, False)
            return
        if time.monotonic() > deadline:
            raise VaasiError(f"{library.folder}: another vaasi has it open, and does not answer")
        time.sleep(PAUSE)

    def publish(address: str) -> None:
        address_file.touch(0o600, exist_ok=False)  # it holds the token
        address_file.write_text(address, "ascii")
        announce(address, True)

    try:
        retrying(lambda: address_file.unlink(missing_ok=True))
        _serve(library, options, port, publish)
    finally:
        with suppress(OSError):
            address_file.unlink()
        lock.release()


def _takes(lock: filelock.BaseFileLock) -> bool:
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout:
        return False
    except OSError as error:
        raise VaasiError(f"{lock.lock_file}: {error.strerror}") from error
    return True


def _answering_address(address_file: Path) -> str | None:
    """Return the address that the file holds, if a server on this machine takes its token."""
    with suppress(OSError, ValueError, http.client.HTTPException):
        parts = urlsplit(address_file.read_text("ascii"))
        if parts.port and len(parts.path) > 1:
            with closing(http.client.HTTPConnection("127.0.0.1", parts.port, timeout=5)) as server:
                server.request("HEAD", parts.path)
                if server.getresponse().status == http.client.OK:
                    return f"http://127.0.0.1:{parts.port}{parts.path}"
    return None


def _serve(library: Library, options: Options, port: int, announce: Callable[[str], None]) -> None:
    # Loaded only now, so that a second start shows the first at once.
    from vaasi.app.open_documents import OpenDocuments
    from vaasi.app.reading_queue import ReadingQueue
    from vaasi.app.routes import make_app
    from vaasi.pipeline.reader import Reader
    from vaasi.proof.web.server import LAST_START, LocalServer

    reader, server = Reader(**options), LocalServer(library.folder / LAST_START, port)
    documents = OpenDocuments(library, options, reader, server.token)
    queue = ReadingQueue(documents)
    queue.start()
    try:
        server.run(make_app(documents, queue, server.stop), announce)
    finally:
        queue.stop()
        documents.close_all()
