import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from vaasi_models.structure.tokens import Ink, Token
from vaasi_plugins.structure.ink import measure_ink


def ink_of(stroke=0, shear=0.0, tone=0, ground=255):
    image, font = Image.new("L", (700, 120), ground), ImageFont.load_default(48)
    text = "minimum numbers in mind"
    ImageDraw.Draw(image).text((40, 80), text, tone, font, "ls", stroke_width=stroke)
    image = image.transform(
        image.size, Image.AFFINE, (1, shear, -80 * shear, 0, 1, 0), fillcolor=ground
    )
    token = Token(40, 40 + font.getlength(text), 80, 80, 25)
    return measure_ink(np.asarray(image), [token], 1 + 0j)[0]


def test_bold_type_is_heavier_and_italic_leans_forward():
    plain = ink_of()
    assert ink_of(stroke=1)[Ink.WEIGHT] > plain[Ink.WEIGHT] + 0.2
    assert ink_of(shear=0.22)[Ink.SLANT] > plain[Ink.SLANT] + 0.1


def test_light_print_on_a_dark_ground_is_measured_as_print():
    light = ink_of(tone=255, ground=51)
    assert light[Ink.WEIGHT] == pytest.approx(ink_of()[Ink.WEIGHT], abs=0.05)
    assert light[Ink.TONE :] == pytest.approx([1, 0.2], abs=0.02)
