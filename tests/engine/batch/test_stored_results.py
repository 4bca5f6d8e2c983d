import io
import subprocess

import pytest

from support import page_of, program, run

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
