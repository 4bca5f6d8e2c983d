import subprocess

import numpy as np
import pytest

from support import needs, numbered
from vaasi import InputError
from vaasi.imaging.decode import OpenSource, decode
from vaasi.imaging.limits import Limits

pytestmark = needs("ddjvu")
PAGES = [numbered(number).convert("1", dither=0) for number in (1, 2)]


@pytest.fixture
def book(tmp_path):
    for name, page in zip("ab", PAGES, strict=True):
        page.save(tmp_path / f"{name}.pbm")
        command = ["cjb2", "-dpi", "400", f"{name}.pbm", f"{name}.djvu"]
        subprocess.run(command, cwd=tmp_path, check=True)
    subprocess.run(["djvm", "-c", "book.djvu", "a.djvu", "b.djvu"], cwd=tmp_path, check=True)
    return (tmp_path / "book.djvu").rename(tmp_path / "-நூல்.djvu")


@pytest.mark.parametrize("form", ["name", "bytes", "indirect"])
def test_pages_come_at_their_own_resolution(book, monkeypatch, form):
    monkeypatch.chdir(book.parent)
    source = book.name if form == "name" else book.read_bytes()
    if form == "indirect":
        (book.parent / "parts").mkdir()
        subprocess.run(["djvmcvt", "-i", book, "parts", "index.djvu"], check=True)
        source = "parts/index.djvu"
    for scan, page in zip(decode(source), PAGES, strict=True):
        assert scan.dpi == (400, 400) and np.array_equal(scan.grey, page.convert("L"))


@pytest.mark.parametrize("kept", [0.1, 0.5, 0.9])
def test_a_truncated_file_is_refused(book, kept):
    data = book.read_bytes()
    with pytest.raises(InputError, match="truncated or damaged DjVu"):
        list(decode(data[: int(len(data) * kept)]))


def test_the_limit_on_pixels_holds(book):
    with OpenSource(book, Limits(max_pixels=99)) as opened, pytest.raises(InputError, match="max"):
        opened.scan(1)


def test_the_message_says_what_to_install(book, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="djvulibre-bin"):
        list(decode(book))
