import os
import re
import subprocess
import zipfile

import pytest

from support import numbered, program, run
from vaasi.batch.inputs import Input
from vaasi.batch.workers import pool
from vaasi.batch.workers.jobs import Job

pytestmark = pytest.mark.slow

WARM_OPENCV = """
import cv2, numpy
cv2.setNumThreads(4)
cv2.resize(numpy.zeros((3000, 3000), numpy.uint8), (2000, 2000))
"""
# A fork would copy the lock while it is held, and the child could never take it.
HOLDS_A_LOCK = """
import os, threading
lock = threading.Lock()
lock.acquire()
os.register_at_fork(after_in_child=lock.acquire)
threading.Thread(target=threading.Event().wait, daemon=True).start()
"""
BUSY_FOR_TWO_SECONDS = "end = time.time() + 2\n        while time.time() < end: pass"
IN_A_WORKER = """
import multiprocessing, os, time
from vaasi.plugin import hookimpl

@hookimpl
def vaasi_writers():
    if multiprocessing.parent_process():
        {}
    return []
"""


def read_with(plugin, folder):
    numbered(1).save(folder / "a.png")
    (folder / "plugin.py").write_text(plugin)
    (folder / "signal.py").write_text("raise SystemExit('imported from the current folder')")
    return run("vaasi", "read", "a.png", "-l", "eng", "--plugin", "plugin.py", cwd=folder)


@pytest.mark.parametrize("plugin", [WARM_OPENCV, HOLDS_A_LOCK], ids=["opencv", "python"])
def test_a_plugin_may_start_threads_as_it_loads(plugin, tmp_path):
    done = read_with(plugin, tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, "Page 1\n", "")


def test_a_worker_that_dies_as_it_starts_stops_the_run(tmp_path):
    done = read_with(IN_A_WORKER.format("os._exit(7)"), tmp_path)
    assert done.returncode == 1
    assert done.stderr.startswith("vaasi: a worker process did not start (exit status 7)")


@pytest.mark.parametrize(
    ("limit", "plugin"), [("STUCK_SECONDS", "time.sleep(999)"), ("LONGEST_START", "while 1: pass")]
)
def test_a_worker_that_hangs_as_it_starts_is_an_error(limit, plugin, tmp_path, monkeypatch):
    monkeypatch.setattr(pool, limit, 1)
    (tmp_path / "plugin.py").write_text(IN_A_WORKER.format(plugin))
    larger_than_a_pipe = Job(Input("stdin", tmp_path, bytes(2**22)), 1, "stdin")
    with (
        pool.LocalPool({"plugins": [tmp_path / "plugin.py"]}, 1, timeout=None) as workers,
        pytest.raises(pool.WorkerStartError, match="no answer"),
    ):
        next(workers.map([larger_than_a_pipe]))


def test_a_worker_that_is_slow_to_start_is_waited_for(tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "STUCK_SECONDS", 1.5)
    (tmp_path / "plugin.py").write_text(IN_A_WORKER.format(BUSY_FOR_TWO_SECONDS))
    with pool.LocalPool({"plugins": [tmp_path / "plugin.py"]}, 1, timeout=None) as workers:
        (outcome,) = workers.map([Job(Input("stdin", tmp_path, b""), 1, "stdin")])
    assert outcome.error == "stdin: the file is empty"


def test_a_workers_prints_and_warnings_are_shown_as_ours(bench, either_start, scans):
    plugin = bench.folder / "saboteur.py"
    chatter = "print('வணக்கம்'); __import__('warnings').warn('careful')\n        return page"
    plugin.write_text(plugin.read_text().replace("return page", chatter), "utf-8")
    done = bench.read("scans/a.png", PYTHONIOENCODING="ascii")
    assert done.stdout == "Page 1\n"
    assert re.fullmatch("vaasi: warning: .* printed: வணக்கம்\nvaasi: warning: careful\n", done.stderr)


def test_workers_get_what_only_the_parent_can_open(bench, either_start, scans):
    with zipfile.ZipFile(bench.folder / "book.zip", "w") as archive:
        archive.write(scans / "a.png", "1.png")
    (bench.folder / "tmp").mkdir()
    done = subprocess.run(
        [
            "sh",
            "-c",
            '"$@" - /dev/fd/9 <book.zip 9<scans/a.png',
            "sh",
            program("vaasi"),
            *bench.arguments,
        ],
        cwd=bench.folder,
        env=os.environ | {"TMPDIR": str(bench.folder / "tmp")},
        capture_output=True,
    )
    assert done.stdout == b"Page 1\n\fPage 1\n" and not any((bench.folder / "tmp").iterdir())
