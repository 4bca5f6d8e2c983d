"""Properties that hold for any input. The examples are drawn with a fixed seed."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from vaasi import Box, UsageError
from vaasi.batch.inputs import natural_order
from vaasi.imaging.turn import set_upright
from vaasi.linemodel.visual_order import VisualOrder
from vaasi.util.page_ranges import PageRanges
from vaasi_plugins.layout.blocks import find_blocks
from vaasi_plugins.layout.lines import TextLine
from vaasi_plugins.numerals.values import DIGITS, UNITS, european
from vaasi_plugins.structure.levelling import Graphics

seeded = settings(derandomize=True, deadline=None, database=None)


@seeded
@given(st.floats(-180, 180), st.integers(0, 80), st.integers(0, 50), st.integers(6, 20))
def test_a_box_on_the_upright_page_maps_back_around_its_ink(angle, x, y, side):
    ink = np.zeros((70, 100), np.uint8)
    ink[y : y + side, x : x + side] = 1
    page = set_upright(255 - 255 * ink, ink, angle, (100, 70))
    rows, columns = np.nonzero(page.ink)
    box = page.box_in_input(Box(columns.min(), rows.min(), columns.max() + 1, rows.max() + 1))
    assert 0 <= box.left <= x + 1 and x + side - 1 <= box.right <= 100
    assert 0 <= box.top <= y + 1 and y + side - 1 <= box.bottom <= 70
    assert max(box.width, box.height) <= 2 * side + 3


@seeded
@given(st.lists(st.integers(8, 20), min_size=1, max_size=4), st.randoms())
def test_columns_under_a_heading_are_read_in_turn_however_they_are_listed(columns, rng):
    def line(left, right, y, size=10):
        return TextLine(np.array([left, right], float), np.full(2, float(y)), np.zeros(2), size)

    lines = [line(50, 420 * len(columns), 60, size=20)]
    for index, count in enumerate(columns):
        left = 50 + 440 * index
        lines += [line(left, left + 400, 150 + 27 * row) for row in range(count)]
    graphics = Graphics((100 + 440 * len(columns), 800), [], [])
    blocks = find_blocks(rng.sample(lines, len(lines)), 0, graphics)
    assert [line for block in blocks for line in block.lines] == lines


CONSONANTS = st.sampled_from(["क", "त", "य", "ष", "ड़"])
SYLLABLES = st.builds(
    lambda reph, cluster, sign, nasal: reph + "्".join(cluster) + sign + nasal,
    st.sampled_from(["", "र्"]),
    st.lists(CONSONANTS, min_size=1, max_size=3),
    st.sampled_from(["", "ि", "ा", "े"]),
    st.sampled_from(["", "ं"]),
)


@seeded
@given(st.lists(SYLLABLES, max_size=5), st.sampled_from(["half", "below"]))
def test_syllables_survive_the_order_of_print(syllables, conjuncts):
    order = VisualOrder("कतयषडरिाें़्", "ि", "र्", conjuncts, {})
    assert [text for text, _ in order.spell(order.to_visual("".join(syllables)))] == syllables


@seeded
@given(st.text("0123456789", min_size=1))
def test_a_positional_numeral_keeps_its_digits(digits):
    assert european("".join(DIGITS[int(digit)] for digit in digits)) == digits


@seeded
@given(st.text([*DIGITS, *UNITS], min_size=1, max_size=8))
def test_any_numeral_gives_digits_or_is_left_alone(numeral):
    digits = european(numeral)
    assert digits is None or (digits.isascii() and digits.isdigit())


@seeded
@given(st.lists(st.tuples(st.integers(1, 40), st.integers(0, 9)), min_size=1), st.integers(0, 50))
def test_page_ranges_choose_their_union(ranges, count):
    text = ", ".join(f"{first}-{first + more}" if more else str(first) for first, more in ranges)
    wanted = [n for n in range(1, count + 1) if any(a <= n <= a + more for a, more in ranges)]
    assert PageRanges(text).among(count) == wanted


@pytest.mark.parametrize("text", ["", "0", "5-2", "1,,2", "-", "a", "1-2-3", "1 2"])
def test_a_malformed_range_is_refused(text):
    with pytest.raises(UsageError):
        PageRanges(text)


@seeded
@given(st.sets(st.integers(0, 10**6)))
def test_numbered_names_sort_by_their_numbers(numbers):
    assert sorted((f"p{n}.tif" for n in numbers), key=natural_order) == [
        f"p{n}.tif" for n in sorted(numbers)
    ]
