import csv
import io
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree
from PIL import Image

import vaasi
from pages import CROPS, marked, page_with, restyled, typed, written
from support import SAMPLE, SAMPLE_TEXT, assert_valid_hocr, numbered, page_of, run, save_book

STORED = Path(__file__).parents[2] / "data"
AWKWARD = page_of('<a>&"x";', "b\x01\\)", source='a;"<&>\t\x02\udcff.png')


@pytest.fixture(scope="module")
def page(engine):
    (read,) = engine.read(
        Image.open(SAMPLE).rotate(2, Image.Resampling.BICUBIC, fillcolor=255)
    ).pages
    return replace(
        read, blocks=(*read.blocks, vaasi.Block(vaasi.Box(5, 5, 60, 40), kind="picture"))
    )


def schema(shared, name):
    class Local(etree.Resolver):
        def resolve(self, url, _, context):
            return self.resolve_filename(str(shared / "schemas" / url.rpartition("/")[2]), context)

    parser = etree.XMLParser()
    parser.resolvers.add(Local())
    return etree.XMLSchema(etree.parse(shared / "schemas" / name, parser))


def test_alto_is_valid_and_holds_the_words(engine, page, shared):
    failed = replace(AWKWARD, blocks=(), error="timed out")
    root = etree.fromstring(written(engine, [AWKWARD, page, failed], "alto"))
    schema(shared, "alto-4-4.xsd").assertValid(root)
    assert root.xpath("//@CONTENT") == ['<a>&"x";', "b\ufffd\\)", *SAMPLE_TEXT.split()]


@pytest.mark.parametrize(("own", "stated"), [([3, 7], [3, 7]), ([1, 2, 1], [1, 2, 3])])
def test_pages_keep_their_numbers_and_joined_files_count_on(engine, own, stated):
    pages = [replace(page_of("a"), number=number) for number in own]

    def numbers(name, pattern, pages=pages):
        return [int(each) for each in re.findall(pattern, written(engine, pages, name).decode())]

    assert numbers("alto", r'PHYSICAL_IMG_NR="(\d+)') == numbers("tsv", r"\n1\t(\d+)") == stated
    assert (
        numbers("hocr", r"ppageno (\d+)") == numbers("box", r"(\d+)\n") == [n - 1 for n in stated]
    )
    assert numbers("hocr", r'number-of-pages" content="(\d+)') == [len(own)]
    assert numbers("page", r'name="page" value="(\d+)', pages[1:2]) == own[1:2]


def test_page_xml_is_valid_and_holds_the_lines(engine, page, shared):
    for each in (AWKWARD, replace(page, blocks=()), page):
        root = etree.fromstring(written(engine, [each], "page"))
        schema(shared, "pagecontent-2019-07-15.xsd").assertValid(root)
    lines = [text.text for text in root.iterfind(".//{*}TextLine/{*}TextEquiv/{*}Unicode")]
    assert lines == [line.text for line in page.lines]


@pytest.mark.slow
def test_page_xml_of_a_book_is_a_file_for_each_page(tmp_path):
    save_book(tmp_path / "book.tif", 2)
    assert run("vaasi", "read", "book.tif", "-o", "book.page.xml", cwd=tmp_path).returncode == 0
    assert "Page 2" in (tmp_path / "book.page.xml.d/00002.page.xml").read_text()


def test_a_table_in_alto_is_rows_of_cells(engine, shared):
    root = etree.fromstring(written(engine, [page_with(CROPS)], "alto"))
    schema(shared, "alto-4-4.xsd").assertValid(root)
    (table,) = root.xpath("//*[@TYPE='table']")
    assert [row.get("TYPE") for row in table] == ["table-header"] * 2 + ["table-row"] * 3
    cells = [cell.xpath(".//@CONTENT") for cell in table[3]]
    assert cells == [["North", "Arcot"], ["85"], [], ["-"], ["12"]]


def test_a_table_in_page_xml_is_a_region_of_cells(engine, shared):
    root = etree.fromstring(written(engine, [page_with(typed("Crops"), CROPS)], "page"))
    schema(shared, "pagecontent-2019-07-15.xsd").assertValid(root)
    table = root.find(".//{*}TableRegion")
    assert [table.get(name) for name in ("id", "rows", "columns")] == ["r1", "5", "5"]
    paddy = table.findall("{*}TextRegion")[1]
    assert list(paddy.find(".//{*}TableCellRole").attrib.values()) == ["0", "1", "1", "2", "true"]
    assert paddy.findtext("{*}TextEquiv/{*}Unicode") == "Paddy"


def test_a_table_in_hocr_is_an_html_table_that_loads_back(engine, tmp_path):
    page, path = page_with(CROPS, typed("17", "page-number", top=900)), tmp_path / "a.hocr"
    path.write_bytes(written(engine, [page], "hocr"))
    assert_valid_hocr(path)
    cell = etree.parse(path).findall(".//{*}table/{*}tr/{*}th")[1]
    assert (cell.get("colspan"), "".join(cell.itertext()).strip()) == ("2", "Paddy")
    (loaded,) = vaasi.load(path).pages
    assert (loaded.text, loaded.tables[0].rows) == (page.text, CROPS.table.rows)
    assert [block.role for block in loaded.blocks] == ["table", "page-number"]


TWO_ROWS = typed("Rice     5\nTea     12", "table", top=600)
STRUCTURED = restyled(
    page_with(
        marked("heading", "Trade", level=2, alignment="centre", confidence=0.75),
        marked("list-item", "1. plain bold both", top=100, level=1, runs_on=True),
        marked("footnote", "ends.", top=200, continues=True),
        replace(
            TWO_ROWS,
            paragraphs=(replace(TWO_ROWS.paragraphs[0], kind="table"),),
            grid=vaasi.Grid(
                (
                    vaasi.GridCell(0, 0, 2, 1, vaasi.Box(0, 600, 90, 680), ((0, 0, 1), (1, 0, 1))),
                    vaasi.GridCell(0, 1, 1, 1, vaasi.Box(90, 600, 130, 640), ((0, 1, 2),)),
                    vaasi.GridCell(1, 1, 1, 1, vaasi.Box(90, 640, 130, 680), ((1, 1, 2),)),
                ),
                1,
            ),
        ),
        marked("running-head", "Foot", top=1500),
    ),
    bold=["bold", "both"],
    italic=["both"],
)


@pytest.mark.parametrize("name", ["hocr", "json"])
def test_kinds_cells_and_emphasis_load_back(engine, tmp_path, name):
    (path := tmp_path / "a").write_bytes(written(engine, [STRUCTURED], name))
    assert vaasi.load(path).pages[0].blocks == STRUCTURED.blocks
    if name == "hocr":
        assert_valid_hocr(path)
        assert not etree.parse(path).xpath("//*[@class='ocrx_word']/*")


def test_alto_has_kinds_as_tags_and_emphasis_as_styles(engine, shared):
    root = etree.fromstring(written(engine, [STRUCTURED], "alto"))
    schema(shared, "alto-4-4.xsd").assertValid(root)
    tags = ["heading level-2", "list-item level-1 runs-on", "footnote continues", "running-head"]
    assert root.xpath("//@TAGREFS") == tags and {*" ".join(tags).split()} < {*root.xpath("//@ID")}
    assert root.xpath("//@STYLEREFS | //@STYLE") == ["centre", "bold", "bold italics"]


def test_page_xml_has_kinds_as_types_and_emphasis_as_styles(engine, shared):
    root = etree.fromstring(written(engine, [STRUCTURED], "page"))
    schema(shared, "pagecontent-2019-07-15.xsd").assertValid(root)
    types = ["heading", "paragraph", "footnote-continued", "footer"]
    assert root.xpath("//*[@custom]/@type") == types
    assert root.xpath("//@custom")[1] == "structure {type:list-item; level:1;}"
    styles = [[*each.attrib] for each in root.iter("{*}TextStyle")]
    assert styles == [["bold"], ["bold", "italic"]]


def test_tsv_and_box_have_tesseracts_columns(engine):
    tsv = written(engine, [AWKWARD], "tsv").decode()
    rows = list(csv.DictReader(io.StringIO(tsv), delimiter="\t", quoting=csv.QUOTE_NONE))
    assert [row["level"] for row in rows] == [*"123455"] and rows[3]["conf"] == "-1"
    assert list(rows[4].values()) == [*"511111", "0", "0", "79", "20", "90.000000", '<a>&"x";']
    assert (
        written(engine, [page_of("ab")] * 2, "box")
        == b"a 0 30 9 50 0\nb 10 30 19 50 0\na 0 30 9 50 1\nb 10 30 19 50 1\n"
    )


@pytest.mark.parametrize("name", ["hocr", "alto", "page", "json", "pdf-text"])
def test_outputs_record_the_engine_and_the_models(engine, page, name):
    names = ["vaasi", "eng", "tam", "network", "columns", "network", "emphasis"]
    assert [each.split()[0] for each in page.software] == names
    output = written(engine, [page], name)
    assert all(each.split()[1].encode() in output for each in page.software)


def test_json_loads_back_whole(engine, page, tmp_path):
    converted = AWKWARD.map_words(lambda word: replace(word, printed="௰௨"))
    (tmp_path / "a.json").write_bytes(written(engine, [page, converted], "json"))
    assert vaasi.load(tmp_path / "a.json").pages == (page, converted)


def test_json_of_format_1_still_opens():
    (page,) = vaasi.load(STORED / "format-1.json").pages
    assert page.text == "நூல் 12\n" and page.words[1].printed == "௰௨"
    assert page.words[0].glyphs[1] == vaasi.Glyph("ல்", vaasi.Box(40, 8, 62, 36), 0.75)


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda text: text[:200], "cannot load"),
        (lambda text: re.sub('"version": ?1', '"version":2', text), "newer vaasi"),
        (lambda text: text.replace('"12"', '"13"'), "differs from its glyphs"),
        (lambda text: "words", "neither"),
    ],
)
def test_a_result_that_cannot_be_loaded_is_refused_with_the_reason(tmp_path, damage, reason):
    (tmp_path / "bad.json").write_text(damage((STORED / "format-1.json").read_text()))
    with pytest.raises(vaasi.InputError, match=rf"bad\.json: .*{reason}"):
        vaasi.load(tmp_path / "bad.json")


def test_hocr_loads_back_with_its_glyphs(engine, page, tmp_path):
    (tmp_path / "a.hocr").write_bytes(written(engine, [page], "hocr"))
    (loaded,) = vaasi.load(tmp_path / "a.hocr").pages
    assert (loaded.text, loaded.software) == (page.text, page.software)
    assert [(g.text, g.box) for w in loaded.words for g in w.glyphs] == [
        (g.text, g.box) for w in page.words for g in w.glyphs
    ]


def test_another_engines_hocr_loads(tmp_path):
    (tmp_path / "a.html").write_text(
        "<html><body><div class='ocr_page' title='image \"a;b.png\"; bbox 0 0 99 50'><br>"
        "<span class='ocr_header' title='bbox 0 0 90 20'>"
        "<span class='ocrx_word' title='bbox 0 0 40 20; x_wconf 80'>"
        "<b>caf&eacute;</b></span></span>"
        "<span class='ocr_line' title='bbox 0 25 90 45'>two words</span></div></body></html>"
    )
    (page,) = vaasi.load(tmp_path / "a.html").pages
    assert [word.bold for word in page.words] == [True, False, False]
    assert (page.source, page.text, page.words[0].confidence) == (
        "a;b.png",
        "café\ntwo words\n",
        0.8,
    )


@pytest.mark.slow
def test_convert_gives_what_reading_would_have(tmp_path):
    numbered(1).save(tmp_path / "a.png")
    formats = "txt,hocr,alto,page,tsv,box,pdf"
    run("vaasi", "read", "a.png", "-o", "read/", "-f", formats + ",json", cwd=tmp_path)
    assert (
        run(
            "vaasi", "convert", "read/a.json", "-o", "converted/", "-f", formats, cwd=tmp_path
        ).returncode
        == 0
    )
    files = list((tmp_path / "converted").iterdir())
    assert len(files) == 7
    for file in files:
        assert file.read_bytes() == (tmp_path / "read" / file.name).read_bytes()
    done = run("vaasi", "convert", "read/a.hocr", "-f", "json", cwd=tmp_path)
    assert json.loads(done.stdout)["pages"][0]["width"] == 400
