import io
import zipfile

import pypdfium2 as pdfium
import pytest

from support import book_text, numbered, run, save_book
from vaasi import InputError
from vaasi.batch.discovery import find_scans
from vaasi.batch.reporting import Reporter


def png(number):
    numbered(number).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def pack(path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def texts_of(pdf):
    return [page.get_textpage().get_text_range().strip() for page in pdfium.PdfDocument(pdf)]


def find(path, **limits):
    said = []
    return find_scans([str(path)], lambda _: None, Reporter(said.append), **limits), said


def test_members_come_in_natural_order_and_the_others_are_named(tmp_path):
    pages = ["ch2/p2.png", "ch2/P10", "ch2.5/p1.png", "ch10/நூல்.png"]
    others = ["ComicInfo.xml", "__MACOSX/._p2.png", "inner.zip"]
    members = dict.fromkeys(reversed(pages), png(1)) | dict.fromkeys(others, b"PK\x03\x04")
    found, said = find(book := pack(tmp_path / "book.cbz", members))
    assert [each.name for each in found] == [f"{book}/{name}" for name in pages]
    assert found[0].source() == png(1)
    assert len(said) == 3 and all(f"book.cbz/{name}: " in "".join(said) for name in others)


@pytest.mark.parametrize(
    ("limit", "enough"),
    [({"max_pages": 1}, {"max_pages": 2}), ({"max_unpacked": 2}, {"max_unpacked": 3})],
)
def test_an_archive_over_a_limit_is_refused_unopened(tmp_path, limit, enough):
    book = pack(tmp_path / "book.zip", {"1.png": bytes(1_200_000), "2.png": bytes(1_200_000)})
    (refused,), _ = find(book, **limit)
    with pytest.raises(InputError, match=r"book\.zip: .* raise it with --max-"):
        refused.source()
    assert len(find(book, **enough)[0]) == 2


def test_damage_is_named_with_its_archive_and_member(tmp_path):
    book = pack(tmp_path / "book.zip", {"1.png": png(1)}, zipfile.ZIP_STORED)
    whole = book.read_bytes()
    (tmp_path / "flipped.zip").write_bytes(whole[:200] + bytes([whole[200] ^ 1]) + whole[201:])
    (tmp_path / "cut.zip").write_bytes(whole[:300])
    pack(tmp_path / "bzip2.zip", {"1.png": png(1)}, zipfile.ZIP_BZIP2)
    pack(tmp_path / "notes.zip", {"notes.txt": b"no page"})
    causes = {
        "flipped.zip": "/1.png: truncated or damaged ZIP",
        "cut.zip": ": truncated or damaged ZIP",
        "bzip2.zip": "/1.png: it is packed by another method",
        "notes.zip": ": the archive holds no images",
    }
    for name, cause in causes.items():
        with pytest.raises(InputError, match=name + cause):
            find(tmp_path / name)[0][0].source()


def test_in_a_folder_a_zip_is_told_by_content_and_a_word_file_is_none(tmp_path):
    pack(tmp_path / "book", {"1.png": png(1)})
    pack(tmp_path / "letter.docx", {"[Content_Types].xml": b"", "word/media/1.png": png(1)})
    pack(tmp_path / "records.zip", {"1.xml": b"<mets/>"})
    found, said = find(tmp_path)
    assert [each.name for each in found] == [f"{tmp_path}/book/1.png"]
    assert "letter.docx: not an image" in said[0] and "records.zip: an archive with no" in said[-1]


@pytest.mark.slow
def test_an_archive_is_one_document_and_nothing_is_unpacked_to_disk(bench, tmp_path):
    save_book(two := io.BytesIO(), 2, format="TIFF")
    members = {"a.tif": two.getvalue(), "b.png": b"damaged", "c/../../d.png": png(4)}
    pack(tmp_path / "book.cbz", members)
    done = bench.read("book.cbz", "-o", "out/", "-f", "txt,json", "--pages", "2-", "-j", "2")
    assert done.returncode == 1 and "book.cbz/b.png: not an image" in done.stderr
    assert (tmp_path / "out/book.txt").read_text() == book_text([2, 0, 4])
    assert not list(tmp_path.parent.glob("d.png")) + list(tmp_path.rglob("*.png"))

    pack(tmp_path / "book.cbz", members | {"b.png": png(3)})
    bench.read("book.cbz", "-o", "out/", "-f", "txt,json", "--pages", "2-", "--resume")
    assert bench.seen == [3]
    assert run("vaasi", "convert", "out/book.json", "-o", "book.pdf", cwd=tmp_path).returncode == 0
    assert texts_of(tmp_path / "book.pdf") == ["Page 2", "Page 3", "Page 4"]


@pytest.mark.slow
def test_an_archive_on_standard_input_becomes_a_pdf(bench, tmp_path):
    with pack(tmp_path / "book.zip", {"2.png": png(2), "10.png": png(10)}).open("rb") as file:
        assert bench.read("-", "-o", "book.pdf", stdin=file).returncode == 0
    assert texts_of(tmp_path / "book.pdf") == ["Page 2", "Page 10"]
