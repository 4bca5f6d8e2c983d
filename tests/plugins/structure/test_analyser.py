"""The shipped network, on pages that are typed out or drawn."""

from dataclasses import replace

import pytest

import vaasi
from pages import page_with, typed
from support import PROSE, Sheet
from vaasi.host.validation import check_structure
from vaasi.plugin import StructureEvidence
from vaasi_plugins.structure import Network, passages

LEFT = """
    The ferry crossed the river every
morning, and it came back just before
the lamps were lit in the lower town.
Farmers brought onions.
    When the water rose there was no
crossing at all, so the children had a
week of holidays, and the teacher took
her wooden box of books to the temple,
where the floor was dry and the roof
"""
RIGHT = """
did not leak. Nobody remembers who it
was that built the boat.
    Everybody knows the sound of the
horn, which can be heard as far off as
the market, and the cattle know it too
and come down to drink.
"""


def analysed(page, **evidence):
    evidence = StructureEvidence(**evidence)
    blocks = check_structure(Network().analyse(page, evidence), page, evidence.keeps_order)
    return replace(page, blocks=blocks)


def paragraphs_of(page):
    return [paragraph for block in page.blocks for paragraph in block.paragraphs]


def test_a_paragraph_runs_on_into_the_next_column_whatever_order_it_was_given():
    page = analysed(page_with(typed(RIGHT, left=620, top=100), typed(LEFT, left=100, top=100)))
    found = [(e.lines[0].words[0].text, e.continues, e.runs_on) for e in paragraphs_of(page)]
    assert found == [
        ("The", False, False),
        ("When", False, True),
        ("did", True, False),
        ("Everybody", False, False),
    ]


def test_a_given_order_and_given_roles_stand():
    blocks = typed(RIGHT, left=620, top=100), typed(LEFT, "heading", left=100, top=100)
    page = analysed(page_with(*blocks), keeps_order=True)
    assert page.lines == page_with(*blocks).lines
    assert [each.kind for each in paragraphs_of(page)] == ["prose", "prose", "heading"]


def test_a_proofread_block_is_left_as_it_is():
    settled = replace(typed(LEFT, left=100, top=100), proofread=True)
    page = analysed(page_with(settled, typed(RIGHT, left=620, top=100)))
    assert page.blocks[0] is settled


def test_the_segmenter_alone_gives_columns_in_order():
    sheet = Sheet(1600, 900).write(PROSE, y=200).write(PROSE[::-1], x=820, y=200)
    (page,) = vaasi.read(sheet.image, structure="none").pages
    assert [line.text for line in page.lines] == PROSE + PROSE[::-1]
    assert {each.kind for each in paragraphs_of(page)} == {None}


@pytest.mark.parametrize("quarters", [1, 2])
def test_a_turned_page_has_the_same_structure(engine, quarters):
    sheet = Sheet(1200, 900).write(["The Old Ferry"], size=64).write(PROSE, y=220)
    sheet.write(["Onions", "Books", "Rope"], y=680).write(["12", "47", "30"], x=500, y=680)
    upright, turned = (
        engine.read(image).pages[0]
        for image in (sheet.image, sheet.image.rotate(90 * quarters, expand=True))
    )
    assert [e.kind for e in paragraphs_of(turned)] == [e.kind for e in paragraphs_of(upright)]
    assert turned.tables[0].rows == (("Onions", "12"), ("Books", "47"), ("Rope", "30"))


def test_the_cells_of_a_ruled_table_end_at_its_rules():
    rows = [("Town", "Boats"), ("Adyar", "12"), ("Ennore", "7"), ("Kovalam", "30")]
    block = typed(
        "\n".join(f"¦ {town:<24}¦ {boats:<6}¦" for town, boats in rows), left=100, top=100
    )
    (table,) = analysed(page_with(block), rules=block.rules).tables
    assert table.rows == tuple(rows)
    assert {cell.box.left for cell in table.cells if cell.column == 1} == {block.rules[1][0][0]}


@pytest.fixture
def token_counts(monkeypatch):
    counts, predict = [], passages.predict
    monkeypatch.setattr(passages, "predict", lambda e: counts.append(len(e.tokens)) or predict(e))
    return counts


def test_the_network_gets_a_page_of_5000_words_in_parts(token_counts):
    text = "\n".join(f"and line {row} of this column goes on" for row in range(130))
    columns = [typed(text, left=100 + 480 * column, top=100) for column in range(5)]
    page = replace(page_with(*columns), width=2600, height=5000)
    assert len(page.words) > 5000
    assert analysed(page).lines == page.lines
    assert max(token_counts) <= passages.MAX_TOKENS


@pytest.mark.slow
def test_a_table_of_5000_figures_keeps_its_cells(token_counts):
    rows = [[f"{1000 + 17 * row + column}" for column in range(20)] for row in range(250)]
    block = typed("\n".join("    ".join(row) for row in rows), left=100, top=100)
    (table,) = analysed(replace(page_with(block), width=2200, height=9300)).tables
    assert table.rows == tuple(map(tuple, rows))
    assert max(token_counts) <= passages.MAX_TOKENS
