"""In a browser, mend one fault on each page of a book, and find the result in hOCR and Word."""

import io
import socket
from dataclasses import replace
from urllib.parse import urlsplit

import docx
import pytest
from playwright.sync_api import expect

import vaasi
from browsers import font_of
from support import PROSE, Sheet, needs, numbered
from vaasi import Block, Omission
from vaasi.proof.editing.splitting import split_line
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.page_state import ProofBlock, ProofParagraph
from vaasi.proof.storage.project import Project

pytestmark = [pytest.mark.slow, needs("chromium")]

SPLIT_LINE = "A bridge was opened last winter."
LEFT_OUT = "Printed in Madras."


def small(*lines):
    return Sheet(560, 170).write(lines, x=30, y=30, size=26).image


PAGES = {
    "columns": Sheet(1000, 230)
    .write(PROSE[:4], x=30, y=50, size=20)
    .write(PROSE[4:], x=540, y=50, size=20)
    .image,
    "split": small(SPLIT_LINE, "Few people use it."),
    "left-out": small("Here the story ends.", LEFT_OUT),
    "upside-down": numbered(4).rotate(180),  # too short to tell which way is up
    "misread": small("Farmers brought onions."),
    "typing": small("Type here."),
    "one": small("The teh tree."),
    "two": small("A tehsil, and teh road."),
    "three": small("Up teh hill, down teh dale."),
    "broken": small("They saw the stearn-", "boat come in."),
    "regions": small("Salem 12", "Ramnad 40"),
}
ID = {name: number for number, name in enumerate(PAGES, 1)}


def split_a_line(state):
    second = split_line(state, 1, "A bridge was", "opened last winter.")
    state.replace_line(second)
    state.blocks.append(ProofBlock(Block(second.box), [ProofParagraph([second])]))


def leave_out_a_line(state):
    line = state.lines[-1]
    state.replace_line(line)
    omissions = (Omission(line.box, "illegible", (line.reading,)),)
    warnings = ("left out 1 line(s) that could not be read as print",)
    state.page = replace(state.page, omissions=omissions, warnings=warnings)


def misread_a_word(state):
    (line,) = state.lines
    *others, word = line.reading.words
    wrong = replace(word.glyphs[0], text="a", confidence=0.5)
    words = (*others, replace(word, glyphs=(wrong, *word.glyphs[1:])))
    line.reading = replace(line.reading, words=words)
    line.text = line.reading.text


FAULTS = {"split": split_a_line, "left-out": leave_out_a_line, "misread": misread_a_word}


@pytest.fixture(scope="module")
def book(serve_for_module):
    """A book that has been read, and then given the faults that reading did not make."""
    session = ProofSession(Project.open_or_start(serve_for_module.folder), {"jobs": 1})
    for name, image in PAGES.items():
        image.save(file := io.BytesIO(), "PNG")
        session.open_page(*session.add(f"{name}.png", file.getvalue()))
    for name, fault in FAULTS.items():
        session.change(session.project.entries[ID[name] - 1], None, fault)
    return Book(serve_for_module)


class Book:
    def __init__(self, serve):
        self._serve, self.server = serve, serve()

    def start_again(self):
        self.server = self._serve()

    def exported(self):
        """Return the pages of the hOCR by their names, and the text of the Word file."""
        path = self.server.folder.with_suffix(".hocr")
        path.write_bytes(self.server.request("GET", "export/hocr")[1])
        pages = {page.source.removesuffix(".png"): page for page in vaasi.load(path).pages}
        self.word = docx.Document(io.BytesIO(self.server.request("GET", "export/docx")[1]))
        return pages, " ".join(" ".join(each.text for each in self.word.paragraphs).split())


def texts(page):
    return [line.text for line in page.lines]


def press(tab, *keys):
    for key in keys:
        tab.keyboard.press(key)


def expect_lines(tab, lines):
    expect(tab.locator(".marks")).to_have_text(lines)
    expect(tab.locator("body.busy")).to_have_count(0)


def saved(tab):
    expect(tab.locator("#saved")).to_have_text("Saved")


def test_two_columns_are_swapped_with_their_corrections(book, visit):
    tab = visit(book.server, ID["columns"])
    tab.keyboard.type("Once ")
    left, right = ["Once " + PROSE[0], *PROSE[1:4]], PROSE[4:]
    press(tab, "Alt+PageDown")
    expect_lines(tab, right + left)
    expect(tab.locator("textarea:focus")).to_have_value(left[0])
    press(tab, "Control+z")
    expect_lines(tab, left + right)
    press(tab, "Control+y")
    expect_lines(tab, right + left)
    pages, word = book.exported()
    assert texts(pages["columns"]) == right + left
    assert " ".join(right + left) in word


def test_a_split_line_is_joined_and_becomes_a_heading(book, visit):
    tab = visit(book.server, ID["split"])
    expect_lines(tab, ["A bridge was", "Few people use it.", "opened last winter."])
    press(tab, "Alt+j")
    expect_lines(tab, [SPLIT_LINE, "Few people use it."])
    press(tab, "ArrowDown", "Alt+b")
    expect(tab.locator(".block")).to_have_count(2)
    tab.get_by_label("Kind").first.select_option("heading")
    expect(tab.locator("#scan rect.heading")).to_have_count(1)
    pages, _ = book.exported()
    assert texts(pages["split"]) == [SPLIT_LINE, "Few people use it."]
    styles = {each.text: each.style.name for each in book.word.paragraphs}
    assert (styles[SPLIT_LINE], styles["Few people use it."]) == ("Heading 1", "Normal")


def test_a_left_out_line_shows_on_the_scan_and_one_key_takes_it_in(book, visit):
    tab = visit(book.server, ID["left-out"])
    expect(tab.locator("#scan .reading")).to_have_text(LEFT_OUT)
    assert LEFT_OUT not in book.exported()[1]
    press(tab, "Alt+o")
    expect_lines(tab, ["Here the story ends.", LEFT_OUT])
    expect(tab.locator("#scan .left-out, main > p")).to_have_count(0)
    pages, word = book.exported()
    assert texts(pages["left-out"])[-1] == LEFT_OUT and LEFT_OUT in word


def test_a_page_is_turned_and_read_again(book, visit):
    tab = visit(book.server, ID["upside-down"])
    assert tab.locator("textarea").input_value() != "Page 4"
    press(tab, "Alt+Backslash")
    expect_lines(tab, ["Page 4"])
    pages, word = book.exported()
    assert texts(pages["upside-down"]) == ["Page 4"] and "Page 4" in word


def test_tamil_is_typed_and_shown_with_no_tamil_keyboard_or_font(book, visit):
    tab = visit(book.server, ID["typing"])
    press(tab, "Control+m")
    tab.keyboard.type("ammaa (nanRi) k")
    press(tab, "o", "Backspace", "i", "Space", "Control+m")
    tab.keyboard.type("lks/f s")
    tab.keyboard.insert_text("ி")
    expect(tab.locator("mark.ill-formed")).to_have_text("இிType")
    press(tab, "Backspace", "Backspace", "Alt+k", "ArrowDown")
    press(tab, "ArrowRight", "Enter", "Space", "Control+m")
    tab.keyboard.type("a ")
    typed = "அம்மா (நன்றி) கி தமிழ் ௧ a Type here."
    expect_lines(tab, [typed])
    expect(tab.locator("mark.ill-formed")).to_have_count(0)
    saved(tab)
    pages, word = book.exported()
    assert texts(pages["typing"]) == [typed.replace("௧", "1")] and typed.replace("௧", "1") in word
    assert font_of(tab, ".marks")["isCustomFont"]


KEY_SEQUENCES = {
    "Tamil phonetic": {
        " thamizh": " தமிழ்",
        " naangkaL": " நாங்கள்",
        " thangam": " தங்கம்",
        " manjaL": " மஞ்சள்",
        " manjchaL": " மஞ்சள்",
        " naanku": " நான்கு",
        " kalaignar": " கலைஞர்",
        " vinjnjaanam": " விஞ்ஞானம்",
        " angnganam": " அங்ஙனம்",
        " vanthu": " வந்து",
        " paththu": " பத்து",
        " njaanam": " ஞானம்",
        " auvai": " ஔவை",
        " ka_i": " கஇ",
        " sri": " ஸ்ரீ",
        " \\1\\9": " ௧௯",
    },
    # The examples of the standard's rules 2 to 7, then its other keys.
    "Tamil99": {
        "hf": "க்",
        "kqlshx": "மாதிகோ",
        "hh": "க்க",
        "hhh": "க்கக",
        "has": "கஇ",
        "hah": "கக",
        "hahh": "கக்க",
        "bh][;lpokjiu": "ங்கஞ்சந்தண்டம்பன்ற",
        "ajjq": "அப்பா",
        "QWERTYF": "ஸஷஜஹக்ஷஸ்ரீஃ",
        "^9^^^0M": "“^”/",
    },
}


def test_the_key_maps_give_the_right_letters(book, visit):
    convert = """async (sequences) => {
        const { KeyMap } = await import("./static/typing/key-map.js");
        const { keyMaps } = await (await fetch("typing")).json();
        return Object.fromEntries(keyMaps.map(([name, entries]) => {
            const typed = (keys) => [keys, new KeyMap(name, entries).convert(keys)];
            return [name, Object.fromEntries(Object.keys(sequences[name]).map(typed))];
        }));
    }"""
    assert visit(book.server).evaluate(convert, KEY_SEQUENCES) == KEY_SEQUENCES


def test_a_word_is_replaced_on_three_pages_after_its_images_are_shown(book, visit):
    tab = visit(book.server, ID["one"])
    press(tab, "Control+f")
    press(tab, *"teh", "Tab", *"the")
    expect(tab.locator("#hit-count")).to_have_text("5 hits")
    tab.get_by_label("Whole words").check()
    expect(tab.locator("#hit-count")).to_have_text("4 hits")
    for image in tab.locator("#hits img").all():
        assert image.evaluate("async (image) => (await image.decode(), image.naturalWidth)") > 40
    tab.get_by_label("Replace this hit").last.uncheck()
    for key, line, hits in [
        ("Control+Enter", "The the tree.", "1 hit"),
        ("Control+z", "The teh tree.", "4 hits"),
        ("Control+y", "The the tree.", "1 hit"),
    ]:
        press(tab, key)
        expect(tab.locator("#hit-count")).to_have_text(hits)
        expect_lines(tab, [line])
    replaced = ["The the tree.", "A tehsil, and the road.", "Up the hill, down teh dale."]
    pages, word = book.exported()
    assert [pages[name].text.strip() for name in ("one", "two", "three")] == replaced
    assert all(line in word for line in replaced)


def test_a_word_that_is_broken_at_a_lines_end_is_found_and_replaced(book, visit):
    tab = visit(book.server, ID["broken"])
    tab.locator("textarea").first.fill("They saw the stearn-")
    press(tab, "End", "Control+f", *"stearnboat", "Tab", *"steamboat")
    expect(tab.locator("#hit-count")).to_have_text("1 hit")
    expect(tab.locator("#hits img")).to_have_count(2)
    press(tab, "Control+Enter")
    expect_lines(tab, ["They saw the steam-", "boat come in."])
    press(tab, "Control+z")
    expect_lines(tab, ["They saw the stearn-", "boat come in."])


def test_a_table_and_a_picture_are_drawn_and_pages_are_moved_and_removed(book, visit):
    tab = visit(book.server, ID["regions"])
    tab.locator("textarea").first.fill("Selam 12")
    scan = tab.locator("#scan").bounding_box()
    press(tab, "Alt+g")
    tab.mouse.move(scan["x"] + 0.02 * scan["width"], scan["y"] + 5)
    tab.mouse.down()
    tab.mouse.move(scan["x"] + 0.5 * scan["width"], scan["y"] + scan["height"] - 5)
    tab.mouse.up()
    expect(tab.locator(".grid tr")).to_have_text(["Selam 12", "Ramnad 40"], use_inner_text=True)
    press(tab, "Alt+m", *["ArrowRight"] * 30, "Enter", *["ArrowRight", "ArrowDown"] * 6, "Enter")
    expect(tab.locator("figure.picture")).to_have_count(1)
    press(tab, "Alt+Shift+PageUp", "PageDown", "Alt+Shift+x")
    expect(tab.locator("#removed button")).to_contain_text("broken.png")
    pages, word = book.exported()
    assert list(pages)[-2:] == ["three", "regions"] and "stearn" not in word
    assert [block.kind for block in pages["regions"].blocks] == ["text", "picture"]
    assert "Selam" in book.word.tables[0].cell(0, 0).text and len(book.word.inline_shapes) == 1
    press(tab, "Control+z", "Control+z")
    expect(tab.locator("#pages span")).to_have_text([f"{name}.png" for name in PAGES])


def test_another_reading_of_a_doubtful_word_is_picked_by_one_key(book, visit):
    tab = visit(book.server, ID["misread"])
    expect_lines(tab, ["Farmers brought anions."])
    press(tab, "Alt+ArrowDown")
    expect(tab.locator("#readings button").first).to_have_text("Alt+1onions.")
    press(tab, "Alt+1")
    expect_lines(tab, ["Farmers brought onions."])


def test_edits_outlast_restarts_of_the_server(book, visit):
    def type_while_down(tab, text):
        book.server.kill()
        press(tab, "End")
        tab.keyboard.type(text)
        expect(tab.locator("#saved")).to_contain_text("Not saved")

    staying, closed = visit(book.server, ID["one"]), visit(book.server, ID["two"])
    type_while_down(staying, " First.")
    press(staying, "PageDown")
    expect(staying.locator("#notice")).to_contain_text("not saved yet")
    type_while_down(closed, " Second.")
    closed.close()
    before = book.server.address
    book.start_again()
    assert book.server.address != before
    visit(book.server).close()
    saved(staying)
    expect(staying.locator("#notice")).to_be_hidden()

    type_while_down(staying, " Third.")
    with socket.create_server(("127.0.0.1", urlsplit(before).port)):  # so it must take another
        book.start_again()
    staying.get_by_label("new address").fill(book.server.address)
    press(staying, "Enter")
    expect(staying.locator("#notice")).to_contain_text("Saved 1 edit")
    pages, word = book.exported()
    for name, ending in (("one", "tree. First. Third."), ("two", "road. Second.")):
        assert pages[name].text.strip().endswith(ending) and ending in word
