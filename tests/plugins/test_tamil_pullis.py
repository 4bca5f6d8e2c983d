"""Pullis are read as printed, and restored only where they are seen to fail."""

import pytest

import vaasi
from support import lines_of, shaped
from vaasi_models import FOLDER

PROSE = [
    "அவர்கள் வந்ததும் நாங்கள் எல்லோரும் சென்றோம்",
    "இந்தக் கதையை மக்கள் மிகவும் விரும்பினார்கள்",
    "பள்ளிக்கூடத்தில் பிள்ளைகள் பாடம் படித்தார்கள்",
    "எங்கள் நாட்டில் அந்த வழக்கம் இல்லை",
]
PULLI = "்"
DOTLESS = [line.replace(PULLI, "") for line in PROSE]


@pytest.fixture
def font(shared):
    return shared / "fonts/tamil/Noto-Serif-Tamil.ttf"


def test_odd_spellings_in_clear_print_are_kept(engine, font):
    lines = [*PROSE, "துரகத கலாப வால மயிலே", "அவன் வநதான் என்று சொன்ன்து"]
    assert lines_of(engine.read(shaped(lines, font))) == lines


def test_pullis_that_fail_all_over_are_restored_with_low_confidence(engine, font):
    (page,) = engine.read(shaped(DOTLESS, font)).pages
    restored = [glyph for word in page.words for glyph in word.glyphs if PULLI in glyph.text]
    assert len(restored) > 0.7 * "".join(PROSE).count(PULLI)
    assert max(glyph.confidence for glyph in restored) < 0.6


def test_restoring_can_be_turned_off(font):
    assert lines_of(vaasi.read(shaped(DOTLESS, font), ink_only=True)) == DOTLESS


def test_a_model_of_an_earlier_release_is_left_to_supply_its_own(font, tmp_path):
    onnx = pytest.importorskip("onnx", reason="needs the train extra")
    model = onnx.load(FOLDER / "tamil/model.onnx")
    for entry in model.metadata_props:
        entry.value = entry.value.replace(', "reads_ink": true', "")
    onnx.save(model, older := tmp_path / "older.onnx")
    assert lines_of(vaasi.read(shaped(PROSE, font), models=[older])) == PROSE
    text = vaasi.read(shaped(DOTLESS, font), models=[older]).text
    assert text.count(PULLI) < 0.3 * "".join(PROSE).count(PULLI)
