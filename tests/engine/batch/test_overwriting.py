"""Which existing files give way to a new result. No page is read here."""

import io
import json
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pikepdf
import pytest

from support import numbered, page_of
from vaasi.batch.inputs import Input
from vaasi.batch.output.ledger import Ledger, digest, stamp_of
from vaasi.batch.output.output_files import OutputFiles
from vaasi.batch.output.outputs import Destination
from vaasi.batch.output.overwriting import OverwritePolicy, Provenance
from vaasi.batch.output.writing import OutputWriter, Selection
from vaasi.batch.reporting import Reporter
from vaasi.batch.state import Keys, TaskState
from vaasi.page import failed_page
from vaasi.pipeline.reader import Reader

SCAN = Input("a.png", Path("a.png"))
NAMESAKE = Input("box/a.png", Path("a.png"))
BLANK = replace(page_of("x"), blocks=())


@pytest.fixture(scope="module")
def reader():
    return Reader()


@pytest.fixture
def write(reader, tmp_path, monkeypatch):
    """Write a page for each text, and return the messages. "" is blank, and None has failed."""
    monkeypatch.chdir(tmp_path)
    numbered(1).save("a.png")
    Path("out").mkdir()

    def write(
        *texts,
        formats="txt",
        allow="results",
        output="out/",
        key="key",
        unopened=(),
        role="body",
        scan=SCAN,
        selection=None,
    ):
        pages = [
            replace(page_of(text) if text else BLANK, source=scan.name, number=number)
            if text is not None
            else failed_page(scan.name, number, "timed out")
            for number, text in enumerate(texts, 1)
        ]
        pages = [replace(p, blocks=tuple(replace(b, role=role) for b in p.blocks)) for p in pages]
        destination, said = Destination(output, formats, reader.host), []
        policy, ledger = OverwritePolicy(allow, destination.path), Ledger(destination.folder)
        (task,) = destination.plan([scan, *unopened])
        writer = OutputWriter(reader, io.BytesIO(), Reporter(said.append), policy, ledger)
        writer.write(task, pages.copy, unopened, key, selection)
        return "\n".join(said)

    return write


def text():
    return Path("out/a.txt").read_text()


def backups():
    return [
        path.read_bytes()
        for path in sorted(Path("out").glob(".vaasi-replaced/*/**/*.*"))
        if path.is_file()
    ]


def test_without_a_ledger_a_result_of_any_format_is_replaced_and_its_copy_named(write, reader):
    for writer in reader.host.providers("writer"):
        assert write("old", formats=writer.name, key=None, role="table") == ""
        before = (path := Path("out/a" + writer.suffix)).read_bytes()
        copy = Path("out/.vaasi-replaced/1", path.name)
        assert f"kept as {copy}:" in write("new", formats=writer.name, key=None, role="table")
        assert path.read_bytes() != before == copy.read_bytes()
        shutil.rmtree("out")  # two formats may share a suffix


def test_what_was_written_from_the_same_input_is_simply_replaced(write):
    assert write("old") == write("new") == "" and backups() == []


def test_each_version_of_a_users_file_is_kept_once(write):
    for notes in ("first", "second", "first"):
        Path("out/a.txt").write_text(notes)
        assert "is kept as" in write("new", key=None)
    assert backups() == [b"first", b"second"]


def test_a_file_stays_if_it_cannot_be_copied_aside(write):
    Path("out/a.txt").write_text("notes")
    Path("out/.vaasi-replaced").touch()
    assert "Not a directory" in write("new") and text() == "notes"


def test_another_inputs_result_stays_on_resuming_and_is_otherwise_copied_aside(write):
    write("old")
    said = write("new", scan=NAMESAKE, allow="unedited")
    assert "not replaced: it is the result of another input, ../a.png" in said and text() == "old\n"
    assert "another input" in write("new", scan=NAMESAKE)
    assert (text(), backups()) == ("new\n", [b"old\n"])


def test_two_pipes_are_two_inputs(write):
    first, second = (Input("stdin", Path("a"), b"", pipe_checksum=each) for each in "12")
    write("old", scan=first)
    assert "another input" in write("new", scan=second) and backups() == [b"old\n"]


def test_an_edit_that_keeps_the_size_and_the_time_is_seen(write):
    write("old")
    before = Path("out/a.txt").stat()
    Path("out/a.txt").write_text("odd\n")
    os.utime("out/a.txt", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "it has been edited" in write("new") and backups() == [b"odd\n"]


def test_another_programs_pdf_stays_even_if_the_new_one_is_as_foreign(tmp_path):
    for name, pages in (("old.pdf", 1), ("new.pdf", 2)):
        pdf = pikepdf.new()
        for _ in range(pages):
            pdf.add_blank_page()
        pdf.save(tmp_path / name)
    policy = OverwritePolicy("results", tmp_path)
    decision = policy.decide(tmp_path / "old.pdf", None, tmp_path / "new.pdf", Provenance(()))
    assert decision.is_failure and "did not write" in decision.reason


@pytest.mark.parametrize("key", ["key", None])
def test_an_empty_result_of_any_format_replaces_nothing(write, reader, key):
    for writer in reader.host.providers("writer"):
        write("old", formats=writer.name, key=key, role="table")
        before = (path := Path("out/a" + writer.suffix)).read_bytes()
        assert "the new result is empty" in write("", formats=writer.name, key=key), writer.name
        assert path.read_bytes() == before
        write("", formats=writer.name, key=key, allow="all")
        assert path.read_bytes() != before
        shutil.rmtree("out")


@pytest.mark.parametrize("output", ["out/", "out/a.csv"])
def test_a_page_without_a_table_does_not_empty_a_csv(write, output):
    Path("out/a.csv").write_text("village,people\n")
    assert "the new result is empty" in write("prose", formats="csv", output=output)
    assert Path("out/a.csv").read_text() == "village,people\n"


def test_an_empty_result_replaces_one_that_was_empty_too(write):
    assert write("", "", formats="txt,hocr") == write("", formats="txt,hocr") == ""


def test_a_replaced_file_and_its_copy_keep_its_permissions(write):
    (path := Path("out/a.txt")).write_text("private")
    path.chmod(0o640)
    write("new")
    copy = Path("out/.vaasi-replaced/1/a.txt")
    assert text() == "new\n" and path.stat().st_mode == copy.stat().st_mode == 0o100640


def test_a_file_that_goes_with_a_result_is_under_the_same_rule(tmp_path):
    said, picture = [], tmp_path / "a.md.d/1.png"
    files = OutputFiles(
        OverwritePolicy("results", tmp_path), Reporter(said.append), Ledger(tmp_path)
    )
    provenance = Provenance({"a.png"}, "key", {"a.png": []})
    for data in (b"first", b"second"):
        assert files.write(picture, lambda file: file.write(data), provenance) and not said  # noqa: B023
    picture.write_bytes(b"retouched")
    files.write(picture, lambda file: file.write(b"third"), provenance)
    assert (tmp_path / ".vaasi-replaced/1/a.md.d/1.png").read_bytes() == b"retouched"


def page_files():
    files = [*Path("out").glob("a.page.xml"), *sorted(Path("out").glob("a.page.xml.d/*.xml"))]
    found = {path.name: re.findall("<Unicode>(..+)</", path.read_text()) for path in files}
    return {name.removesuffix(".page.xml"): words[0] for name, words in found.items() if words}


def test_page_files_of_an_earlier_run_never_stay_as_duplicates(write):
    def pages(*texts, **options):
        assert write(*texts, formats="page", **options) == ""
        return page_files()

    assert pages("one") == {"a": "one"}
    assert pages("one", "two", "three") == {"00001": "one", "00002": "two", "00003": "three"}
    redone = pages("dos", selection=Selection([2], 3))
    assert redone == {"00001": "one", "00002": "dos", "00003": "three"}
    assert pages("two", "three") == {"00001": "two", "00002": "three"}
    assert pages("one") == {"a": "one"} and not Path("out/a.page.xml.d").exists()


@pytest.mark.parametrize(("allow", "said"), [("results", "is kept as"), ("unedited", "but stays")])
def test_an_edited_page_file_is_not_lost_when_its_page_is_gone(write, allow, said):
    write("one", "two", "three", formats="page")
    last = Path("out/a.page.xml.d/00003.page.xml")
    last.write_bytes(edited := last.read_bytes().replace(b"three", b"tres"))
    assert said in write("one", "two", formats="page", allow=allow)
    assert (backups() or [last.read_bytes()]) == [edited] and last.exists() == (allow == "unedited")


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
    write("new")
    assert text() == "new\n" and backups() == ([edit.encode()] if edit else [])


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


def test_state_of_the_first_release_tells_whose_result_a_file_is(write, reader):
    Path("out/a.txt").write_text("old\n")
    record = {"version": 1, "key": "key", "outputs": [["a.txt", stamp_of("out/a.txt")]]}
    Path("out/.vaasi-resume").mkdir()
    Path(f"out/.vaasi-resume/{digest('a.txt')}.json").write_text(
        json.dumps(record | {"entries": [{"source": "a.png", "page": 1}]})
    )
    (task,) = Destination("out/", "txt", reader.host).plan([NAMESAKE])
    TaskState(Ledger(Path("out")), task, Keys("current", "released"), None)
    assert "another input" in write("new", allow="unedited", scan=NAMESAKE)
    assert write("new", allow="unedited") == ""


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
