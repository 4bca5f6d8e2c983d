"""The in-process module gives what the real pytesseract gets from `vaasi-tesseract`."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from support import PROSE, Sheet, numbered, program
from vaasi_plugins import pytesseract as ours
from vaasi_plugins.tesseract.reading import Reading

IMAGE = Sheet(800, 220).write(PROSE[:2], y=50).image


@pytest.fixture
def theirs(monkeypatch):
    module = pytest.importorskip("pytesseract")
    monkeypatch.setattr(module.pytesseract, "tesseract_cmd", str(program("vaasi-tesseract")))
    return module


@pytest.mark.slow
@pytest.mark.parametrize(
    ("function", "options"),
    [
        ("image_to_string", {"lang": "eng", "config": "--psm 6 -c tessedit_char_blacklist=."}),
        ("image_to_string", {"output_type": "bytes"}),
        ("image_to_data", {"output_type": "dict"}),
        ("image_to_boxes", {"output_type": "dict"}),
        ("image_to_osd", {"output_type": "dict"}),
        ("image_to_pdf_or_hocr", {"extension": "hocr"}),
        ("image_to_alto_xml", {}),
    ],
)
def test_each_function_answers_as_pytesseract_does(theirs, tmp_path, function, options):
    IMAGE.save(path := str(tmp_path / "page.png"))
    expected = getattr(theirs, function)(path, **options)
    assert expected
    assert getattr(ours, function)(path, **options) == expected


def test_the_languages_are_those_of_the_command(theirs):
    assert set(ours.get_languages()) == set(theirs.get_languages()) - {"osd"}


def test_images_and_arrays_are_read_from_many_threads():
    images = [numbered(n) if n % 2 else np.asarray(numbered(n)) for n in range(10, 22)]
    with ThreadPoolExecutor(4) as pool:
        texts = list(pool.map(lambda image: ours.image_to_string(image, timeout=300), images))
    assert [text.strip() for text in texts] == [f"Page {n}" for n in range(10, 22)]


def test_a_pdf_holds_the_image_and_its_text():
    from pypdfium2 import PdfDocument

    (page,) = PdfDocument(ours.image_to_pdf_or_hocr(IMAGE))
    assert page.get_textpage().get_text_range().split() == " ".join(PROSE[:2]).split()


@pytest.mark.parametrize(
    ("image", "lang", "cause"), [(IMAGE, "klingon", "no language"), ("absent.png", None, "absent")]
)
def test_a_refusal_is_a_tesseract_error(image, lang, cause):
    with pytest.raises(ours.TesseractError, match=cause):
        ours.image_to_string(image, lang)


def test_a_call_gives_up_at_its_timeout(monkeypatch):
    given_up = threading.Event()
    monkeypatch.setattr(Reading, "pages", lambda *_: given_up.wait() and [])
    with pytest.raises(RuntimeError, match="Tesseract process timeout"):
        ours.image_to_string(IMAGE, timeout=0.01)
    given_up.set()
