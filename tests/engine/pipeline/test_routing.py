"""Routing by script. Each fake recognizer reads every word as its own script's code."""

import numpy as np
import pytest

from vaasi import Box, Glyph, PluginError, Word
from vaasi.pipeline.routing.router import Router
from vaasi.pipeline.routing.span_reader import SpanReader
from vaasi.plugin import COMMON_SCRIPT, OTHER_SCRIPT, LineImage, Span, WordShape


class Fake:
    engine = "fake"

    def __init__(self, script, confidence=0.99, baseline=None):
        self.name = self.script = script
        self.confidence = confidence
        self.baseline = baseline or confidence  # for spans in a known script
        self.asked = []

    def recognize(self, spans):
        self.asked += spans
        return [[self._word(shape, span) for shape in span.words] for span in spans]

    def _word(self, shape, span):
        confidence = self.confidence if span.script == OTHER_SCRIPT else self.baseline
        glyph = Glyph(self.script, shape.box, confidence)
        return Word((glyph,), script=self.script, language="und")


def new_line():
    return LineImage(np.full((20, 100), 255, np.uint8), np.zeros((20, 100), np.uint8))


def span(script, confidence=1.0, words=1, line=None, left=0, **resembles):
    shapes = tuple(WordShape((Box(left + 10 * i, 0, left + 10 * i + 8, 20),)) for i in range(words))
    return Span(
        line or new_line(), shapes, script=script, confidence=confidence, resembles=resembles
    )


def route(spans, *recognizers):
    """Return the text of each span that comes out, or None for one that is left unread."""
    results = Router(spans, SpanReader(recognizers, map), ["Taml", "Latn"]).read()
    return [words and " ".join(word.text for word in words) for _, words in results]


def test_a_sure_span_goes_only_to_its_own_script():
    tamil, latin = Fake("Taml", 0.5), Fake("Latn")
    assert route([span("Taml")], latin, tamil) == ["Taml"]
    assert latin.asked == []


def test_a_doubtful_span_goes_to_the_more_confident_reading():
    assert route([span("Taml", 0.5)], Fake("Taml", 0.6), Fake("Latn")) == ["Latn"]


def test_a_rival_that_could_not_win_is_not_run():
    tamil, latin = Fake("Taml"), Fake("Latn")
    assert route([span("Taml", 0.8)], tamil, latin) == ["Taml"]
    assert (len(tamil.asked), latin.asked) == (1, [])


def test_between_poor_readings_the_identifier_decides():
    assert route([span("Taml", 0.5)], Fake("Latn", 0.6), Fake("Taml", 0.2)) == ["Taml"]


def test_between_equal_readings_the_main_script_decides():
    spans = [span("Taml", 0.4), span("Latn", words=9)]
    assert route(spans, Fake("Taml", 0.9), Fake("Latn", 0.9))[0] == "Latn"


@pytest.mark.parametrize("main", ["Taml", "Latn"])
def test_digits_go_to_the_main_script(main):
    spans = [span(COMMON_SCRIPT), span(main, words=3)]
    assert route(spans, Fake("Taml"), Fake("Latn"))[0] == main


def test_digits_go_to_a_recognizer_of_numbers_if_there_is_one():
    spans = [span(COMMON_SCRIPT), span("Taml", words=3)]
    assert route(spans, Fake("Taml"), Fake(COMMON_SCRIPT))[0] == COMMON_SCRIPT


def test_an_unknown_script_is_left_unread():
    assert route([span(OTHER_SCRIPT)], Fake("Taml", 0.8), Fake("Latn", 0.8)) == [None]


def test_a_very_confident_reading_overrules_unknown():
    assert route([span(OTHER_SCRIPT)], Fake("Taml", 0.5), Fake("Latn")) == ["Latn"]


@pytest.mark.parametrize(("confidence", "expected"), [(0.8, "Telu"), (0.3, None)])
def test_a_new_script_gets_unknown_spans_if_it_reads_them_well(confidence, expected):
    assert route([span(OTHER_SCRIPT)], Fake("Taml", 0.8), Fake("Telu", confidence)) == [expected]


def test_two_new_scripts_compete():
    assert route([span(OTHER_SCRIPT)], Fake("Telu", 0.75), Fake("Deva", 0.95)) == ["Deva"]


def test_a_new_script_is_not_run_on_a_page_of_known_ones():
    telugu = Fake("Telu")
    assert route([span("Taml", 0.3)], Fake("Taml", 0.5), telugu) == ["Taml"]
    assert telugu.asked == []


def test_neighbours_of_one_recognizer_are_read_as_one_span():
    line = new_line()
    spans = [span("Taml", line=line), span(COMMON_SCRIPT, line=line, left=20), span("Taml")]
    assert route(spans, Fake("Taml"), Fake("Latn")) == ["Taml Taml", "Taml"]


def test_spans_keep_their_order_across_batches():
    scripts = ["Taml", "Latn", "Latn"] * 5
    assert route(list(map(span, scripts)), Fake("Taml"), Fake("Latn")) == scripts


def test_a_wrong_answer_names_its_recognizer():
    with pytest.raises(PluginError, match="recognizer 'Taml' failed: its confidence 2"):
        route([span("Taml")], Fake("Taml", confidence=2), Fake("Latn"))


def test_a_new_script_gets_no_span_that_a_known_one_would_have_read():
    spans = [span(OTHER_SCRIPT, 0.6), span("Taml", words=5)]
    assert route(spans, Fake("Taml", 0.7), Fake("Telu"))[0] == "Taml"


@pytest.mark.parametrize(("confidence", "expected"), [(0.8, None), (0.95, "Telu")])
def test_a_stray_unknown_span_must_be_read_very_well(confidence, expected):
    spans = [span(OTHER_SCRIPT, 0.9), *(span("Taml", words=5) for _ in range(3))]
    assert route(spans, Fake("Taml", 0.5), Fake("Telu", confidence, 0.4))[0] == expected


@pytest.mark.parametrize(
    ("confidence", "baseline", "expected"),
    [(1, 1, None), (0.99, 0.97, None), (0.99, 0.7, "Telu Telu Telu")],
)
def test_a_new_script_is_judged_against_its_confidence_in_known_ones(
    confidence, baseline, expected
):
    spans = [span(OTHER_SCRIPT, 0.9, words=3), span("Taml", words=9)]
    assert route(spans, Fake("Taml", 0.5), Fake("Telu", confidence, baseline))[0] == expected


def test_of_two_new_scripts_the_one_that_is_sure_of_anything_loses():
    spans = [span(OTHER_SCRIPT), span("Taml", words=3)]
    assert route(spans, Fake("Taml", 0.5), Fake("Telu", 1), Fake("Deva", 0.9, 0.4))[0] == "Deva"


def test_a_recognizer_with_no_confidences_reads_what_is_clearly_another_script():
    spans = [span(OTHER_SCRIPT), span("Taml", words=3)]
    assert route(spans, Fake("Taml", 0.5), Fake("Telu", 1))[0] == "Telu"


def test_a_chance_reading_of_one_letter_shows_no_new_script():
    spans = [span(OTHER_SCRIPT, 0.9), span("Taml", words=3)]
    assert route(spans, Fake("Taml", 0.5), Fake("T", 1, 0.4))[0] is None


def test_a_new_script_that_reads_poorly_does_not_keep_a_known_one_from_a_page():
    assert route([span(OTHER_SCRIPT)], Fake("Taml"), Fake("Telu", 0.5)) == ["Taml"]


@pytest.mark.parametrize(("confidence", "expected"), [(0.95, "Taml Taml"), (0.6, "Taml Latn")])
def test_a_recognizer_of_both_scripts_keeps_the_words_that_it_is_sure_of(confidence, expected):
    line, tamil = new_line(), Fake("Taml", confidence)
    tamil.other_scripts = ("Latn",)
    spans = [span("Taml", line=line), span("Latn", line=line, left=20)]
    assert route(spans, tamil, Fake("Latn")) == [expected]


def test_a_line_of_the_other_script_alone_is_read_once():
    tamil = Fake("Taml")
    tamil.other_scripts = ("Latn",)
    route([span("Taml", words=9), span("Latn", words=4)], tamil, Fake("Latn"))
    assert [each.script for each in tamil.asked] == ["Taml"]


@pytest.mark.parametrize(("confidence", "text"), [(0.6, "Latn Latn"), (0.95, None)])
def test_a_worn_word_stays_in_its_line_unless_it_is_clearly_in_another_script(confidence, text):
    line = new_line()
    spans = [span("Latn", line=line), span(OTHER_SCRIPT, confidence, line=line, left=10)]
    spans += [span("Latn", words=9), span("Latn", words=9)]
    assert route(spans, Fake("Latn", 0.3))[:-2][-1] == text


def test_a_plugin_is_not_tried_on_what_resembles_another_script():
    kannada, telugu = Fake("Knda", 0.8), Fake("Telu")
    spans = [span(OTHER_SCRIPT, words=3, Knda=0.97, Telu=0.03)]
    assert route(spans, Fake("Taml", 0.5), telugu, kannada) == ["Knda Knda Knda"]
    assert telugu.asked == []


def test_between_two_scripts_that_look_alike_the_readings_decide():
    spans = [span(OTHER_SCRIPT, words=3, Knda=0.6, Telu=0.4)]
    recognizers = Fake("Taml", 0.5), Fake("Telu"), Fake("Knda", 0.7)
    assert route(spans, *recognizers) == ["Telu Telu Telu"]


def test_a_named_script_is_not_read_as_a_known_one_however_well():
    spans = [span(OTHER_SCRIPT, words=3, Mlym=1.0), span("Taml", words=9)]
    assert route(spans, Fake("Taml"), Fake("Latn"))[0] is None
