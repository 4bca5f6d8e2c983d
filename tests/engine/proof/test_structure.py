"""Kinds of paragraph, what exports leave out, and finding, in a project of typed pages."""

import io
import json
from dataclasses import replace
from typing import get_args

import pytest

from pages import page_with, typed
from support import numbered
from vaasi.page import Kind
from vaasi.pipeline.reader import Reader
from vaasi.proof.editing import kinds, ordering
from vaasi.proof.editing.rereading import first_state
from vaasi.proof.session import Edit, ProofSession
from vaasi.proof.storage.page_state import role_for
from vaasi.proof.storage.project import Project
from vaasi.proof.view import save_view


@pytest.fixture(scope="module")
def reader():
    return Reader(jobs=1)


@pytest.fixture
def book(tmp_path, reader):
    """Return a session of pages, each given as its blocks."""

    def session_of(*pages):
        project = Project.open_or_start(tmp_path)
        numbered(1).resize((1200, 1600)).save(file := io.BytesIO(), "PNG")
        for number, blocks in enumerate(pages):
            (entry,) = project.add(f"{number}.png", file.getvalue())
            page = page_with(*blocks, source=entry.name)
            project.save(entry, first_state((page, [None] * len(page.lines))))
            save_view(project, entry)
        return ProofSession(project, {}, reader)

    return session_of


def part(text, kind="prose", top=200, **fields):
    block = typed(text, role_for(kind), top=top)
    paragraphs = tuple(replace(each, kind=kind, **fields) for each in block.paragraphs)
    return replace(block, paragraphs=paragraphs)


def exported(session, name):
    return session.download(name, lambda _: None).data.decode()


def paragraphs_of(session):
    (page,) = json.loads(exported(session, "json"))["pages"]
    return [
        (block["role"], each["kind"], each.get("level"))
        for block in page["blocks"]
        for each in block["paragraphs"]
    ]


def change(session, action, *fields, page=0):
    return session.change(session.project.entries[page], None, lambda state: action(state, *fields))


@pytest.mark.parametrize("kind", get_args(Kind))
def test_each_kind_can_be_set_on_one_paragraph_and_undone(book, kind):
    session = book([part("one\n\ntwo\n\nthree", "verse")])
    step = change(session, kinds.set_kind, 2, kind, 2).step
    level = 2 if kind in ("heading", "list-item") else None
    verse = "body", "verse", None
    assert paragraphs_of(session) == [verse, (role_for(kind), kind, level), verse]
    session.undo(session.project.entries[0], step, is_redo=False)
    assert paragraphs_of(session) == [verse] * 3


def test_what_is_shown_as_left_out_is_what_the_export_lacks(book):
    def page(head, confidence, number):
        head = part(head, "running-head", 0, confidence=confidence)
        return [head, part("some text"), part(number, "page-number", 1400)]

    session = book(
        page("Recurs", 0.5, "11"),
        page("Unsure", 0.5, "12"),
        page("Certain", 0.95, "13"),
        [part("more text")],
        page("Recurs", 0.5, "14"),
    )
    states = {entry: session.saved_page(entry) for entry in session.project.entries}
    shown = [line.text for each in states.items() for line in session.left_out.lines(*each)]
    text = exported(session, "txt-flowed")
    assert shown == [e.text for state in states.values() for e in state.lines if e.text not in text]
    assert shown == ["Recurs", "11", "12", "Certain", "13", "Recurs", "14"]


@pytest.mark.parametrize(("text", "state"), [("17", "accepted"), ("18", "open")])
def test_a_line_that_was_edited_or_accepted_is_never_left_out(book, text, state):
    session = book([part("some text"), part("17", "page-number", 1400)])
    assert exported(session, "txt-flowed") == "some text\n"
    session.edit(session.project.entries[0], 2, Edit(text, state, 0, "tab", 1))
    assert exported(session, "txt-flowed") == exported(session, "md") == f"some text\n\n{text}\n"
    assert paragraphs_of(session)[1] == ("page-number", "page-number", None)


def test_a_person_says_whether_a_paragraph_goes_on_from_the_page_before(book):
    session = book([part("it ends")], [part("over here")])
    for expected in ("it ends over here\n", "it ends\n\nover here\n"):
        change(session, ordering.toggle_paragraph, 1, page=1)
        assert exported(session, "txt-flowed") == expected


def test_a_corrected_word_stays_bold(book):
    session = book([part("one twa")])
    entry, state = session.project.entries[0], session.saved_page(session.project.entries[0])
    words = tuple(replace(word, bold=word.text == "twa") for word in state.lines[0].reading.words)
    state.lines[0].reading = replace(state.lines[0].reading, words=words)
    session.project.save(entry, state)
    session.edit(entry, 1, Edit("one two three", "open", 0, "tab", 1))
    assert exported(session, "md") == "one **two three**\n"


@pytest.mark.parametrize(
    ("text", "is_whole", "expected"),
    [
        ("steamboat", True, ["steam/boat"]),
        ("steam-boat", False, ["steam-/boat"]),
        ("boat", True, ["boat"]),
        ("steam", True, []),
        ("boat", False, ["boat", "boat"]),
        ("the me", True, ["the/me"]),
        ("theme", False, []),
        ("புத்தகங்கள்", True, ["புத்த/கங்கள்"]),
        ("overleaf", True, ["over/leaf"]),
    ],
)
def test_words_are_found_across_the_ends_of_lines_and_pages(book, text, is_whole, expected):
    session = book(
        [part("a steam-\nboat or the\nme boat புத்த\nகங்கள் over-"), part("7", "page-number", 1400)],
        [part("Head", "running-head", 0), part("leaf")],
    )
    hits = session.index.find(text, is_whole, session.aids.may_break)
    stretches = (filter(None, (hit.first, hit.rest)) for hit in hits)
    found = ["/".join(e.line.text[e.start : e.stop] for e in each) for each in stretches]
    assert found == expected


def test_words_that_the_language_data_find_unlikely_are_named(book):
    aids = book([]).aids
    assert aids.unlikely("The library tbcre opened, (qzx) in 1954") == ["tbcre", "(qzx)"]
    assert aids.unlikely("எங்கள் ஊர் நூலகம் ஙழறஞ திறக்கப்பட்டது.") == ["ஙழறஞ"]
