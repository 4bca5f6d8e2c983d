import io

import numpy as np
import pytest
from PIL import Image

import vaasi
import vaasi.plugin
import vaasi.testing
from support import PROSE, SAMPLE, SAMPLE_TEXT, Sheet, lines_of

SOURCES = {
    "path": lambda: SAMPLE,
    "string": lambda: str(SAMPLE),
    "bytes": SAMPLE.read_bytes,
    "image": lambda: Image.open(SAMPLE),
    "grey array": lambda: np.asarray(Image.open(SAMPLE)),
    "colour array": lambda: np.asarray(Image.open(SAMPLE).convert("RGB")),
    "float array": lambda: np.asarray(Image.open(SAMPLE)) / 255,
}


@pytest.mark.parametrize("kind", SOURCES)
def test_reads_every_kind_of_source(engine, kind):
    assert engine.read(SOURCES[kind]()).text == SAMPLE_TEXT


def test_words_know_their_script_and_language():
    words = {word.text: word for word in vaasi.read(SAMPLE).pages[0].words}
    assert (words["Scanner"].script, words["Scanner"].language) == ("Latn", "en")
    assert (words["வாசி"].script, words["வாசி"].language) == ("Taml", "ta")
    assert [glyph.text for glyph in words["நூலகம்"].glyphs] == ["நூ", "ல", "க", "ம்"]


def test_languages_narrow_the_scripts():
    assert {word.script for word in vaasi.read(SAMPLE, languages="eng").pages[0].words} == {"Latn"}
    assert vaasi.read(SAMPLE, languages=["eng", "tam"]).text == SAMPLE_TEXT


def test_threads_do_not_change_the_result():
    assert vaasi.read(SAMPLE, jobs=1) == vaasi.read(SAMPLE, jobs=4)


@pytest.mark.parametrize("angle", [0, 7, 90, 180, -100])
def test_word_boxes_hold_all_the_ink_of_the_input(engine, angle):
    image = Image.open(SAMPLE).rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    (page,) = engine.read(image).pages
    assert page.text == SAMPLE_TEXT
    assert abs((page.rotation - angle + 180) % 360 - 180) < 0.2
    ink = np.asarray(image) < 128
    outside = ink.copy()
    for left, top, right, bottom in (word.box for word in page.words):
        assert ink[top:bottom, left:right].any()
        outside[top:bottom, left:right] = False
    assert outside.sum() < 0.002 * ink.sum()


def test_each_glyph_box_is_that_of_its_own_ink(engine):
    sheet, boxes = Sheet(900, 200), []
    for index, letter in enumerate("illuminated"):
        alone = Sheet(900, 200).write([letter], x=boxes[-1][2] + 1 if index else 80, size=60)
        boxes.append(alone.image.point(lambda level: level < 128).getbbox())
        sheet.image.paste(0, mask=alone.image.point(lambda level: 255 - level))
    (word,) = engine.read(sheet.image).pages[0].words
    assert word.text == "illuminated"
    assert np.abs(np.subtract([glyph.box for glyph in word.glyphs], boxes)).max() <= 2


@pytest.mark.parametrize(
    ("layout", "text"),
    [("block", "two words"), ("line", "two words"), ("word", "word"), ("glyph", "R")],
)
def test_small_layouts(layout, text):
    image = Sheet(260, 70).write([text], x=20, y=12).image
    assert vaasi.read(image, layout=layout).text == text + "\n"


@pytest.mark.parametrize("layout", ["page", "line", "glyph"])
@pytest.mark.parametrize("shape", [(1, 1), (1, 900), (900, 2), (400, 300)])
@pytest.mark.parametrize("level", [0, 255])
def test_a_blank_image_has_no_text(layout, shape, level):
    assert vaasi.read(np.full(shape, level, np.uint8), layout=layout).text == ""


def test_blank_grainy_paper_has_no_text(engine):
    paper = np.random.default_rng(0).normal(200, 8, (900, 700)) + np.linspace(-40, 30, 700)
    assert engine.read(paper.clip(0, 255).astype(np.uint8)).pages[0].blocks == ()


def test_tiny_type_gets_a_warning(engine):
    (page,) = engine.read(Sheet(400, 200).write(PROSE, x=20, y=20, size=9).image).pages
    assert any("too small" in warning for warning in page.warnings)


@pytest.mark.parametrize("size", [16, 100])
def test_type_of_any_size_is_read_whatever_the_dpi_tag(engine, size):
    file = io.BytesIO()
    Sheet(26 * size, 8 * size).write(PROSE[:3], size, size, size).image.save(
        file, "PNG", dpi=(72, 72)
    )
    assert lines_of(engine.read(file.getvalue())) == PROSE[:3]


@pytest.mark.parametrize(
    "options",
    [{"languages": "tam+xyz"}, {"layout": "column"}, {"numerals": "roman"}, {"jobs": 0},
     {"engine": "none"}, {"binarizer": "magic"}, {"settings": {"colour": "red"}}],
)  # fmt: skip
def test_a_wrong_option_is_refused(options):
    with pytest.raises(vaasi.UsageError):
        vaasi.Engine(**options)


def test_a_misspelt_option_is_refused():
    with pytest.raises(TypeError, match="lang"):
        vaasi.Engine(lang="tam")


def test_released_names_are_still_there():
    released = {
        vaasi: "Block Box Document Engine Glyph InputError Line ModelError Page Paragraph"
        " PluginError UsageError VaasiError Word __version__ read load",
        vaasi.plugin: "COMMON_SCRIPT OTHER_SCRIPT Binarizer Command Deskewer GreyImage InkMask"
        " Layout LineImage LineModel LineRecognizer Recognizer Region ScriptIdentifier Segmenter"
        " Span TextFilter WordShape Writer hookimpl Hints Originals Script read_text replacing",
        vaasi.testing: "check_plugin",
    }
    for module, names in released.items():
        assert set(names.split()) <= set(module.__all__)
        assert all(hasattr(module, name) for name in module.__all__)


def test_renamed_classes_keep_their_released_names():
    assert {"Lesson", "Imprint", "Typeface"} <= set(vaasi.plugin.__all__)
    assert vaasi.plugin.Lesson is vaasi.plugin.TrainingData
    assert vaasi.plugin.Imprint is vaasi.plugin.RenderedGlyph


def test_character_lists_narrow_what_is_read():
    image = Sheet(500, 70).write(["No 2051 of 7"], x=20, y=12).image
    assert set(vaasi.read(image, layout="line", whitelist="0123456789").text) <= set(
        "0123456789 \n"
    )
    assert "2051" in vaasi.read(image, layout="line", whitelist="0123456789").text
    text = vaasi.read(image, layout="line", blacklist="7").text
    assert text.startswith("No 2051 of") and "7" not in text
