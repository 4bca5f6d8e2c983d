"""The real programs that libraries run, with vaasi in Tesseract's place."""

import json
import subprocess

import pypdfium2 as pdfium
import pytesseract
import pytest
from lxml import etree
from PIL import Image

from support import (
    PROSE,
    SAMPLE,
    SAMPLE_TEXT,
    Sheet,
    book_text,
    needs,
    numbered,
    program,
    run,
    save_book,
)

pytestmark = pytest.mark.slow

PAGE = Image.open(SAMPLE)
WORDS = SAMPLE_TEXT.split()


@pytest.fixture(autouse=True)
def in_place_of_tesseract(monkeypatch):
    monkeypatch.setattr(pytesseract.pytesseract, "tesseract_cmd", str(program("vaasi-tesseract")))


def text_of(pdf):
    return pdfium.PdfDocument(pdf)[0].get_textpage().get_text_range()


def test_pytesseract_gets_text_and_facts():
    assert pytesseract.image_to_string(PAGE, lang="tam+eng") == SAMPLE_TEXT
    assert pytesseract.get_tesseract_version().major == 5
    assert {"tam", "eng", "osd"} <= set(pytesseract.get_languages())


def test_pytesseract_gets_documents():
    hocr = etree.fromstring(pytesseract.image_to_pdf_or_hocr(PAGE, extension="hocr"))
    assert hocr.xpath("//*[@class='ocrx_word']/text()") == WORDS
    assert text_of(pytesseract.image_to_pdf_or_hocr(PAGE)).split() == WORDS
    assert etree.fromstring(pytesseract.image_to_alto_xml(PAGE)).xpath("//@CONTENT") == WORDS


def test_pytesseract_gets_tables():
    data = pytesseract.image_to_data(PAGE, output_type="dict")
    assert list(filter(None, data["text"])) == WORDS
    assert "".join(pytesseract.image_to_boxes(PAGE, output_type="dict")["char"]) == "".join(WORDS)
    text, boxes = pytesseract.run_and_get_multiple_output(PAGE, ["txt", "box"])
    assert text == SAMPLE_TEXT and boxes.startswith("வா ")


def test_pytesseract_gets_the_orientation():
    found = pytesseract.image_to_osd(
        Sheet().write(PROSE).image.rotate(90, expand=True), output_type="dict"
    )
    assert (found["orientation"], found["rotate"], found["script"]) == (270, 90, "Latin")


def test_settings_take_effect():
    line = Sheet(700, 70).write(["Total"], 20, 12).write(["2051"], 400, 12).image

    def read(config):
        return pytesseract.image_to_string(line, config=f"--psm 7 --oem 1 {config}")

    assert read("") == "Total 2051\n"
    assert read("-c preserve_interword_spaces=1").count(" ") > 10
    assert set(read("-c tessedit_char_whitelist=0123456789").split()[-1]) == set("2051")
    assert "T" not in read("-c tessedit_char_blacklist=T")
    pdf = pytesseract.image_to_pdf_or_hocr(line, config="--dpi 100 -c textonly_pdf=1")
    assert b"/Image" not in pdf and pdfium.PdfDocument(pdf)[0].get_width() == 504


def test_a_list_of_images_is_read_and_unimplemented_settings_are_named(tmp_path):
    for number in (1, 2):
        numbered(number).save(tmp_path / f"{number}.png")
    (tmp_path / "list.txt").write_text("1.png\r\n2.png\r\n", "utf-8-sig")
    options = "--psm", "11", "-c", "load_system_dawg=0", "textord_debug=1", "wordstrbox"
    done = run("vaasi-tesseract", "list.txt", "-", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, book_text([1, 2]))
    assert all(
        name in done.stderr
        for name in ["--psm 11", "load_system_dawg", "textord_debug", "wordstrbox"]
    )


def test_an_error_reaches_pytesseract():
    with pytest.raises(pytesseract.TesseractError, match="no language 'fra'"):
        pytesseract.image_to_string(PAGE, lang="fra")


def ocrmypdf(tmp_path, image, *options):
    image.save(tmp_path / "in.pdf", resolution=300)
    arguments = "--plugin", "vaasi_plugins.ocrmypdf", "--output-type", "pdf", *options
    # With no PATH there is no Tesseract to fall back on.
    done = run("ocrmypdf", *arguments, "in.pdf", "out.pdf", cwd=tmp_path, PATH="")
    assert done.returncode == 0, done.stderr
    return tmp_path / "out.pdf"


@needs("pdftotext")
def test_ocrmypdf_makes_a_tamil_scan_searchable(tmp_path, shared):
    scan = Image.open(shared / "scans/tamil-pages/image27.png")
    pdf = ocrmypdf(tmp_path, scan, "-l", "tam+eng", "--sidecar", "out.txt")
    read = (tmp_path / "out.txt").read_text().split()
    assert "கருத்துக்களை" in read and text_of(pdf).split() == read
    assert "கருத்துக்களை" in subprocess.check_output(["pdftotext", pdf, "-"], text=True)


def test_ocrmypdf_reads_english_alone_when_it_is_named(tmp_path):
    words = text_of(ocrmypdf(tmp_path, PAGE, "-l", "eng")).split()
    assert "library" in words and "நூலகம்" not in words


@pytest.mark.parametrize("switch", ["--ocr-engine none", "--tesseract-timeout 0"])
def test_ocrmypdf_can_turn_reading_off(tmp_path, switch):
    assert text_of(ocrmypdf(tmp_path, numbered(1), *switch.split())) == ""


def test_ocrmypdf_reads_every_script_and_turns_and_straightens_pages(tmp_path, engine):
    askew = PAGE.rotate(93, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    pdf = ocrmypdf(tmp_path, askew, "--rotate-pages", "--deskew")
    assert text_of(pdf).split() == WORDS
    assert abs(engine.read(pdf).pages[0].rotation) < 0.3


def test_the_internet_archives_tools_read_a_book(tmp_path):
    save_book(tmp_path / "book.tif", 3)
    run("vaasi", "read", "book.tif", "-o", "book.hocr", cwd=tmp_path)
    done = run("hocr-text", "-f", "book.hocr", cwd=tmp_path)
    assert done.stdout.split() == book_text([1, 2, 3]).split()
    lookup = run("hocr-lookup-create", "-f", "book.hocr", cwd=tmp_path)
    assert len(json.loads(lookup.stdout)) == 3
