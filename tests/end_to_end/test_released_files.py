"""Results, resume state and script descriptions that 0.2.0 stored, opened by today's code."""

import json
import shutil
import zlib

import pytest

import vaasi
from support import STORED, book_text, numbered, page_of, run
from vaasi.plugin import Script

RELEASED = STORED / "0.2.0"
ZWNJ, ZWJ = "\u200c", "\u200d"


def assert_holds(node, stored):
    """Each field of stored JSON is the member of that name in the page tree."""
    if isinstance(stored, dict):
        for name in stored.keys() - {"format", "version"}:
            if name == "glyphs":
                assert [[g.text, *g.box, g.confidence] for g in node.glyphs] == stored[name]
            else:
                assert_holds(getattr(node, name), stored[name])
    elif isinstance(stored, list):
        for part, stored_part in zip(node, stored, strict=True):
            assert_holds(part, stored_part)
    else:
        assert node == stored


@pytest.mark.parametrize("name", ["tables.json", "project-export.json"])
def test_a_result_loads_whole_and_survives_being_written_again(engine, tmp_path, name):
    stored = json.loads((RELEASED / name).read_text("utf-8"))
    assert_holds(document := vaasi.load(RELEASED / name), stored)
    with (tmp_path / name).open("wb") as file:
        engine.write(document.pages, file, "json")
    assert_holds(vaasi.load(tmp_path / name), stored)


def test_a_result_converts_with_its_roles_and_cells(tmp_path):
    run("vaasi", "convert", RELEASED / "tables.json", "-f", "csv,md", "-o", f"{tmp_path}/")
    assert (tmp_path / "tables.csv").read_text("utf-8-sig").splitlines() == [
        "District,Paddy,,Millet",
        ",Acres,Tons,Acres",
        'Salem,"1,200",450,310',
        "North Arcot,85,,12",
        "Madural,640,275,75",  # as it was misread
    ]
    markdown = (tmp_path / "tables.md").read_text("utf-8")
    assert markdown.startswith(("# Ferry Accounts\n", "## Ferry Accounts\n"))  # no level was stored
    assert "<!-- page number: 17 -->" in markdown


@pytest.mark.slow
def test_resume_state_tells_edited_results_from_those_that_may_be_replaced(tmp_path):
    folder = shutil.copytree(RELEASED / "resume", tmp_path / "moved")
    (folder / "results/edited.txt").write_text("Corrected\n")
    numbered(7).save(folder / "scans/unedited.png")
    result = run("vaasi", "read", "scans", "-o", "results/", "-l", "eng", "--resume", cwd=folder)
    assert result.returncode == 0 and "it has been edited" in result.stderr
    assert {path.stem: path.read_text() for path in (folder / "results").glob("*.txt")} == {
        "edited": "Corrected\n",
        "unedited": "Page 7\n",
        "unfinished": book_text([1, 2, 3]),
    }


def test_a_finished_page_of_format_1_is_resumed(tmp_path):
    for number in (1, 2):
        numbered(number).save(tmp_path / f"{number}.png")
    command = "vaasi", "read", "1.png", "2.png", "-o", "both.txt", "--resume"
    assert run(*command, cwd=tmp_path).returncode == 0
    (tmp_path / "both.txt").unlink()
    stored = zlib.compress(json.dumps(page_of("stored").to_data()).encode())
    for path in tmp_path.glob(".*/*/*-1"):
        head = json.loads(path.read_bytes().partition(b"\n")[0]) | {"version": 1}
        path.write_bytes(json.dumps(head).encode() + b"\n" + stored)
    assert run(*command, cwd=tmp_path).returncode == 0
    assert (tmp_path / "both.txt").read_text() == "stored\n\fstored\n"


@pytest.mark.parametrize(
    ("name", "text", "labels", "syllables"),
    [
        ("malayalam", f"നേര്{ZWJ}ക്കേ", "േനർേ\U000f0d15ക", ["നേ", "ർ", "ക്കേ"]),
        ("malayalam", f"ബസ്{ZWNJ}", "ബസ്", ["ബ", "സ്"]),
        ("malayalam", "ഒാ", "ഒാ", ["ഓ"]),
        ("sinhala", f"ප්{ZWJ}රේම", "ෙප\U00100001ර්ම", [f"ප්{ZWJ}රේ", "ම"]),
        ("sinhala", f"ධර්{ZWJ}මෙ", "ධෙම\U00100000", ["ධ", f"ර්{ZWJ}මෙ"]),
    ],
)
def test_a_description_gives_the_labels_that_its_models_learnt(name, text, labels, syllables):
    script = Script(RELEASED / f"{name}.toml")
    assert script.recognizer().to_visual(text) == labels
    assert [syllable for syllable, _ in script.order.spell(labels)] == syllables
