import os
import pty
import shutil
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
def test_a_stopped_run_resumes_inside_a_pdf_to_the_same_bytes(
    bench, either_start, tmp_path, stop, status
):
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


def test_resuming_ignores_how_paths_and_languages_are_spelt_and_keeps_edits(bench, scans):
    bench.read("scans", "-o", "out/")
    (result := bench.folder / "out/a.txt").write_text("corrected")
    (bench.folder / "link").symlink_to(scans)
    bench.arguments = ["read", "--plugin", "./saboteur.py", "-l", "english"]
    same = bench.folder / "link", "-o", "scans/../out", "--resume"
    assert bench.read(*same, "--report", "report.jsonl").returncode == 0
    assert bench.seen == [] and bench.report[0]["source"] == str(bench.folder / "link/a.png")

    numbered(2).save(scans / "a.png")
    done = bench.read(*same)
    assert (done.returncode, result.read_text()) == (0, "corrected")
    assert "a.txt was not replaced: it has been edited" in done.stderr
    bench.read(*same, "--overwrite")
    assert (bench.seen, result.read_text()) == ([], "Page 2\n")


def test_no_clobber_reads_only_what_has_no_result(bench, scans):
    numbered(2).save(scans / "b.png")
    (scans / "a.txt").write_text("typed")
    assert bench.read("scans", "-o", "scans", "--no-clobber").returncode == 0
    assert (bench.seen, (scans / "a.txt").read_text()) == ([2], "typed")


@pytest.mark.parametrize("output", ["scans/", "scans/all.pdf"])
def test_pdfs_beside_the_scans_are_not_read_even_without_state(bench, scans, output):
    for _ in range(2):
        assert bench.read("scans", "-o", output, "-f", "pdf").returncode == 0
        assert bench.seen == [1] and len(list(scans.glob("*.pdf"))) == 1
        shutil.rmtree(scans / ".vaasi-resume")


def test_a_searchable_book_is_not_replaced_by_the_result_of_its_cover(bench, scans):
    save_book(bench.folder / "book.tif", 2)
    bench.read("book.tif", "-o", "scans/a.pdf")
    book = (scans / "a.pdf").read_bytes()
    assert "may be another document" in bench.read("scans", "-o", "scans/", "-f", "pdf").stderr
    assert (scans / "a.pdf").read_bytes() == book


@pytest.mark.parametrize(("second_input", "seen"), [("scans", [1]), ("scans/a.png", [1, 1])])
def test_overlapping_runs_take_turns(bench, scans, second_input, seen):
    (hang := bench.folder / "hang-1").touch()

    def start(source):
        command = [program("vaasi"), *bench.arguments, source, "-o", "out/", "--resume"]
        return subprocess.Popen(command, cwd=bench.folder, stderr=subprocess.PIPE, text=True)

    with start("scans") as first:
        wait_until(lambda: bench.seen)
        with start(second_input) as second:
            said = second.stderr.readline()
            hang.unlink()
            second.communicate()
        first.communicate()
    assert "waiting for another run" in said
    assert (first.returncode, second.returncode, bench.seen) == (0, 0, seen)
    assert results(bench.folder / "out") == {"a.txt": b"Page 1\n"}


def test_a_pdf_is_not_written_to_a_terminal(bench, scans):
    ours, theirs = pty.openpty()
    command = [program("vaasi"), "read", scans, "-f", "pdf"]
    done = subprocess.run(command, stdout=theirs, stderr=subprocess.PIPE, text=True)
    os.close(ours), os.close(theirs)
    assert done.returncode == 2 and "give -o NAME.pdf" in done.stderr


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


def test_no_clobber_covers_the_report(bench, scans):
    (report := bench.folder / "report.jsonl").write_text("an earlier run's\n")
    done = bench.read("scans", "-o", "out/", "--no-clobber", "--report", "report.jsonl")
    assert done.returncode == 0 and "report.jsonl was not replaced" in done.stderr
    assert (report.read_text(), bench.seen) == ("an earlier run's\n", [1])


def test_pages_that_are_redone_keep_their_own_page_files(bench, tmp_path):
    save_book(tmp_path / "book.tif", 3)
    bench.read("book.tif", "-o", "out/", "-f", "page")
    whole = results(folder := tmp_path / "out/book.page.xml.d")
    (folder / "00003.page.xml").unlink()
    assert bench.read("book.tif", "-o", "out/", "-f", "page", "--pages", "3").stderr == ""
    assert results(folder) == whole and list((tmp_path / "out").iterdir()) == [folder]
