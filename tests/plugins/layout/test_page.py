import cv2
import numpy as np
import pytest
from PIL import Image

import vaasi
from support import PROSE, Sheet, lines_of
from vaasi_plugins.layout.detection.tracing import detect_lines

BACKWARDS = PROSE[::-1]


def two_columns():
    return Sheet(1600, 900).write(PROSE, y=200).write(BACKWARDS, x=820, y=200)


def test_heading_columns_and_page_number_come_in_order(engine):
    sheet = (
        two_columns()
        .write(["The Story of the Old Ferry"], x=380, y=60, size=64)
        .write(["27"], y=760)
    )
    assert lines_of(engine.read(sheet.image)) == [
        "The Story of the Old Ferry",
        *PROSE,
        *BACKWARDS,
        "27",
    ]


def test_a_block_is_read_straight_across():
    assert lines_of(vaasi.read(two_columns().image, layout="block"))[0] == f"{PROSE[0]} {PROSE[-1]}"


def test_an_upright_rule_parts_even_short_columns(engine):
    sheet = Sheet(1600, 500).write(PROSE[:2]).write(PROSE[2:4], x=830)
    sheet.draw.line((800, 40, 800, 400), fill=0, width=3)
    assert lines_of(engine.read(sheet.image)) == PROSE[:4]


@pytest.mark.parametrize("with_authors", [False, True])
def test_a_contents_page_is_read_row_by_row(engine, with_authors):
    titles = [
        "The morning ferry",
        "Onions and books",
        "A week of holidays",
        "The boat",
        "The horn",
    ] * 2
    authors = ["Kamala Raman", "George Thomas"] * 5 if with_authors else [""] * 10
    numbers = [str(n) for n in range(23, 93, 7)]
    sheet = Sheet().write(titles).write(authors, x=550).write(numbers, x=1000)
    rows = [" ".join(filter(None, row)) for row in zip(titles, authors, numbers, strict=True)]
    assert lines_of(engine.read(sheet.image)) == rows


def test_paragraphs_begin_at_indents_and_skips(engine):
    sheet = Sheet().write(PROSE[:2]).write(PROSE[2:3], x=140, y=176).write(PROSE[3:6], y=224)
    (block,) = engine.read(sheet.write(PROSE[6:], y=395).image).pages[0].blocks
    assert [len(paragraph.lines) for paragraph in block.paragraphs] == [2, 4, 2]


def test_touching_lines_are_parted(engine):
    assert lines_of(engine.read(Sheet().write(PROSE, size=44, pitch=0.92).image)) == PROSE


def test_curved_lines_are_followed(engine):
    x, y = np.meshgrid(np.arange(1200, dtype=np.float32), np.arange(700, dtype=np.float32))
    page = np.asarray(Sheet().write(PROSE, size=40, pitch=1.3).image)
    curled = cv2.remap(page, x, y - 90 * (x / 1200 - 0.2) ** 2, cv2.INTER_LINEAR, borderValue=255)
    assert lines_of(engine.read(curled)) == PROSE


def test_borders_frames_and_underlines_are_not_text(engine):
    sheet = Sheet().write(PROSE, x=140, y=140)
    sheet.draw.rectangle((0, 0, 1199, 699), outline=10, width=50)
    sheet.draw.rectangle((100, 100, 1000, 600), outline=0, width=3)
    sheet.draw.line((140, 174, 760, 174), fill=0, width=2)
    (page,) = engine.read(sheet.image).pages
    assert [line.text for line in page.lines] == PROSE
    assert [block.kind for block in page.blocks] == ["text"]


def test_a_picture_is_a_region_and_gives_no_text(engine):
    sheet = Sheet(1200, 900).write(PROSE[:3]).write(PROSE[3:6], y=660)
    blots = np.random.default_rng(0).integers(0, 256, (18, 30), np.uint8)
    sheet.image.paste(
        Image.fromarray(blots).resize((600, 360), Image.Resampling.BICUBIC), (80, 260)
    )
    (page,) = engine.read(sheet.image).pages
    assert [line.text for line in page.lines] == PROSE[:6]
    assert [block.kind for block in page.blocks] == ["text", "picture", "text"]
    assert page.blocks[1].box == pytest.approx((80, 260, 680, 620), abs=40)


def test_a_white_on_black_banner_is_read_with_its_page(engine):
    sheet = Sheet().write(PROSE[:4], y=240)
    sheet.draw.rectangle((60, 60, 800, 170), fill=15)
    sheet.write(["News from the river"], x=100, y=85, size=48, fill=255)
    assert lines_of(engine.read(sheet.image)) == ["News from the river", *PROSE[:4]]


def test_a_sliver_of_the_facing_page_is_left_out_with_a_warning(engine):
    (page,) = engine.read(Sheet().write(PROSE).write(BACKWARDS, x=1110, y=95).image).pages
    assert [line.text for line in page.lines] == PROSE
    assert "facing page" in page.warnings[0]
    (omission,) = page.omissions
    assert omission.box.left > 1080
    assert omission.text.startswith("but")


def test_footnotes_and_headings_of_other_sizes_are_all_read(engine):
    sheet = Sheet(1400, 1100).write(["Rivers"], size=170, y=20).write(PROSE, y=260, size=44)
    sheet.write(PROSE[:2], y=900, size=20)
    assert lines_of(engine.read(sheet.image)) == ["Rivers", *PROSE, *PROSE[:2]]


def test_poster_type_beside_small_is_read_with_no_warning(engine):
    sheet = Sheet(2400, 1500).write(["Big day"], size=400, y=20).write(PROSE, y=850, size=36)
    (page,) = engine.read(sheet.image).pages
    assert [line.text for line in page.lines] == ["Big day", *PROSE] and not page.warnings


def test_a_drop_capital_joins_its_word(engine):
    sheet = (
        Sheet().write(["T"], y=50, size=150).write([PROSE[0][1:], *PROSE[1:3]], x=180, pitch=1.3)
    )
    assert lines_of(engine.read(sheet.write(PROSE[3:], y=205, pitch=1.3).image)) == PROSE


def test_a_single_line_loses_the_scraps_of_its_neighbours():
    crop = Sheet().write(PROSE, pitch=1.15).image.crop((60, 142, 800, 202))
    assert vaasi.read(crop, layout="line").text == PROSE[2] + "\n"


@pytest.mark.parametrize("seed", range(4))
def test_scribbles_of_any_kind_do_not_crash(engine, seed):
    rng = np.random.default_rng(seed)
    for _ in range(8):
        noise = rng.integers(0, 256, rng.integers(2, 70, 2), np.uint8)
        image = cv2.resize(noise, rng.integers(5, 500, 2).tolist(), interpolation=cv2.INTER_CUBIC)
        (page,) = engine.read(image).pages
        for box in (block.box for block in page.blocks):
            assert (
                0 <= box.left < box.right <= page.width and 0 <= box.top < box.bottom <= page.height
            )


def test_the_dots_of_a_halftone_do_not_pass_for_type(engine):
    sheet = Sheet(1200, 1300).write(PROSE)
    y, x = np.mgrid[:700, :1000]
    dots = np.sin(x / 1.4) * np.sin(y / 1.4) > 0.35 + 0.3 * np.sin(x / 90) * np.cos(y / 70)
    sheet.image.paste(Image.fromarray(~dots), (80, 540))
    (page,) = engine.read(sheet.image).pages
    assert [line.text for line in page.lines] == PROSE
    assert [block.kind for block in page.blocks] == ["text", "picture"]


def test_a_rule_that_printed_in_bits_parts_close_columns(engine):
    left, right = ["Nine boats came back at noon"] * 9, ["and the rest were out all night"] * 9
    sheet = Sheet(1100, 600).write(left, x=60)
    edge = engine.read(sheet.image).pages[0].blocks[0].box.right
    sheet.write(right, x=edge + 19)
    for top in range(70, 520, 24):
        sheet.draw.line((edge + 10, top, edge + 10, top + 22), fill=0, width=2)
    assert lines_of(engine.read(sheet.image)) == left + right


def test_brackets_down_a_list_are_no_rule(engine):
    items = [f"({number}) boats came back" for number in range(10, 24)]
    assert lines_of(engine.read(Sheet().write(items, pitch=1.05).image)) == items


def roles_of(page):
    return [(block.role, block.text.split("\n")[0]) for block in page.blocks]


def test_each_block_has_its_role(engine):
    goods = ["Onions", "Books", "Lamp oil", "Rope"]
    sheet = Sheet(1100, 1500).write(["A history of the river"], x=380, y=40, size=28)
    sheet.write(["The Old Ferry"], x=300, y=150, size=64).write(PROSE * 2, y=280)
    sheet.write(goods, y=1100).write(["12", "7", "30", "4"], x=450, y=1100)
    sheet.write(["3.50", "12.00", "0.75", "8.20"], x=700, y=1100).write(["27"], x=520, y=1420)
    assert roles_of(engine.read(sheet.image).pages[0]) == [
        ("running-head", "A history of the river"),
        ("heading", "The Old Ferry"),
        ("body", PROSE[0]),
        ("table", "Onions 12 3.50"),
        ("page-number", "27"),
    ]


def test_a_short_last_word_is_no_page_number(engine):
    page = engine.read(Sheet(1100, 1100).write(PROSE * 2).write(["Amen"], y=950).image).pages[0]
    assert {block.role for block in page.blocks} == {"body"}
    assert page.lines[-1].text == "Amen"


def test_leader_dots_are_not_read(engine):
    titles, numbers = ["The ferry", "Onions and books", "The horn"] * 2, list("358149")
    sheet = Sheet().write(titles).write(numbers, x=1000)
    for row, title in enumerate(titles):
        sheet.write(["." * ((880 - 17 * len(title)) // 8)], x=90 + 17 * len(title), y=80 + 48 * row)
    rows = [" ".join(row) for row in zip(titles, numbers, strict=True)]
    assert lines_of(engine.read(sheet.image)) == rows


def test_a_ruled_table_keeps_its_lone_digits_and_dashes(engine):
    rows = [
        ["Town", "Boats", "Nets"],
        ["Adyar", "1", "14"],
        ["Ennore", "-", "7"],
        ["Kovalam", "3", "-"],
    ]
    sheet = Sheet(900, 420)
    for column, cells in enumerate(zip(*rows, strict=True)):
        sheet.write(cells, x=80 + 260 * column, pitch=2)
    for step in range(5):
        sheet.draw.line((50, 68 + 64 * step, 830, 68 + 64 * step), fill=0, width=2)
        sheet.draw.line((50 + 260 * step, 68, 50 + 260 * step, 324), fill=0, width=2)
    assert lines_of(engine.read(sheet.image)) == [" ".join(row) for row in rows]


def test_selected_and_pale_words_are_read_with_their_line(engine):
    sheet = Sheet().write(PROSE[1:], y=128).write(["The ferry"])
    sheet.draw.rectangle((225, 76, 480, 122), fill=70)
    sheet.write(["crossed the river"], x=232, fill=255).write(["every morning"], x=492, fill=165)
    assert lines_of(engine.read(sheet.image)) == PROSE


@pytest.mark.parametrize("negative", [False, True])
def test_a_crop_with_no_margin_is_read(engine, negative):
    line = 255 - np.asarray(Sheet().write([PROSE[2]]).image)
    x, y, width, height = cv2.boundingRect(line)
    crop = line[y : y + height, x : x + width]
    assert lines_of(engine.read(crop if negative else 255 - crop)) == [PROSE[2]]


def test_fine_print_on_a_large_sheet_is_found(engine):
    sheet = Sheet(3000, 3000).write(PROSE, x=1400, y=1400, size=16)
    assert len(lines_of(engine.read(sheet.image))) == len(PROSE)


def test_boxes_follow_a_sloping_line(engine):
    turned = Sheet().write(PROSE[:1]).image.rotate(2, Image.Resampling.BICUBIC, fillcolor=255)
    (page,) = engine.read(turned).pages
    ink = np.asarray(turned) < 128
    for word in page.words:
        assert ink[word.box.top : word.box.bottom, word.box.left : word.box.right].any()
        ink[word.box.top : word.box.bottom, word.box.left : word.box.right] = False
    assert ink.sum() < 20


@pytest.mark.parametrize("layout", ["page", "block"])
def test_a_column_of_lone_digits_is_read_in_its_rows(layout):
    goods, counts = ["Rice", "Coffee powder", "Tamarind"] * 8, list("28756914" * 3)
    prices = [f"{107 + 31 * row}.50" for row in range(24)]
    sheet = Sheet(700, 1000)
    for column, x in ((goods, 30), (counts, 380), (prices, 520)):
        sheet.write(column, x=x, y=30, size=26)
    rows = [" ".join(row) for row in zip(goods, counts, prices, strict=True)]
    assert lines_of(vaasi.read(sheet.image, layout=layout)) == rows


def test_a_lone_mark_is_read_or_reported(engine):
    places = (600, 60), (60, 400), (1120, 500), (600, 920)
    sheet = Sheet(1200, 1000).write(PROSE, x=250, y=300)
    for mark, (x, y) in zip("7114", places, strict=True):
        sheet.write([mark], x=x, y=y)
    (page,) = engine.read(sheet.image).pages
    boxes = [each.box for each in (*page.words, *page.omissions)]
    for x, y in places:
        assert any(abs(box.left - x) < 20 and abs(box.top - y) < 25 for box in boxes)


def test_a_mark_that_the_network_misses_is_reported(monkeypatch):
    def without_short_lines(network, grey):
        lines, maps = detect_lines(network, grey)
        return [line for line in lines if line.length > 5 * line.size], maps

    monkeypatch.setattr("vaasi_plugins.layout.page.detect_lines", without_short_lines)
    (page,) = vaasi.read(Sheet().write(PROSE).write(["27"], x=600, y=620).image).pages
    assert [(each.reason, each.text) for each in page.omissions] == [("isolated", "27")]
    assert "stand in no line" in page.warnings[0]


def test_a_footnote_is_no_running_foot(engine):
    sheet = Sheet(1200, 900).write(PROSE).write(PROSE[:2], y=464)
    sheet.write(["1"], y=760, size=28).write(["The ferry was sold in 1921."], x=135, y=760, size=28)
    last = engine.read(sheet.image).pages[0].blocks[-1]
    assert (last.role, last.text) == ("body", "1 The ferry was sold in 1921.")
