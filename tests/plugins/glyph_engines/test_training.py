import json
import string
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import glyphs
import vaasi
from specimens import share_right, specimens
from support import run
from vaasi.plugin import TrainingData
from vaasi.training.glyph_data import open_fonts
from vaasi_plugins.glyph_engines import RECOGNIZERS
from vaasi_plugins.glyph_engines.alphabets import ALPHABETS
from vaasi_plugins.glyph_engines.training.font_glyphs import font_glyphs

FORMAT_1 = Path(__file__).parents[2] / "data" / "format-1-glyphs.npz"


@pytest.fixture(scope="module")
def pictures(printed, font):
    return [(text, printed(text, font("Kavivanar"))) for text in "அகமஇ"]


@pytest.mark.slow
def test_an_odd_face_is_learnt_from_its_font_without_pytorch(font, tmp_path):
    odd, model = font("Kavivanar"), tmp_path / "odd.npz"
    code = (
        "import atexit, sys, vaasi.cli as c; atexit.register(lambda: print(*sys.modules)); c.main()"
    )
    command = [sys.executable, "-c", code, "train", "--engine", "svm", "--font", odd, "-o", model]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "sklearn" in result.stdout.split() and "torch" not in result.stdout.split()
    lines = list(specimens(glyphs.TAMIL, [odd], rounds=1))
    assert share_right(lines, engine="svm") < 0.98
    assert share_right(lines, models=[model]) >= 0.99


@pytest.mark.slow
@pytest.mark.parametrize(
    ("engine", "settings"),
    [
        *((engine, {}) for engine in RECOGNIZERS),
        *(("svm", {"type": "nu", "kernel": kernel}) for kernel in ("linear", "poly", "sigmoid")),
        ("subspace", {"features": "moments", "transform": "pca"}),
        ("subspace", {"features": "haar", "transform": "divergence"}),
        ("subspace", {"transform": "none"}),
    ],
)
@pytest.mark.parametrize("count", [2, 4])
def test_every_method_learns_from_one_picture_of_each_glyph(
    engine, settings, count, pictures, printed, font, tmp_path
):
    RECOGNIZERS[engine].train(
        TrainingData(glyphs=pictures[:count], settings=settings), tmp_path / "m.npz"
    )
    text = " ".join(label for label, _ in pictures[count - 1 :: -1])
    read = vaasi.read(
        printed(text, font("Kavivanar"), dpi=400), models=[tmp_path / "m.npz"], layout="line"
    )
    assert read.text.replace(" ", "").strip() == text.replace(" ", "")


@pytest.mark.slow
def test_a_folder_is_labelled_by_subfolders_or_by_truth_files(pictures, printed, font, tmp_path):
    (tmp_path / "glyphs" / "அ").mkdir(parents=True)
    Image.fromarray(pictures[0][1]).save(tmp_path / "glyphs" / "அ" / "1.png")
    Image.fromarray(255 - pictures[1][1]).save(tmp_path / "glyphs" / "negative.tif")
    (tmp_path / "glyphs" / "negative.gt.txt").write_text("க\r\n", "utf-16")
    result = run("vaasi", "train", "--engine", "rules", "--glyphs", "glyphs", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    read = vaasi.read(
        printed("அகக", font("Kavivanar")), models=[tmp_path / "glyphs-rules.npz"], layout="line"
    )
    assert read.text == "அகக\n"


@pytest.mark.slow
@pytest.mark.parametrize("engine", RECOGNIZERS)
def test_every_published_method_learns_from_two_pictures(engine, printed, font, tmp_path):
    sans, path = font("Mukta-Malar"), tmp_path / "m.npz"
    labels = "BL" if engine == "routed" else "70"
    data = TrainingData(
        glyphs=[(text, printed(text, sans)) for text in labels], settings={"method": "published"}
    )
    RECOGNIZERS[engine].train(data, path)
    read = vaasi.read(printed(labels, sans, dpi=400), models=[path], layout="word")
    assert read.text == f"{labels}\n"


def test_latin_slots_that_hold_tamil_shapes_are_not_learnt(font):
    (legacy,) = open_fonts([font("AkrutiTml1")])
    tamil = {each.coverage.tobytes() for letter in "அகமல" for each in legacy.draw(letter)}
    impostors = {
        c for c in string.printable if tamil & {e.coverage.tobytes() for e in legacy.draw(c)}
    }
    labels = {symbol.label for symbol in font_glyphs(legacy, ALPHABETS["subspace"])}
    assert impostors and not impostors & labels and "க" in labels


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (
            ["--engine", "nope", "--font", "FONT"],
            2,
            "no engine to train 'nope'; installed: line, svm",
        ),
        (["--engine", "svm"], 2, "needs --font or --glyphs"),
        (["--engine", "svm", "--font", "FONT", "--steps", "5"], 2, "takes only"),
        (
            ["--engine", "svm", "--font", "FONT", "--set", "kernel=odd"],
            2,
            "kernel must be one of rbf",
        ),
        (["--engine", "runs", "--font", "FONT", "--set", "a=b"], 2, "no setting 'a'"),
        (["--engine", "svm", "--font", "junk.png"], 1, "junk.png: not a font file"),
        (
            ["--engine", "svm", "--glyphs", "."],
            1,
            "junk.png: put it in a folder named for its text",
        ),
        (["--engine", "svm", "--glyphs", "gone"], 1, "gone: no such folder"),
    ],
)
def test_a_bad_request_is_explained(arguments, status, message, font, tmp_path):
    (tmp_path / "junk.png").write_text("junk")
    result = run(
        "vaasi", "train", *(font() if each == "FONT" else each for each in arguments), cwd=tmp_path
    )
    assert (result.returncode, message in result.stderr) == (status, True), result.stderr
    assert not list(tmp_path.glob("*.npz"))


def test_a_model_of_format_1_opens(printed):
    assert vaasi.read(printed("1870 + 63"), models=[FORMAT_1], layout="line").text == "1870 + 63\n"


def test_a_model_of_another_engine_is_refused():
    with pytest.raises(vaasi.UsageError, match="model for engine 'runs', not 'som'"):
        vaasi.Engine(engine="som", models=[FORMAT_1])


@pytest.mark.parametrize(
    ("facts", "lost", "message"),
    [
        ({"format": 2}, None, "format 2 needs a newer vaasi"),
        ({"engine": "network"}, None, "damaged"),
        ({}, "classifier/means", "damaged"),
    ],
)
def test_a_bad_model_is_refused_by_name(facts, lost, message, tmp_path):
    arrays = dict(np.load(FORMAT_1))
    arrays["facts"] = json.dumps(json.loads(str(arrays["facts"])) | facts)
    np.savez(tmp_path / "bad.npz", **{name: each for name, each in arrays.items() if name != lost})
    with pytest.raises(vaasi.ModelError, match=rf"bad\.npz: .*{message}"):
        vaasi.Engine(models=[tmp_path / "bad.npz"])
