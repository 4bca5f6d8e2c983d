import inspect
import shlex

import pytest

from support import SAMPLE, run
from vaasi.batch.state import settings_keys
from vaasi.cli.app import make_app
from vaasi.cli.reading import DEFAULT_OPTIONS, read_scans
from vaasi.cli.simple_read import parse_simple_read
from vaasi.pipeline.reader import Reader

LOADED = (
    "import atexit, sys; from {} import main;"
    "sys.stdout.flush = lambda: print(*sys.modules, file=sys.stderr);"
    "atexit.register(sys.stdout.flush); main()"
)


def meaning(inputs, options, **arguments):
    call = inspect.signature(read_scans).bind(inputs, None, **arguments)
    call.apply_defaults()
    options = DEFAULT_OPTIONS | options
    keys = settings_keys(Reader(), options)
    return call.arguments, options.get("jobs"), list(options.get("plugins", ())), keys


@pytest.mark.parametrize(
    "line",
    [
        "read a.png",
        "read - b.pdf -o out/ -f txt,hocr -l tam+eng -j 2",
        "read --output=a=b.txt a.png --format hocr --languages ta --jobs=10 --layout word",
        "read -o first.txt a.png -o last.txt --plugin a.py --plugin=b.py",
    ],
)
def test_a_simple_line_means_what_it_does_to_typer(line, monkeypatch):
    calls = []
    monkeypatch.setattr("vaasi.cli.read.read_scans", lambda *a, **k: calls.append(meaning(*a, **k)))
    make_app("read")(shlex.split(line), standalone_mode=False)
    simple = parse_simple_read(shlex.split(line))
    assert calls == [meaning(simple.inputs, simple.options, **simple.arguments)]


@pytest.mark.parametrize(
    "line",
    [
        "",
        "read",
        "convert a.json",
        "read -o out/",
        "read a.png -o",
        "read a.png -o -f txt",
        "read a.png -j 0",
        "read a.png -j ௨",
        "read a.png -j2",
        "read a.png --layout poem",
        "read a.png --resume b.png",
        "read -- a.png",
        "read a.png --help",
    ],
)
def test_any_other_line_is_left_to_typer(line):
    assert parse_simple_read(shlex.split(line)) is None


@pytest.mark.parametrize(
    ("package", "arguments"),
    [
        ("vaasi.cli", ["read", SAMPLE, "-j", "1"]),
        ("vaasi_plugins.tesseract", [SAMPLE, "-", "--psm", "8"]),
    ],
)
def test_a_small_call_loads_neither_typer_nor_page_layout(package, arguments):
    result = run("python", "-c", LOADED.format(package), *arguments)
    loaded = set(result.stderr.split())
    assert result.returncode == 0 and "vaasi_plugins.layout" in loaded
    assert loaded.isdisjoint({"typer", "importlib.metadata", "vaasi_plugins.layout.page"})
