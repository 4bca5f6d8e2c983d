import sys

import pikepdf
import pytest

from pdf_support import new_pdf, pdfium_words, saved, typed
from support import run
from vaasi.cli.passwords import ask_for_passwords, load_passwords
from vaasi.imaging.passwords import known_passwords


@pytest.fixture
def locked(tmp_path, monkeypatch):
    monkeypatch.setenv("VAASI_PDF_PASSWORD", "")
    pdf = new_pdf(typed("The ferry crossed the river") + typed("nfhbAk; Nfhl;ilAk;", 3, y=50))
    path = tmp_path / "locked.pdf"
    path.write_bytes(saved(pdf, encryption=pikepdf.Encryption(user="open up", owner="boss")))
    return path


def test_a_terminal_is_asked_until_a_password_fits(locked, monkeypatch):
    answers = iter(["wrong", "open up"])
    monkeypatch.setattr("getpass.getpass", lambda _: next(answers))
    ask_for_passwords([str(locked)])
    assert known_passwords() == []
    for stream in (sys.stdin, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    ask_for_passwords([str(locked), str(locked), "missing.pdf"])
    assert known_passwords() == ["wrong", "open up"]


def test_a_file_from_windows_gives_a_password_for_each_line(locked, tmp_path):
    (tmp_path / "keys.txt").write_text("one \r\n\r\nopen up\r\n", "utf-8-sig", newline="")
    load_passwords(tmp_path / "keys.txt")
    assert known_passwords() == ["one ", "open up"]


@pytest.mark.slow
def test_the_flags_reach_the_workers_and_the_writer(locked, tmp_path):
    (tmp_path / "keys.txt").write_text("open up\n")
    flags = "--password-file", "keys.txt", "--existing-text", "replace"
    done = run("vaasi", "read", locked, "-j", "1", "-o", "out.pdf", *flags, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    words = pdfium_words((tmp_path / "out.pdf").read_bytes(), "open up")
    assert words == [["The", "ferry", "crossed", "the", "river"]]
