import pytest

import accuracy
import learning
import vaasi
from support import PROSE, SAMPLE, SAMPLE_TEXT, Sheet, run
from vaasi.formats.line_pairs import read_line_pairs

pytestmark = pytest.mark.slow

PRINTED = [
    "THE FERRY 17",
    *PROSE[:2],
    "Farmers brought onions, and the tea-",
    "cher brought a wooden box.",
    *PROSE[4:6],
]
ETEXT = """Chapter One

The ferry crossed the river
every morning and came back before the lamps were burn-
ing. Farmers brought _onions,_ and the teacher brought a wooden
box. When the water rose there was no crossing, so the children had a week of holidays.
"""


@pytest.fixture
def align(tmp_path):
    def lines_from(text, sheet=None, name="text.txt"):
        (sheet or Sheet().write(PRINTED)).image.save(tmp_path / "page.png")
        (tmp_path / name).write_text(text, "utf-8")
        result = run("vaasi", "align", "page.png", name, "-o", "lines", cwd=tmp_path)
        assert result.returncode == 0, result.stderr
        return list(read_line_pairs(tmp_path / "lines"))

    return lines_from


def test_lines_follow_the_prints_breaks_and_leave_out_its_head(align):
    pairs = align(ETEXT)
    assert [pair.text for pair in pairs] == PRINTED[1:]
    assert vaasi.read(pairs[2].grey, layout="line").text == PRINTED[3] + "\n"


def test_an_etext_may_be_html(align):
    page = f"<!DOCTYPE html><title>x</title><body><p>{ETEXT.replace('box. ', 'box.</p><p>')}</p>"
    assert [pair.text for pair in align(page, name="text.html")] == PRINTED[1:]


@pytest.mark.parametrize(
    ("old", "new", "lost"),
    [("river", "rover", 1), ("the lamps", "all the lamps", 2), ("rose", "rose,", 5)],
)
def test_a_line_in_which_the_editions_differ_is_left_out(align, old, new, lost):
    texts = [pair.text for pair in align(ETEXT.replace(old, new))]
    assert texts == [line for line in PRINTED[1:] if line != PRINTED[lost]]


def test_a_misread_letter_is_mended_from_the_etext(align, engine):
    sheet = Sheet().write(PRINTED)
    left, top, right, bottom = engine.read(sheet.image).pages[0].lines[1].words[2].glyphs[2].box
    sheet.draw.ellipse((left, top, right, bottom), fill=0)
    sheet.draw.line((right - 2, top - 8, right - 2, bottom), fill=0, width=3)
    assert engine.read(sheet.image).pages[0].lines[1].text != PRINTED[1]
    assert align(ETEXT, sheet)[0].text == PRINTED[1]


def test_tamil_aligns_however_the_etext_is_spaced_and_composed(tmp_path):
    text = SAMPLE_TEXT.replace(" ", "").replace("\n", "").replace("ோ", "ோ").replace("ம்", "ம்\u200c")
    (tmp_path / "text.txt").write_text(text, "utf-16")
    run("vaasi", "align", SAMPLE, "text.txt", "-o", "lines", cwd=tmp_path)
    assert [pair.text for pair in read_line_pairs(tmp_path / "lines")][:3] == list(
        filter(None, SAMPLE_TEXT.splitlines())
    )[:3]


def test_another_work_gives_no_lines_and_says_so(tmp_path):
    (tmp_path / "text.txt").write_text(ETEXT)
    result = run("vaasi", "align", SAMPLE, "text.txt", "-o", "lines", cwd=tmp_path)
    assert result.returncode == 1 and "text.txt: no line of the scans aligns" in result.stderr
    assert not (tmp_path / "lines").exists()


def test_most_lines_of_real_books_are_recovered(shared, tmp_path):
    kept, total = learning.align_english(accuracy.SETS[2].images[::5], tmp_path)
    assert total > 100 and len(kept) >= 0.9 * total
