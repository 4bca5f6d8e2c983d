"""Pages to read, and ways to read them, for all the tests."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from PIL import Image, ImageDraw, ImageFont

from drawing import draw_page
from vaasi import Block, Box, Glyph, Line, Page, Paragraph, Word
from vaasi.plugin import hookimpl
from vaasi.training.fonts import Face, Run

EXAMPLES = Path(__file__).parents[1] / "examples"
STORED = Path(__file__).parent / "data"
SAMPLE = EXAMPLES / "sample.png"
SAMPLE_TEXT = (EXAMPLES / "sample.gt.txt").read_text("utf-8")
PROSE = [
    "The ferry crossed the river every morning",
    "and came back before the lamps were burning.",
    "Farmers brought onions, and the teacher",
    "brought a wooden box that held her books.",
    "When the water rose there was no crossing,",
    "so the children had a week of holidays.",
    "Nobody remembers who built the boat,",
    "but everybody knows the sound of the horn.",
]


class Sheet:
    """A page to write on, in the font that Pillow carries."""

    def __init__(self, width=1200, height=700):
        self.image = Image.new("L", (width, height), 255)
        self.draw = ImageDraw.Draw(self.image)

    def write(self, lines, x=80, y=80, size=32, pitch=1.5, fill=0):
        font = ImageFont.load_default(size)
        for row, line in enumerate(lines):
            pen = x
            for word in line.split():
                self.draw.text((pen, y + row * pitch * size), word, font=font, fill=fill)
                pen += font.getlength(word) + 0.35 * size
        return self


def numbered(number):
    """Return a small page that says which it is."""
    return Sheet(400, 160).write([f"Page {number}"], y=50).image


def save_book(path, count, **options):
    first, *rest = map(numbered, range(1, count + 1))
    first.save(path, save_all=True, append_images=rest, **options)


def book_text(numbers):
    return "\f".join(f"Page {number}\n" if number else "" for number in numbers)


def shaped(lines, font):
    """Draw lines of Tamil."""
    face = Face(font, font.stem, "ப")
    return draw_page([[Run(word, face) for word in line.split()] for line in lines])[0]


def lines_of(document):
    return [line.text for page in document.pages for line in page.lines]


def word_of(text, left=0, confidence=0.9):
    glyphs = (
        Glyph(char, Box(left + 10 * i, 0, left + 10 * i + 9, 20), confidence)
        for i, char in enumerate(text)
    )
    return Word(tuple(glyphs), script="Taml", language="ta")


def page_of(*texts, source="page.png"):
    words = tuple(word_of(text, 200 * i) for i, text in enumerate(texts))
    paragraph = Paragraph((Line(words, baseline=((0, 18), (100, 18))),))
    return Page(
        source=source, number=1, width=2000, height=50, blocks=(Block(paragraph.box, (paragraph,)),)
    )


def offering(hook, *providers):
    """Return a plugin that offers some providers."""
    return type("FakePlugin", (), {hook: staticmethod(hookimpl(lambda: providers))})


def install_plugins(folder, **modules):
    """Make `folder`, once it is on Python's path, hold a distribution with these entry points."""
    info = folder / "extras-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: extras\nVersion: 1.0\n")
    entries = "".join(f"{name} = {module}\n" for name, module in modules.items())
    (info / "entry_points.txt").write_text(f"[vaasi]\n{entries}")


def provider(name, **members):
    return SimpleNamespace(name=name, **members)


def program(name):
    return Path(sys.executable).with_name(name)


def user_environment(**settings):
    """Return the environment of a user's shell, which has none of the tests' thread settings."""
    kept = ("LANG", "TMPDIR", "PYTHONPYCACHEPREFIX", "PYTHONDONTWRITEBYTECODE")
    path = f"{program('vaasi').parent}{os.pathsep}{os.environ['PATH']}"
    return (
        {name: os.environ[name] for name in kept if name in os.environ} | {"PATH": path} | settings
    )


def needs(name):
    """Skip a test where an outside program is missing."""
    return pytest.mark.skipif(not shutil.which(name), reason=f"needs the program {name}")


def run(name, *arguments, cwd=None, stdin=None, **environment):
    """Run a program of this environment."""
    return subprocess.run(
        [program(name), *arguments],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        stdin=stdin,
        env=os.environ | environment,
    )


def assert_valid_hocr(path, overlaps=True):
    spec = run("hocr-spec", path)
    assert spec.returncode == 0, spec.stdout + spec.stderr
    check = run("hocr-check", *([] if overlaps else ["--nooverlap"]), path)
    assert check.returncode == 0 and "ok 1" in check.stderr, check.stderr
    assert [line for line in check.stderr.splitlines() if line.startswith("not ok")] == []


def wait_until(condition):
    """Wait for another process. The bound only keeps a broken test from hanging."""
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    raise AssertionError("it never happened")
