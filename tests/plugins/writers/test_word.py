import io
from dataclasses import replace

import docx
import pytest
from lxml import etree
from PIL import Image

import vaasi
from pages import BOOK, CROPS, NESTED, NOTED, marked, page_with, restyled, typed, written


def word(engine, *pages):
    return docx.Document(io.BytesIO(written(engine, pages, "docx")))


def styled(document):
    return [(each.style.name, each.text) for each in document.paragraphs]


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
    *_, four, five, nine, _ = document.element.xpath("//w:numId/@w:val")
    assert four == five != nine
    numbering = document.part.numbering_part.element
    assert numbering.xpath("//w:lvl[1]/w:start/@w:val")[-3:] == ["4", "9", "1"]
    assert numbering.xpath("//w:lvl[1]/w:lvlText/@w:val")[-3:] == ["%1.", "%1.", "(அ)"]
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
    page = replace(
        page_with(picture, marked("prose", "Text"), source=str(scan)), rotation=90, dpi=(300, 300)
    )
    with pytest.warns(RuntimeWarning, match="left out a picture"):
        assert word(engine, page).paragraphs[0].text == "Text"
    Image.new("L", (page.width, page.height)).save(scan)
    (shape,) = word(engine, page).inline_shapes
    assert (shape.width.inches, shape.height.inches) == (1, 2)


def test_a_nested_list_is_one_list_with_a_format_for_each_level(engine):
    document = word(engine, NESTED)
    assert document.element.xpath("//w:ilvl/@w:val") == [*"01122010"]
    ids = document.element.xpath("//w:numId/@w:val")
    assert len({*ids[:1], *ids[5::2]}) == len({*ids[1:5]}) == 1
    formats = f"//w:abstractNum[@w:abstractNumId={ids[1]}]//w:numFmt/@w:val"
    assert document.part.numbering_part.element.xpath(formats)[1:3] == ["lowerLetter", "lowerRoman"]


def test_each_kind_of_paragraph_has_its_style(engine):
    page = page_with(
        marked("verse", "one line\n   and two"),
        marked("prose", "Middle", alignment="centre"),
        marked("prose", "Signed", alignment="right"),
        marked("caption", "Map"),
        marked("figure-text", "North\n\nSouth"),
        marked("footnote", "* Alone."),
    )
    assert styled(word(engine, page)) == [
        ("Verse", "one line\n\tand two"),
        ("Centred", "Middle"),
        ("Set Right", "Signed"),
        ("Caption", "Map"),
        ("Figure Text", "North; South"),
        ("Note", "* Alone."),
    ]


def test_emphasis_reaches_complex_scripts(engine):
    page = restyled(page_with(marked("prose", "இது ஒரு book")), bold=["இது"], italic=["book"])
    runs = word(engine, page).paragraphs[0].runs
    assert [(e.text, e.font.cs_bold, e.italic) for e in runs] == [
        ("இது", True, None),
        (" ஒரு ", None, None),
        ("book", None, True),
    ]


def test_cited_notes_are_footnotes_with_their_printed_marks(engine):
    document = word(engine, NOTED)
    assert styled(document) == [
        ("Normal", "In 7 days, rain. Then wind* blew."),
        ("Note", "9. Not cited."),
    ]
    assert document.element.xpath("//w:footnoteReference[@w:customMarkFollows]/@w:id") == ["2"]
    assert document.element.xpath("//w:numStart/@w:val") == ["7"]
    (part,) = (
        e.target_part for e in document.part.rels.values() if e.reltype.endswith("footnotes")
    )
    notes = ["".join(each.itertext()) for each in etree.fromstring(part.blob)]
    assert notes[2:] == [" A drizzle.", "* A gale.", " Hard."]


def test_each_page_is_marked_and_its_furniture_is_in_the_header_or_footer(engine):
    def page(number, head, *blocks):
        furniture = (
            marked("running-head", head),
            marked("page-number", f"- {number + 16} -", top=1500),
        )
        return page_with(*furniture, *blocks, number=number)

    document = word(
        engine,
        page(1, "Left", marked("prose", "The govern-", runs_on=True)),
        page(2, "Right", marked("prose", "ment fell.", continues=True)),
        page(3, "Left"),
        page(4, "Next", marked("prose", "So.")),
    )
    assert styled(document)[:3] == [
        ("Source Page", "[page 1, printed - 17 -]"),
        ("Normal", "The government [page 2, printed - 18 -] fell."),
        ("Source Page", "[page 3, printed - 19 -]"),
    ]
    assert document.element.xpath("//w:bookmarkStart/@w:name") == [f"page_{n}" for n in "1234"]
    first, second = document.sections
    assert [e.header.paragraphs[0].text.split() for e in (first, second)] == [
        ["Left", "Right"],
        ["Next"],
    ]
    assert first.footer.part.element.xpath("//w:t/text() | //@w:instr") == [
        "- ",
        "PAGE",
        "17",
        " -",
    ]
    assert document.element.xpath("//w:pgNumType/@w:start") == ["17"]


def test_a_picture_holds_its_text_and_keeps_its_caption(engine, tmp_path):
    Image.new("L", (1200, 1600)).save(scan := tmp_path / "scan.png")
    picture = vaasi.Block(vaasi.Box(0, 0, 600, 300), kind="picture")
    blocks = picture, marked("figure-text", "North"), marked("caption", "A map", top=400)
    document = word(engine, page_with(*blocks, source=str(scan)))
    assert styled(document) == [("Picture", ""), ("Caption", "A map")]
    assert document.paragraphs[0].paragraph_format.keep_with_next
    assert document.element.xpath("//wp:docPr/@descr") == ["North"]


def test_a_picture_grows_to_hold_its_labels_but_covers_no_prose(engine, tmp_path):
    Image.new("L", (1200, 1600)).save(scan := tmp_path / "scan.png")
    picture = vaasi.Block(vaasi.Box(0, 0, 300, 100), kind="picture")
    blocks = marked("figure-text", "2019", top=114), marked("prose", "So.", top=200)
    page = page_with(picture, *blocks, marked("figure-text", "Far", top=300), source=str(scan))
    document = word(engine, replace(page, dpi=(150, 150)))
    assert styled(document) == [("Picture", ""), ("Normal", "So."), ("Figure Text", "Far")]
    assert document.inline_shapes[0].height.inches == 1


def test_raised_digits_that_cite_no_note_stay_raised(engine):
    page = restyled(page_with(marked("prose", "since 2019.4 now")), raised=["2019.4"])
    assert [e.text for e in word(engine, page).paragraphs[0].runs if e.font.superscript] == ["4"]
    assert written(engine, [page], "md") == b"since 2019.<sup>4</sup> now\n"


def test_a_table_has_the_printed_widths_a_repeating_header_and_figures_set_right(engine):
    (table,) = word(engine, page_with(CROPS)).tables
    assert [bool(row.xpath("w:trPr/w:tblHeader")) for row in table._tbl.tr_lst] == [1, 1, 0, 0, 0]
    styles = [table.cell(*place).paragraphs[0].style.name for place in ((1, 1), (2, 0), (2, 1))]
    assert styles == ["Table Heading", "Table Text", "Table Figure"]
    assert table.columns[0].width > 1.3 * table.columns[2].width


def test_a_wide_table_and_its_caption_get_a_landscape_section(engine):
    wide, prose = (
        typed("\n".join(["123,456.7    " * 16] * 3), "table"),
        marked("prose", "word " * 120),
    )
    document = word(engine, page_with(prose, marked("caption", "Sales"), wide, prose))
    assert [each.page_width > each.page_height for each in document.sections] == [0, 1, 0]
    assert [getattr(e, "text", None) for e in document.sections[1].iter_inner_content()] == [
        "Sales",
        None,
        "",
    ]
