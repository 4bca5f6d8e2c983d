"""The examples of the README and docs, run as they are typed there, in a user's environment.

Each page's `sh`, `console` and `python` blocks run in order, in a folder that holds the files that
`example_files` makes. Every command must exit with 0, and a `console` block must print what it
shows. The tables below list all that is treated otherwise; a new example that fits none just runs.
"""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from PIL import Image
from typer.main import get_command

from specimens import scanned, set_line
from support import SAMPLE, SAMPLE_TEXT, user_environment
from vaasi.cli.app import make_app
from vaasi.training.glyph_data import open_fonts
from vaasi_models import FOLDER as MODELS

ROOT = Path(__file__).parents[2]

# Pages whose examples need files or output of their own.
RUN_ELSEWHERE = {
    "docs/plugins.md": "tests/end_to_end/test_plugin_examples.py",
    "docs/tutorial.md": "tests/engine/cli/test_train.py",
}
# Examples that a test cannot run, by how they begin. One of vaasi's must still parse.
NOT_RUN = {
    "make ": "it installs, or runs these very tests",
    "pip install ": "it changes the environment; .ci/check-installs tries installs",
    "sudo ": "it changes the machine",
    "dask ": "it is for other machines; test_cluster.py runs a cluster",
    "vaasi read scans/ -o results/ --scheduler ": "it needs that cluster",
    "vaasi adapt ": "it trains for minutes; test_adapt.py runs it",
    "vaasi train --from ": "it trains for minutes; test_train.py runs it",
    "recognizer = Script(": "it is a part of a plugin",
}
# These run until they print an address, and then get Ctrl-C.
SERVERS = "vaasi proof", "vaasi app"
# The programs that an example may call. Outside ones belong in .ci/packages.txt.
PROGRAMS = {"vaasi", "vaasi-tesseract", "jq", "pandoc"}


class Example(NamedTuple):
    text: str
    is_python: bool = False
    output: str | None = None

    @property
    def is_run(self):
        return not self.text.startswith(tuple(NOT_RUN))

    @property
    def words(self):
        return [] if self.is_python else shlex.split(self.text, comments=True)


def examples_in(page):
    text = (ROOT / page).read_text("utf-8").replace("\\\n", "")
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "python":
            yield Example(block, is_python=True)
        elif language == "console":
            for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
                yield Example(command, output=output)
        elif language in ("sh", "bash", "shell"):
            yield from (Example(line) for line in block.splitlines() if line.partition("#")[0])


PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))]
EXAMPLES = {page: list(examples_in(page)) for page in PAGES if page not in RUN_ELSEWHERE}
ALL = [example for examples in EXAMPLES.values() for example in examples]


@pytest.fixture(scope="module")
def example_files(shared, tmp_path_factory):
    """A folder with every file that an example names but no example before it makes."""
    folder = tmp_path_factory.mktemp("examples")
    (folder / "scans").mkdir()
    shutil.copytree(SAMPLE.parent, folder / "examples")
    for name in ("page.png", "census.png", "scans/1.png"):
        shutil.copy(SAMPLE, folder / name)
    for name in ("etext.txt", "scans/1.gt.txt"):
        (folder / name).write_text(SAMPLE_TEXT, "utf-8")
    for name in ("book.pdf", "volume2.pdf"):
        Image.open(SAMPLE).save(folder / name, resolution=300)
    shutil.copy(MODELS / "tamil/model.onnx", folder / "book.onnx")
    shutil.copy(shared / "fonts/tamil/Lohit-Tamil.ttf", folder / "Odd.ttf")
    ink = set_line(
        ["1870", "×", "15", "+", "63"], open_fonts([shared / "fonts/tamil/FreeSerif.ttf"]), 0.45
    )
    Image.fromarray(scanned(ink, 300, np.random.default_rng(1))).save(folder / "sum.png")
    execute(Example("vaasi read book.pdf -o book.json"), folder)
    return folder


def execute(example, folder):
    is_server = example.text.startswith(SERVERS)
    shell = ["bash", "-o", "pipefail", "-c", "exec " * is_server + example.text]
    with subprocess.Popen(
        [sys.executable, "-c", example.text] if example.is_python else shell,
        cwd=folder,
        env=user_environment(HOME=str(folder), BROWSER="true"),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            if is_server and any("http://" in line for line in process.stdout):
                process.send_signal(signal.SIGINT)
            printed, said = process.communicate(timeout=300)  # only so that a hang fails
        finally:
            process.kill()
    assert process.returncode in ((0, 130) if is_server else (0,)), f"{example.text}\n{said}"
    assert example.output in (None, printed), f"{example.text}\n{printed}"


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p, all_ in EXAMPLES.items() if any(e.is_run for e in all_)])
def test_a_pages_examples_work(page, example_files, tmp_path):
    shutil.copytree(example_files, tmp_path, dirs_exist_ok=True)
    for example in (each for each in EXAMPLES[page] if each.is_run):
        if not example.is_python:
            program = example.words[0]
            assert program in PROGRAMS, f"add {program} to PROGRAMS or to NOT_RUN"
            assert not any(map(os.path.isabs, example.words)), f"{example.text} leaves its folder"
            if not shutil.which(program, path=user_environment()["PATH"]):
                pytest.skip(f"needs the program {program}")
        execute(example, tmp_path)


def test_vaasis_commands_that_are_not_run_still_parse():
    commands = get_command(make_app("")).commands
    unrun = [each.words[1:] for each in ALL if not each.is_run and each.words[:1] == ["vaasi"]]
    assert unrun
    for name, *arguments in unrun:
        commands[name].make_context(name, arguments)


def test_each_exception_is_still_needed():
    assert [start for start in NOT_RUN if not any(e.text.startswith(start) for e in ALL)] == []
    for page, test in RUN_ELSEWHERE.items():
        assert page in (ROOT / test).read_text("utf-8")
