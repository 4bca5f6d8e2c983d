import shlex
import subprocess
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree, html
from markdown_it import MarkdownIt
from PIL import Image

from pages import BOOK, CROPS, NESTED, NOTED, column_of, marked, page_with, restyled, written
from support import needs
from vaasi import Block, Box

PARSER = MarkdownIt("js-default", {"html": True})
PICTURE = Block(Box(0, 0, 300, 200), kind="picture")


def source(engine, *pages):
    return written(engine, pages, "md").decode()


def markdown(engine, *pages):
    return PARSER.parse(source(engine, *pages))


def rendered(engine, *pages):
    return html.fragment_fromstring(PARSER.render(source(engine, *pages)), "div")


def test_markdown_has_real_headings_and_lists(engine):
    tokens = markdown(engine, BOOK)
    opened = [(t.tag, t.attrs.get("start")) for t in tokens if t.level == 0 and t.nesting == 1]
    tags = ["h1", "h2", "p", "ul", "ol", "ol", "ul"]
    assert opened == list(zip(tags, [None] * 4 + [4, 9, None], strict=True))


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
    page = page_with(
        marked("verse", f"Top\n{text}"), marked("heading", text), *column_of(text).blocks
    )
    inline = [child for token in markdown(engine, page) for child in token.children or ()]
    assert [each.content for each in inline if each.type != "hardbreak"] == [
        *("Top", text, text, "Row", "Value", "Row", text)
    ]


def test_lists_nest_even_over_a_page_number(engine):
    blocks = list(NESTED.blocks)
    blocks.insert(4, marked("page-number", "9"))
    items = rendered(engine, page_with(*blocks)).iter("li")
    assert [(len(e.xpath("ancestor::li")), e.findtext("p") or e.text) for e in items] == [
        (0, "one"),
        (1, "h. aitch"),
        (1, "i. eye"),
        (2, "i. first"),
        (2, "ii. second"),
        (0, "two"),
        (1, "dot"),
        (0, "three"),
    ]


def test_a_cited_note_is_a_footnote_and_any_other_a_paragraph(engine):
    assert source(engine, NOTED).split("\n\n") == [
        "In 7 days, rain.[^7] Then wind[^-2] blew.[^8]",
        "[^7]: A drizzle.",
        "[^8]: Hard.",
        "[^-2]: A gale.",
        "9\\. Not cited.\n",
    ]
    assert "[^7-4]: A drizzle." in source(engine, NOTED, NOTED)
    assert source(engine, page_with(marked("footnote", "* Alone."))) == "\\* Alone.\n"


def test_emphasis_holds_over_lines_and_beside_other_text(engine):
    page = page_with(
        marked("heading", "one two"), marked("prose", "so one\ntwo, and—\nthree “four”")
    )
    root = rendered(
        engine, restyled(page, bold=["one", "two,", "“four”"], italic=["two", "and—", "“four”"])
    )
    assert [html.tostring(each, encoding=str).strip() for each in root] == [
        "<h1>one <em>two</em></h1>",
        "<p>so <strong>one two,</strong> <em>and—</em>three <em><strong>“four”</strong></em></p>",
    ]


def test_spans_make_an_html_table_whose_text_stays_text(engine):
    def tagged(word):
        return (
            replace(word, glyphs=(replace(word.glyphs[0], text="<i>&"), *word.glyphs[1:]))
            if word.text == "Salem"
            else word
        )

    (table,) = rendered(engine, page_with(CROPS).map_words(tagged))
    assert [(e.text, dict(e.attrib)) for e in table.iter("th")][:2] == [
        ("District", {"rowspan": "2"}),
        ("Paddy", {"colspan": "2"}),
    ]
    assert table.findtext(".//td") == "<i>&alem"


def test_what_is_left_out_is_a_comment_that_its_text_cannot_end(engine):
    page = page_with(marked("running-head", "a --> <b>"))
    assert source(engine, page) == "<!-- running head: a - -&gt; &lt;b&gt; -->\n"


def test_the_text_of_a_figure_stands_apart_from_the_prose(engine):
    root = rendered(
        engine, page_with(marked("figure-text", "<10\n\n20"), PICTURE, marked("prose", "So."))
    )
    assert [(e.tag, e.text_content().split()) for e in root] == [
        ("figure", ["<10", "20"]),
        ("p", ["So."]),
    ]


@needs("pandoc")
def test_pandoc_makes_an_epub_with_the_notes_tables_and_pictures(engine, tmp_path):
    Image.new("L", (1200, 1600), 99).save(scan := tmp_path / "scan.png")
    figure = page_with(PICTURE, marked("running-head", "a -- b"), source=str(scan))
    (tmp_path / "book.md").write_bytes(written(engine, [BOOK, NOTED, figure], "md-pictures"))
    manual = (Path(__file__).parents[3] / "docs" / "documents.md").read_text()
    (command,) = (line for line in manual.splitlines() if line.startswith("pandoc "))
    done = subprocess.run(shlex.split(command), cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    with zipfile.ZipFile(tmp_path / "book.epub") as book:
        names = book.namelist()
        chapter = etree.fromstring(book.read(next(name for name in names if "ch001" in name)))
    assert len(chapter.xpath("//*[@*='noteref']")) == 3 and any("media/" in name for name in names)
    assert chapter.xpath("//*[@colspan=2]/text()") == ["Paddy", "Millet"]
