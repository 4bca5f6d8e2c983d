import pytest
from PIL import Image

import vaasi
from support import PROSE, Sheet, lines_of, offering, provider


def turned(angle):
    page = Sheet(900, 520).write(PROSE).image
    return page.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)


@pytest.mark.parametrize("angle", [-15, -0.4, 0, 2.7, 90, 84, 177, -90])
def test_a_turned_page_is_read_and_its_rotation_found(engine, angle):
    (page,) = engine.read(turned(angle)).pages
    assert [line.text for line in page.lines] == PROSE
    assert page.rotation == pytest.approx(angle, abs=0.15)


@pytest.mark.parametrize("options", [{"deskewer": "projection"}, {"segmenter": "profiles"}])
@pytest.mark.parametrize("angle", [93, 180])
def test_quarter_turns_are_found_with_other_providers_too(options, angle):
    assert lines_of(vaasi.read(turned(angle), **options)) == PROSE


def test_a_long_receipt_and_a_column_of_numbers_stay_upright(engine):
    prices = [f"{6 + 9 * row}.{row % 10}0" for row in range(60)]
    receipt = Sheet(480, 2300).write(["RICE", "TEA", "MILK"] * 20, pitch=1.1)
    for sheet in (receipt.write(prices, x=300, pitch=1.1), Sheet(300, 1100).write(prices[:20])):
        assert abs(engine.read(sheet.image).pages[0].rotation) < 1


def test_a_named_deskewer_has_the_last_word():
    plugin = offering("vaasi_deskewers", provider("half", measure=lambda ink: 180))
    assert vaasi.read(turned(0), plugins=[plugin], deskewer="half").pages[0].rotation == 180
    assert vaasi.read(turned(180), deskewer="none").pages[0].rotation == 0


def test_a_named_binarizer_decides_what_is_ink():
    dark_only = provider("dark", binarize=lambda grey: grey < 100)
    page = Sheet().write(PROSE[:4]).write(PROSE[4:], y=272, fill=150).image
    options = {"plugins": [offering("vaasi_binarizers", dark_only)]}
    assert lines_of(vaasi.read(page, **options)) == PROSE
    assert lines_of(vaasi.read(page, binarizer="dark", **options)) == PROSE[:4]
