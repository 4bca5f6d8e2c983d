"""Each fake line has three words, and is in the script that its test gives it."""

import numpy as np

from vaasi import Box, Glyph, Word
from vaasi.pipeline.routing.main_script import settle_lines
from vaasi.pipeline.routing.span_reader import SpanReader
from vaasi.plugin import Hints, LineImage, Span, WordShape

SHAPES = tuple(WordShape((Box(left, 0, left + 25, 20),)) for left in (0, 30, 60))


def settle(scripts, misreading):
    """Return the lines that are settled, and how many the identifier was asked about."""
    blank = np.zeros((20, 100), np.uint8)
    lines = {LineImage(~blank, blank): script for script in scripts}
    asked = []

    def identify(line):
        asked.append(line)
        return [Span(line, SHAPES, script=lines[line])]

    class Tamil:
        name = script = "Taml"

        def recognize(self, spans):
            return [words() if lines[span.line] == "Taml" else misreading for span in spans]

    settled = settle_lines(
        dict.fromkeys(lines, SHAPES), identify, SpanReader([Tamil()], map), Hints()
    )
    return [index for index, line in enumerate(lines) if line in settled], len(asked)


def words(confidence=0.99, script="Taml"):
    return [Word((Glyph("க", s.box, confidence),), script=script, language="ta") for s in SHAPES]


def test_only_lines_that_read_whole_and_well_are_settled():
    for misreading in (words(0.7), words(script="Latn"), words()[:2], []):
        assert settle(["Deva"] + ["Taml"] * 11, misreading) == ([*range(1, 12)], 3)


def test_a_mixed_page_has_no_main_script():
    assert settle(["Latn"] * 6 + ["Taml"] * 6, words())[0] == []
