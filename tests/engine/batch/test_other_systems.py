"""What differs on Windows and macOS, tried with `ntpath` and fakes."""

import ntpath
import os
import subprocess
import sys
import unicodedata
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

from vaasi import UsageError
from vaasi.batch import output_errors
from vaasi.batch.discovery import find_scans
from vaasi.batch.inputs import Input
from vaasi.batch.output import ledger, outputs
from vaasi.batch.output.own_outputs import excluding
from vaasi.batch.reporting import Reporter
from vaasi.batch.workers import worker_process
from vaasi.util import paths


@pytest.fixture
def ignoring_case(monkeypatch):
    monkeypatch.setattr(paths, "IGNORES_CASE", True)


@pytest.mark.parametrize(
    ("scan", "identity"),
    [
        (r"C:\scans\a.png", r"..\scans\a.png"),
        (r"D:\scans\a.png", r"D:\scans\a.png"),
        (r"\\server\share\a.png", r"\\server\share\a.png"),
    ],
)
def test_an_input_may_be_on_another_drive(monkeypatch, scan, identity):
    for module in (ledger, paths):
        monkeypatch.setattr(module, "os", SimpleNamespace(path=ntpath))
    assert ledger.Ledger(PureWindowsPath(r"C:\out")).identity(Input(scan, Path())) == identity
    assert ntpath.dirname(identity).rstrip("\\") in ledger.containers_of(identity)


@pytest.mark.parametrize(
    ("scans", "names"),
    [
        ([r"C:\s\x\a.png", r"C:\s\y\a.png"], ["x/a.png", "y/a.png"]),
        ([r"C:\a.png", r"D:\a.png", r"\\nas\s\a.png"], ["C/a.png", "D/a.png", "nas/s/a.png"]),
    ],
)
def test_namesakes_on_two_drives_get_results_of_their_own(scans, names):
    stems = outputs._stems(dict.fromkeys(map(PureWindowsPath, scans), Path("a.png")))
    assert [*stems.values()] == [*map(Path, names)]


def test_names_that_differ_only_in_unicode_form_get_results_of_their_own():
    names = [
        Path(unicodedata.normalize("NFC", "கொடி.png")),
        Path(unicodedata.normalize("NFD", "கொடி.tif")),
    ]
    assert [*outputs._stems({Path("/s", name): name for name in names}).values()] == names


def test_an_input_is_protected_under_any_name_that_leads_to_it(tmp_path):
    (tmp_path / "Book.PDF").write_text("scan")
    os.link(tmp_path / "Book.PDF", tmp_path / "Book.pdf")  # as on a disk that ignores case
    with pytest.raises(UsageError, match="would replace an input"):
        outputs.protect_inputs([tmp_path / "Book.PDF"], [tmp_path / "Book.pdf"])


def test_outputs_that_differ_in_case_clash_only_where_case_is_ignored(tmp_path, monkeypatch):
    both = [tmp_path / "a.txt", tmp_path / "A.TXT"]
    outputs.protect_inputs([], both)
    monkeypatch.setattr(paths, "IGNORES_CASE", True)
    with pytest.raises(UsageError):
        outputs.protect_inputs([], both)


def test_the_output_folder_and_the_systems_folders_are_not_read(ignoring_case, tmp_path):
    for folder in ("Results", "$RECYCLE.BIN", "System Volume Information", "scans"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.pdf").touch()
    given = [str(tmp_path)]
    found = find_scans(given, excluding([tmp_path / "results"], given), Reporter(lambda _: None))
    assert [each.place for each in found] == [Path("scans/a.pdf")]


def test_a_result_that_is_open_in_word_gets_advice(monkeypatch):
    monkeypatch.setattr(output_errors, "sys", SimpleNamespace(platform="win32"))
    error = output_errors.output_error(Path("a.docx"), PermissionError(13, "Access is denied"))
    assert str(error) == "a.docx: Access is denied; if it is open in another program, close it"


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_workers_are_never_forked(monkeypatch, platform):
    monkeypatch.setattr(worker_process, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(worker_process, "os", SimpleNamespace(listdir=lambda _: ["one thread"]))
    assert worker_process.start_method() == "spawn"


KILLED_PARENT = """
import multiprocessing, os, time, types
from vaasi.batch.workers import worker_process

def hang(connection):
    worker_process.sys = types.SimpleNamespace(platform="darwin")
    worker_process._die_with_parent()
    connection.send("busy")
    time.sleep(100)
    print("the worker lived on")

if __name__ == "__main__":
    ours, theirs = multiprocessing.Pipe()
    multiprocessing.get_context("spawn").Process(target=hang, args=[theirs]).start()
    print(ours.recv(), flush=True)
    os._exit(0)
"""


def test_a_busy_worker_ends_with_its_parent(tmp_path):
    (tmp_path / "parent.py").write_text(KILLED_PARENT)
    assert subprocess.check_output([sys.executable, tmp_path / "parent.py"]) == b"busy\n"
