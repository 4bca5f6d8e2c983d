import os
import pty
import signal
import subprocess

import pytest

from support import book_text, numbered, program, save_book, wait_until

pytestmark = pytest.mark.slow

FORMATS = "txt,hocr,json,alto,pdf"


def heed_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits it as ignored


def results(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_a_dead_or_hung_worker_costs_one_page(bench, tmp_path):
    save_book(tmp_path / "book.tif", 6)
    (tmp_path / "die-2").touch()
    (tmp_path / "hang-4").touch()
    done = bench.read(
        "book.tif", "-j", "2", "--timeout", "8", "-o", "book.txt", "--report", "report.jsonl"
    )
    assert done.returncode == 1
    assert "page 2: the worker died" in done.stderr and "page 4: timed out" in done.stderr
    assert (tmp_path / "book.txt").read_text() == book_text([1, 0, 3, 0, 5, 6])
    assert [entry["status"] for entry in bench.report] == [
        "ok",
        "failed",
        "ok",
        "failed",
        "ok",
        "ok",
    ]
    first = bench.report[0]
    assert (first["page"], first["scripts"], first["warnings"]) == (1, ["Latn"], [])
    assert first["confidence"] > 0.8 and first["seconds"] > 0

    for name in ("die-2", "hang-4"):
        (tmp_path / name).unlink()
    assert bench.read("book.tif", "-o", "book.txt", "--resume").returncode == 0
    assert bench.seen == [2, 4]
    assert (tmp_path / "book.txt").read_text() == book_text(range(1, 7))


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_run_resumes_inside_a_pdf_to_the_same_bytes(bench, tmp_path, stop, status):
    save_book(tmp_path / "book.pdf", 7)
    (tmp_path / "hang-5").touch()
    command = [
        program("vaasi"),
        *bench.arguments,
        "book.pdf",
        "-o",
        "out/",
        "-f",
        FORMATS,
        "-j",
        "1",
    ]
    report = tmp_path / "report.jsonl"
    with subprocess.Popen(
        [*command, "--report", report], cwd=tmp_path, stderr=subprocess.PIPE, preexec_fn=heed_ctrl_c
    ) as process:
        wait_until(lambda: 5 in bench.seen and report.read_text().count("\n") == 4)
        process.send_signal(stop)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == status and not results(tmp_path / "out")

    (tmp_path / "hang-5").unlink()
    assert bench.read("book.pdf", "-o", "out/", "-f", FORMATS, "--resume").returncode == 0
    assert bench.seen == [5, 6, 7]
    assert bench.read("book.pdf", "-o", "unbroken/", "-f", FORMATS).returncode == 0
    assert results(tmp_path / "out") == results(tmp_path / "unbroken") != {}


def test_a_full_disk_stops_the_run_and_loses_nothing(bench, tmp_path):
    save_book(tmp_path / "book.tif", 6)
    # A cap on file size fails writes as a full disk does. It lets pages through, but no book.
    capped = ["sh", "-c", 'ulimit -f 4; exec "$@"', "sh", program("vaasi"), *bench.arguments]
    done = subprocess.run(
        [*capped, "book.tif", "-o", "book.hocr"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 1 and "--resume" in done.stderr
    assert not (tmp_path / "book.hocr").exists() and not list(tmp_path.glob("*.part"))
    assert bench.read("book.tif", "-o", "book.hocr", "--resume").returncode == 0
    assert bench.seen == []
    assert (tmp_path / "book.hocr").read_text().count('"ocr_page"') == 6


@pytest.mark.parametrize("output", ["out/", "all.txt"])
def test_resume_redoes_only_what_changed(bench, tmp_path, output):
    (tmp_path / "scans").mkdir()
    for number in (1, 2, 3):
        numbered(number).save(tmp_path / f"scans/{number}.png")
    bench.read("scans", "-o", output)
    numbered(27).save(tmp_path / "scans/2.png")
    numbered(4).save(tmp_path / "scans/4.png")
    bench.read("scans", "-o", output, "--resume", "--report", "report.jsonl")
    assert bench.seen == [4, 27]
    assert [entry["resumed"] for entry in bench.report] == [True, False, True, False]
    bench.read("scans", "-o", output, "--resume")
    assert bench.seen == []
    bench.read("scans", "-o", output, "--resume", "--layout", "block")
    assert bench.seen == [1, 3, 4, 27]


def test_a_deleted_output_is_made_again(bench, tmp_path):
    numbered(1).save(tmp_path / "a.png")
    bench.read("a.png", "-o", "out/", "--resume")
    (tmp_path / "out/a.txt").unlink()
    bench.read("a.png", "-o", "out/", "--resume")
    assert (tmp_path / "out/a.txt").read_text() == "Page 1\n"


def test_a_pdf_never_replaces_its_input(bench, tmp_path):
    save_book(tmp_path / "book.pdf", 1)
    before = (tmp_path / "book.pdf").read_bytes()
    for options in (["-o", ".", "-f", "pdf"], ["--report", "book.pdf"]):
        assert bench.read("book.pdf", *options).returncode == 2
    assert (tmp_path / "book.pdf").read_bytes() == before


def test_a_terminal_gets_a_progress_bar(bench, tmp_path):
    save_book(tmp_path / "book.tif", 3)
    ours, theirs = pty.openpty()
    command = [program("vaasi"), *bench.arguments, "book.tif", "-o", "book.txt"]
    subprocess.run(
        command, cwd=tmp_path, stderr=theirs, check=True, env=os.environ | {"TERM": "xterm"}
    )
    shown = os.read(ours, 60_000).decode(errors="replace")
    os.close(ours), os.close(theirs)
    assert "2/3" in shown and "left" in shown
