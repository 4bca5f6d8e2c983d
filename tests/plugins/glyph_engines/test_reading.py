import re
import subprocess
import sys
from pathlib import Path

import cv2
import numpy as np
import pytest

import glyphs
import vaasi
from specimens import scanned, set_line, share_right, specimens
from support import PROSE, SAMPLE, SAMPLE_TEXT, Sheet, assert_valid_hocr, lines_of, run
from vaasi.testing import check_plugin
from vaasi.training.glyph_data import open_fonts
from vaasi_plugins.glyph_engines import RECOGNIZERS
from vaasi_plugins.glyph_engines.classifiers.routing_tests import Route, route_by_strokes
from vaasi_plugins.glyph_engines.crops import GlyphCrop
from vaasi_plugins.glyph_engines.features import signatures
from vaasi_plugins.glyph_engines.features.structure import STRUCTURAL

HINDI_FONT = Path("/usr/share/fonts/truetype/lohit-devanagari/Lohit-Devanagari.ttf")
needs_hindi = pytest.mark.skipif(not HINDI_FONT.exists(), reason="needs fonts-lohit-deva")


def read_line(image, engine, **options):
    return vaasi.read(image, engine=engine, layout="line", **options).pages[0].lines[0]


@pytest.mark.slow
def test_the_plugin_keeps_the_contract():
    assert check_plugin("glyph_engines") == []


def test_default_reading_neither_uses_nor_loads_the_engines():
    code = (
        f"import sys, vaasi; print(vaasi.read({str(SAMPLE)!r}).text, end='');"
        "print(*sorted(sys.modules), file=sys.stderr)"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8")
    assert result.stdout == SAMPLE_TEXT
    loaded = re.findall(r"glyph_engines\.(\S+)", result.stderr)
    assert loaded == ["recognizer", "segmentation", "segmentation.profiles"]
    assert not {"sklearn", "typer"} & set(result.stderr.split())


def test_no_glyph_engine_stands_in_for_a_disabled_language():
    with pytest.raises(vaasi.UsageError, match="no language 'tam'"):
        vaasi.Engine(languages="tam", disabled_plugins=["tamil"])


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["svm", "mlp", "rules", "subspace"])
def test_all_247_letters_are_mapped_to_unicode(engine, font):
    assert len(set(glyphs.TAMIL)) == 247
    assert share_right(list(specimens(glyphs.TAMIL, [font()], rounds=1)), engine=engine) >= 0.98


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["svm", "subspace"])
def test_a_page_comes_out_as_text_and_hocr(engine, tmp_path):
    result = run(
        "vaasi", "read", SAMPLE, "--engine", engine, "-o", f"{tmp_path}/", "-f", "txt,hocr"
    )
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "sample.txt").read_text("utf-8").splitlines()[
        :4
    ] == SAMPLE_TEXT.splitlines()[:4]
    assert_valid_hocr(tmp_path / "sample.hocr")
    assert f"tam {engine}-" in (tmp_path / "sample.hocr").read_text("utf-8")


def test_signs_and_dots_join_their_letters_in_logical_order(printed):
    (word,) = read_line(printed("கொள்கையோஃது"), "svm").words
    assert [glyph.text for glyph in word.glyphs] == ["கொ", "ள்", "கை", "யோ", "ஃ", "து"]
    assert all(
        a.box.right <= b.box.left + 2 for a, b in zip(word.glyphs, word.glyphs[1:], strict=False)
    )


def test_old_ligatures_are_written_as_modern_unicode(printed, font):
    text = "அண்ணா கண்ணை என்றோ தலை"
    assert read_line(printed(text, font("OldOrtho-A-Regular")), "svm").text == text


def test_touching_glyphs_are_split(font):
    ink = set_line(["க", "ல்", "வி", "க", "ற்", "ற", "வ", "ன்"], open_fonts([font()]), space=-0.015)
    image = scanned(ink, 300, np.random.default_rng(0))
    assert (
        cv2.connectedComponents((image < 135).view(np.uint8))[0] <= 1 + 3 + 3
    )  # paper, dots, runs
    assert read_line(image, "svm").text == "கல்விகற்றவன்"


def test_broken_glyphs_are_joined(printed):
    image = printed("கணவன்")
    for glyph in read_line(image, "svm").words[0].glyphs:
        middle = glyph.box.left + glyph.box.width // 3
        image[:, middle : middle + 2] = 230
    assert read_line(image, "svm").text == "கணவன்"


def test_subspace_reads_three_alphabets_in_one_line(printed, font):
    line = read_line(
        printed("இது Page 1954 ஆகும்", font("Tiro-Tamil-Italic")), "subspace", languages="tam+eng"
    )
    assert [(word.text, word.script) for word in line.words] == [
        ("இது", "Taml"),
        ("Page", "Latn"),
        ("1954", "Zyyy"),
        ("ஆகும்", "Taml"),
    ]


def test_som_makes_numerals_european_at_100_dpi(printed):
    assert read_line(printed("௧௯௬௭ 2048 ௨௲௪௱௫௰௩", dpi=100), "som").text == "1967 2048 2453"


def test_a_whitelist_steers_the_choice(printed):
    assert read_line(printed("10 20"), "subspace", whitelist="12O").text == "1O 2O"


@needs_hindi
def test_routed_reads_hindi_beside_english(printed, font):
    text = "किताब और मुझे कोई पानी नहीं Read THIS book"
    line = read_line(printed(text, HINDI_FONT, font("FreeSerif")), "routed")
    assert line.text == text
    assert [word.language for word in line.words] == ["hi"] * 6 + ["en"] * 3


@needs_hindi
@pytest.mark.parametrize(
    ("letter", "route"),
    [("E", Route.CAPITAL), ("A", Route.CAPITAL), ("b", Route.SMALL), ("क", Route.HINDI)],
)
def test_tracing_routes_a_plain_letter(letter, route):
    (imprint,) = next(filter(None, (f.draw(letter) for f in open_fonts([HINDI_FONT]))))
    assert route_by_strokes(imprint.coverage)[0] is route


def test_the_papers_sample_gives_its_signatures(shared):
    paper = (shared / "papers" / "run-signatures-numerals.txt").read_text("utf-8")
    ink = np.array([list(row) for row in re.findall("^[01]{16}$", paper, re.MULTILINE)]) == "1"
    rows, columns = signatures.row_runs(ink), signatures.row_runs(ink.T)
    assert (signatures.condensed(rows), signatures.condensed(columns)) == ("121", "2321")
    assert (signatures.symbolic(rows), signatures.symbolic(columns)) == ("S1S2L1", "S2S3S2S1")
    assert (
        RECOGNIZERS["runs"].model.labels[
            RECOGNIZERS["runs"]
            .model.classifier.classify([GlyphCrop(ink.astype(np.float32), 1, 0)])
            .argmax()
        ]
        == "2"
    )


@pytest.mark.parametrize(
    ("letter", "counts"),
    [
        ("H", {"long vertical lines": 2, "circles": 0, "dots": 0}),
        ("8", {"circles": 2, "long vertical lines": 0}),
        ("U", {"horizontal arcs": 1, "vertical arcs": 0}),
        ("C", {"vertical arcs": 1, "circles": 0}),
        ("ப்", {"dots": 1, "long horizontal lines": 1}),
    ],
)
def test_structural_features_count_what_a_reader_would(letter, counts, font):
    ink = set_line([letter], open_fonts([font("Catamaran")]))
    ink = ink[np.ix_(*(np.arange(i.min(), i.max() + 1) for i in np.nonzero(ink > 0.5)))]
    found = dict(zip(STRUCTURAL.names, STRUCTURAL.extract([GlyphCrop(ink, 1, 0)])[0], strict=True))
    assert {name: found[name] for name in counts} == counts


def test_profiles_find_paragraphs_lines_and_words():
    sheet = Sheet().write(PROSE[:3]).write(PROSE[3:6], y=300)
    document = vaasi.read(sheet.image, segmenter="profiles")
    assert lines_of(document) == PROSE[:6]
    assert [len(paragraph.lines) for paragraph in document.pages[0].blocks[0].paragraphs] == [3, 3]


def test_profiles_keep_a_row_of_dots_with_its_line():
    assert vaasi.read(SAMPLE, segmenter="profiles").text.split() == SAMPLE_TEXT.split()
