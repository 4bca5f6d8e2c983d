"""Editing a table that is typed out, and what is then exported."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pages import page_with, typed
from vaasi import InputError
from vaasi.grid.grid import covers, is_rectangle
from vaasi.proof.editing import kinds, ordering, splitting, tables
from vaasi.proof.editing.corrections import corrected_page
from vaasi.proof.editing.rereading import first_state
from vaasi.proof.storage.cell_layout import settle
from vaasi.proof.storage.cell_text import spread
from vaasi.proof.storage.page_format import encode_state, state_from_data

TABLE = """
    District     Acres    Tons    Rate
    __________________________________
    Salem        1,200     450     3.5
    Jaffna         760            7.34
    Madurai        640     275     1.5
"""
HEADER, SALEM, JAFFNA, MADURAI = (
    "District|Acres|Tons|Rate",
    "Salem|1,200|450|3.5",
    "Jaffna|760||7.34",
    "Madurai|640|275|1.5",
)


@pytest.fixture
def state():
    return new_state()


def new_state():
    return first_state((page_with(typed(TABLE, "table")), [None] * 4))


def stored(state):
    settle(state)
    return state_from_data(json.loads(encode_state(state)))


def exported(state):
    return corrected_page(stored(state), {}).tables


def rows_of(state, index=0):
    return ["|".join(row) for row in exported(state)[index].rows]


@pytest.mark.parametrize(
    ("cells", "text", "expected"),
    [
        ("Jaffna|760.9", "Jaffna North 760.9", "Jaffna North|760.9"),
        ("Jaffna|760.9", "Jaffna 1 760.9", "Jaffna|1 760.9"),
        ("-38.6|7.34", "-38.6 - 7.34", "-38.6|- 7.34"),
        ("Jaffna|760||7.34", "Jaffna 760 12 7.34", "Jaffna|760|12|7.34"),
        ("Jaffna|760||7.34", "Jaffna 760 - 7.34", "Jaffna|760|-|7.34"),
        ("Jaffna|||7.34", "Jaffna North 1 2 7.34", "Jaffna North|1|2|7.34"),
        ("|760", "Jaffna 760", "Jaffna|760"),
        ("Jaffna|760|", "Jaffna 760 5", "Jaffna|760|5"),
        ("12|Jaffna", "12 North Jaffna", "12|North Jaffna"),
        ("NorthArcot|8 5|12", "North Arcot 85 12", "North Arcot|85|12"),
        ("Salem|x|450", "Salem 450", "Salem||450"),
    ],
)
def test_an_edit_of_a_whole_row_keeps_words_in_their_cells(cells, text, expected):
    assert "|".join(spread(cells.split("|"), text)) == expected


def test_an_edit_with_a_tab_for_each_cell_is_taken_as_it_is(state):
    state.line(3).write("Jaffna 2\t\t760 a\t7.34")
    assert rows_of(state)[2] == "Jaffna 2||760 a|7.34"
    cell = exported(state)[0].cells[10]
    assert cell.text == "760 a" and corrected_page(state, {}).lines[2].text == "Jaffna 2 760 a 7.34"


def test_a_row_that_is_edited_in_the_file_keeps_its_cells(state):
    data = encode_state(state).replace(b'"Jaffna 760 7.34"', b'"Jaffna North 760 7.34"', 1)
    assert rows_of(state_from_data(json.loads(data)))[2] == "Jaffna North|760||7.34"


def test_a_row_is_added_typed_in_and_deleted(state):
    added = tables.insert_row(state, 2, 0, after=True)
    assert rows_of(state) == [HEADER, SALEM, "|||", JAFFNA, MADURAI]
    added.write("Trichy\t5\t\t0.5")
    assert rows_of(state)[2] == "Trichy|5||0.5" and not added.has_print
    assert corrected_page(state, {}).lines[2].text == "Trichy 5 0.5"
    tables.delete_row(state, 1, 0)
    state.line(4).state = "deleted"
    assert rows_of(state) == [SALEM, "Trichy|5||0.5", JAFFNA]
    assert exported(state)[0].header_rows == 0


def test_a_column_is_added_and_deleted(state):
    tables.insert_column(state, 1, 0, after=True)
    settle(state)
    state.line(1).write("District\tZone\tAcres\tTons\tRate")
    tables.delete_column(state, 2, 3)
    assert rows_of(state)[:3] == [
        "District|Zone|Acres|Rate",
        "Salem||1,200|3.5",
        "Jaffna||760|7.34",
    ]


@pytest.mark.parametrize(
    ("down", "rows"), [(False, ["Salem 1,200||450|3.5"]), (True, ["Salem\nJaffna|1,200|450|3.5"])]
)
def test_cells_are_merged_and_split_again(state, down, rows):
    tables.merge_cells(state, 2, 0, down)
    assert rows_of(state)[1:2] == rows
    assert [
        (c.row, c.column) for c in exported(state)[0].cells if c.row_span + c.column_span > 2
    ] == [(1, 0)]
    tables.split_cell(state, 2, 0)
    assert rows_of(state) == [HEADER, SALEM, JAFFNA, MADURAI]


def test_the_header_is_set(state):
    tables.set_header(state, 1, 0, 2)
    assert exported(state)[0].header_rows == 2


def test_a_table_is_cut_in_two_and_joined_again(state):
    ordering.toggle_block(state, 3)
    assert (rows_of(state), rows_of(state, 1)) == ([HEADER, SALEM], [JAFFNA, MADURAI])
    ordering.toggle_block(state, 3)
    assert rows_of(state) == [HEADER, SALEM, JAFFNA, MADURAI]


def test_text_that_is_made_a_table_gets_cells_and_keeps_its_corrections(state):
    kinds.set_kind(state, 1, "prose", 0)
    assert not exported(state)
    state.line(3).write("Jaffna North 760 7.34")
    kinds.set_kind(state, 1, "table", 0)
    assert rows_of(state)[2] == "Jaffna North|760||7.34"


CHANGES = {
    "row": tables.insert_row,
    "column": tables.insert_column,
    "merge": tables.merge_cells,
    "split": lambda state, line, part, _: tables.split_cell(state, line, part),
    "move": lambda state, line, _, down: ordering.move_line(state, line, down),
    "block": lambda state, line, *_: ordering.toggle_block(state, line),
    "join": lambda state, line, *_: splitting.join_line(state, line),
    "delete-row": lambda state, line, part, _: tables.delete_row(state, line, part),
    "delete-column": lambda state, line, part, _: tables.delete_column(state, line, part),
}
STEPS = st.tuples(
    st.sampled_from(list(CHANGES)), st.integers(0, 9), st.integers(0, 9), st.booleans()
)


@settings(max_examples=150, deadline=None)
@given(st.lists(STEPS, max_size=8))
def test_any_changes_leave_a_whole_grid_that_holds_every_word(steps):
    state = new_state()
    for name, line, part, flag in steps:
        if not state.lines:
            break
        chosen = state.lines[line % len(state.lines)]
        before = sorted(" ".join(each.text for each in state.lines).split())
        try:
            CHANGES[name](state, chosen.id, part % len(chosen.parts), flag)
        except InputError:
            continue
        state = stored(state)
        page = corrected_page(state, {})
        assert name.startswith("delete") or sorted(word.text for word in page.words) == before
        for block in state.blocks:
            assert {p.cell for each in block.lines for p in each.parts} == set(block.table.cells)
        for block in page.blocks:
            assert is_rectangle(block.grid)
            assert covers(block.grid, [len(each.words) for each in block.lines])
