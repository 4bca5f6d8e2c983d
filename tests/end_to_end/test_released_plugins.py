"""The examples, Devanagari plugin and public names of each release, run against today's code."""

import ast
import importlib
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

import devanagari
from drawing import draw_page
from support import run
from vaasi.training.fonts import Face, Run

pytestmark = pytest.mark.slow

RELEASES = {"0.1.0": "0265f25", "0.2.0": "9f5359d"}
PUBLIC = [
    "vaasi",
    "vaasi.plugin",
    "vaasi.testing",
    "vaasi_plugins.tamil",
    "vaasi_plugins.pytesseract",
]
ROOT = Path(__file__).parents[2]
FONT = devanagari.SYSTEM / "lohit-devanagari/Lohit-Devanagari.ttf"


@pytest.fixture(scope="module", params=RELEASES)
def released(request, tmp_path_factory):
    folder, commit = tmp_path_factory.mktemp("released"), RELEASES[request.param]
    archive = folder / "release.tar"
    command = ["git", "archive", "-o", archive, commit, "engine", "examples", "plugins"]
    if not shutil.which("git") or subprocess.run(command, cwd=ROOT).returncode:
        pytest.skip(f"needs git, and a clone whose history has commit {commit}")
    subprocess.run(["tar", "-xf", archive], cwd=folder, check=True)
    return folder


@pytest.fixture(scope="module")
def with_devanagari(released):
    """Install the plugin in a folder of its own, and return the variables that find it there."""
    options = ["--no-index", "--no-deps", "--no-build-isolation", "--target", released / "site"]
    result = run("python", "-m", "pip", "install", *options, released / "plugins/vaasi-devanagari")
    assert result.returncode == 0, result.stderr
    return {"PYTHONPATH": str(released / "site")}


def test_the_public_names_are_still_there(released):
    promised = set()
    for module in PUBLIC:
        stem = module.replace(".", "/")
        for path in [*released.glob(f"*/{stem}.py"), *released.glob(f"*/{stem}/__init__.py")]:
            for node in ast.parse(path.read_bytes()).body:
                if ast.unparse(node).startswith("__all__ ="):
                    promised |= {(module, name) for name in ast.literal_eval(node.value)}
    assert ("vaasi.plugin", "hookimpl") in promised
    for module, name in promised:
        today = importlib.import_module(module)
        assert name in today.__all__ and hasattr(today, name)


def test_the_examples_read_and_write_the_sample(released):
    plugins = ["--plugin", "fixed_binarizer.py", "--plugin", "shouting_writer.py"]
    options = [*plugins, "--binarizer", "fixed", "-f", "shout"]
    result = run("vaasi", "read", "sample.png", *options, cwd=released / "examples")
    truth = (released / "examples/sample.gt.txt").read_text("utf-8")
    assert (result.stdout, result.stderr) == (truth.upper(), "")


def test_the_devanagari_plugin_passes_its_own_tests(released, with_devanagari):
    result = run("pytest", "-q", cwd=released / "plugins/vaasi-devanagari", **with_devanagari)
    assert result.returncode == 0, result.stdout


@pytest.mark.skipif(not FONT.exists(), reason="needs the fonts in .ci/packages.txt")
def test_the_devanagari_plugin_reads_hindi(with_devanagari, tmp_path):
    lines, face = ["यह पुस्तक १९४७ में छपी।", "कार्यालय की स्थिति अच्छी है"], Face(FONT, "", "प")
    grey, _ = draw_page([[Run(word, face) for word in line.split()] for line in lines])
    Image.fromarray(grey).save(tmp_path / "page.png")
    result = run("vaasi", "read", tmp_path / "page.png", **with_devanagari)
    assert result.stdout.split() == " ".join(lines).replace("१९४७", "1947").split()
