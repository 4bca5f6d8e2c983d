import csv
import io
from dataclasses import replace

import openpyxl
import pytest

from pages import BOOK, CROPS, column_of, marked, page_with, typed, written


def csv_rows(engine, *pages):
    return list(csv.reader(io.StringIO(written(engine, pages, "csv").decode())))


def workbook(engine, *pages):
    return openpyxl.load_workbook(io.BytesIO(written(engine, pages, "xlsx")))


def test_csv_has_an_empty_row_between_tables_and_warns_of_a_page_with_none(engine):
    with pytest.warns(RuntimeWarning, match="scan.png, page 2: found no table"):
        rows = csv_rows(engine, BOOK, page_with(typed("Prose"), number=2), column_of("1"))
    assert rows[3:] == [
        ["North Arcot", "85", "", "-", "12"],
        ["Madurai", "640", "'=1+1", "75", "9%"],
        [],
        ["Row", "Value"],
        ["Row", "1"],
    ]


def test_text_in_csv_never_becomes_a_formula(engine):
    texts = "=A1", "+A1", "-1+A1", "@SUM(A1)", "a;=A1", "−5", "-₹35.40", "+3", "-"
    assert [row[1] for row in csv_rows(engine, column_of(*texts))[1:]] == [
        *("'=A1", "'+A1", "'-1+A1", "'@SUM(A1)", "a;'=A1", "-5", "-₹35.40", "3", "-")
    ]


def test_excel_has_numbers_where_that_loses_nothing(engine):
    numbers = {
        "−5": -5,
        "1,200": 1200,
        "12,34,567": 1234567,
        "2.50": 2.5,
        "9%": 0.09,
        "₹3 .10": 3.1,
    }
    texts = (
        "+919840012345",
        "007",
        "=1+1",
        "{=A1}",
        "1,2",
        "1234567890123456",
        "1e5",
        "௧௨",
        "http://a.b",
        "<r>a</r>",
    )
    cells = workbook(engine, column_of(*numbers, *texts)).active["B"][1:]
    assert [cell.value for cell in cells] == [*numbers.values(), *texts]
    assert [cell.data_type for cell in cells] == ["n"] * len(numbers) + ["s"] * len(texts)
    shown = ["0", "#,##0", r"##\,##\,##0", "0.00", "0%", '"₹"0.00']
    assert [cell.number_format for cell in cells[: len(numbers)]] == shown


def test_excel_has_a_sheet_for_each_table_with_its_spans(engine):
    book = workbook(engine, page_with(CROPS, CROPS), column_of("1"))
    assert book.sheetnames == ["Page 1 table 1", "Page 1 table 2", "Page 2 table 1"]
    assert sorted(map(str, book.active.merged_cells.ranges)) == ["A1:A2", "B1:C1", "D1:E1"]


def test_pages_without_a_table_share_one_warning(engine):
    pages = [page_with(marked("prose", "Prose"), number=number) for number in (1, 2, 4)]
    with pytest.warns(RuntimeWarning) as caught:
        workbook(engine, *pages)
    assert [str(each.message) for each in caught] == [
        "scan.png: found no table on 3 pages (1, 2, 4)"
    ]


def test_bracketed_amounts_and_bare_fractions_are_numbers_shown_as_printed(engine):
    expected = {
        "(30.9)": (-30.9, "0.0;(0.0)"),
        ".30": (0.3, "#.00"),
        "$(1,200)": (-1200, '"$"#,##0;"$"(#,##0)'),
        "(2.5)%": (-0.025, "0.0%;(0.0)%"),
        "(7)": (-7, "0;(0)"),
        "(3": ("(3", "@"),
        "-(3)": ("-(3)", "@"),
    }
    cells = workbook(engine, column_of(*expected)).active["B"][1:]
    assert [(cell.value, cell.number_format) for cell in cells] == list(expected.values())


def test_bracketed_numbers_that_count_rows_are_text(engine):
    cells = workbook(engine, column_of("(1)", "(2)", "(3)")).active["B"][1:]
    assert [cell.value for cell in cells] == ["(1)", "(2)", "(3)"]


def test_a_table_that_goes_on_is_one_sheet_named_by_its_caption(engine):
    book = workbook(
        engine,
        page_with(
            marked("caption", "Table 1: Crops of the [southern] districts"),
            CROPS,
            marked("page-number", "1"),
        ),
        page_with(
            marked("running-head", "Crops"), marked("caption", "Table 1 (contd.)"), CROPS, number=2
        ),
        page_with(CROPS, number=3),
        page_with(marked("caption", "History"), CROPS, marked("prose", "The end."), number=4),
        page_with(CROPS, number=5),
        page_with(CROPS, number=7),
    )
    assert book.sheetnames == [
        "Table 1 Crops of the southern",
        "History (2)",
        "Page 5 table 1",
        "Page 7 table 1",
    ]
    body = ["Salem", "North Arcot", "Madurai"]
    assert [cell.value for cell in book.active["A"]] == ["District", None, *body * 3]


def test_doubtful_cells_are_shaded_and_have_a_key(engine):
    def doubted(word):
        glyphs = tuple(replace(glyph, confidence=0.5) for glyph in word.glyphs)
        return replace(word, glyphs=glyphs) if word.text == "640" else word

    sheet = workbook(engine, page_with(CROPS).map_words(doubted)).active
    shaded = [cell.value for row in sheet for cell in row if cell.fill.fill_type]
    assert shaded == [640, "Shaded cells were read with doubt. Check them against the scan."]
    assert workbook(engine, page_with(CROPS)).active.max_row == 5
