from dataclasses import replace

import pytest

import vaasi
from pages import CROPS, marked, page_with, typed, written
from support import offering, provider

OPENING = marked("prose", "The ferry crossed\nat dawn. Some", runs_on=True)
ENDING = marked("prose", "farmers brought\nonions.", continues=True)
WHOLE = "The ferry crossed at dawn. Some farmers brought onions.\n"


def book(*pages):
    return [page_with(*blocks, number=number) for number, blocks in enumerate(pages, 1)]


def text_of(engine, pages, named=None):
    left_out = (named if named is not None else []).append
    return written(engine, pages, "txt-flowed", left_out=left_out).decode()


def flowed(engine, *blocks):
    return text_of(engine, book(blocks))


def test_a_paragraph_is_joined_across_columns_and_pages(engine):
    assert flowed(engine, OPENING, ENDING) == text_of(engine, book([OPENING], [ENDING])) == WHOLE


def test_both_parts_must_say_that_they_go_on(engine):
    assert "Some\n\nfarmers" in flowed(engine, OPENING, marked("prose", "farmers"))
    assert "Some\n\nfarmers" in flowed(engine, marked("prose", "Some"), ENDING)
    assert "Stop.\n\nfarmers" in flowed(engine, OPENING, marked("prose", "Stop."), ENDING)


def test_nothing_is_joined_across_a_heading_or_a_missing_or_failed_page(engine):
    assert "Trade\n\nfarmers" in flowed(engine, OPENING, marked("heading", "Trade"), ENDING)
    first, blank, last = book([OPENING], [], [ENDING])
    assert text_of(engine, [first, blank, last]) == WHOLE
    for pages in ([first, last], [first, replace(blank, error="timed out"), last]):
        assert "Some\n\nfarmers" in text_of(engine, pages)


def test_what_interrupts_a_paragraph_follows_it_and_footnotes_join_footnotes(engine):
    note, rest = (
        marked("footnote", "1. A", runs_on=True),
        marked("footnote", "note.", continues=True),
    )
    pages = book([OPENING, note], [marked("caption", "Crops"), CROPS, ENDING, rest])
    assert text_of(engine, pages).startswith(
        f"{WHOLE}\n1. A note.\n\nCrops\n\nDistrict\tPaddy\t\tMillet\t\n\tAcres sown\tTons\t"
    )


def test_the_notes_of_each_column_end_their_page(engine):
    blocks = marked("prose", "Left."), marked("footnote", "1. A note."), marked("prose", "Right.")
    assert flowed(engine, *blocks) == "Left.\n\nRight.\n\n1. A note.\n"


def test_a_list_of_contents_is_lines_of_text_and_still_has_cells(engine):
    contents = replace(marked("verse", "Ferries      3\nOnions      12"), role="table")
    assert flowed(engine, contents) == "Ferries 3\nOnions 12\n"
    assert written(engine, book([contents]), "csv").split() == [b"Ferries,3", b"Onions,12"]


def test_only_numbers_and_sure_or_recurring_heads_are_left_out_and_each_is_named(engine):
    def head(text, confidence=0.6):
        return marked("running-head", text, confidence=confidence)

    pages = book(
        [head("THE FERRY 16"), OPENING, marked("page-number", "17", confidence=0.5)],
        [head("Trade", 0.9), ENDING, head("A last line")],
        [head("18 The Ferry")],
        *[[]] * 4,
        [head("THE FERRY")],
    )
    named = []
    assert text_of(engine, pages, named) == f"{WHOLE}\nA last line\n\nTHE FERRY\n"
    assert named == [
        "scan.png, page 1: left out the running head “THE FERRY 16”",
        "scan.png, page 1: left out the page number “17”",
        "scan.png, page 2: left out the running head “Trade”",
        "scan.png, page 3: left out the running head “18 The Ferry”",
    ]
    with pytest.warns(
        RuntimeWarning, match="scan.png: .* left out 1 page number and 3 running heads"
    ):
        written(engine, pages, "txt-flowed")


def test_verse_keeps_its_lines_and_an_item_its_marker(engine):
    verse = "அகர முதல எழுத்தெல்லாம் ஆதி\nபகவன் முதற்றே உலகு"
    items = marked("list-item", "1. Bring the\n   card.\n\n•Wait\n\nPay")
    assert flowed(engine, marked("verse", verse), items) == (
        f"{verse}\n\n1. Bring the card.\n• Wait\nPay\n"
    )


def joined(engine, before, after):
    """Return what stands at a line's end within a justified paragraph."""
    filler = "x" * 40
    lines = [filler, filler, filler, f"{'x' * 40} {before}", f"{after} x"]
    block = marked("prose", "\n".join(lines))
    return flowed(engine, block).replace(filler, "").removesuffix(" x\n").strip()


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("the govern-", "ment of", "the government of"),
        ("a well-", "known man", "a well-known man"),
        ("the Anglo-", "Indian", "the Anglo-Indian"),
        ("in 1946-", "53", "in 1946-53"),
        ("and so—", "he left", "and so—he left"),
        ("any", "one", "any one"),
        ("அவர் வந்திருக்", "கிறார் என்று", "அவர் வந்திருக்கிறார் என்று"),
        ("அவர் வீட்டுக்கு", "வந்தார் என்று", "அவர் வீட்டுக்கு வந்தார் என்று"),
        ("அந்த computer-", "ஐ எடு", "அந்த computer-ஐ எடு"),
    ],
)
def test_the_language_decides_a_line_end(engine, before, after, expected):
    assert joined(engine, before, after) == expected


def test_a_script_plugin_may_say_how_its_words_join():
    members = {"script": "Grek", "engine": "line", "recognize": None}
    plain = provider("ell", **members)
    engine = vaasi.Engine(plugins=[offering("vaasi_recognizers", plain)])
    assert [joined(engine, end, "γος") for end in ("λο-", "λο")] == ["λογος", "λο γος"]
    plain.word_break_odds = lambda before, after: -9 if before.endswith("-") else 9
    assert [joined(engine, end, "γος") for end in ("λο-", "λο")] == ["λο-γος", "λογος"]


def test_without_an_analyser_roles_stand_and_only_a_persons_running_head_is_sure():
    engine = vaasi.Engine()
    engine._reader.host.offers = [o for o in engine._reader.host.offers if "struc" not in o.kind]
    blocks = typed("Kept", "running-head"), replace(typed("Gone", "running-head"), proofread=True)
    assert flowed(engine, *blocks, typed("a\nb")) == "Kept\n\na b\n"


def test_proofread_words_reach_the_cells(engine):
    page = page_with(CROPS).map_words(
        lambda word: replace(word, glyphs=word.glyphs[:1]) if word.text == "Salem" else word
    )
    assert "\nS\t1,200\t" in written(engine, [page], "txt-flowed").decode()
