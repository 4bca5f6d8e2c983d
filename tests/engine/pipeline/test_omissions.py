import numpy as np
import pytest
from PIL import Image

import vaasi
from support import PROSE, Sheet, offering, provider, word_of
from vaasi.formats.page_json import page_from_data
from vaasi.plugin import LineRecognizer


def test_sideways_text_is_reported_with_its_box_and_reading(engine):
    sheet = Sheet().write(PROSE)
    note = Sheet(460, 60).write(["Printed in the margin"], x=20, y=10).image
    sheet.image.paste(note.rotate(90, expand=True), (1000, 100))
    (page,) = engine.read(sheet.image).pages
    assert [line.text for line in page.lines] == PROSE
    assert page.warnings == ("left out 1 piece(s) of text that are set sideways",)
    (omission,) = page.omissions
    assert (omission.reason, omission.text) == ("sideways", "Printed in the margin")
    assert omission.lines[0].box == pytest.approx((1015, 230, 1050, 540), abs=20)
    assert page_from_data(page.to_data()) == page


def read_with_confidences(*lines):
    """Read a page of as many lines, with a recognizer that gives each line's words in turn."""
    answers = iter(lines)

    def recognize(spans):
        return [
            [word_of("abcd", 50 * i, sure) for i, sure in enumerate(next(answers))] for _ in spans
        ]

    fake = provider("fake", script="Taml", engine="fake", recognize=recognize)
    page = Sheet().write(PROSE[: len(lines)]).image
    plugins = [offering("vaasi_recognizers", fake)]
    return vaasi.read(page, plugins=plugins, engine="fake", jobs=1, deskewer="none").pages[0]


def test_a_line_is_left_out_whole_and_says_so():
    page = read_with_confidences([1, 1, 1], [1, 1, 1], [0.1, 0.2])
    assert len(page.lines) == 2
    assert page.warnings == ("left out 1 line(s) that could not be read as print",)
    assert [(each.reason, each.text) for each in page.omissions] == [("illegible", "abcd abcd")]


def test_a_doubtful_word_stays_in_a_line_that_is_kept():
    page = read_with_confidences([1, 1, 1], [1, 1, 1, 0.1])
    assert [len(line.words) for line in page.lines] == [3, 4]
    assert page.omissions == page.warnings == ()


def test_only_a_blank_page_gives_no_text_and_no_warning(engine):
    blank = Sheet().image
    assert engine.read(blank).pages[0].warnings == ()
    tones = np.random.default_rng(0).integers(0, 256, (9, 15), np.uint8)
    blank.paste(Image.fromarray(tones).resize((600, 360), Image.Resampling.BICUBIC), (200, 150))
    (page,) = engine.read(blank).pages
    assert page.text == ""
    assert page.warnings


def test_a_line_that_gives_no_reading_is_reported(monkeypatch):
    recognize = LineRecognizer.recognize

    def all_but_the_lowest(self, spans):
        readings = zip(spans, recognize(self, spans), strict=True)
        return [[] if span.line.top > 400 else words for span, words in readings]

    monkeypatch.setattr(LineRecognizer, "recognize", all_but_the_lowest)
    (page,) = vaasi.read(Sheet().write(PROSE).image, languages="eng").pages
    assert [line.text for line in page.lines] == PROSE[:-1]
    assert [(each.reason, each.box.top > 400) for each in page.omissions] == [("illegible", True)]
