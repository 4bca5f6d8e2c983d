import re

import pytest
from playwright.sync_api import expect

import vaasi
from browsers import drop
from support import SAMPLE, SAMPLE_TEXT, assert_valid_hocr, needs, save_book

pytestmark = [pytest.mark.slow, needs("chromium")]
FIRST, SECOND, *_ = filter(None, SAMPLE_TEXT.splitlines())


def saved(tab):
    expect(tab.locator("#saved")).to_have_text("Saved")


def field(tab, index=0):
    return tab.locator("textarea").nth(index)


def test_a_correction_outlasts_a_killed_server_and_reaches_the_hocr(serve, visit, shared, tmp_path):
    scan = shared / "scans" / "tamil-pages" / "image77.png"
    server = serve(scan)
    tab = visit(server)
    tab.keyboard.press("Alt+ArrowDown")
    doubtful = tab.evaluate("getSelection().toString()")
    assert doubtful == tab.locator("mark").first.text_content()
    tab.keyboard.insert_text("திருத்தம்")
    tab.keyboard.press("Enter")
    expect(tab.locator("#pages small")).to_contain_text("1/")
    saved(tab)
    server.kill()

    tab = visit(serve(scan))
    with tab.expect_download() as download:
        tab.select_option("#format", "hocr")
        tab.click("#export")
    assert download.value.suggested_filename == "book.hocr"
    download.value.save_as(tmp_path / "book.hocr")
    assert_valid_hocr(tmp_path / "book.hocr", overlaps=False)
    (page,) = vaasi.load(tmp_path / "book.hocr").pages
    (word,) = (word for word in page.words if word.text == "திருத்தம்")
    (read,) = (w for w in vaasi.read(scan, numerals="keep").pages[0].words if w.box == word.box)
    assert read.text == doubtful


def test_the_keyboard_accepts_deletes_undoes_and_turns_pages(serve, visit, tmp_path):
    save_book(tmp_path / "more.tif", 1)
    server = serve(SAMPLE, tmp_path / "more.tif")
    tab = visit(server)
    tab.keyboard.type("ab ")
    for key in ("Enter", "Alt+x", "PageDown"):
        tab.keyboard.press(key)
    expect(field(tab)).to_have_value("Page 1")
    assert [(line["text"], line["state"]) for line in server.lines()[:2]] == [
        (f"ab {FIRST}", "accepted"),
        (SECOND, "deleted"),
    ]
    tab.keyboard.press("Control+z")
    expect(field(tab, 1)).to_be_focused()
    while field(tab).input_value() != FIRST:
        tab.keyboard.press("Control+z")
    saved(tab)
    assert [(line["text"], line["state"]) for line in server.lines()[:2]] == [
        (FIRST, "open"),
        (SECOND, "open"),
    ]
    tab.keyboard.press("Control+Shift+z")
    saved(tab)
    tab.reload()
    expect(field(tab)).not_to_have_value(FIRST)


def test_an_input_method_keeps_its_keys_while_it_composes(serve, visit):
    server = serve(SAMPLE)
    tab = visit(server)
    devtools = tab.context.new_cdp_session(tab)
    for text in ("k", "க்", "கொ"):
        devtools.send(
            "Input.imeSetComposition",
            {"text": text, "selectionStart": len(text), "selectionEnd": len(text)},
        )
    devtools.send(
        "Input.dispatchKeyEvent",
        {"type": "rawKeyDown", "key": "Enter", "code": "Enter", "windowsVirtualKeyCode": 13},
    )
    expect(field(tab)).to_have_value(f"கொ{FIRST}")
    assert (server.lines()[0]["text"], server.lines()[0]["state"]) == (FIRST, "open")
    devtools.send("Input.insertText", {"text": "கொடி "})
    saved(tab)
    assert server.lines()[0]["text"] == f"கொடி {FIRST}"


@pytest.mark.parametrize(("choice", "kept"), [("Keep mine", "2"), ("Take that", "1")])
def test_two_tabs_never_overwrite_each_other_silently(serve, visit, choice, kept):
    server = serve(SAMPLE)
    one, two = visit(server), visit(server)
    one.keyboard.type("1")
    saved(one)
    two.keyboard.type("2")
    expect(two.locator(".conflict:visible q")).to_have_text(f"1{FIRST}")
    assert server.lines()[0]["text"] == f"1{FIRST}"
    two.get_by_role("button", name=choice).click()
    saved(two)
    assert server.lines()[0]["text"] == field(two).input_value() == kept + FIRST


def test_an_edit_that_cannot_be_saved_says_so_and_stays_in_sight(serve, visit, tmp_path):
    save_book(tmp_path / "more.tif", 1)
    server = serve(SAMPLE, tmp_path / "more.tif")
    tab = visit(server)
    tab.wait_for_load_state("networkidle")  # or the last request of its start gives another notice
    server.kill()
    tab.keyboard.type("x")
    tab.keyboard.press("PageDown")
    expect(tab.locator("#saved")).to_contain_text("Not saved")
    expect(tab.locator("#notice")).to_contain_text("not saved yet")
    expect(field(tab)).to_have_value(f"x{FIRST}")


def test_a_line_is_drawn_on_the_zoomed_scan(serve, visit):
    tab = visit(serve(SAMPLE))
    tab.keyboard.press("Alt+x")
    before = tab.locator("#scan rect.deleted").bounding_box()
    tab.keyboard.press("Alt+Equal")
    box = tab.locator("#scan rect.deleted").bounding_box()
    assert box["width"] > 1.2 * before["width"]
    tab.evaluate("document.getElementById('viewport').scrollTo(0, 0)")
    box = tab.locator("#scan rect.deleted").bounding_box()
    tab.keyboard.press("Alt+l")
    tab.mouse.move(box["x"] - 3, box["y"] - 3)
    tab.mouse.down()
    tab.mouse.move(box["x"] + box["width"] + 3, box["y"] + box["height"] + 3)
    tab.mouse.up()
    expect(tab.locator(".line.open textarea:focus")).to_have_value(FIRST)


def test_a_dropped_file_is_added_and_markup_stays_text(serve, visit, tmp_path):
    save_book(tmp_path / "more.png", 1)
    tab, markup = visit(serve(SAMPLE)), "<img src=x onerror=alert(1)>"
    drop(tab, {markup: (tmp_path / "more.png").read_bytes()})
    expect(tab.locator("textarea:focus")).to_have_value("Page 1")
    field(tab).fill(markup)
    saved(tab)
    tab.reload()
    expect(tab.locator(".marks")).to_contain_text(markup)
    expect(tab.locator("#pages span").last).to_have_text(markup)
    assert tab.locator("img[src=x]").count() == 0


def test_the_learning_button_reports_what_adapt_says(serve, visit):
    tab = visit(serve(SAMPLE))
    tab.click("#learn")
    expect(tab.locator("#notice.error")).to_contain_text(
        re.compile("at least 15 corrected|the train extra")
    )
