"""The plugin in plugins/vaasi-devanagari, loaded from its file so that it is not installed."""

import pytest

import accuracy
import devanagari
import vaasi
from drawing import draw_page
from support import lines_of
from vaasi.plugin import Script
from vaasi.testing import check_plugin
from vaasi.training.fonts import Face, Run

FONT = devanagari.SYSTEM / "lohit-devanagari/Lohit-Devanagari.ttf"
needs_fonts = pytest.mark.skipif(not FONT.exists(), reason="needs the fonts in .ci/packages.txt")
CEILINGS = {"devanagari-pages": 5.3, "hindi-rendered": 4.8}


@pytest.mark.slow
def test_it_keeps_the_contract():
    assert check_plugin(devanagari.PLUGIN) == []


@pytest.mark.parametrize(
    ("word", "first_label", "syllables"),
    [
        ("किताब", "ि", ["कि", "ता", "ब"]),
        ("स्थिति", "ि", ["स्थि", "ति"]),
        ("कीर्ति", "क", ["की", "र्ति"]),
        ("ज़ोर", "ज", ["ज़ो", "र"]),
        ("जगत्", "ज", ["ज", "ग", "त्"]),
    ],
)
def test_labels_are_in_the_order_of_print(word, first_label, syllables):
    order = Script(devanagari.PLUGIN.with_name("script.toml")).order
    assert order.to_visual(word)[0] == first_label
    assert [text for text, _ in order.spell(order.to_visual(word))] == syllables


@pytest.mark.slow
@needs_fonts
def test_a_page_of_three_scripts_before_and_after(engine, shared):
    other = Face(shared / "fonts/tamil/FreeSerif.ttf", "", "x"), Face(FONT, "", "प")
    lines = [
        "यह पुस्तक १९४७ में छपी।",
        "This book is very old",
        "இந்த நூல் மிகவும் பழையது",
        "कार्यालय की स्थिति ज़्यादा अच्छी है",
    ]
    image, _ = draw_page(
        [[Run(word, other["ऀ" < word[0] < "ॿ"]) for word in line.split()] for line in lines]
    )
    before = engine.read(image)
    assert lines_of(before) == lines[1:3] and "vaasi-devanagari" in before.pages[0].warnings[0]
    assert lines_of(vaasi.read(image, plugins=[devanagari.PLUGIN], numerals="keep")) == lines
    assert lines_of(vaasi.read(image, plugins=[devanagari.PLUGIN]))[0] == "यह पुस्तक 1947 में छपी।"


@pytest.mark.slow
@needs_fonts
def test_words_get_the_right_script(shared):
    assert devanagari.share_in_right_script(pages=6)[0] >= 0.99


@pytest.mark.slow
@pytest.mark.parametrize("scans", devanagari.SETS, ids=lambda scans: scans.name)
def test_error_rate_stays_low(shared, scans):
    assert accuracy.error_rate(scans, f"--plugin '{devanagari.PLUGIN}'") <= CEILINGS[scans.name]


def test_a_sign_with_no_letter_is_ill_formed():
    recognizer = Script(devanagari.PLUGIN.with_name("script.toml")).recognizer()
    assert recognizer.is_well_formed("किताब") and not recognizer.is_well_formed("िकताब")
