"""Changes of layout on typed pages, with a reader that returns what it is told to."""

import json
from dataclasses import replace
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pages import page_with, typed, written
from vaasi import Box, InputError, Omission
from vaasi.proof.editing import kinds, omissions, ordering, regions, rereading, splitting
from vaasi.proof.editing.corrections import corrected_page
from vaasi.proof.storage.cell_layout import settle
from vaasi.proof.storage.page_format import encode_state, state_from_data

MERGED_COLUMNS = """
    one two      five six
    three four   seven eight
"""
LEFT, RIGHT = Box(0, 0, 140, 100), Box(145, 0, 400, 100)


def state_of(*blocks, **changes):
    return rereading.first_state(reader_of(*blocks, **changes).page())


def reader_of(*blocks, **changes):
    page = replace(page_with(*blocks), **changes)
    reading = page, [None] * len(page.lines)
    return SimpleNamespace(page=lambda *_: reading, region=lambda *_: reading)


def text_of(state):
    """Return the exported text of each block, with a slash between lines."""
    settle(state)
    blocks = corrected_page(state, {}).blocks
    return [b.text.replace("\n\n", " ¶ ").replace("\n", "/") or b.kind for b in blocks]


def test_a_line_moves_through_paragraphs_and_blocks():
    state = state_of(typed("a\nb\n\nc"), typed("d", top=200))
    seen = []
    for _ in range(6):
        ordering.move_line(state, 1, down=True)
        seen.append(text_of(state))
    assert seen == [
        ["b/a ¶ c", "d"],
        ["b ¶ a/c", "d"],
        ["b ¶ c/a", "d"],
        ["b ¶ c", "a/d"],
        ["b ¶ c", "d/a"],
        ["b ¶ c", "d/a"],
    ]


@pytest.mark.parametrize(
    ("toggle", "line", "expected"),
    [
        (ordering.toggle_paragraph, 1, ["a/b ¶ c", "d"]),
        (ordering.toggle_paragraph, 2, ["a ¶ b ¶ c", "d"]),
        (ordering.toggle_paragraph, 3, ["a/b/c", "d"]),
        (ordering.toggle_paragraph, 4, ["a/b ¶ c/d"]),
        (ordering.toggle_block, 2, ["a", "b ¶ c", "d"]),
        (ordering.toggle_block, 4, ["a/b ¶ c ¶ d"]),
    ],
)
def test_paragraphs_and_blocks_are_split_and_joined(toggle, line, expected):
    state = state_of(typed("a\nb\n\nc"), typed("d", top=200))
    toggle(state, line)
    assert text_of(state) == expected


def test_flowed_text_keeps_a_proofreaders_paragraphs_and_roles(engine):
    def flowed(state):
        stored = state_from_data(json.loads(encode_state(state)))
        return written(engine, [corrected_page(stored, {})], "md").decode()

    prose = state_of(typed("the same words fill every line of this column\n" * 6))
    assert "\n\n" not in flowed(prose).strip()
    ordering.toggle_paragraph(prose, 4)
    assert flowed(prose).strip().count("\n\n") == 1
    figures = state_of(typed("a        1\nb        2\nc        3", "table"))
    assert "|" in flowed(figures)
    kinds.set_role(figures, 0, "body")
    assert "|" not in flowed(figures)


def test_a_split_within_a_word_falls_between_its_glyphs():
    state = state_of(typed("onetwo thrae"))
    glyphs = state.lines[0].reading.words[0].glyphs
    state.lines[0].text = "onetwo three"
    splitting.split_line(state, 1, "one", "two three")
    first, second = state.lines
    assert (first.box.right, second.box.left) == (glyphs[2].box.right, glyphs[3].box.left)
    assert (first.text, first.is_corrected) == ("one", False)
    assert (second.text, second.reading.text) == ("two three", "two thrae")


@settings(max_examples=30, deadline=None)
@given(st.lists(st.text("abகொ", min_size=1, max_size=6), min_size=2, max_size=6), st.data())
def test_splitting_and_joining_gives_any_corrected_line_back(words, data):
    state = state_of(typed("some words were read"))
    state.lines[0].text, state.lines[0].state = " ".join(words), "accepted"
    at = data.draw(st.integers(1, len(words) - 1))
    splitting.split_line(state, 1, " ".join(words[:at]), " ".join(words[at:]))
    joined = splitting.join_line(state, data.draw(st.sampled_from(state.lines)).id)
    assert joined.value == (" ".join(words), "accepted")
    assert joined.reading.text.replace(" ", "") == "somewordswereread"


def test_a_line_with_none_beside_it_joins_the_next():
    state = state_of(typed("one two\nthree\nfour"))
    splitting.join_line(state, 1)
    assert text_of(state) == ["one two three/four"]
    with pytest.raises(InputError, match="no line beside"):
        splitting.join_line(state, 3)


def test_drawing_over_merged_columns_parts_them_and_keeps_the_corrections():
    state = state_of(typed(MERGED_COLUMNS))
    state.lines[0].text = "One two five Six"
    regions.draw_text(state, reader_of(typed("fiue six\nseven eight!", left=156)), RIGHT)
    assert text_of(state) == ["One two/three four", "five Six/seven eight!"]
    regions.draw_text(state, reader_of(typed("one two\nThree four")), LEFT)
    assert text_of(state) == ["One two/Three four", "five Six/seven eight!"]


def test_a_table_drawn_in_a_block_stands_between_its_halves_and_keeps_deletions():
    state = state_of(typed("above\na   1\nstamp\nb   2\nbelow"))
    state.lines[1].state, state.lines[2].state = "accepted", "deleted"
    regions.draw_table(state, reader_of(typed("a   7\nstamp\nb   3", top=36)), Box(0, 45, 99, 150))
    assert text_of(state) == ["above", "a 1/b 3", "below"]
    assert [line.state for line in state.blocks[1].lines] == ["accepted", "deleted", "open"]
    assert state.blocks[1].outline.role == "table"


def test_a_corrected_line_that_the_new_reading_misses_or_cuts_stays_whole():
    state = state_of(typed("one two three four\nfaint\nlast"))
    state.lines[0].text, state.lines[1].text = "1 2 3 4", "Faint"
    cut = typed("one two"), typed("three four", left=96), typed("Last", top=72)
    regions.draw_text(state, reader_of(*cut), Box(0, 0, 400, 200))
    assert [line.text for line in corrected_page(state, {}).lines] == ["1 2 3 4", "Faint", "Last"]


def test_a_picture_takes_the_place_of_its_lines_until_text_is_drawn_there():
    state, box = state_of(typed("above\nnoise\nbelow")), Box(0, 45, 99, 80)
    regions.draw_picture(state, box)
    assert text_of(state) == ["above", "picture", "below"]
    rereading.read_again(state, reader_of(typed("above\nnoise\nbelow")))
    assert text_of(state) == ["above", "picture", "below"]
    regions.draw_text(state, reader_of(typed("noise", top=36)), box)
    assert text_of(state) == ["above", "noise", "below"]


def test_a_picture_that_clips_a_word_leaves_it_in_the_text():
    state = state_of(typed("some words  xx"))
    regions.draw_picture(state, Box(75, 0, 300, 100))
    assert text_of(state) == ["some words", "picture"]


def test_reading_again_leaves_a_joined_line_whole():
    halves = typed("a long first part"), typed("end", left=230)
    state = state_of(*halves)
    splitting.join_line(state, 1)
    rereading.read_again(state, reader_of(*halves))
    assert text_of(state) == ["a long first part end"]


def test_turning_a_page_keeps_what_was_typed_and_renews_the_rest():
    state = state_of(typed("auo\nomt\naarqt"))
    state.lines[0].text, state.lines[1].state = "One!", "deleted"
    rereading.turn_page(state, reader_of(typed("one\ntwo\nthree"), rotation=180), 2)
    assert (text_of(state), state.page.rotation) == (["One!/two/three"], 180)


def test_left_out_words_go_back_into_their_line_and_out_of_the_warnings():
    (words,), (margin,) = typed("two", left=48).lines, typed("note", left=600).lines
    left_out = (
        Omission(words.box, "unknown-script", (words,)),
        Omission(margin.box, "sideways", (margin,)),
        Omission(Box(0, 100, 50, 120), "sideways"),
    )
    state = state_of(typed("one     three"), warnings=("the type is too small",))
    state.page = omissions.with_omissions(state.page, left_out)
    state.lines[0].text = "One three"
    omissions.take_in(state, 0), omissions.take_in(state, 0)
    taken_in = text_of(state)
    assert taken_in == ["One two three", "note"]
    assert state.page.warnings == (
        "the type is too small",
        "left out 1 piece(s) of text that are set sideways",
    )
    rereading.read_again(state, reader_of(typed("one     three"), omissions=left_out))
    assert (text_of(state), state.page.omissions) == (taken_in, left_out[2:])
    assert omissions.take_in(state, 0).text == ""
