"""Which existing files give way to a new result. No page is read here."""

import io
import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from support import numbered, page_of
from vaasi.batch.inputs import Input
from vaasi.batch.ledger import Ledger, digest, stamp_of
from vaasi.batch.outputs import Destination
from vaasi.batch.overwriting import OverwritePolicy
from vaasi.batch.reporting import Reporter
from vaasi.batch.state import Keys, TaskState
from vaasi.batch.writing import OutputWriter
from vaasi.page import failed_page
from vaasi.pipeline.reader import Reader

SCAN = Input("a.png", Path("a.png"))


@pytest.fixture(scope="module")
def reader():
    return Reader()


@pytest.fixture
def write(reader, tmp_path, monkeypatch):
    """Write a page for each text, or a failed one for None, and return the messages."""
    monkeypatch.chdir(tmp_path)
    numbered(1).save("a.png")
    Path("out").mkdir()

    def write(
        *texts, formats="txt", allow="results", output="out/", key="key", unopened=(), role="body"
    ):
        pages = [
            replace(page_of(text, source="a.png"), number=number)
            if text
            else failed_page("a.png", number, "timed out")
            for number, text in enumerate(texts, 1)
        ]
        pages = [replace(p, blocks=tuple(replace(b, role=role) for b in p.blocks)) for p in pages]
        destination, said = Destination(output, formats, reader.host), []
        policy, ledger = OverwritePolicy(allow, destination.path), Ledger(destination.folder)
        (task,) = destination.plan([SCAN, *unopened])
        writer = OutputWriter(reader, io.BytesIO(), Reporter(said.append), policy, ledger)
        writer.write(task, pages.copy, unopened, key)
        return "\n".join(said)

    return write


def text():
    return Path("out/a.txt").read_text()


def test_an_earlier_result_of_any_format_is_replaced_without_a_ledger(write, reader):
    for writer in reader.host.providers("writer"):
        assert write("old", formats=writer.name, key=None, role="table") == ""
        before = (path := Path("out/a" + writer.suffix)).read_bytes()
        assert write("new", formats=writer.name, key=None, role="table") == ""
        assert path.read_bytes() != before


@pytest.mark.parametrize(
    ("format", "name", "data"),
    [
        ("alto", "a.xml", b'<?xml version="1.0"?>\n<!-- <alto> -->\n<mets:mets xmlns:mets="m"/>'),
        ("alto", "a.xml", "<record/>".encode("utf-16")),
        ("page", "a.page.xml", b"<alto/>"),
        ("hocr", "a.hocr", b"<html><p>Notes</p></html>"),
        ("json", "a.json", b'{"title": "A book"}'),
        ("tsv", "a.tsv", b"title\tyear\n"),
        ("pdf", "a.pdf", b"%PDF-1.4\n<< /Producer (A scanner) >>"),
        ("txt", "a.txt", b"\xbe\xc1\xa2\xfa"),
    ],
)
def test_a_file_that_is_something_else_stays_unless_overwritten(write, format, name, data):
    (path := Path("out", name)).write_bytes(data)
    assert "no earlier result" in write("new", formats=format)
    assert path.read_bytes() == data and not list(Path("out").glob(".vaasi-*.*"))
    assert write("new", formats=format, allow="all") == "" and path.read_bytes() != data


def test_the_very_file_that_is_named_is_replaced_whatever_it_holds(write):
    Path("a.xml").write_text("<mets/>")
    assert write("new", formats="alto", output="a.xml") == ""
    assert "<alto" in Path("a.xml").read_text()


@pytest.mark.parametrize("edit", ["olé\n", ""])
def test_an_edit_stays_on_resuming_but_not_in_a_plain_run(write, edit):
    write("old")
    Path("out/a.txt").write_text(edit)
    assert "it has been edited" in write("new", allow="unedited") and text() == edit
    assert write("new") == "" and text() == "new\n"


def test_a_copy_with_another_time_is_no_edit(write):
    write("old")
    os.utime("out/a.txt", (1, 1))
    assert write("new", allow="unedited") == "" and text() == "new\n"


def test_without_state_resuming_takes_only_a_result_that_it_would_have_written(write):
    write("old")
    shutil.rmtree("out/.vaasi-resume")
    assert "may have been edited" in write("new", allow="unedited") and text() == "old\n"
    assert write("old", allow="unedited") == write("new", allow="unedited") == ""


def test_no_clobber_replaces_nothing(write):
    write("old")
    assert "--no-clobber" in write("new", formats="txt,tsv", allow="none")
    assert text() == "old\n" and "new" in Path("out/a.tsv").read_text()


@pytest.mark.parametrize("key", ["key", None])
def test_a_failed_page_never_replaces_a_good_one(write, key):
    write("one", "two", key=key, formats="txt,page")
    assert write("uno", None, key=key, formats="txt,page").count("lacks pages that failed") == 2
    assert text() == "one\n\ftwo\n"
    first, second = (path.read_text() for path in sorted(Path("out/a.page.xml.d").iterdir()))
    assert "uno" in first and "two" in second


def test_a_result_with_a_gap_gives_way_to_one_with_the_same_gap(write):
    write("one", None, None)
    assert write("one", "two", None) == "" and text() == "one\n\ftwo\n\f"
    assert "lacks pages" in write(None, "two", "three")


def test_a_new_input_that_cannot_be_opened_holds_nothing_back(write):
    write("old", output="out/a.txt")
    assert write("new", output="out/a.txt", unopened=[Input("b.png", Path("b.png"))]) == ""
    assert "lacks pages" in write(output="out/a.txt", unopened=[SCAN]) and text() == "new\n"


def test_state_of_the_first_release_still_tells_what_is_finished_and_edited(write, reader):
    Path("out/a.txt").write_text("old\n")
    entries = [{"source": "a.png", "page": 1}]
    key = digest([digest("released", "a.png", stamp_of("a.png"))], ["txt"], None)
    outputs = [["a.txt", stamp_of("out/a.txt")]]
    Path("out/.vaasi-resume").mkdir()
    Path(f"out/.vaasi-resume/{digest('a.txt')}.json").write_text(
        json.dumps({"version": 1, "key": key, "outputs": outputs, "entries": entries})
    )
    Path("out/a.txt").write_text("corrected\n")
    (task,) = Destination("out/", "txt", reader.host).plan([SCAN])
    state = TaskState(Ledger(Path("out")), task, Keys("current", "released"), None)
    assert state.finished_entries(accept_edits=True) == entries
    assert "it has been edited" in write("new", allow="unedited")
