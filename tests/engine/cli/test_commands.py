import shutil

import pytest
from PIL import Image

from support import SAMPLE, SAMPLE_TEXT, Sheet, assert_valid_hocr, install_plugins, run

pytestmark = pytest.mark.slow


@pytest.fixture
def vaasi(tmp_path):
    for name in ("one", "two"):
        Sheet(400, 160).write([f"Page {name}"], y=50).image.save(tmp_path / f"{name}.png")
    return lambda *arguments, **environment: run("vaasi", *arguments, cwd=tmp_path, **environment)


def test_only_the_result_goes_to_standard_output_in_any_locale(vaasi):
    done = vaasi("read", SAMPLE, LC_ALL="C", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stdout, done.stderr) == (0, SAMPLE_TEXT, "")


def test_form_feeds_stand_only_between_pages(vaasi):
    assert vaasi("read", "one.png", "two.png").stdout == "Page one\n\fPage two\n"


def test_each_bad_input_gets_one_line_and_the_rest_are_read(vaasi, tmp_path):
    (tmp_path / "empty.png").touch()
    (tmp_path / "notes.png").write_text("not a picture")
    (tmp_path / "cut.png").write_bytes(SAMPLE.read_bytes()[:5000])
    Image.open(SAMPLE).save(tmp_path / "cut.tif", compression="tiff_lzw")
    (tmp_path / "cut.tif").write_bytes((tmp_path / "cut.tif").read_bytes()[:-30])
    causes = {
        "missing.png": "No such file",
        "empty.png": "empty",
        "notes.png": "not an image",
        "cut.png": "truncated",
        "cut.tif": "truncated",
    }
    done = vaasi("read", *causes, "one.png")
    assert (done.returncode, done.stdout.lstrip("\f")) == (1, "Page one\n")
    lines = sorted(done.stderr.splitlines())
    for line, (name, cause) in zip(lines, sorted(causes.items()), strict=True):
        assert line.startswith(f"vaasi: {name}: ") and cause in line


def test_a_file_name_cannot_break_a_message(vaasi):
    assert (
        vaasi("read", "a\nb\x1b.png").stderr == "vaasi: a\\nb\\x1b.png: No such file or directory\n"
    )


def test_a_folder_gets_a_file_for_each_input_and_format(vaasi, tmp_path):
    assert vaasi("read", "one.png", "two.png", "-o", "out/", "-f", "txt,hocr").returncode == 0
    names = sorted(path.name for path in (tmp_path / "out").iterdir())
    assert names == ["one.hocr", "one.txt", "two.hocr", "two.txt"]
    assert (tmp_path / "out/two.txt").read_text() == "Page two\n"


def test_inputs_of_one_stem_get_different_files(vaasi, tmp_path):
    (tmp_path / "b").mkdir()
    shutil.copy(tmp_path / "two.png", tmp_path / "b/one.png")
    shutil.copy(tmp_path / "two.png", tmp_path / "one.tif")
    assert vaasi("read", "one.png", "one.tif", "b/one.png", "-o", "out/").returncode == 0
    assert (tmp_path / "out/one.png.txt").read_text() == "Page one\n"
    assert (tmp_path / "out/one.tif.txt").read_text() == "Page two\n"
    assert (tmp_path / "out/b/one.png.txt").read_text() == "Page two\n"


def test_the_suffix_picks_the_format_of_one_file_for_all_pages(vaasi, tmp_path):
    assert vaasi("read", "one.png", "two.png", "-o", "book.hocr").returncode == 0
    assert (tmp_path / "book.hocr").read_text().count('class="ocr_page"') == 2
    assert_valid_hocr(tmp_path / "book.hocr", overlaps=False)


def test_a_blank_page_gives_empty_text_and_valid_hocr(vaasi, tmp_path):
    Sheet().image.save(tmp_path / "blank.png")
    assert vaasi("read", "blank.png", "-o", "blank.txt", "-f", "txt,hocr").returncode == 0
    assert (tmp_path / "blank.txt").read_bytes() == b""
    assert_valid_hocr(tmp_path / "blank.hocr")


def test_a_failed_run_leaves_the_earlier_result(vaasi, tmp_path):
    (tmp_path / "out.txt").write_text("earlier")
    assert vaasi("read", "missing.png", "-o", "out.txt").returncode == 1
    assert (tmp_path / "out.txt").read_text() == "earlier"


def test_an_output_that_cannot_be_written_is_named(vaasi):
    done = vaasi("read", "one.png", "-o", "two.png/out.txt")
    assert done.returncode == 1 and done.stderr.startswith("vaasi: two.png/out.txt: ")


@pytest.mark.parametrize(
    "options",
    ["-l xyz", "-f doc", "-f txt,hocr", "-o out.doc", "-j 0", "--layout poem", "--set x",
     "-f txt -o one.png", "-f txt -o two.png"],
)  # fmt: skip
def test_wrong_usage_exits_2_and_harms_nothing(vaasi, tmp_path, options):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = vaasi("read", "one.png", *options.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr and "Traceback" not in done.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_debug_pictures_are_drawn(vaasi, tmp_path):
    vaasi("read", "one.png", "--debug-dir", "debug")
    for stage in ("layout", "words"):
        assert len(Image.open(tmp_path / f"debug/one.png-1-{stage}.png").getcolors(9999)) > 2


def test_plugins_lists_providers_scripts_and_origins(vaasi):
    rows = [" ".join(line.split()) for line in vaasi("plugins").stdout.splitlines()]
    assert any(
        row.startswith("recognizer tam script Taml, engine line tamil vaasi_plugins.tamil (vaasi ")
        for row in rows
    )
    assert any(row.startswith("binarizer otsu binarize vaasi_plugins.binarize") for row in rows)


def test_installed_plugins_add_commands_and_a_broken_one_is_named(vaasi, tmp_path):
    (tmp_path / "greeter.py").write_text(
        "from vaasi.plugin import Command, hookimpl\n"
        "def greet(name: str): print('hello', name)\n"
        "@hookimpl\n"
        "def vaasi_commands(): return [Command('greet', greet)]\n"
    )
    install_plugins(tmp_path, good="greeter", bad="absent_module")
    assert vaasi("greet", "you", PYTHONPATH=str(tmp_path)).stdout == "hello you\n"
    done = vaasi("read", "one.png", PYTHONPATH=str(tmp_path))
    assert (done.returncode, done.stdout) == (0, "Page one\n")
    (warning,) = done.stderr.splitlines()
    assert "absent_module (extras 1.0) failed to load" in warning


def test_eval_reports_rates_confusions_and_a_diff(vaasi, tmp_path):
    (tmp_path / "one.gt.txt").write_text("Page one\r\n", "utf-16")
    (tmp_path / "two.gt.txt").write_text("Page <wo")
    done = vaasi("eval", ".", "--html", "diff.html")
    assert done.returncode == 0
    assert "CER 6.25% (1 edits in 16" in done.stdout and "WER 25.00%" in done.stdout
    assert "1  < → t" in done.stdout
    assert "Page <del>t</del><ins>&lt;</ins>wo" in (tmp_path / "diff.html").read_text()


def test_eval_names_a_truth_file_in_a_code_page_and_scores_the_rest(vaasi, tmp_path):
    (tmp_path / "one.gt.txt").write_text("Page one")
    (tmp_path / "two.gt.txt").write_text("Pagé two", "cp1252")
    done = vaasi("eval", ".")
    assert done.returncode == 1 and "two.gt.txt: line 1" in done.stderr
    assert "CER 0.00%" in done.stdout
