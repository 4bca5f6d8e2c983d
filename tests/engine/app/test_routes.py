"""The application's routes, called in this process."""

import io
import json
import re
import shutil
from dataclasses import replace

import docx
import pikepdf
import pytest
from PIL import ImageFont

from pages import page_with, typed
from support import PROSE, Sheet, numbered, save_book, wait_until
from vaasi.app.library import Library
from vaasi.app.open_documents import KEPT_OPEN, OpenDocuments
from vaasi.app.preview import WordContent
from vaasi.app.reading_queue import ReadingQueue
from vaasi.app.routes import make_app
from vaasi.imaging.passwords import VARIABLE
from vaasi.pipeline.reader import Reader
from vaasi.proof.web.server import project_lock


@pytest.fixture(scope="module")
def reader():
    return Reader(jobs=1)


class Client:
    """An application whose reading begins only with `read`."""

    def __init__(self, folder, reader):
        self.library = Library(folder)
        self.documents = OpenDocuments(self.library, {}, reader, "token")
        self.queue = ReadingQueue(self.documents)
        self.app = make_app(self.documents, self.queue, lambda: None)

    def __call__(self, method, path, status=200, **options):
        answer = self.app.test_client().open(f"/token/{path}", method=method, **options)
        assert answer.status_code == status, answer.text
        return answer.json if answer.is_json else answer.data

    def add(self, name, data, status=200):
        return self("POST", "documents", status, data=data, query_string={"name": name}).get("id")

    def listed(self):
        return self("GET", "documents")["documents"]

    def read(self):
        self.queue.start()
        wait_until(lambda: not any(each.get("isReading") for each in self.listed()))
        self.queue.stop()


@pytest.fixture
def start(tmp_path, reader):
    clients = []

    def start_anew():
        for client in clients:
            client.documents.close_all()
        clients.append(Client(tmp_path / "data", reader))
        return clients[-1]

    yield start_anew
    clients[-1].documents.close_all()


def picture(number):
    numbered(number).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


@pytest.fixture
def book(tmp_path):
    save_book(tmp_path / "book.pdf", 3)
    return (tmp_path / "book.pdf").read_bytes()


def test_every_route_has_the_guards(start):
    client = start()
    document, request = client.add("a.png", picture(1)), client.app.test_client().open
    for rule in client.app.url_map.iter_rules():
        path = re.sub("<[^>]*>", "1", rule.rule.replace("<document>", document))
        for method in rule.methods:
            refused = (
                request(path.replace("/token", "/wrong"), method=method),
                request(path, method=method, headers={"Host": "rebound.example"}),
                request(path, method=method, headers={"Origin": "http://other.example"}),
            )
            assert [each.status_code for each in refused] == [403] * 3, rule
    for name in ("..", "%2e%2e", "0" * 16):
        client("DELETE", f"documents/{name}", 404)
    assert len(client.listed()) == 1


@pytest.mark.parametrize(
    ("name", "title"),
    [("CON.png", "CON"), ('a:b*?"<>|..png', 'a:b*?"<>|.'), (r"C:\x\நூல் 1.2.PNG", "நூல் 1.2")],
)
def test_a_files_name_is_its_title_and_names_nothing_on_disk(start, name, title):
    client = start()
    assert client.add(name, picture(1)) == client.add(name, picture(1))
    assert [each["title"] for each in client.listed()] == [title]
    assert all(re.fullmatch(r"[\w.]+", p.name, re.ASCII) for p in client.library.folder.rglob("*"))


def test_a_bad_file_leaves_nothing_behind(start):
    client = start()
    client.add("notes.pdf", b"no scan", 400)
    assert client.listed() == [] and not any((client.library.folder / "documents").iterdir())


def test_a_cancelled_document_stays_so_and_gives_the_pages_that_are_read(start, book):
    client = start()
    path = f"documents/{client.add('book.pdf', book)}"
    client("DELETE", f"{path}/queue")
    with client.documents.using(path[-16:]) as opened:
        opened.session.open_page(opened.session.project.entries[1])
    client = start()
    client.read()
    assert client("GET", f"{path}/export/txt?pages=read") == b"Page 2\n"
    client = start()
    client("PUT", f"{path}/queue")
    client.read()
    assert client("GET", f"{path}/export/txt?pages=read") == b"Page 1\n\fPage 2\n\fPage 3\n"


def test_a_page_that_ended_the_process_twice_is_passed_over(start, book):
    client = start()
    client.library.update(client.add("book.pdf", book), attempts={"1": 1, "2": 2})
    client.read()
    (summary,) = client.listed()
    assert summary["read"] == 2 and "stopped twice" in summary["failures"]["2"]


def test_a_locked_pdf_opens_with_its_password_which_is_not_stored(start, book, monkeypatch):
    monkeypatch.setenv(VARIABLE, "")
    pikepdf.open(io.BytesIO(book)).save(
        file := io.BytesIO(), encryption=pikepdf.Encryption(user="sesame", owner="sesame")
    )
    client = start()
    client.add("locked.pdf", file.getvalue(), 400)
    client("POST", "passwords", json={"password": "sesame"})
    client.add("locked.pdf", file.getvalue())
    client.read()
    assert client.listed()[0]["read"] == 3
    stored = (path for path in client.library.folder.rglob("*") if path.is_file())
    assert not any(b"sesame" in path.read_bytes() for path in stored)


def test_a_damaged_or_newer_document_is_named_and_can_be_deleted(start):
    client = start()
    damaged, newer, good = (client.add(f"{n}.png", picture(n)) for n in (1, 2, 3))
    (client.library.folder_of(damaged) / "project.json").write_text("{")
    (client.library.folder_of(newer) / "document.json").write_text(json.dumps({"version": 9}))
    client = start()
    client.read()
    listed = {each["id"]: each for each in client.listed()}
    assert "project.json" in listed[damaged]["error"] and "newer" in listed[newer]["error"]
    assert listed[good]["read"] == 1
    client("DELETE", f"documents/{damaged}")
    assert not client.library.folder_of(damaged).exists()


def test_a_document_that_another_vaasi_has_open_is_not_deleted(start):
    client = start()
    documents = [client.add(f"{n}.png", picture(n)) for n in range(KEPT_OPEN + 1)]
    with project_lock(client.library.folder_of(documents[0])):  # which the application has let go
        assert "another vaasi" in client("DELETE", f"documents/{documents[0]}", 500)["error"]
    assert len(client.listed()) == len(documents)


def test_the_data_folder_can_be_moved(start, tmp_path, reader):
    client = start()
    document = client.add("a.png", picture(1))
    client.read()
    moved = Client(shutil.copytree(client.library.folder, tmp_path / "moved"), reader)
    (paragraph,) = moved("GET", f"documents/{document}/pages/1/preview")["content"]
    assert "".join(run["text"] for run in paragraph["runs"]) == "Page 1"
    moved.documents.close_all()


def test_the_preview_has_the_word_files_styles_numbers_emphasis_and_notes(reader):
    def part(text, top, kind, level=0):
        block = typed(text, top=top)
        return replace(block, paragraphs=(replace(block.paragraphs[0], kind=kind, level=level),))

    items = [("3. three", 1), ("(a) first", 2), ("(b) next", 2), ("4. four", 1), ("(a) anew", 2)]
    page = page_with(
        part("Title", 0, "heading", 2),
        part("very cited* words", 50, "prose"),
        *(part(text, 100 + 50 * n, "list-item", level) for n, (text, level) in enumerate(items)),
        part("* The note.", 1400, "footnote"),
    ).map_words(lambda word: replace(word, bold=word.text == "very", italic=word.text == "words"))
    reader.write([page], file := io.BytesIO(), "docx")
    title, prose, *shown, note = WordContent(file).elements()
    assert title["style"] == "Heading 2"
    marked = {run["text"].strip(): run["marks"] for run in prose["runs"] if run["marks"]}
    assert marked == {"very": ["bold"], "*": ["superscript"], "words": ["italic"]}
    assert [(f"{e['marker']} {e['runs'][0]['text']}", e["level"]) for e in shown] == items
    assert note["marker"] + "".join(run["text"] for run in note["runs"]) == "* The note."


def test_bold_print_is_bold_in_the_preview_and_in_word_after_a_restart(start):
    sheet = Sheet().write(PROSE[:5])
    sheet.draw.text((80, 320), "Important", font=ImageFont.load_default(32), stroke_width=1.3)
    sheet.write(["words are set apart from the others."], x=255, y=320).write(PROSE[5:], y=368)
    sheet.image.save(file := io.BytesIO(), "PNG")
    client = start()
    path = f"documents/{client.add('bold.png', file.getvalue())}"
    client.read()
    client = start()
    shown = [run for e in client("GET", f"{path}/pages/1/preview")["content"] for run in e["runs"]]
    word = docx.Document(io.BytesIO(client("GET", f"{path}/export/docx")))
    assert [run["text"].strip() for run in shown if "bold" in run["marks"]] == ["Important"]
    assert [r.text.strip() for e in word.paragraphs for r in e.runs if r.bold] == ["Important"]
