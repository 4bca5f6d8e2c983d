import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pytest

from support import needs, numbered
from vaasi import InputError
from vaasi.batch.discovery import find_scans, without_djvu_parts
from vaasi.batch.reporting import Reporter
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


@pytest.fixture
def indirect(book):
    """A folder with an index, thumbnails, shared annotations, and a page with a Tamil name."""
    (folder := book.parent / "நூல்").mkdir()
    (book.parent / "a.djvu").rename(book.parent / "முதல்.djvu")
    script = "create-shared-ant; set-thumbnails 32; save; save-indirect நூல்/index.djvu"
    for command in (
        ["djvm", "-c", "c.djvu", "முதல்.djvu", "b.djvu"],
        ["djvused", "c.djvu", "-e", script],
    ):
        subprocess.run(command, cwd=book.parent, env=os.environ | {"LC_ALL": "C.UTF-8"}, check=True)
    return folder


def assert_whole(source):
    for scan, page in zip(decode(source), PAGES, strict=True):
        assert np.array_equal(scan.grey, page.convert("L"))


@pytest.mark.parametrize("locale", ["C", "ta_IN.UTF-8"])
def test_names_do_not_depend_on_the_locale(book, indirect, monkeypatch, locale):
    monkeypatch.setenv("LC_ALL", locale)
    assert_whole(book)
    assert_whole(book.with_name("c.djvu"))
    assert_whole(indirect / "index.djvu")
    assert_whole(indirect.rename(indirect.with_name(os.fsdecode(b"caf\xe9"))) / "index.djvu")


def test_a_file_with_no_name_is_not_copied_to_disk(book, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(book.parent / "missing"))
    assert_whole(book.read_bytes())


def test_a_lost_page_file_costs_only_its_page(indirect):
    (indirect / "முதல்.djvu").unlink()
    with OpenSource(indirect / "index.djvu", Limits()) as opened:
        with pytest.raises(InputError, match=r"page 1: its file முதல்\.djvu is missing"):
            opened.scan(1)
        assert np.array_equal(opened.scan(2).grey, PAGES[1].convert("L"))


def test_an_indirect_documents_pages_are_inputs_once(indirect):
    def found(*paths):
        scans = find_scans([*map(str, paths)], lambda _: None, Reporter(lambda _: None))
        return [Path(each.name).name for each in without_djvu_parts(scans)]

    shutil.copy(indirect / "b.djvu", indirect / "other.djvu")
    assert (
        found(indirect) == found(*sorted(indirect.glob("*.djvu"))) == ["index.djvu", "other.djvu"]
    )
    assert found(indirect / "b.djvu") == ["b.djvu"]
    archive = shutil.make_archive(indirect.with_name("packed"), "zip", indirect)
    assert found(archive) == ["b.djvu", "other.djvu", "முதல்.djvu"]
