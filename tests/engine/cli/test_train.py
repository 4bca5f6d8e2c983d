import re
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import vaasi
from support import PROSE, SAMPLE, Sheet, lines_of, run, user_environment
from vaasi.plugin import LineModel, Script

ROOT = Path(__file__).parents[3]


@pytest.fixture
def torch():
    return pytest.importorskip("torch", reason="needs the train extra")


def test_without_the_extra_it_says_how_to_install_it():
    hide = "import sys; sys.modules['torch'] = None; from vaasi.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", hide, "train"], capture_output=True, text=True)
    assert done.returncode == 2 and "pip install '.[train]'" in done.stderr


@pytest.mark.slow
def test_a_project_is_not_written_over_another(tmp_path):
    arguments = "new-plugin", "vaasi-kannada", "--script", "Knda"
    assert run("vaasi", *arguments, cwd=tmp_path).returncode == 0
    assert Script(tmp_path / "vaasi-kannada/vaasi_kannada/script.toml").recognizer().name == "kan"
    assert run("vaasi", *arguments, cwd=tmp_path).returncode == 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("format = 4", "newer vaasi"),
        ("format = 1\nleters = 'a'", "unknown setting 'leters'"),
        ("format = 1\nname = 3", "must be a string"),
        ("format = 1", "name is missing"),
    ],
)
def test_a_faulty_description_is_refused_with_the_cause(tmp_path, line, cause):
    (tmp_path / "script.toml").write_text(line)
    with pytest.raises(vaasi.InputError, match=rf"script\.toml: .*{cause}"):
        Script(tmp_path / "script.toml")


@pytest.mark.slow
def test_scanned_lines_extend_an_existing_models_alphabet(torch, tmp_path):
    for number, line in enumerate([*PROSE[:3], "a ¶ mark"]):
        Sheet(760, 60).write([line], 10, 10).image.save(tmp_path / f"{number}.png")
        (tmp_path / f"{number}.gt.txt").write_text(line + "\r\n", "utf-16")
    done = run(
        "vaasi",
        "train",
        "--from",
        "eng",
        "--lines",
        ".",
        "--steps",
        "2",
        "-o",
        "book.onnx",
        cwd=tmp_path,
    )
    assert done.returncode == 0 and "step 2/2" in done.stderr
    assert {"¶", "Z", "é"} <= set(LineModel(tmp_path / "book.onnx").alphabet)
    (page,) = vaasi.read(SAMPLE, models=[tmp_path / "book.onnx"]).pages
    assert f"eng {LineModel(tmp_path / 'book.onnx').version}" in page.software
    assert (
        lines_of(vaasi.read(Sheet().write(PROSE).image, models=[tmp_path / "book.onnx"])) == PROSE
    )


@pytest.mark.slow
def test_text_in_any_form_gives_the_same_labels_and_unfit_fonts_are_named(torch, shared, tmp_path):
    from vaasi.training.job import Job
    from vaasi.training.planning import make_plan

    text, said = "கொடி கோட்டை ஶிவன்\nபௌத்த நூல்\n", []
    (tmp_path / "a.txt").write_text(text, "utf-8-sig")
    (tmp_path / "b.txt").write_text(unicodedata.normalize("NFD", text), "utf-16", newline="\r\n")
    fonts = [shared / "fonts/tamil" / name for name in ("Lohit-Tamil.ttf", "AkrutiTml1.ttf")]
    first, second = (
        make_plan(Job("tam", tmp_path, fonts=fonts, text=[tmp_path / name]), said.append).recipe
        for name in ("a.txt", "b.txt")
    )
    assert first.alphabet == second.alphabet and {"ெ", "ா", "ள"} <= set(first.alphabet)
    assert "AkrutiTml1.ttf lacks ஶ" in said[0]


def test_a_font_with_no_shaping_rules_is_named(shared, tmp_path):
    from collections import Counter

    from fontTools.ttLib import TTFont

    from vaasi.training.font_check import check_fonts

    good, said = shared / "fonts/tamil/FreeSerif.ttf", []
    font = TTFont(good)
    del font["GSUB"]
    font.save(tmp_path / "plain.ttf")
    faces = check_fonts(
        [good, tmp_path / "plain.ttf"], Counter(["क्ष", "त्र", "क"]), True, said.append
    )
    assert [face.path for face in faces] == [good]
    assert "plain.ttf misshapes क्ष त्र: left out" in said[0]


@pytest.mark.slow
@pytest.mark.skipif(
    not Path("/usr/share/hunspell/ml_IN.dic").exists(), reason="needs .ci/packages.txt"
)
def test_the_tutorials_commands_work(torch, tmp_path):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    commands = re.sub(r"--steps \d+", "--steps 3", "".join(blocks))
    commands = commands.replace("> text.txt", "| sed -n '1~200p' > text.txt")  # for speed
    apart = str(tmp_path / "site")  # the plugin is installed here, not in this environment
    environment = {
        "PIP_TARGET": apart,
        "PYTHONPATH": apart,
        "PIP_NO_DEPS": "1",
        "PIP_NO_BUILD_ISOLATION": "0",
    }
    done = subprocess.run(
        ["bash", "-ec", commands],
        cwd=tmp_path,
        env=user_environment(**environment),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "malayalam keeps the contract" in done.stdout and "1 passed" in done.stdout
