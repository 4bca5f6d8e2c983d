"""The in-process module gives what the real pytesseract gets from `vaasi-tesseract`."""

import inspect
import io
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import ExifTags, Image

from support import PROSE, Sheet, numbered, program
from vaasi_plugins import pytesseract as ours
from vaasi_plugins.pytesseract import running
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
        ("run_and_get_output", {"extension": "tsv", "config": "-c tessedit_create_tsv=1"}),
        ("run_and_get_multiple_output", {"extensions": ["box", "hocr", "txt"]}),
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


def test_every_public_name_is_there_and_takes_the_same_arguments(theirs):
    def arguments(function):
        return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]

    assert ours.__version__ == theirs.__version__
    assert set(ours.__all__) == {name for name in vars(theirs) if not name.startswith("_")}
    source = inspect.getsource(theirs.pytesseract)
    defined = re.findall(r"^(?:def |class )?([a-zA-Z]\w+)(?:\(|:$| = )", source, re.MULTILINE)
    assert {"kill", "Output", "OSD_KEYS"} < set(defined)
    for name in set(defined) - {"try"}:
        there, here = getattr(theirs.pytesseract, name), getattr(ours.pytesseract, name)
        if inspect.isfunction(there):
            assert arguments(here) == arguments(there)
        elif inspect.isclass(there):
            assert here.__bases__ == there.__bases__
        elif name != "LOGGER" and name.isupper():
            assert here == there


def test_the_version_is_that_of_the_command(theirs):
    assert ours.get_tesseract_version(cached=True) == theirs.get_tesseract_version()


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("file_to_dict", ("a\tb\ttext\n1.5\tx\t7\n-1\t2\t\n", "\t", -1)),
        ("file_to_dict", ("char left\n", " ", 0)),
        ("osd_to_dict", ("Rotate: 90\nScript: Tamil\nScript confidence: x\nPage number: -1\n",)),
        ("get_errors", (b"one\r\ntwo\n",)),
        ("subprocess_args", (False,)),
        ("prepare", (np.array([[[9, 9, 9, 0], [9, 9, 9, 255]]], np.uint8),)),
    ],
)
def test_each_helper_answers_as_pytesseract_s_does(theirs, function, arguments):
    here, there = (getattr(each.pytesseract, function)(*arguments) for each in (ours, theirs))
    assert here == there


def test_the_steps_of_a_call_can_be_taken_one_by_one():
    with ours.pytesseract.save(IMAGE) as (base, name):
        ours.pytesseract.run_tesseract(name, base, "txt box", "eng")
        assert Path(f"{base}.txt").read_text().splitlines() == PROSE[:2]
        assert Path(f"{base}.box").read_text().startswith("T ")
        ours.pytesseract.cleanup(base)
        assert list(Path(base).parent.iterdir()) == [Path(name)]
    assert not Path(name).exists()


def test_a_callers_process_is_stopped_at_its_timeout():
    command = [sys.executable, "-c", "import threading; threading.Event().wait()"]
    process = subprocess.Popen(command, **ours.pytesseract.subprocess_args())
    waiting = ours.pytesseract.timeout_manager(process, 0.01)
    with pytest.raises(RuntimeError, match="Tesseract process timeout"), waiting:
        pass
    assert process.returncode == -1


def test_main_prints_the_text_or_the_cause(monkeypatch, capsys, tmp_path):
    numbered(1).save(path := str(tmp_path / "a.png"))
    for arguments, status in [(["-l", "eng", path], 0), (["absent.png"], 1), ([], 2)]:
        monkeypatch.setattr(sys, "argv", ["pytesseract", *arguments])
        assert ours.pytesseract.main() == status
    assert capsys.readouterr().out == "Page 1\n\n"


def test_a_data_frame_without_pandas_is_refused_as_there(monkeypatch):
    monkeypatch.setattr(ours.pytesseract, "pandas_installed", False)
    with pytest.raises(ours.pytesseract.PandasNotSupported):
        ours.image_to_data(IMAGE, output_type=ours.Output.DATAFRAME)


@pytest.mark.parametrize(("kind", "tag"), [("JPEG", 6), ("JPEG", 2), ("PNG", 8), ("WEBP", 3)])
def test_an_image_is_read_as_its_pixels_lie(kind, tag):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = tag
    numbered(1).save(file := io.BytesIO(), kind, exif=exif)
    photo = Image.open(file)
    for image in (photo, photo.crop((20, 20, 300, 140))):
        data = ours.image_to_data(image, config="--psm 7", output_type="dict")
        assert (data["width"][0], data["height"][0]) == image.size
        assert data["text"][-2:] == ["Page", "1"]
    assert photo.getexif()[ExifTags.Base.Orientation] == tag


def test_a_quoted_path_keeps_its_backslashes_on_windows(monkeypatch, tmp_path):
    monkeypatch.setattr(running, "sys", SimpleNamespace(platform="win32"))
    (path := tmp_path / r"My Files\digits").write_text("tessedit_char_whitelist 0123456789\r\n")
    text = ours.image_to_string(numbered(12), config=f'"{path}"')
    assert "12" in text and "Page" not in text
