import pytest

from vaasi import UsageError
from vaasi.host.registry import Host
from vaasi.host.selection import choose_recognizers


def chosen(typed, engine=None):
    recognizers = choose_recognizers(Host().providers("recognizer"), [typed], engine)
    return sorted(each.name for each in recognizers)


@pytest.mark.parametrize("typed", ["tam", "TAM", "ta", "ta-LK", "ta_IN", "tamil", "Tamil"])
def test_a_language_has_several_names(typed):
    assert chosen(typed) == chosen(typed, "svm") == ["tam"]


@pytest.mark.parametrize("typed", ["tam+eng", "tam,eng", "ta, en", "english+tamil"])
def test_languages_are_joined_by_plus_or_comma(typed):
    assert chosen(typed) == ["eng", "tam"]


@pytest.mark.parametrize(("typed", "meant"), [("tamizh", "tamil"), ("englsh", "english")])
def test_a_near_miss_gets_a_suggestion(typed, meant):
    with pytest.raises(UsageError, match=f"did you mean '{meant}'"):
        chosen(typed)


def test_another_language_gets_the_list_alone():
    with pytest.raises(UsageError, match="no language 'fra'; installed: "):
        chosen("fra")


def test_a_misspelt_format_gets_a_suggestion():
    with pytest.raises(UsageError, match="did you mean 'txt'"):
        Host().pick("writer", "text")
