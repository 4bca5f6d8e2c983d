"""The application in a Chromium that has no Tamil font. The tests share one server."""

import io
import os
import subprocess
import sys

import docx
import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from browsers import LAPTOP, Server, chromium, drop, font_of, watched
from support import PROSE, SAMPLE, SAMPLE_TEXT, Sheet, needs, numbered, run, save_book, wait_until

pytestmark = [pytest.mark.slow, needs("chromium")]
ROWS = [
    ("District", "Acres", "Tons"),
    ("Salem", "120", "450"),
    ("Jaffna", "760", "310"),
    ("Ramnad", "640", "275"),
    ("Nellai", "385", "190"),
]


class Application:
    def __init__(self, folder):
        self.folder = folder
        self.start()

    def start(self):
        self.server = Server(self.folder, "app", "--no-browser", VAASI_DATA_DIR=str(self.folder))

    def summary(self, title):
        listed = self.server.json("GET", "documents")["documents"]
        return next((each for each in listed if each["title"] == title), None)


@pytest.fixture(scope="module")
def application(tmp_path_factory):
    running = Application(tmp_path_factory.mktemp("data"))
    yield running
    running.server.kill()


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("fonts")) as launched:
        yield launched


@pytest.fixture
def language():
    return "en"


@pytest.fixture
def tab(browser, application, language):
    permissions = ["clipboard-read", "clipboard-write"]
    with watched(browser, locale=f"{language}-IN", permissions=permissions) as context:
        page = context.new_page()
        page.goto(application.server.address)
        expect(page.locator("#home h1")).to_be_focused()
        yield page


def encoded(image, kind="PNG"):
    image.save(file := io.BytesIO(), kind, resolution=300, quality=90)
    return file.getvalue()


def downloaded(tab, action):
    with tab.expect_download() as download:
        action()
    return download.value.suggested_filename, io.BytesIO(download.value.path().read_bytes())


def assert_accessible(tab):
    violations = Axe().run(tab).response["violations"]
    serious = [each for each in violations if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []


def tab_to(tab, selector):
    for _ in range(40):
        tab.keyboard.press("Tab")
        if tab.locator(f"{selector}:focus").count():
            return
    pytest.fail(f"the Tab key does not reach {selector}")


@pytest.mark.parametrize(("language", "heading"), [("en", "Turn a scan"), ("ta", "ஸ்கேன்")])
def test_a_dropped_pdf_is_a_word_file_after_one_click(tab, language, heading):
    expect(tab.locator("#home h1")).to_contain_text(heading)
    drop(tab, {"என் நூல்.pdf": encoded(Image.open(SAMPLE).convert("L"), "PDF")})
    name, file = downloaded(tab, tab.get_by_role("button", name="Word").click)
    paragraphs = [each.text for each in docx.Document(file).paragraphs]
    assert name == "என் நூல்.docx" and " ".join(paragraphs).split() == SAMPLE_TEXT.split()
    expect(tab.locator(".paper p")).to_have_text(paragraphs)
    assert font_of(tab, ".paper p")["isCustomFont"]
    assert font_of(tab, "#title")["isCustomFont"]
    assert_accessible(tab)
    tab.locator("header .back").click()
    expect(tab.locator("#recent a").first).to_have_text("என் நூல்")
    assert_accessible(tab)


def test_a_pasted_image_has_its_text_copied(tab):
    write = """(bytes) => navigator.clipboard.write([
        new ClipboardItem({ "image/png": new Blob([new Uint8Array(bytes)], { type: "image/png" }) })
    ])"""
    tab.evaluate(write, list(encoded(numbered(7))))
    tab.keyboard.press("Control+v")
    expect(tab.locator("#title")).to_contain_text("Screenshot 20")
    tab.get_by_role("button", name="Copy the text").click()
    expect(tab.locator("#notice")).to_contain_text("The text is copied.")
    assert tab.evaluate("navigator.clipboard.readText()") == "Page 7\n"


def test_by_keyboard_alone_a_cell_is_corrected_and_a_row_added_for_excel(tab):
    sheet = Sheet(900, 420)
    for column, cells in enumerate(zip(*ROWS, strict=True)):
        sheet.write(cells, x=70 + 280 * column, y=50, size=28, pitch=2.2)
    for row in range(len(ROWS) + 1):
        sheet.draw.line([(50, 36 + 62 * row), (850, 36 + 62 * row)], width=2)
    file = {"name": "crops.png", "mimeType": "image/png", "buffer": encoded(sheet.image)}
    tab.on("filechooser", lambda chooser: chooser.set_files(file))
    tab_to(tab, "#choose-files")
    tab.keyboard.press("Enter")
    expect(tab.locator(".paper tr")).to_have_count(len(ROWS))
    tab_to(tab, "#correct")
    tab.keyboard.press("Enter")
    expect(tab.locator("textarea:focus")).to_have_value("District")
    for key in ("ArrowDown", "ArrowDown", "End", *" North", "Tab", "Home", "-", "Alt+Enter"):
        tab.keyboard.press(key)
    expect(tab.get_by_label("Row 4, column 1")).to_be_focused()
    for key in (*"Trichy", "Tab", "Tab", *"12.5"):
        tab.keyboard.press(key)
    expect(tab.locator("#saved")).to_have_text("Saved")
    assert_accessible(tab)
    tab.locator("#back").press("Enter")
    expect(tab.locator(".paper tr")).to_have_count(len(ROWS) + 1)
    tab_to(tab, "[data-format=xlsx]")
    name, file = downloaded(tab, lambda: tab.keyboard.press("Enter"))
    rows = list(openpyxl.load_workbook(file).worksheets[0].values)
    assert name == "crops.xlsx"
    assert rows[2:5] == [("Jaffna North", -760, 310), ("Trichy", None, 12.5), ("Ramnad", 640, 275)]


@pytest.mark.parametrize("language", ["ta"])
def test_a_warning_leads_to_its_place_and_twelve_lines_fit_in_the_compact_view(tab):
    sheet = Sheet(1200, 900).write(PROSE * 2, size=28)
    sideways = Sheet(750, 150).write(PROSE[:3], x=10, y=10, size=28).image
    sheet.image.paste(sideways.rotate(90, expand=True), (950, 80))
    drop(tab, {"prose.png": encoded(sheet.image)})
    tab.locator("#warnings summary").click()
    tab.locator("#warnings button").filter(has_text="பக்கவாட்டில்").click()
    expect(tab.locator("rect.pointed")).to_be_in_viewport()
    tab.locator("#correct").click()
    expect(tab.locator("textarea:focus")).to_have_count(1)
    tab.locator("#compact").click()
    tab.locator(".block").first.evaluate("(block) => block.scrollIntoView()")
    boxes = [line.bounding_box() for line in tab.locator(".line").all()]
    assert sum(box["y"] + box["height"] <= LAPTOP["height"] for box in boxes) >= 12
    assert tab.locator("#pages img").evaluate("async (e) => (await e.decode(), e.naturalWidth)")
    assert_accessible(tab)


def test_a_folder_is_one_document_a_bad_file_says_why_and_deleting_asks(tab, tmp_path):
    (folder := tmp_path / "Letters").mkdir()
    for number in (10, 2):
        numbered(number).save(folder / f"{number}.png")
    for name, data in {"3.png": b"\x89PNG", "notes.txt": b"a", ".DS_Store": b"a"}.items():
        (folder / name).write_bytes(data)
    tab.locator("#folder").set_input_files(folder)
    expect(tab.locator(".paper")).to_have_text(["Page 2", "Page 10"])
    expect(tab.locator(".fault")).to_contain_text("3.png: The file is damaged or incomplete.")
    expect(tab.locator("#notice")).to_contain_text("not a picture or a PDF: notes.txt")
    tab.locator("header .back").click()
    for answer, count in (("Keep it", 1), ("Delete", 0)):
        tab.get_by_label("Delete: Letters").press("Enter")
        tab.locator("dialog").get_by_role("button", name=answer).click()
        expect(tab.get_by_role("link", name="Letters")).to_have_count(count)
    assert len(list(folder.iterdir())) == 5


def test_nothing_is_lost_when_the_server_is_killed_while_reading(tab, application, tmp_path):
    save_book(tmp_path / "long.pdf", 30)
    drop(tab, {"long.pdf": (tmp_path / "long.pdf").read_bytes()})
    wait_until(lambda: (application.summary("long") or {}).get("read"))
    page = f"documents/{application.summary('long')['id']}/pages/1"
    edit = {"text": "Corrected", "state": "accepted", "revision": 0, "tab": "a", "number": 1}
    application.server.json("PUT", f"{page}/lines/1", edit)
    application.server.kill()
    assert len(list(application.folder.glob(f"{page[:-2]}/*/page.json"))) < 30
    expect(tab.locator("#notice")).to_contain_text("vaasi is not running")

    application.start()
    tab.context.new_page().goto(application.server.address)  # which tells the older tab
    expect(tab.locator("#notice")).to_be_hidden()
    _, file = downloaded(tab, tab.locator("[data-format=txt-flowed]").click)
    expected = ["Corrected", *(f"Page {number}" for number in range(2, 31))]
    assert file.read().decode().split() == " ".join(expected).split()


def test_a_second_start_opens_the_first_even_with_no_console(application, tmp_path):
    opened, script = tmp_path / "opened", tmp_path / "browser.py"
    script.write_text(f"import sys; open({str(opened)!r}, 'w').write(sys.argv[1])")
    environment = {
        "VAASI_DATA_DIR": str(application.folder),
        "BROWSER": f"{sys.executable} {script} %s",
    }
    assert run("vaasi", "app", "--no-browser", **environment).stdout.strip() == (
        application.server.address
    )
    assert not opened.exists()
    windowless = (
        "import os, sys; os.closerange(0, 3); sys.stdin = sys.stdout = sys.stderr = None;"
        "from vaasi.cli.launcher import main; main()"
    )
    subprocess.run([sys.executable, "-c", windowless], env=os.environ | environment, check=True)
    assert opened.read_text() == application.server.address

    assert run("vaasi-app", **environment | {"VAASI_DATA_DIR": str(script)}).returncode == 1
    with open(opened.read_text().removeprefix("file://"), encoding="utf-8") as page:  # noqa: PTH123
        assert str(script) in page.read()


def test_proof_needs_no_project_and_its_document_is_in_the_application(application, tmp_path):
    numbered(3).save(scan := tmp_path / "single.png")
    for text in ("Page 3", "Corrected"):
        server = Server(None, "proof", scan, VAASI_DATA_DIR=str(application.folder))
        try:
            assert server.lines()[0]["text"] == text
            server.edit(server.lines()[0], text="Corrected")
        finally:
            server.kill()
    path = f"documents/{application.summary('single')['id']}/export/txt"
    assert application.server.request("GET", path) == (200, b"Corrected\n")


def test_quit_stops_the_server(tab, application):
    tab.get_by_role("button", name="Quit").click()
    expect(tab.locator("#stopped")).to_be_visible()
    assert application.server.process.wait() == 0
    application.server.process.stdout.close()
    application.start()
