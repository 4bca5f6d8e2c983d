"""A project of format 2 as 0.2.0 left it, opened by today's commands."""

import shutil

import pytest

import vaasi
from support import STORED, run

pytestmark = pytest.mark.slow

RELEASED = STORED / "0.2.0"


def content_of(path):
    """Return what a proofreader has settled in a JSON result."""
    return [
        (
            (page.source, block.role, block.proofread),
            [[line.words for line in paragraph.lines] for paragraph in block.paragraphs],
            block.table and (block.table.header_rows, block.table.rows),
        )
        for page in vaasi.load(path).pages
        for block in page.blocks
    ]


def test_it_exports_what_it_did_then(tmp_path):
    folder = shutil.copytree(RELEASED / "project", tmp_path / "book")
    assert run("vaasi", "export", folder, "-o", tmp_path / "book.json").returncode == 0
    assert content_of(tmp_path / "book.json") == content_of(RELEASED / "project-export.json")


def test_it_keeps_its_order_states_images_and_steps_through_an_edit(serve):
    shutil.copytree(RELEASED / "project", serve.folder)
    server = serve()
    assert server.edit(server.lines()[1], text="The boat crossed")[0] == 200
    server.kill()
    server = serve()

    project = server.json("GET", "project")
    assert [page["name"] for page in project["pages"]] == ["sample.png", "accounts.png"]
    assert [page["name"] for page in project["removed"]] == ["removed.png"]
    assert [line["text"] for line in server.lines(3)] == ["Page 2"]
    assert "௧௯௫௪" in server.lines(2)[1]["text"] and server.lines(2)[-1]["state"] == "deleted"
    accepted = [line["text"] for line in server.lines() if line["state"] == "accepted"]
    assert accepted == ["Ferry Accounts", "Madurai 640 275 75"]
    for line in server.lines():
        assert server.request("GET", f"pages/1/lines/{line['id']}/view")[1].startswith(b"\x89PNG")

    assert server.lines()[-2]["text"] == "had a week of holidays."
    server.json("POST", "pages/1/steps/2/undo")
    texts = [line["text"] for line in server.lines()]
    assert (texts[1], texts[-2]) == ("The boat crossed", "so the children had a week of holidays.")
