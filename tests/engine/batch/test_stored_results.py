import io
import subprocess
import zipfile

import pytest

from support import page_of, program, run
from vaasi.batch import archives
from vaasi.batch.stored_results import with_scans

pytestmark = pytest.mark.slow


def test_convert_takes_each_result_of_a_folder_once_and_never_its_own(engine, tmp_path):
    (folder := tmp_path / "results/vol 2").mkdir(parents=True)
    for name, format in [("a.json", "json"), ("a.hocr", "hocr"), ("b.html", "hocr")]:
        with (folder / name).open("wb") as file:
            engine.write([page_of(name)], file, format)
    (folder / "record.json").write_text('{"title": "A book"}')
    for _ in range(2):
        done = run(
            "vaasi", "convert", "results", "-o", "results/new/", "-f", "hocr,txt", cwd=tmp_path
        )
        assert done.returncode == 0 and "record.json: neither" in done.stderr
        assert done.stderr.splitlines()[-1].startswith("vaasi: 2 pages read, 0 warned about, 0 f")
    texts = {path.name: path.read_text() for path in tmp_path.glob("results/new/vol 2/*.txt")}
    assert texts == {"a.txt": "a.json\n", "b.txt": "b.html\n"}


def test_convert_reads_a_pipe(engine):
    engine.write([page_of("piped")], result := io.BytesIO(), "json")
    command = [program("vaasi"), "convert", "/dev/stdin"]
    assert subprocess.check_output(command, input=result.getvalue()) == b"piped\n"


def test_an_archive_is_listed_once_for_all_its_pages(tmp_path, monkeypatch):
    listed, list_members = [], archives.list_members
    monkeypatch.setattr(archives, "list_members", lambda a: listed.append(a) or list_members(a))
    for name in "ab":
        with zipfile.ZipFile(tmp_path / f"{name}.cbz", "w") as archive:
            for member in ("1.png", "x/1.png", "./2.png"):
                archive.writestr(member, name + member)
    names = [(name, member) for member in ("1.png", "x/1.png", "./2.png") for name in "ab"]
    pages = [page_of("word", source=f"{tmp_path}/{name}.cbz/{member}") for name, member in names]
    assert [page.source_data.decode() for page in with_scans(pages)] == [*map("".join, names)]
    assert len(listed) == 2
