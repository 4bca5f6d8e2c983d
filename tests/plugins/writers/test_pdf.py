import io
import subprocess

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image

from support import SAMPLE, SAMPLE_TEXT, needs, page_of, save_book

PAGE = Image.open(SAMPLE)


def as_pdf(engine, pages, name="pdf"):
    file = io.BytesIO()
    engine.write(pages, file, name)
    return file.getvalue()


def pdfium_words(pdf):
    return [page.get_textpage().get_text_range().split() for page in pdfium.PdfDocument(pdf)]


def turned_jpeg():
    exif, file = Image.Exif(), io.BytesIO()
    exif[0x0112] = 6
    PAGE.rotate(90, expand=True).save(file, "JPEG", exif=exif, quality=90)
    return file.getvalue()


SOURCES = {
    "upright": lambda: SAMPLE,
    "skewed": lambda: PAGE.rotate(2, Image.Resampling.BICUBIC, fillcolor=255),
    "turned": lambda: PAGE.rotate(90, expand=True),
    "exif": turned_jpeg,
}


@pytest.mark.parametrize("kind", SOURCES)
def test_pdfium_gives_back_the_text_on_its_words(engine, kind):
    (page,) = engine.read(SOURCES[kind]()).pages
    pdf = as_pdf(engine, [page])
    assert pdfium_words(pdf) == [SAMPLE_TEXT.split()]
    shown = pdfium.PdfDocument(pdf)[0]
    text = shown.get_textpage()
    index, _ = text.search("Scanner").get_next()
    left, bottom, right, top = text.get_charbox(index + 3, loose=True)
    to_pixels = pdfium.PdfPosConv(shown, (0, 0, page.width, page.height, 3 * (kind == "turned")))
    box = next(word.box for word in page.words if word.text == "Scanner")
    middle = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    found = to_pixels.to_bitmap((left + right) / 2, (top + bottom) / 2)
    assert found == pytest.approx(middle, abs=min(box.width, box.height) / 2)


@needs("pdftotext")
@pytest.mark.parametrize("kind", SOURCES)
def test_poppler_gives_back_the_text(engine, kind):
    pdf = as_pdf(engine, engine.pages(SOURCES[kind]()))
    done = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    assert (done.stdout.decode().split(), done.stderr) == (SAMPLE_TEXT.split(), b"")


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "CMYK"])
def test_the_scan_loses_nothing(engine, mode):
    scan = PAGE.convert(mode, dither=Image.Dither.NONE)
    with pikepdf.open(io.BytesIO(as_pdf(engine, engine.pages(scan)))) as pdf:
        (image,) = pdf.pages[0].Resources.XObject.values()
        assert np.array_equal(
            pikepdf.PdfImage(image).as_pil_image().convert("L"), scan.convert("L")
        )
        assert list(map(float, pdf.pages[0].mediabox)) == pytest.approx([0, 0, 336, 182.4])


def test_a_jpeg_is_embedded_as_it_is(engine):
    assert turned_jpeg() in as_pdf(engine, engine.pages(turned_jpeg()))


def test_a_pdf_keeps_its_bookmarks_and_is_not_given_its_text_twice(engine, tmp_path):
    save_book(tmp_path / "plain.pdf", 3)
    with pikepdf.open(tmp_path / "plain.pdf") as pdf:
        with pdf.open_outline() as outline:
            outline.root.append(chapter := pikepdf.OutlineItem("இயல்", 1))
            chapter.children.append(pikepdf.OutlineItem("Part", 2))
        pdf.save(tmp_path / "book.pdf")
    once = as_pdf(engine, engine.pages(tmp_path / "book.pdf"))
    twice = as_pdf(engine, engine.pages(once))
    assert pdfium_words(twice) == pdfium_words(once) == [["Page", number] for number in "123"]
    marks = pdfium.PdfDocument(twice).get_toc()
    assert [(m.level, m.get_title(), m.get_dest().get_index()) for m in marks] == [
        (0, "இயல்", 1),
        (1, "Part", 2),
    ]
    assert twice.count(b"/ToUnicode") == 1


def test_text_stays_text(engine):
    words = [")Tj(", "\\<>%", "𑿀"]
    assert pdfium_words(as_pdf(engine, [page_of(*words)], "pdf-text")) == [words]
