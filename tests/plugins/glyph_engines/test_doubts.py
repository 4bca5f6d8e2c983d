import numpy as np
import pytest

from vaasi import Box, Glyph, Line, Word
from vaasi_plugins.glyph_engines.commands.doubts import doubts

MINUS, ONE, DOT, SEVEN = (
    Box(5, 22, 20, 26),
    Box(30, 5, 35, 45),
    Box(45, 40, 50, 45),
    Box(60, 5, 65, 45),
)
RAISED = Box(40, 0, 44, 22)


def reasons(printed, read, confidence=0.99):
    scan = np.full((50, 80), 255, np.uint8)
    for box in printed:
        scan[box.top : box.bottom, box.left : box.right] = 0
    glyphs = tuple(Glyph(text, box, confidence) for text, box in read.items())
    line = Line((Word(glyphs, script="Zyyy", language="zxx"),), baseline=((0, 45), (80, 45)))
    return list(doubts(line, scan))


def test_a_complete_reading_is_trusted():
    read = {"−": MINUS, "1": ONE, ".": DOT, "7": SEVEN}
    assert reasons(read.values(), read) == []


@pytest.mark.parametrize(
    "read",
    [
        {"1": ONE, ".": DOT, "7": SEVEN},
        {"1": Box.around([MINUS, ONE]), ".": DOT, "7": SEVEN},
        {"−": MINUS, "1": ONE, "7": Box.around([DOT, SEVEN])},
    ],
)
def test_a_lost_minus_or_point_is_noticed(read):
    assert reasons([MINUS, ONE, DOT, SEVEN], read) == ["it has a mark that was not read"]


def test_a_raised_digit_is_not_the_next_digit():
    assert reasons([ONE, RAISED], {"1": ONE, "2": RAISED}) == ["“2” may be an exponent"]


def test_a_doubtful_glyph_is_named():
    assert reasons([ONE], {"1": ONE}, confidence=0.6) == ["“1” is in doubt"]


def test_a_leaning_stroke_is_not_trusted_as_a_one():
    slash = [Box(45 - y // 4, y, 49 - y // 4, y + 1) for y in range(5, 45)]
    assert reasons(slash, {"1": Box.around(slash)}) == ["a “1” may be a slash"]
