import pytest

from vaasi.plugin import Hints


@pytest.mark.parametrize(
    ("hints", "allowed"),
    [
        (Hints(), ["a", "b", "ab", "c"]),
        (Hints(whitelist="ab"), ["a", "b", "ab"]),
        (Hints(blacklist="b"), ["a", "c"]),
        (Hints(whitelist="ab", blacklist="b"), ["a"]),
    ],
)
def test_text_is_allowed_only_if_all_its_characters_are(hints, allowed):
    assert list(filter(hints.allows, ["a", "b", "ab", "c"])) == allowed
