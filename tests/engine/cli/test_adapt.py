import re

import pytest

import learning
from support import run
from vaasi.formats.line_pairs import LinePair, write_line_pair

pytestmark = pytest.mark.slow

pytest.importorskip("torch", reason="needs the train extra")


@pytest.fixture(scope="module")
def book(shared):
    return learning.degraded_tamil_lines(100)


def folder_of(lines, path):
    for number, pair in enumerate(lines):
        write_line_pair(path / "lines", f"{number:03}", pair)
    return path / "lines"


def test_adapting_cuts_the_errors_on_the_rest_of_a_book(book, shared, tmp_path):
    font = shared / "fonts" / "tamil" / "Lohit-Tamil.ttf"
    result = run(
        "vaasi",
        "adapt",
        folder_of(book[:30], tmp_path),
        "-o",
        tmp_path / "book.onnx",
        "--font",
        font,
    )
    assert result.returncode == 0, result.stderr
    assert "on 25 lines, with 5 held back" in result.stderr and "drawn in 1 font" in result.stderr
    assert re.search(r"CER on 5 held-back lines: [\d.]+% before, [\d.]+% after", result.stdout)
    before, after = (
        learning.errors(book[30:], languages="tam", models=m)[0, 0]
        for m in ([], [tmp_path / "book.onnx"])
    )
    assert after <= 0.7 * before


def test_a_model_that_got_worse_is_declined(book, tmp_path):
    ruinous = "from vaasi.training import adapting as a; a.STEPS, a.RATE = (12, 12), 100"
    (tmp_path / "book.onnx").write_text("the model from before")
    arguments = "adapt", folder_of(book[:16], tmp_path), "-o", tmp_path / "book.onnx"
    result = run("python", "-c", f"{ruinous}; from vaasi.cli import main; main()", *arguments)
    assert result.returncode == 1 and "is worse" in result.stderr
    assert "CER on 5 held-back lines" in result.stdout
    assert (tmp_path / "book.onnx").read_text() == "the model from before"


@pytest.mark.parametrize(
    ("count", "text", "message"),
    [
        (3, "தமிழ்", "at least 15 corrected lines, not 3"),
        (20, "ελληνικά", "no installed language reads the script Grek"),
    ],
)
def test_lines_that_cannot_be_learnt_from_are_explained(book, count, text, message, tmp_path):
    lines = folder_of([LinePair(pair.grey, text) for pair in book[:count]], tmp_path)
    result = run("vaasi", "adapt", lines, "-o", tmp_path / "book.onnx")
    assert result.returncode == 1 and message in result.stderr
    assert not (tmp_path / "book.onnx").exists()
