import json
import mimetypes
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from support import offering, provider, wait_until
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.page_format import decode_head
from vaasi.proof.storage.project import Project
from vaasi.proof.web.routes import make_app

FORMAT_1_PROJECT = Path(__file__).parents[2] / "data" / "format-1-project"


def test_the_pages_files_keep_their_types_on_a_system_that_has_them_wrong(tmp_path):
    expected = {"main.js": "text/javascript", "style.css": "text/css", "index.html": "text/html"}
    for suffix in (".js", ".css", ".html"):
        mimetypes.add_type("text/plain", suffix)
    session = SimpleNamespace(project=SimpleNamespace(folder=tmp_path), aids=None)
    client = make_app(session, None, "token", 1).test_client()
    assert {name: client.head(f"/token/static/{name}").mimetype for name in expected} == expected


class Client:
    """Calls the routes of a project, in this process."""

    def __init__(self, folder, **options):
        self.folder, self.session = folder, ProofSession(Project(folder), {"jobs": 1} | options)
        self.session.read_ahead = lambda _: None
        self.app = make_app(self.session, None, "token", 2**20)

    def __call__(self, method, path, status=200, **body):
        answer = self.app.test_client().open(f"/token/{path}", method=method, json=body or None)
        assert answer.status_code == status, answer.text
        return answer.json if answer.is_json else answer.data

    def change(self, action, status=200, **fields):
        fields = {"layout": self("GET", "pages/1")["layout"]} | fields
        return self("POST", f"pages/1/layout/{action}", status, **fields)

    def edit(self, number, text, status=200):
        known = {line["id"]: line["revision"] for line in self("GET", "pages/1")["lines"]}
        revision = known.get(number, 0)
        edit = {"state": "accepted", "revision": revision, "tab": "a", "number": revision + 1}
        return self("PUT", f"pages/1/lines/{number}", status, text=text, **edit)

    def texts(self):
        return [line["text"] for line in self("GET", "pages/1")["lines"]]


@pytest.fixture
def released(tmp_path):
    """A project as the first release left it."""
    return shutil.copytree(FORMAT_1_PROJECT, tmp_path / "book")


@pytest.fixture
def client(released):
    return Client(released)


def test_a_project_of_format_1_opens_unchanged_and_is_rewritten_whole(client):
    path, (entry, _) = client.folder / "pages/00001/page.json", client.session.project.entries
    stored, old = json.loads(path.read_text("utf-8")), client("GET", "pages/1")
    assert [page["progress"] for page in client("GET", "project")["pages"]] == [[1, 2], None]
    assert json.loads(path.read_text("utf-8")) == stored
    client.session.project.save(entry, client.session.open_page(entry))
    client("PUT", "pages/2/place", place=1)
    again, saved = Client(client.folder), json.loads(path.read_text("utf-8"))
    assert saved["version"] == 3 and again("GET", "pages/1") == old
    for before, after in zip(stored["lines"], saved["lines"], strict=True):
        assert after | {"reading": saved["readings"].get(str(after["id"]))} == before
    assert again("GET", "project") == client("GET", "project")


@pytest.mark.parametrize("indent", [None, 2])
def test_the_text_of_a_format_1_page_is_found_however_it_is_laid_out(released, indent):
    path, marks = released / "pages/00001/page.json", '"reading": { ]]}]}, "text": , "page": {'
    data = json.loads(path.read_text("utf-8"))
    data["lines"][0]["text"] = marks
    path.write_text(json.dumps(data, indent=indent))
    assert (decode_head(path.read_bytes().splitlines()[0]) is None) == bool(indent)
    project = Project(released)
    texts = [line.text for line in project.load_texts(project.entries[0]).lines]
    assert texts == [marks, "Wrong", "Drawn"]


def test_undoing_keeps_later_edits_of_other_lines_and_outlasts_the_server(client):
    step = client.change("split-line", line=1, before="Page ௧௨", after="corrected")["step"]
    client.edit(3, "Drawn and edited")
    assert client("GET", "pages/1/lines/5/view").startswith(b"\x89PNG")
    client = Client(client.folder)
    client("POST", f"pages/1/steps/{step}/undo")
    assert client.texts() == ["Page ௧௨ corrected", "Wrong", "Drawn and edited"]
    client("POST", f"pages/1/steps/{step}/redo")
    assert client.texts() == ["Page ௧௨", "corrected", "Wrong", "Drawn and edited"]


def test_a_stale_tab_can_neither_change_the_layout_nor_undo_another_tabs_work(client):
    joined = client.change("join-line", line=1)
    client.change("move-line", 409, line=2, down=False, layout=0)
    assert client.edit(1, "too late", 400)["lineIsGone"]
    client.edit(joined["line"], "Typed in another tab")
    client("POST", f"pages/1/steps/{joined['step']}/undo", 409)
    assert client.texts() == ["Typed in another tab", "Wrong"]


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("move-line", {"line": 9, "down": True}),
        ("move-block", {"block": -1, "down": True}),
        ("set-role", {"block": 0, "role": "<b>"}),
        ("remove-picture", {"block": 0}),
        ("split-line", {"line": 1, "before": "", "after": "Page ௧௨ corrected"}),
        ("take-in", {"omission": 0}),
        ("draw-picture", {"box": [0, 0, 1]}),
        ("draw-picture", {"box": [900, 900, 990, 990]}),
        ("turn", {"quarters": 7}),
    ],
)
def test_a_bad_change_of_layout_changes_nothing(client, action, fields):
    before = client("GET", "pages/1")
    assert client.change(action, 400, **fields)["error"]
    assert client("GET", "pages/1") == before


def test_every_route_has_the_guards(client):
    rules, request = list(client.app.url_map.iter_rules()), client.app.test_client().open
    assert len(rules) > 20
    for rule in rules:
        path = re.sub("<[^>]*>", "1", re.sub("<any[^>]*>", "undo", rule.rule))
        for method in rule.methods:
            refused = (
                request(path.replace("/token", "/wrong"), method=method),
                request(path, method=method, headers={"Host": "rebound.example"}),
                request(path, method=method, headers={"Origin": "http://other.example"}),
            )
            assert [each.status_code for each in refused] == [403] * 3, rule


def test_a_hit_never_ends_within_a_letter_and_replacing_spares_a_changed_line(client):
    client.edit(1, "என்று என்ற என்றது")

    def found(query):
        return [hit["parts"][0] for hit in client("GET", f"search?text=என்ற{query}")["hits"]]

    assert (found(""), found("&whole=true")) == (["என்று ", "என்று என்ற "], ["என்று "])
    assert found("&skip=1") == ["என்று என்ற "]
    changes = [{"line": 1, "old": "stale", "new": "x"}, {"line": 3, "old": "Drawn", "new": " a  b"}]
    made = client("POST", "pages/1/replace", changes=changes)["changes"]
    assert made == [{"line": 3, "old": "Drawn", "new": "a b"}]


def test_a_removed_page_stays_out_when_its_file_is_named_again(client):
    first, _ = client.session.project.entries
    client("DELETE", "pages/1/place")
    project = Project(client.folder)
    assert project.add(first.name, project.source_of(first).read_bytes()) == [first]
    assert ([entry.id for entry in project.entries], list(project.accepted_lines())) == ([2], [])
    assert client("GET", "search?text=Page")["total"] == 0
    client("DELETE", "pages/2/place")
    assert client("GET", "export/txt") == b""


def test_the_next_pages_are_read_in_the_background(released):
    client = Client(released)
    del client.session.read_ahead
    client("GET", "pages/1")
    wait_until(lambda: not client("GET", "project")["reading"])
    assert client("GET", "search?text=Page 2")["total"] == 1


def test_a_glyph_engine_does_not_offer_to_learn(released):
    assert Client(released)("GET", "project")["canLearn"]
    client = Client(released, engine="svm")
    assert not client("GET", "project")["canLearn"]
    assert "only a line model" in client("POST", "learning", 400)["error"]


def test_a_script_plugin_brings_its_own_key_map_font_and_check(released, tmp_path):
    (tmp_path / "greek.ttf").write_bytes(b"a font")
    greek = provider(
        "ell",
        script="Grek",
        engine="line",
        recognize=lambda spans: [[] for _ in spans],
        key_maps={"Beta Code": {"a": "α"}},
        palette={"Numerals": "ϛϟ"},
        font=tmp_path / "greek.ttf",
        is_well_formed=lambda word: "ς" not in word[:-1],
    )
    client = Client(released, plugins=[offering("vaasi_recognizers", greek)])
    typing = client("GET", "typing")
    assert ["Beta Code", [["a", "α"]]] in typing["keyMaps"]
    assert ["Numerals", ["ϛ", "ϟ"]] in typing["palette"]
    assert b"a font" in [client("GET", f"fonts/{n}") for n in range(typing["fonts"])]
    assert set(client.edit(1, "ςα ας கா ாக")["illFormed"]) == {"ாக", "ςα"}
