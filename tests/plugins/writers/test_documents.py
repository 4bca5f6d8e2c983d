import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import docx
import openpyxl
import pytest
from PIL import Image

import vaasi
from pages import BOOK, CROPS, column_of, marked, page_with, written
from support import run
from vaasi.batch.output.result_kinds import kind_of_result

RELEASED = Path(__file__).parents[2] / "data" / "format-1.json"
FORMATS = "txt-flowed", "md", "md-pictures", "docx", "csv", "xlsx"


@pytest.mark.filterwarnings("ignore:.*found no table")
@pytest.mark.parametrize("name", FORMATS)
def test_results_of_the_release_blank_pages_and_control_characters_convert(engine, name):
    failed = replace(page_with(), error="timed out")
    pages = [*vaasi.load(RELEASED).pages, page_with(), failed, column_of("a\x01\udcff")]
    output = written(engine, pages, name)
    assert output == written(engine, iter(pages), name)
    assert {"csv": b"Row", "docx": b"PK", "xlsx": b"PK"}.get(name, "நூல் 12".encode()) in output


@pytest.mark.parametrize("name", ["docx", "xlsx"])
def test_a_persons_own_document_is_not_taken_for_an_earlier_result(engine, tmp_path, name):
    ours, theirs, damaged = (tmp_path / each for each in "abc")
    ours.write_bytes(written(engine, [BOOK], name))
    (docx.Document() if name == "docx" else openpyxl.Workbook()).save(str(theirs))
    damaged.write_bytes(ours.read_bytes()[:500])
    kinds = (kind_of_result(path, f".{name}") for path in (ours, theirs, damaged))
    assert ["vaasi" in kind for kind in kinds] == [True, False, False]


def test_json_has_the_cells_and_loads_back_whole(engine, tmp_path):
    (path := tmp_path / "a.json").write_bytes(written(engine, [page_with(CROPS)], "json"))
    table = json.loads(path.read_bytes())["pages"][0]["blocks"][0]["table"]
    assert table["header_rows"] == 2
    assert [table["cells"][1][key] for key in ("column", "column_span", "text")] == [1, 2, "Paddy"]
    assert vaasi.load(path).pages == (page_with(CROPS),)


@pytest.mark.slow
def test_the_command_line_warns_and_names_what_is_left_out(engine, tmp_path):
    page = page_with(marked("prose", "Prose"), marked("page-number", "17", top=900))
    (tmp_path / "a.json").write_bytes(written(engine, [page], "json"))
    done = run(
        "vaasi",
        "convert",
        "a.json",
        "-oa",
        "-fmd,csv,xlsx,txt-flowed,txt",
        "--list-left-out",
        cwd=tmp_path,
    )
    assert done.stderr.splitlines() == [
        "vaasi: scan.png, page 1: left out the page number “17”",
        "vaasi: warning: scan.png, page 1: found no table",
    ]
    assert (done.returncode, (tmp_path / "a.md").read_text()) == (
        0,
        "Prose\n\n<!-- page number: 17 -->\n",
    )
    texts = [(tmp_path / name).read_text() for name in ("a.txt", "a.txt-flowed.txt")]
    assert texts == ["Prose\n\n17\n", "Prose\n"]


@pytest.mark.slow
def test_markdowns_pictures_go_beside_it_and_are_never_replaced_or_read(engine, tmp_path):
    Image.new("L", (1200, 1600), 99).save(tmp_path / "scan.png")
    page = page_with(vaasi.Block(vaasi.Box(0, 0, 60, 30), kind="picture"))
    (tmp_path / "a.json").write_bytes(written(engine, [page], "json"))
    command = "vaasi", "convert", "a.json", "-o", "out/my book.md", "-f", "md-pictures"
    assert run(*command, cwd=tmp_path).returncode == 0
    (picture,) = (tmp_path / "out/my book.md.d").iterdir()
    assert (tmp_path / "out/my book.md").read_text() == f"![](my%20book.md.d/{picture.name})\n"
    assert Image.open(picture).size == (60, 30)
    picture.write_bytes(b"retouched")
    assert run(*command, cwd=tmp_path).returncode == 0 and picture.read_bytes() == b"retouched"
    assert f"{picture.name}: vaasi's own output" in run("vaasi", "read", "out", cwd=tmp_path).stderr


def test_nothing_of_these_formats_loads_until_it_is_asked_for():
    code = "import sys, vaasi; vaasi.Engine(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    lazy = {"docx", "xlsxwriter", "vaasi_plugins.writers.flow"}
    assert "vaasi_plugins.writers" in done.stdout.split()
    assert lazy.isdisjoint(done.stdout.split())
