import csv
import io
import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import docx
import openpyxl
import pytest
from markdown_it import MarkdownIt
from PIL import Image

import vaasi
from pages import CROPS, page_with, typed, written
from support import run
from vaasi.batch.result_kinds import kind_of_result

RELEASED = Path(__file__).parents[2] / "data" / "format-1.json"
FORMATS = "txt-flowed", "md", "docx", "csv", "xlsx"
BOOK = page_with(
    typed("நூலகம்", "heading", scale=2),
    typed("Hours", "heading", top=100),
    typed("இது ஒரு Scanner ஆகும்.\n\n• one\n• two\n\n4. four\n5. five\n9. nine\n(அ) first", top=200),
    CROPS,
)


def column_of(*texts):
    return page_with(typed("\n".join(f"Row     {text}" for text in ("Value", *texts)), "table"))


def csv_rows(engine, *pages):
    return list(csv.reader(io.StringIO(written(engine, pages, "csv").decode())))


def workbook(engine, *pages):
    return openpyxl.load_workbook(io.BytesIO(written(engine, pages, "xlsx")))


def word(engine, *pages):
    return docx.Document(io.BytesIO(written(engine, pages, "docx")))


def markdown(engine, *pages):
    return MarkdownIt("js-default", {"html": True}).parse(written(engine, pages, "md").decode())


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
    book = workbook(engine, page_with(CROPS, CROPS), page_with(CROPS))
    assert book.sheetnames == ["Page 1 table 1", "Page 1 table 2", "Page 2 table 1"]
    assert sorted(map(str, book.active.merged_cells.ranges)) == ["A1:A2", "B1:C1", "D1:E1"]


def test_word_has_real_headings_lists_and_tables(engine):
    document = word(engine, BOOK)
    assert [(each.style.name, each.text) for each in document.paragraphs[:6]] == [
        ("Heading 1", "நூலகம்"),
        ("Heading 2", "Hours"),
        ("Normal", "இது ஒரு Scanner ஆகும்."),
        ("List Bullet", "one"),
        ("List Bullet", "two"),
        ("List Number", "four"),
    ]
    four, five, nine, _ = document.element.xpath("//w:numId/@w:val")
    assert four == five != nine
    numbering = document.part.numbering_part.element
    assert numbering.xpath("//w:start/@w:val")[-3:] == ["4", "9", "1"]
    assert numbering.xpath("//w:lvlText/@w:val")[-3:] == ["%1.", "%1.", "(அ)"]
    (table,) = document.tables
    assert [cell.text for cell in table.rows[0].cells] == [
        "District",
        *["Paddy"] * 2,
        *["Millet"] * 2,
    ]
    assert table.cell(4, 2).text == "=1+1"


def test_word_tags_each_script_with_its_language_and_font(engine):
    tamil, english, _ = (run.element for run in word(engine, BOOK).paragraphs[2].runs)
    assert tamil.xpath(".//w:lang/@w:bidi | .//w:rFonts/@w:cs") == ["Nirmala UI", "ta-IN"]
    assert english.xpath(".//w:lang/@w:val") == ["en-US"]


def test_word_gets_pictures_upright_and_warns_if_the_scan_is_gone(engine, tmp_path):
    scan = tmp_path / "scan.png"
    picture = vaasi.Block(vaasi.Box(0, 0, 600, 300), kind="picture")
    page = replace(page_with(picture, typed("Text"), source=str(scan)), rotation=90, dpi=(300, 300))
    with pytest.warns(RuntimeWarning, match="left out a picture"):
        assert word(engine, page).paragraphs[0].text == "Text"
    Image.new("L", (page.width, page.height)).save(scan)
    (shape,) = word(engine, page).inline_shapes
    assert (shape.width.inches, shape.height.inches) == (1, 2)


def test_markdown_has_real_headings_lists_and_tables(engine):
    tokens = markdown(engine, BOOK)
    opened = [(t.tag, t.attrs.get("start")) for t in tokens if t.level == 0 and t.nesting == 1]
    tags = ["h1", "h2", "p", "ul", "ol", "ol", "ul", "table"]
    assert opened == list(zip(tags, [None] * 4 + [4, 9, None, None], strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "# a",
        "> a",
        "+ a",
        "---",
        "===",
        "1947. a",
        "*a* _b_ `c` ~~d~~",
        "<b>&amp;",
        "![a](b)",
        "a|b\\",
    ],
)
def test_markdown_shows_the_pages_text_as_it_is(engine, text):
    page = page_with(typed(f"Top\n{text}"), typed(text, "heading"), *column_of(text).blocks)
    inline = [child for token in markdown(engine, page) for child in token.children or ()]
    assert [each.content for each in inline if each.type != "hardbreak"] == [
        *("Top", text, text, "Row", "Value", "Row", text)
    ]


@pytest.mark.filterwarnings("ignore:.*found no table")
@pytest.mark.parametrize("name", FORMATS)
def test_results_of_the_release_blank_pages_and_control_characters_convert(engine, name):
    failed = replace(page_with(), error="timed out")
    pages = [*vaasi.load(RELEASED).pages, page_with(), failed, column_of("a\x01\udcff")]
    output = written(engine, pages, name)
    assert output == written(engine, iter(pages), name)
    assert output.startswith(
        {"csv": b"Row", "docx": b"PK", "xlsx": b"PK"}.get(name, "நூல் 12".encode())
    )


@pytest.mark.parametrize("name", ["docx", "xlsx"])
def test_a_persons_own_document_is_not_taken_for_an_earlier_result(engine, tmp_path, name):
    ours, theirs, damaged = (tmp_path / each for each in "abc")
    ours.write_bytes(written(engine, [BOOK], name))
    (docx.Document() if name == "docx" else openpyxl.Workbook()).save(str(theirs))
    damaged.write_bytes(ours.read_bytes()[:500])
    kinds = (kind_of_result(path, f".{name}") for path in (ours, theirs, damaged))
    assert ["vaasi" in kind for kind in kinds] == [True, False, False]


def test_json_has_the_cells_and_loads_back_whole(engine, tmp_path):
    (path := tmp_path / "a.json").write_bytes(written(engine, [page_with(CROPS)], "json"))
    table = json.loads(path.read_bytes())["pages"][0]["blocks"][0]["table"]
    assert table["header_rows"] == 2
    assert [table["cells"][1][key] for key in ("column", "column_span", "text")] == [1, 2, "Paddy"]
    assert vaasi.load(path).pages == (page_with(CROPS),)


@pytest.mark.slow
def test_the_command_line_warns_and_names_what_is_left_out(engine, tmp_path):
    page = page_with(typed("Prose"), typed("17", "page-number", top=900))
    (tmp_path / "a.json").write_bytes(written(engine, [page], "json"))
    done = run("vaasi", "convert", "a.json", "-oa", "-fmd,csv", "--list-left-out", cwd=tmp_path)
    assert done.stderr.splitlines() == [
        "vaasi: scan.png, page 1: left out the page number “17”",
        "vaasi: warning: scan.png, page 1: found no table",
    ]
    assert (done.returncode, (tmp_path / "a.md").read_text()) == (0, "Prose\n")


def test_nothing_of_these_formats_loads_until_it_is_asked_for():
    code = "import sys, vaasi; vaasi.Engine(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    lazy = {"docx", "xlsxwriter", "vaasi.grid", "vaasi_plugins.writers.flow"}
    assert "vaasi_plugins.writers" in done.stdout.split()
    assert lazy.isdisjoint(done.stdout.split())
