"""The plugins for Kannada, Malayalam, Sinhala and Telugu, loaded from their files."""

import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pytest
from PIL import Image

import neighbours
import vaasi
from drawing import draw_page
from neighbours import PLUGINS, SPECIMENS
from pages import page_with, typed, written
from support import SAMPLE, SAMPLE_TEXT, install_plugins, lines_of, run
from vaasi.linemodel import model
from vaasi.testing import check_plugin
from vaasi.training.fonts import Face, Run
from vaasi_models.typefaces import system_fonts
from yardstick import scorer

NOTO = Path("/usr/share/fonts/truetype/noto/NotoSansSinhala-Regular.ttf")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not NOTO.exists(), reason="needs the fonts in .ci/packages.txt"),
]
ZWNJ, ZWJ = "\u200c", "\u200d"
# A little above the measured figures, since processors round differently.
CEILINGS = {
    "kannada/scans": 1.1,
    "sinhala/scans": 8,
    "sinhala/trilingual": 2.3,
    "malayalam/scans": 2.8,
    "telugu/scans": 2.5,
}


class Sample(NamedTuple):
    plugin: str
    language: str  # for -l
    word_tag: str
    lines: list[str]
    own_year: str  # 1947 in the script's digits
    broken: tuple[str, str]  # a line that ends within a word, and the next


SAMPLES = {
    "Knda": Sample(
        "kannada",
        "kan",
        "kn-IN",
        ["ಈ ಪುಸ್ತಕವನ್ನು ೧೯೪೭ ರಲ್ಲಿ ಮುದ್ರಿಸಲಾಯಿತು", "ನಮ್ಮ ಊರಿನ library ಯಲ್ಲಿ 250 ಪುಸ್ತಕಗಳು ಇವೆ"],
        "೧೯೪೭",
        ("ಅವರು ನಮ್ಮ ಮನೆಗೆ ಬಂದು ಹೀಗೆ ಹೇಳಿ", "ದರು ಮತ್ತು ಅಲ್ಲಿಂದ ಹೊರಟು ಹೋದರು"),
    ),
    "Mlym": Sample(
        "malayalam",
        "mal",
        "ml-IN",
        ["ഈ പുസ്തകം ൧൯൪൭ മുതൽ ഇവിടെ ഉണ്ട്", "ഞങ്ങളുടെ നാട്ടിലെ library 250 പുസ്തകങ്ങൾ വാങ്ങി"],
        "൧൯൪൭",
        ("അവർ ഞങ്ങളുടെ വീട്ടിൽ വന്നിട്ടുണ്ടായി", "രുന്നു എന്ന് അമ്മ എന്നോട് പറഞ്ഞു"),
    ),
    "Sinh": Sample(
        "sinhala",
        "sin",
        "si-LK",
        ["මෙම පොත ෧෯෪෭ වසරේ පළ කරන ලදී", "අපේ ගමේ library එකේ පොත් 250 පමණ ඇත"],
        "෧෯෪෭",
        ("ඔවුන් අපේ ගමට පැමිණ ඒ සම්බන්ධ", "යෙන් අප සමඟ කතා කරන ලදී"),
    ),
    "Telu": Sample(
        "telugu",
        "tel",
        "te-IN",
        ["ఈ పుస్తకం ౧౯౪౭ లో అచ్చు అయింది", "మా ఊరి library లో 250 పుస్తకాలు ఉన్నాయి"],
        "౧౯౪౭",
        ("వాళ్ళు మా ఇంటికి వచ్చి మాట్లాడుతు", "న్నారు అని అమ్మ నాతో చెప్పింది"),
    ),
}
each_script = pytest.mark.parametrize("script", SAMPLES)


def drawn(lines, face):
    latin = SPECIMENS["Latn"].face("Serif")
    runs = [[Run(w, latin if w.isascii() else face) for w in line.split()] for line in lines]
    return draw_page(runs)[0]


def page_in(script):
    return drawn(SAMPLES[script].lines, SPECIMENS[script].face())


@pytest.fixture(scope="module")
def with_all():
    return vaasi.Engine(plugins=list(PLUGINS.values()), numerals="keep")


@each_script
def test_it_keeps_the_contract_and_is_small(script):
    plugin = PLUGINS[SAMPLES[script].plugin]
    assert check_plugin(plugin) == []
    assert sum(each.stat().st_size for each in plugin.parent.glob("[!.]*.*")) <= 6_000_000


@each_script
def test_english_and_both_kinds_of_digits_are_read_within_a_line(with_all, script):
    sample, document = SAMPLES[script], with_all.read(page_in(script))
    assert lines_of(document) == sample.lines
    assert {word.text for word in document.pages[0].words if word.script != script} == {"library"}
    converted = vaasi.read(page_in(script), plugins=[PLUGINS[sample.plugin]])
    assert lines_of(converted)[0] == sample.lines[0].replace(sample.own_year, "1947")


@each_script
def test_without_its_plugin_the_warning_names_both(engine, script):
    name, text = SAMPLES[script].plugin, SAMPLES[script].broken * 2
    (page,) = engine.read(drawn(text, SPECIMENS[script].face())).pages
    (warning,) = page.warnings
    assert warning.endswith(f"in {name.title()}; to read them, install the plugin vaasi-{name}")
    assert page.text == ""


def test_a_plugin_that_the_languages_leave_out_is_named():
    image = drawn(SAMPLES["Telu"].broken * 2, SPECIMENS["Telu"].face())
    (page,) = vaasi.read(image, plugins=[PLUGINS["telugu"]], languages="tam+eng").pages
    assert page.warnings[0].endswith("in Telugu; to read them, add tel to the languages")


@each_script
def test_a_broken_word_is_rejoined_and_tagged_for_word(with_all, script):
    sample = SAMPLES[script]
    pages = [page_with(typed("\n".join(sample.broken)))]
    pages = [pages[0].map_words(lambda e: replace(e, script=script, language=sample.word_tag[:2]))]
    assert written(with_all, pages, "txt-flowed").decode().strip() == "".join(sample.broken)
    xml = zipfile.ZipFile(io.BytesIO(written(with_all, pages, "docx"))).read("word/document.xml")
    assert f'w:bidi="{sample.word_tag}"'.encode() in xml and b'w:cs="Nirmala UI"' in xml


@each_script
def test_vaasi_tesseract_takes_its_language(script, tmp_path):
    sample = SAMPLES[script]
    install_plugins(tmp_path, **{sample.plugin: f"vaasi_{sample.plugin}"})
    Image.fromarray(page_in(script)).save(tmp_path / "page.png")
    path = f"{tmp_path}:{PLUGINS[sample.plugin].parents[1]}"
    done = run(
        "vaasi-tesseract", tmp_path / "page.png", "-", "-l", sample.language, PYTHONPATH=path
    )
    assert sample.lines[0].replace(sample.own_year, "1947") in done.stdout


def test_sinhala_keeps_the_joiners_that_the_print_shows(with_all):
    lines = [f"ශ්{ZWJ}රී ලංකාවේ ප්{ZWJ}රධාන විද්{ZWJ}යාලය", f"පුස්තකාලය සහ රාජ්{ZWJ}ය ක්{ZWJ}රමය"]
    assert lines_of(with_all.read(drawn(lines, SPECIMENS["Sinh"].face("Serif")))) == lines


def test_kannada_tells_a_shown_virama_from_a_subscript(with_all):
    lines = [f"ಅವರು ಲಂಡನ್{ZWNJ}ನಲ್ಲಿ ನನ್ನನ್ನು ನೋಡಿದರು", "ರಾಷ್ಟ್ರದ ಸ್ವಾತಂತ್ರ್ಯ ಮತ್ತು ಶಕ್ತಿ"]
    assert lines_of(with_all.read(drawn(lines, SPECIMENS["Knda"].face("Serif")))) == lines


@pytest.mark.parametrize("font", ["Rachana-Regular.*", "Lohit-Malayalam.*"])
def test_malayalam_is_read_in_the_old_script_and_the_reformed(with_all, font):
    lines = ["കുട്ടികൾ പ്രകൃതിയുടെ രൂപം കണ്ടു", "ഗ്രാമത്തിലെ ക്ഷേത്രം ഇന്നു തുറന്നു"]
    assert lines_of(with_all.read(drawn(lines, Face(system_fonts(font)[0], "", "ന")))) == lines


def test_a_model_loads_only_when_its_script_appears(monkeypatch):
    opened, real = [], model.read_graph
    monkeypatch.setattr(model, "read_graph", lambda p, kind: opened.append(str(p)) or real(p, kind))
    engine = vaasi.Engine(plugins=list(PLUGINS.values()))
    assert engine.read(SAMPLE).text == SAMPLE_TEXT
    engine.read(page_in("Knda"))
    assert re.findall(r"vaasi-(\w+)/vaasi_", " ".join(opened)) == ["kannada"]


def test_each_line_of_a_mixed_page_gets_its_script(shared):
    counts, _ = neighbours.lines_in_right_script(pages=6)
    assert counts[True] >= 0.99 * counts.total()


@pytest.mark.parametrize("name", neighbours.SETS)
def test_error_rate_stays_low(shared, name):
    score = scorer().score_vaasi(neighbours.images_in(name), "page", neighbours.ALL_INSTALLED)
    assert score.cer_nospace <= CEILINGS[name]
