from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from support import page_of
from vaasi import Box
from vaasi.proof.editing.corrections import corrected_page
from vaasi.proof.editing.rereading import first_state


def corrected(old, new):
    page_state = first_state((page_of(*old.split()), [None]))
    page_state.lines[0].text = new
    return page_state.lines[0].reading.words, corrected_page(page_state, {"Latn": "en"}).words


def test_untouched_words_stay_and_a_corrected_one_keeps_its_box():
    old, new = corrected("one twa three", "one two three")
    assert (new[0], new[2]) == (old[0], old[2])
    assert (new[1].text, new[1].box, new[1].confidence, new[1].language) == (
        "two",
        old[1].box,
        1,
        "en",
    )


def test_split_words_share_a_box_and_joined_ones_span_theirs():
    old, new = corrected("onetwo th ree", "one two th ree")
    assert Box.around([new[0].box, new[1].box]) == old[0].box and new[0].box.right < new[1].box.left
    assert corrected("one th ree", "one three")[1][1].box == Box(200, 0, 429, 20)


def test_a_missed_word_goes_in_the_gap():
    old, new = corrected("one three", "one two three")
    assert (new[1].box.left, new[1].box.right) == (old[0].box.right, old[1].box.left)


words = st.lists(st.text("abகொ1", min_size=1, max_size=30), min_size=1, max_size=8).map(" ".join)


@given(words, words, st.sampled_from([0, 90, 180, -90]))
def test_any_correction_gives_its_text_in_boxes_within_the_line(old, new, rotation):
    page_state = first_state((replace(page_of(*old.split()), rotation=rotation), [None]))
    page_state.lines[0].text = new
    (line,) = corrected_page(page_state, {}).lines
    assert line.text == new
    for glyph in (glyph for word in line.words for glyph in word.glyphs):
        assert glyph.box.width > 0 and glyph.box.height > 0
        assert Box.around([glyph.box, page_state.lines[0].box]) == page_state.lines[0].box
