from dataclasses import replace
from textwrap import dedent

import pytest

import vaasi
from pages import CROPS, page_with, typed, written
from support import offering, provider

OPENING = """
      The ferry crossed the river at dawn and
    came back before the lamps were lit. When
    the water rose there was no crossing, and
    the children had a week of holidays. Some
"""
ENDING = """
    farmers brought onions, and a teacher had
    a wooden box that held all of her ledgers
    and maps.

      Nobody remembers who built the boat, or
    who first sounded its horn at the landing
    stage.
"""
FIRST, SECOND = (
    " ".join(each.split()) for each in (OPENING + ENDING).replace("\n\n", "\n", 1).split("\n\n")
)


def flowed(engine, *blocks):
    return written(engine, [page_with(*blocks)], "txt-flowed").decode()


def test_a_paragraph_is_joined_across_columns(engine):
    assert flowed(engine, typed(OPENING), typed(ENDING, left=600)) == f"{FIRST}\n\n{SECOND}\n"


def test_running_heads_and_page_numbers_are_left_out_and_named_on_request(engine):
    pages = [
        page_with(typed(OPENING), typed("17", "page-number", top=900)),
        page_with(typed("THE FERRY", "running-head"), typed(ENDING, top=90), number=2),
    ]
    named = []
    text = written(engine, pages, "txt-flowed", left_out=named.append).decode()
    assert text == f"{FIRST}\n\n{SECOND}\n"
    assert named == [
        "scan.png, page 1: left out the page number “17”",
        "scan.png, page 2: left out the running head “THE FERRY”",
    ]


def test_nothing_is_joined_across_missing_pages_or_a_heading(engine):
    pages = [page_with(typed(OPENING)), page_with(typed(ENDING), number=5)]
    assert "Some\n\nfarmers" in written(engine, pages, "txt-flowed").decode()
    heading = typed("Trade", "heading")
    assert "Some\n\nTrade\n\nfarmers" in flowed(engine, typed(OPENING), heading, typed(ENDING))


def test_a_table_keeps_its_rows_and_follows_the_paragraph_that_it_interrupts(engine):
    text = flowed(engine, typed(OPENING), CROPS, typed(ENDING))
    assert text.startswith(f"{FIRST}\n\nDistrict\tPaddy\t\tMillet\t\n\tAcres sown\tTons\t")


@pytest.mark.parametrize(
    "text",
    [
        "The Librarian\n12 Temple Street\nMadurai 625001",
        "The river keeps no count of all its days\nNor asks the ferry where it means to go\n"
        "It only bends along its ancient ways\nAnd carries down the mountain's melted snow",
        "one long line of verse\nand one more as broad,\n"
        "with a third like them\nand the fourth to end.",
        "அகர முதல எழுத்தெல்லாம் ஆதி\nபகவன் முதற்றே உலகு",
        "Bring these:\n\n• a card\n• two photographs\n1. Sign here\n2. Pay there",
    ],
)
def test_addresses_verse_and_lists_keep_their_lines(engine, text):
    assert flowed(engine, typed(text)) == text + "\n"


def test_a_paragraph_beside_a_picture_has_its_own_edge(engine):
    narrow = "  Nobody knows who\nbuilt the boat, or\nwho first blew its\nhorn."
    block = typed(dedent(OPENING).replace("Some", "End.") + "\n" + narrow)
    assert flowed(engine, block).endswith(f"End.\n\n{' '.join(narrow.split())}\n")


def test_a_note_in_the_margin_follows_the_paragraph_that_it_interrupts(engine):
    blocks = typed(OPENING), typed("Ferries", left=700), typed(ENDING, top=150)
    assert flowed(engine, *blocks) == f"{FIRST}\n\nFerries\n\n{SECOND}\n"


def test_a_wider_step_in_the_middle_of_a_sentence_begins_no_paragraph(engine):
    assert flowed(engine, typed(OPENING + ENDING)) == f"{FIRST}\n\n{SECOND}\n"


def test_a_long_item_of_a_list_is_one_line(engine):
    items = """
        1. Bring the card that was sent to you by
           post last month.
        2. Wait at the gate.
    """
    assert flowed(engine, typed(items)).splitlines() == [
        "1. Bring the card that was sent to you by post last month.",
        "2. Wait at the gate.",
    ]


def joined(engine, before, after):
    """Return what stands at a line's end within a justified paragraph."""
    filler = "x" * 40
    lines = [filler, filler, filler, f"{'x' * 40} {before}", f"{after} x"]
    block = typed("\n".join(lines))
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


def test_a_result_without_roles_has_its_table_and_page_number_guessed(engine):
    blocks = (
        typed("- 17 -"),
        typed(OPENING, top=50),
        typed("Rice    5\nTea    12\nMilk    7", top=300),
    )
    assert flowed(engine, *blocks) == " ".join(OPENING.split()) + "\n\nRice\t5\nTea\t12\nMilk\t7\n"


def test_proofread_words_reach_the_cells(engine):
    page = page_with(CROPS).map_words(
        lambda word: replace(word, glyphs=word.glyphs[:1]) if word.text == "Salem" else word
    )
    assert "\nS\t1,200\t" in written(engine, [page], "txt-flowed").decode()
