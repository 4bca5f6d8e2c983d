from dataclasses import replace

import numpy as np
import pytest

from support import word_of
from vaasi import Box
from vaasi.pipeline.legibility import illegible_lines
from vaasi.plugin import LineImage, Region


@pytest.mark.parametrize(("script", "is_kept"), [("Taml", True), ("Latn", False)])
def test_a_poor_line_is_kept_only_in_the_script_of_its_page(script, is_kept):
    *good, poor = lines = [LineImage(*np.zeros((2, 20, 100), np.uint8)) for _ in range(4)]
    words = {line: [word_of("abcdefgh", confidence=0.99)] for line in good}
    words[poor] = [replace(word_of("abcdefgh", confidence=0.6), script=script)]
    found = illegible_lines([Region(Box(0, 0, 100, 20), [lines])], words)
    assert found == ([] if is_kept else [poor])


def judged(*lines_of_words):
    """Tell for each line whether it is kept."""
    words = {LineImage(*np.zeros((2, 20, 100), np.uint8)): each for each in lines_of_words}
    found = illegible_lines([Region(Box(0, 0, 100, 20), [list(words)])], words)
    return [line not in found for line in words]


def test_a_line_is_kept_if_only_a_few_of_its_letters_are_unsure():
    good = [word_of("abcdefgh", confidence=0.99)] * 9
    assert judged(good, [good[0], word_of("ab", confidence=0.01)]) == [True, True]
    assert judged(good, [word_of("abcdefghij", confidence=0.4)]) == [True, False]


def test_an_unsure_dash_is_kept_only_where_it_is_all_the_print():
    dash = [word_of("-", confidence=0.5)]
    assert judged(dash) == [True]
    assert judged([word_of("abcdefgh", confidence=0.99)], dash) == [True, False]
