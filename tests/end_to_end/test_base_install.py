"""A use of each base dependency. `.ci/check-lowest` runs these on their lowest versions, so this
file imports nothing else."""

import subprocess
import sys
from pathlib import Path

import docx
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image

import vaasi

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[2] / "examples"
SAMPLE = EXAMPLES / "sample.png"
TEXT = (EXAMPLES / "sample.gt.txt").read_text("utf-8")


@pytest.fixture
def command(tmp_path):
    def run(*arguments, status=0):
        program = Path(sys.executable).with_name("vaasi")
        done = subprocess.run(
            [program, *arguments], cwd=tmp_path, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    return run


def test_a_tiff_and_a_pdf_become_text_markup_and_searchable_pdfs(command, tmp_path):
    page = Image.open(SAMPLE)
    page.rotate(90, expand=True).save(tmp_path / "turned.tif", compression="tiff_lzw")
    page.save(tmp_path / "scan.pdf", resolution=300)
    formats = "txt,hocr,alto,page,pdf,docx,xlsx"
    command("read", "turned.tif", "scan.pdf", "-o", "out/", "-f", formats, "-l", "tamil,en", "-j1")
    for name in ("turned", "scan"):
        stem = tmp_path / "out" / name
        assert stem.with_suffix(".txt").read_text("utf-8") == TEXT
        assert vaasi.load(stem.with_suffix(".hocr")).text == TEXT
        layer = pdfium.PdfDocument(stem.with_suffix(".pdf"))[0].get_textpage().get_text_range()
        assert layer.split() == TEXT.split()
        with pikepdf.open(stem.with_suffix(".pdf")) as pdf:
            assert len(pdf.pages) == 1
        assert docx.Document(stem.with_suffix(".docx")).paragraphs[0].text == TEXT.splitlines()[0]
        assert stem.with_suffix(".xlsx").read_bytes().startswith(b"PK")


def test_a_glyph_engine_reads_and_is_scored(command):
    assert "CER " in command("eval", EXAMPLES, "--engine", "svm", "-j1")


def test_help_and_wrong_usage(command):
    assert "--layout page|block|line|word|glyph" in command("read", "-h")
    assert "Did you mean 'read'?" in command("raed", status=2)
