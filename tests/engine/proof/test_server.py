import io
import json
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image

import vaasi
from support import PROSE, SAMPLE, SAMPLE_TEXT, Sheet, assert_valid_hocr, lines_of, run, save_book

pytestmark = pytest.mark.slow

FORMAT_1 = Path(__file__).parents[2] / "data" / "format-1-project"


def test_only_the_owner_gets_in(serve):
    server = serve(SAMPLE)
    (line, *_), port = server.lines(), server.address.split(":")[2].split("/")[0]
    assert server.request("GET", "")[0] == 200
    for path in ("/", "/project", "/wrong/project", "/wrong/static/main.js", "/%E0%AE%85/"):
        assert server.request("GET", path)[0] == 403
    assert server.request("GET", "project", Host=f"rebound.example:{port}")[0] == 403
    for origin in ("http://other.example", "http://127.0.0.1:1", "null"):
        assert server.request("PUT", "pages/1/lines/1", {}, Origin=origin)[0] == 403
    assert server.request("GET", "project", Origin=f"http://127.0.0.1:{port}")[0] == 200
    assert server.lines()[0] == line


def test_no_file_is_served_from_outside_the_project(serve, tmp_path):
    server = serve(SAMPLE)
    server.lines()
    (tmp_path / "secret").write_text("secret words")
    picture = server.folder / "pages" / "00001" / "view.jpg"
    picture.unlink()
    picture.symlink_to(tmp_path / "secret")
    for path in (
        "pages/1/view",
        "pages/1/thumbnail",
        "pages/1/lines/1/view",
        "static/../routes.py",
        "static/%2e%2e/routes.py",
    ):
        status, body = server.request("GET", path)
        assert status >= 400 and b"secret words" not in body and b"import" not in body


def test_a_project_cannot_name_a_scan_outside_itself(tmp_path):
    project = shutil.copytree(FORMAT_1, tmp_path / "book")
    index = json.loads((project / "project.json").read_text())
    index["pages"][0]["file"] = str(SAMPLE)
    (project / "project.json").write_text(json.dumps(index))
    result = run("vaasi", "export", project, "-o", tmp_path / "out.pdf")
    assert result.returncode == 1 and "leads outside the project" in result.stderr


def test_uploads_are_checked_limited_and_kept_inside(serve, tmp_path):
    server = serve("--max-upload", "1")
    save_book(tmp_path / "book.pdf", 2)
    book = (tmp_path / "book.pdf").read_bytes()
    assert server.json("POST", "files?name=../../book.pdf", book) == {"pages": [1, 2]}
    assert server.json("POST", "files?name=book.pdf", book) == {"pages": [1, 2]}
    assert [line["text"] for line in server.lines(2)] == ["Page 2"]
    status, body = server.request("POST", "files?name=notes.png", b"no image")
    assert status == 400 and b"notes.png: not an image" in body
    assert (
        server.request("POST", "files?name=big.png", b"", **{"Content-Length": str(2**20 + 1)})[0]
        == 413
    )
    assert [page["name"] for page in server.json("GET", "project")["pages"]] == ["book.pdf"] * 2
    assert len(list((server.folder / "sources").iterdir())) == 1


def test_a_stale_edit_from_another_tab_is_refused(serve):
    server = serve(SAMPLE)
    line = server.lines()[0]
    assert server.edit(line, text="one")[0] == 200
    status, body = server.edit(line, text="two", tab="second")
    assert (status, json.loads(body)["text"], server.lines()[0]["text"]) == (409, "one", "one")


def test_one_tabs_edits_may_arrive_in_any_order_and_at_once(serve):
    server = serve(SAMPLE)
    lines = server.lines()
    edits = [(line, number) for number in (3, 1, 4, 2) for line in lines]
    with ThreadPoolExecutor(6) as pool:
        results = pool.map(lambda e: server.edit(e[0], text=f"edit {e[1]}", number=e[1])[0], edits)
    assert set(results) == {200}
    assert {line["text"] for line in server.lines()} == {"edit 4"}


@pytest.mark.parametrize(
    "change", [{"text": "a\x00b"}, {"text": "\ud800"}, {"text": 5}, {"state": "odd"}]
)
def test_a_bad_edit_changes_nothing(serve, change):
    server = serve(SAMPLE)
    before = server.lines()
    assert server.edit(before[0], **change)[0] == 400
    assert server.lines() == before


def test_reading_again_keeps_all_handwork_and_renews_the_rest(serve):
    poor = serve(SAMPLE, "-l", "eng")
    misread, *_, first, second, third = poor.lines()
    poor.edit(first, text="திருத்தம்")
    poor.edit(second, state="accepted")
    poor.edit(third, state="deleted")
    poor.kill()
    good = serve(SAMPLE)
    lines = good.json("POST", "pages/1")["lines"]
    assert [(line["text"], line["state"]) for line in lines[-3:]] == [
        ("திருத்தம்", "open"), (second["text"], "accepted"), (third["text"], "deleted"),
    ]  # fmt: skip
    assert [line["text"] for line in lines[:-3]] == [*filter(None, SAMPLE_TEXT.splitlines())][:-3]
    assert good.edit(misread, text="stale")[0] == 409


@pytest.mark.parametrize("turn", [0, 90, 180])
def test_a_drawn_line_is_read_and_takes_its_place(serve, tmp_path, turn):
    Sheet().write(PROSE).image.rotate(turn, expand=True).save(tmp_path / "page.png")
    server = serve(tmp_path / "page.png")
    missed = server.lines()[2]
    server.edit(missed, state="deleted")
    left, top, right, bottom = missed["box"]
    server.json(
        "POST",
        "pages/1/lines",
        {"left": left - 5, "top": top - 5, "right": right + 5, "bottom": bottom + 5},
    )
    server.edit(server.lines()[0], text="The old ferry crossed over")
    (tmp_path / "out.json").write_bytes(server.request("GET", "export/json")[1])
    document = vaasi.load(tmp_path / "out.json")
    assert lines_of(document) == ["The old ferry crossed over", *PROSE[1:]]
    assert document.pages[0].lines[2].box == pytest.approx(missed["box"], abs=2)


def test_every_format_has_the_corrections_with_numerals_converted(serve, tmp_path):
    save_book(tmp_path / "more.tif", 2)
    server = serve(SAMPLE, tmp_path / "more.tif")
    server.edit(server.lines()[0], text="<b>&amp;</b> Zebra ௧௯௪௭", state="accepted")
    exported = {}
    for name in server.json("GET", "project")["formats"]:
        status, data = server.request("GET", f"export/{name}")
        assert status == 200, data
        (tmp_path / name).write_bytes(data)
        exported[name] = data
    assert exported["txt"].decode().startswith("<b>&amp;</b> Zebra 1947\n") and exported[
        "txt"
    ].endswith(b"Page 2\n")
    for name in ("hocr", "alto", "tsv", "json", "txt-spaced"):
        assert b"Zebra" in exported[name] and b"1947" in exported[name]
    assert_valid_hocr(tmp_path / "hocr", overlaps=False)
    assert vaasi.load(tmp_path / "hocr").pages[0].words[0].text == "<b>&amp;</b>"
    assert b"Zebra" in zipfile.ZipFile(tmp_path / "page").read("00001.page.xml")
    assert all("Zebra 1947" in pdf_text(tmp_path / name) for name in ("pdf", "pdf-text"))
    lines = zipfile.ZipFile(tmp_path / "lines")
    assert lines.read("00001-001.gt.txt").decode() == "<b>&amp;</b> Zebra ௧௯௪௭\n"
    assert (
        vaasi.read(lines.read("00001-001.png"), layout="line").text
        == SAMPLE_TEXT.splitlines(True)[0]
    )


def pdf_text(path):
    return pypdfium2.PdfDocument(path)[0].get_textpage().get_text_bounded()


def test_a_second_server_and_a_folder_of_other_files_are_refused(serve, tmp_path):
    server = serve(SAMPLE)
    assert "has this project open" in run("vaasi", "proof", "--project", server.folder).stderr
    assert "holds other files" in run("vaasi", "proof", SAMPLE, "--project", tmp_path).stderr


def test_a_damaged_page_is_named_and_not_overwritten(serve, tmp_path):
    project = shutil.copytree(FORMAT_1, tmp_path / "book")
    (project / "pages" / "00001" / "page.json").write_text("{")
    server = serve()
    for method in ("GET", "POST"):
        status, body = server.request(method, "pages/1")
        assert status == 400 and b"page.json: cannot load it" in body
    assert (project / "pages" / "00001" / "page.json").read_text() == "{"
    result = run("vaasi", "export", project)
    assert (result.returncode, result.stdout) == (1, "\fPage 2\n") and "page.json" in result.stderr


def test_a_project_of_format_1_exports_whole(tmp_path):
    assert run("vaasi", "export", FORMAT_1).stdout == "Page 12 corrected\nDrawn\n\fPage 2\n"
    assert run("vaasi", "export", FORMAT_1, "-f", "lines", "-o", tmp_path).returncode == 0
    assert (tmp_path / "00001-001.gt.txt").read_text("utf-8") == "Page ௧௨ corrected\n"
    assert Image.open(io.BytesIO((tmp_path / "00001-001.png").read_bytes())).width > 50
