import cmath
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pages import CROPS, page_with, typed
from vaasi import Box, Line, Paragraph


def rows(text):
    return [list(row) for row in typed(text, "table").table.rows]


def test_a_header_spans_columns_and_rows_and_an_empty_cell_keeps_its_place():
    table = CROPS.table
    assert table.rows == (
        ("District", "Paddy", "", "Millet", ""),
        ("", "Acres\nsown", "Tons", "Acres\nsown", "Tons"),
        ("Salem", "1,200", "007", "310", "-5.5"),
        ("North Arcot", "85", "", "-", "12"),
        ("Madurai", "640", "=1+1", "75", "9%"),
    )
    spans = [(cell.row_span, cell.column_span) for cell in table.cells[:4]]
    assert (table.header_rows, spans) == (2, [(2, 1), (1, 2), (1, 2), (1, 1)])


def test_only_a_block_with_the_role_has_a_table():
    assert page_with(replace(CROPS, role="body"), CROPS).tables == (CROPS.table,)


def test_columns_that_are_never_filled_together_stay_apart():
    assert rows("""
        Item        Debit    Credit
        Rent          500
        Sales                   900
        Wages         120
    """)[1:] == [["Rent", "500", ""], ["Sales", "", "900"], ["Wages", "120", ""]]


def test_full_cells_that_are_a_space_apart_are_parted():
    assert rows("""
        Salem         12      345
        Erode          7       80
        Karur         31      112
        All towns 104250 20100537
    """)[-1] == ["All towns", "104250", "20100537"]


def test_signs_that_stand_apart_belong_to_their_numbers():
    assert rows("""
        Salem    -    +  160.6
        Erode    -    -    8.5
        Karur    -    +   31.0
    """) == [["Salem", "-", "+ 160.6"], ["Erode", "-", "- 8.5"], ["Karur", "-", "+ 31.0"]]


def test_rules_part_columns_and_gather_the_lines_of_a_row():
    assert rows("""
        Name¦Duties   ¦Pay
        __________________
        Mani¦Keys     ¦40
            ¦Lamps    ¦
        __________________
        Rani¦Accounts ¦55
        Devi¦Letters  ¦
        __________________
        Babu¦Garden   ¦30
    """) == [
        ["Name", "Duties", "Pay"],
        ["Mani", "Keys\nLamps", "40"],
        ["Rani\nDevi", "Accounts\nLetters", "55"],
        ["Babu", "Garden", "30"],
    ]


def test_without_rules_a_wrapped_cell_goes_on_and_a_group_title_does_not():
    assert rows("""
        Code    Meaning              Count
        AB      Area of the market      12
                in square miles
        Prices
        PB      Price of a seat          7
        Net of
        taxes   Price paid               9
    """)[1:] == [
        ["AB", "Area of the market\nin square miles", "12"],
        ["Prices", "", ""],
        ["PB", "Price of a seat", "7"],
        ["Net of\ntaxes", "Price paid", "9"],
    ]


@pytest.mark.parametrize("degrees", [3, 90, 178])
def test_a_turned_table_has_the_same_cells(degrees):
    def point(x, y):
        moved = complex(x, y) * cmath.rect(1, degrees * cmath.pi / 180) + 900 + 900j
        return round(moved.real), round(moved.imag)

    def glyph(old):
        corners = (point(x, y) for x in old.box[::2] for y in old.box[1::2])
        return replace(old, box=Box.around(Box(*each, *each) for each in corners))

    def segment(ends):
        return tuple(point(*end) for end in ends)

    lines = tuple(
        Line(
            tuple(replace(word, glyphs=tuple(map(glyph, word.glyphs))) for word in line.words),
            baseline=segment(line.baseline),
        )
        for line in CROPS.lines
    )
    turned = replace(CROPS, paragraphs=(Paragraph(lines),), rules=tuple(map(segment, CROPS.rules)))
    assert turned.table.rows == CROPS.table.rows


PIECES = st.sampled_from(["a", "Word", "longer-", "7", "1971", "-", " ", " ", "   ", "      ", "¦"])
ROWS = st.lists(PIECES, max_size=12).map("".join) | st.just("_" * 30)


@settings(max_examples=150, deadline=None)
@given(st.lists(ROWS, max_size=9))
def test_every_word_and_every_place_is_in_exactly_one_cell(lines):
    block = typed("\n".join([*lines, "end"]), "table")
    table = block.table
    in_cells = [word for cell in table.cells for line in cell.lines for word in line.words]
    assert sorted(map(id, in_cells)) == sorted(id(w) for line in block.lines for w in line.words)
    places = [
        (cell.row + down, cell.column + across)
        for cell in table.cells
        for down in range(cell.row_span)
        for across in range(cell.column_span)
    ]
    assert len(places) == len(set(places)) == len(table.rows) * len(table.rows[0])
