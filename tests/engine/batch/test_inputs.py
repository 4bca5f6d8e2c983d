import shutil
import struct
import subprocess
import zlib

import numpy as np
import pikepdf
import pytest
from PIL import Image

import vaasi
from support import SAMPLE, SAMPLE_TEXT, book_text, numbered, program, run, save_book


@pytest.fixture
def collection(tmp_path):
    folder = tmp_path / "scans"
    (folder / "நூல் 2").mkdir(parents=True)
    for number, name in enumerate(["p2.PNG", "p10.jpg", "p11", "நூல் 2/p1.tif"], 1):
        numbered(number).save(folder / name, "PNG")
    for name in ("Thumbs.db", "._p2.PNG", "p2.xml", "p2.gt.txt"):
        (folder / name).write_bytes(b"not a page")
    return folder


@pytest.mark.slow
def test_a_folder_is_read_by_content_in_natural_order(bench, collection):
    done = bench.read("scans", LC_ALL="C")
    assert (done.returncode, done.stdout) == (0, book_text([1, 2, 3, 4]))
    assert done.stderr.splitlines() == [
        "vaasi: passed over scans/._p2.PNG: hidden, or the system's own",
        "vaasi: passed over scans/p2.gt.txt: not an image or a PDF",
        "vaasi: passed over scans/p2.xml: not an image or a PDF",
        "vaasi: passed over scans/Thumbs.db: hidden, or the system's own",
        "vaasi: 4 pages read, 0 warned about, 0 failed, 4 passed over",
    ]


@pytest.mark.slow
def test_output_folders_mirror_input_folders_and_are_not_read_again(bench, collection):
    pictures = "--debug-dir", "scans/debug"
    for _ in range(2):
        assert bench.read("scans", "-o", "scans/out/", "-f", "txt,pdf", *pictures).returncode == 0
        assert bench.seen == [1, 2, 3, 4]
    assert (collection / "out/நூல் 2/p1.txt").read_text() == "Page 4\n"


@pytest.mark.slow
def test_standard_input(bench):
    with SAMPLE.open("rb") as file:
        assert run("vaasi", "read", "-", stdin=file).stdout == SAMPLE_TEXT


@pytest.mark.slow
@pytest.mark.parametrize("name", ["book.pdf", "book.tif"])
def test_pages_are_chosen(bench, tmp_path, name):
    save_book(tmp_path / name, 6)
    assert bench.read(name, "--pages", "5-,1-2").stdout == book_text([1, 2, 5, 6])
    done = bench.read(name, "--pages", "9")
    assert done.returncode == 1 and "none of its 6 page(s)" in done.stderr


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_pdf_is_read_at_the_size_of_its_scan_and_as_it_is_turned(engine, tmp_path, rotate):
    Image.open(SAMPLE).rotate(rotate, expand=True).save(tmp_path / "a.pdf", resolution=217)
    with pikepdf.open(tmp_path / "a.pdf") as pdf:
        pdf.pages[0].Rotate = rotate
        pdf.save(tmp_path / "b.pdf")
    (page,) = engine.read(tmp_path / "b.pdf").pages
    assert (page.width, page.height, page.dpi, page.text) == (1400, 760, (217, 217), SAMPLE_TEXT)
    assert abs(page.rotation) < 1


@pytest.mark.slow
def test_unsupported_kinds_say_what_to_do(bench, tmp_path):
    (tmp_path / "a.jxl").write_bytes(b"\xff\x0a\0\0")
    (tmp_path / "b.jpg").write_bytes(b"\0\0\0\x18ftypheic\0\0\0\0")
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save(tmp_path / "c.pdf", encryption=pikepdf.Encryption(user="secret", owner="secret"))
    done = bench.read("a.jxl", "b.jpg", "c.pdf")
    advice = [
        "JPEG XL is not supported; convert",
        "truncated or damaged HEIC",
        "password; give it in",
    ]
    assert done.returncode == 1
    assert (
        all(map(str.__contains__, done.stderr.splitlines(), advice))
        and done.stderr.count("\n") == 3
    )


@pytest.mark.slow
def test_a_huge_page_is_refused_before_its_memory_is_taken(tmp_path):
    data = bytearray(SAMPLE.read_bytes())
    data[16:24] = struct.pack(">II", 90_000, 90_000)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    (tmp_path / "huge.png").write_bytes(data)
    with pikepdf.new() as pdf:
        pdf.add_blank_page(page_size=(14_400, 14_400))
        pdf.save(tmp_path / "huge.pdf")
    shutil.copy(SAMPLE, tmp_path)
    capped = ["sh", "-c", 'ulimit -v 2000000; exec "$@"', "sh", program("vaasi")]
    command = [*capped, "read", "-j", "1", "huge.png", "huge.pdf", "sample.png"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout) == (1, "\f\f" + SAMPLE_TEXT)
    assert done.stderr.count("raise it with --max-pixels") == 2


@pytest.mark.slow
@pytest.mark.parametrize(("limit", "enough"), [("pixels", 64_000), ("pages", 2), ("components", 5)])
def test_each_limit_can_be_raised(bench, tmp_path, limit, enough):
    save_book(tmp_path / "book.tif", 2)
    done = bench.read("book.tif", f"--max-{limit}", str(enough - 1))
    assert done.returncode == 1 and f"--max-{limit}" in done.stderr
    assert bench.read("book.tif", f"--max-{limit}", str(enough)).stdout == book_text([1, 2])


@pytest.mark.slow
def test_noise_and_halftone_give_no_text(engine):
    y, x = np.mgrid[:1600, :1200]
    halftone = np.sin(x / 1.3) * np.sin(y / 1.3) > 0.6 * np.sin(x / 90) * np.cos(y / 70)
    for image in (np.random.default_rng(0).integers(0, 256, x.shape, np.uint8), halftone):
        assert engine.read(image).text == ""


def test_the_api_takes_pages_too(tmp_path):
    save_book(tmp_path / "book.pdf", 3)
    assert [page.number for page in vaasi.read(tmp_path / "book.pdf", pages="2-").pages] == [2, 3]
