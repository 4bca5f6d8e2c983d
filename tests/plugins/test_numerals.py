import pytest

import vaasi
from support import lines_of, page_of, shaped
from vaasi_plugins.numerals.european import EuropeanDigits
from vaasi_plugins.numerals.values import DIGITS, european


def traditional(number):
    thousands, rest = divmod(number, 1000)
    text = ("" if thousands == 1 else traditional(thousands)) + "௲" if thousands else ""
    for digit, unit in zip(map(int, f"{rest:03}"), ["௱", "௰", ""], strict=True):
        text += "" if digit == 0 else unit if digit == 1 and unit else DIGITS[digit] + unit
    return text


@pytest.mark.parametrize(
    ("numeral", "digits"),
    [("௧௯௪௭", "1947"), ("௦௭", "07"), ("௨௲௪௱௫௰௩", "2453"), ("௰௨", "12"), ("௱௲", "100000"),
     ("௧௱", "100"), ("௨௱௲௫௰௲", "250000"), ("௰௲௲", "10000000"), ("௰௱௲", "1000000"),
     ("௱௱௲", "10000000"), ("௲௱௱௲", "10000000000"), ("௨௱௱௲௫௰௱௲௩௲", "25003000")],
)  # fmt: skip
def test_values(numeral, digits):
    assert european(numeral) == digits


def test_every_traditional_numeral_below_a_million_has_its_value():
    for number in [*range(1, 3000), *range(3000, 1_000_000, 37)]:
        assert european(traditional(number)) == str(number)


@pytest.mark.parametrize("numeral", ["௰௰", "௨௩௰", "௰௨௩", "௱௦", "௲௨௲", "௰௱௱"])
def test_what_is_no_number_has_no_value(numeral):
    assert european(numeral) is None


def test_the_filter_converts_numerals_and_keeps_the_printed_form():
    page = page_of("(௰௨)", "௧௯.௫", "௰௰", "அக")
    converted = EuropeanDigits().apply(page, "european")
    assert converted.text == "(12) 19.5 ௰௰ அக\n"
    assert [word.printed for word in converted.words] == ["(௰௨)", "௧௯.௫", None, None]
    assert [word.box for word in converted.words] == [word.box for word in page.words]
    assert EuropeanDigits().apply(page, "keep") == page


@pytest.mark.parametrize(
    "font", ["FreeSerif.ttf", "Noto-Serif-Tamil.ttf", "Lohit-Tamil.ttf", "Pavanam.ttf"]
)
def test_a_page_of_sums_is_read_and_six_is_not_nine(shared, font):
    lines = ["௬௯ + ௯௬ = ௱௬௰௫", "1870 × 15 − 63 / 9", "௧௨௩௪௫ ௬௭௮௯௦ ௨௲"]
    image = shaped(lines, shared / "fonts/tamil" / font)
    assert lines_of(vaasi.read(image, languages="num", numerals="keep")) == lines
    assert lines_of(vaasi.read(image, languages="num"))[0] == "69 + 96 = 165"
