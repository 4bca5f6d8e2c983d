import json

import pytest

from support import numbered, run

# A filter that logs each page it sees, and misbehaves on those that a file in its folder names.
SABOTEUR = """
import os, signal, threading, time
from pathlib import Path
from vaasi.plugin import hookimpl

HERE = Path(__file__).parent
if os.environ.get("SPAWN_WORKERS"):  # as on Windows and macOS; a second thread rules out forking
    threading.Thread(target=threading.Event().wait, daemon=True).start()

class Saboteur:
    name, option = "saboteur", "numerals"

    def apply(self, page, value):
        number = page.text.split()[-1]
        with (HERE / "seen").open("a") as log:
            log.write(number + " ")
        if (HERE / f"die-{number}").exists():
            os.kill(os.getpid(), signal.SIGKILL)
        while (HERE / f"hang-{number}").exists():
            time.sleep(0.05)
        return page

@hookimpl
def vaasi_text_filters():
    return [Saboteur()]
"""


class Bench:
    def __init__(self, folder):
        self.folder = folder
        (folder / "saboteur.py").write_text(SABOTEUR)
        self.arguments = ["read", "--plugin", str(folder / "saboteur.py"), "-l", "eng"]

    def read(self, *arguments, **options):
        (self.folder / "seen").write_text("")
        return run("vaasi", *self.arguments, *arguments, cwd=self.folder, **options)

    @property
    def seen(self):
        log = self.folder / "seen"
        return sorted(map(int, log.read_text().split())) if log.exists() else []

    @property
    def report(self):
        return [
            json.loads(line) for line in (self.folder / "report.jsonl").read_text().splitlines()
        ]


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


@pytest.fixture
def scans(tmp_path):
    """A folder with one page, `a.png`."""
    (folder := tmp_path / "scans").mkdir()
    numbered(1).save(folder / "a.png")
    return folder


@pytest.fixture(params=["forked", "spawned"])
def either_start(request, monkeypatch):
    """Run a test of the bench with each kind of worker. SPAWN_WORKERS=1 spawns for all of them."""
    monkeypatch.setenv("SPAWN_WORKERS", "1" * (request.param == "spawned"))
