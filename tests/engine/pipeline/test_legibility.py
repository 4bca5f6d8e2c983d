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
