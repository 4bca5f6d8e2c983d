"""A real scheduler and two real workers, on the loopback address."""

import json
import os
import signal
import subprocess
from contextlib import suppress

import pytest

from support import book_text, numbered, program, save_book, wait_until
from vaasi import VaasiError
from vaasi.batch.inputs import Input
from vaasi.batch.workers.cluster import ClusterPool
from vaasi.batch.workers.jobs import Job
from vaasi.pipeline.reader import Reader

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed", reason="needs the dask extra")


@pytest.fixture
def cluster(tmp_path):
    """Yield the scheduler's address and the workers, which run away from the client's files."""
    (elsewhere := tmp_path / "elsewhere").mkdir()
    contact, processes = elsewhere / "scheduler.json", []

    def start(*arguments):
        command = [
            program("dask"),
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        processes.append(
            subprocess.Popen(
                command, cwd=elsewhere, stderr=subprocess.DEVNULL, start_new_session=True
            )
        )

    try:
        start("scheduler", "--port", "0", "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1")
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes[1:]
    finally:
        for process in processes:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def test_a_cluster_outlives_a_worker_refuses_a_different_one_and_fails_with_none(
    bench, cluster, tmp_path
):
    address, workers = cluster
    save_book(tmp_path / "book.pdf", 8)
    save_book(tmp_path / "book.tif", 2)
    numbered(9).save(tmp_path / "page.png")
    inputs = "book.pdf", "page.png", "book.tif"
    hangs = [tmp_path / f"hang-{number}" for number in (3, 4, 5, 6)]
    for hang in hangs:
        hang.touch()
    command = [program("vaasi"), *bench.arguments, *inputs, "--scheduler", address]
    with subprocess.Popen([*command, "-o", "far.txt", "-f", "txt,json"], cwd=tmp_path) as process:
        wait_until(lambda: sum(number > 2 for number in bench.seen) == 2)  # both are in mid-page
        os.killpg(workers[0].pid, signal.SIGKILL)
        for hang in hangs:
            hang.unlink()
    assert process.returncode == 0
    assert (tmp_path / "far.txt").read_text() == book_text([*range(1, 10), 1, 2])
    bench.read(*inputs, "-o", "near.json")
    assert (tmp_path / "far.json").read_bytes() == (tmp_path / "near.json").read_bytes()

    # This path names one file here and another among the workers.
    (tmp_path / "extra.py").write_text("")
    (tmp_path / "elsewhere/extra.py").write_text("# another version")
    done = bench.read("page.png", "--scheduler", address, "--plugin", "extra.py")
    assert done.returncode == 1 and "is refused" in done.stderr and bench.seen == []

    with ClusterPool(address, Reader(), {}, timeout=1) as pool:
        os.killpg(workers[1].pid, signal.SIGKILL)
        workers[1].wait()
        page = Input(str(tmp_path / "page.png"), tmp_path)
        with pytest.raises(VaasiError, match="no workers left"):
            next(pool.map([Job(page, 1, "page.png")]))
