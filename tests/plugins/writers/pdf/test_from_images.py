import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image

from pdf_support import (
    as_pdf,
    assert_sound,
    new_pdf,
    pdfium_words,
    pictures,
    poppler_words,
    result,
    saved,
    typed,
)
from support import SAMPLE, SAMPLE_TEXT, needs, numbered, page_of, save_book
from vaasi import InputError
from vaasi.page import failed_page

PAGE = Image.open(SAMPLE)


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
    assert poppler_words(pdf) == [SAMPLE_TEXT.split()]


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


@needs("qpdf")
def test_a_pdf_of_images_is_sound_and_the_same_each_time(engine, tmp_path):
    pages = [result(numbered(1).convert(mode), "Page") for mode in ("1", "L", "P", "RGB", "CMYK")]
    pdf = as_pdf(engine, pages)
    assert pdf == as_pdf(engine, pages)
    assert_sound(pdf, tmp_path)


@pytest.mark.parametrize("kind", ["JPEG", "TIFF"])
def test_pillows_limit_on_pixels_does_not_hold(engine, monkeypatch, kind):
    numbered(1).save(file := io.BytesIO(), kind)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    assert pdfium_words(as_pdf(engine, [result(file.getvalue(), "Page")])) == [["Page"]]
    assert Image.MAX_IMAGE_PIXELS == 10


def test_white_print_on_a_clear_ground_can_be_seen(engine):
    light = Image.new("RGBA", (400, 160), "white")
    light.putalpha(numbered(1).point(lambda level: 255 - level))
    (picture,) = pictures(as_pdf(engine, [result(light, "Page")]), scale=4)
    assert picture[20:-20, 20:-20].max() > 200 and picture.mean() < 50


@pytest.mark.slow
def test_a_failed_page_keeps_its_scan_if_that_decodes(engine, tmp_path):
    save_book(path := tmp_path / "book.tif", 2, dpi=(72, 72))
    (tmp_path / "cut.tif").write_bytes(path.read_bytes()[:500])
    pages = [failed_page(str(path), 2, "timed out"), failed_page(str(tmp_path / "cut.tif"), 1, "?")]
    with pytest.warns(UserWarning, match=r"cut\.tif, page 1: it is blank"):
        scan, blank = pictures(as_pdf(engine, pages))
    assert np.array_equal(scan[..., 0], numbered(2)) and blank.min() == 255


def test_a_missing_scan_is_named(engine):
    with pytest.raises(InputError, match=r"gone\.png: cannot put its scan into the PDF: No such"):
        as_pdf(engine, [page_of("Word", source="gone.png")])


@pytest.mark.slow
def test_threads_may_write_at_once(engine):
    pages = [result(saved(new_pdf(typed("12", y=10))), "The ferry crossed the river")]
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: as_pdf(engine, pages), range(60)))) == 1
