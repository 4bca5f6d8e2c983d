import pytest

from support import numbered, run
from vaasi.batch import pool
from vaasi.batch.inputs import Input
from vaasi.batch.jobs import Job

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
