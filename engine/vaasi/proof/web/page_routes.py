"""The HTTP routes of one page: its images, its lines and its layout."""

from collections.abc import Callable
from functools import partial

from flask import Blueprint, Response, abort, request

from vaasi.formats.line_pairs import encode_png
from vaasi.page import Box
from vaasi.proof.editing import kinds, omissions, ordering, regions, rereading, splitting, tables
from vaasi.proof.other_readings import other_readings
from vaasi.proof.session import Edit, Outcome, ProofSession, Replacement
from vaasi.proof.storage.page_state import STATES, NoSuchLineError, PageState, ProofLine
from vaasi.proof.storage.project import PageEntry
from vaasi.proof.view import END_MARGIN, VIEW, PageView, Pixels, thumbnail
from vaasi.proof.web.json_bodies import Json, fields_of, line_json, page_json, request_fields

Actions = dict[str, tuple[Callable[..., ProofLine | None], dict[str, type]]]

CELL: dict[str, type] = {"line": int, "part": int}
# Each change of layout, with the fields that it takes after the page's state.
ACTIONS: Actions = {
    "move-line": (ordering.move_line, {"line": int, "down": bool}),
    "move-block": (ordering.move_block, {"block": int, "down": bool}),
    "toggle-paragraph": (ordering.toggle_paragraph, {"line": int}),
    "toggle-block": (ordering.toggle_block, {"line": int}),
    "set-role": (kinds.set_role, {"block": int, "role": str}),
    "set-kind": (kinds.set_kind, {"line": int, "kind": str, "level": int}),
    "remove-picture": (ordering.remove_picture, {"block": int}),
    "split-line": (splitting.split_line, {"line": int, "before": str, "after": str}),
    "join-line": (splitting.join_line, {"line": int}),
    "take-in": (omissions.take_in, {"omission": int}),
    "draw-picture": (regions.draw_picture, {"box": Box}),
    "insert-row": (tables.insert_row, CELL | {"after": bool}),
    "insert-column": (tables.insert_column, CELL | {"after": bool}),
    "delete-row": (tables.delete_row, CELL),
    "delete-column": (tables.delete_column, CELL),
    "merge-cells": (tables.merge_cells, CELL | {"down": bool}),
    "split-cell": (tables.split_cell, CELL),
    "set-header": (tables.set_header, CELL | {"rows": int}),
}
# These take the page's reader too.
READING_ACTIONS: Actions = {
    "draw-line": (regions.draw_line, {"box": Box}),
    "draw-text": (regions.draw_text, {"box": Box}),
    "draw-table": (regions.draw_table, {"box": Box}),
    "turn": (rereading.turn_page, {"quarters": int}),
    "read-again": (rereading.read_again, {}),
}


def page_routes(session: ProofSession) -> list[Blueprint]:
    """Return the routes that stand under /pages/<page>."""
    return [_line_routes(session), _layout_routes(session), _image_routes(session)]


def entry_by_id(session: ProofSession, page: int) -> PageEntry:
    entries = session.project.entries + session.project.removed
    return next((each for each in entries if each.id == page), None) or abort(404)


def _page_json(session: ProofSession, entry: PageEntry, state: PageState) -> Json:
    return page_json(state, session.aids, session.left_out.lines(entry, state))


def _line_routes(session: ProofSession) -> Blueprint:
    routes, entry_of = Blueprint("lines", __name__), partial(entry_by_id, session)

    @routes.get("")
    def open_page(page: int) -> Json:
        state = session.open_page(entry := entry_of(page))
        session.read_ahead(entry)
        return _page_json(session, entry, state)

    @routes.put("/lines/<int:line>")
    def edit(page: int, line: int) -> tuple[Json, int]:
        edit = Edit(*request_fields(text=str, state=str, revision=int, tab=str, number=int))
        if edit.state not in STATES or not edit.tab:
            abort(400, "the state or the tab is not valid")
        saved, is_taken = session.edit(entry_of(page), line, edit)
        return line_json(saved, session.aids), 200 if is_taken else 409

    @routes.post("/replace")
    def replace(page: int) -> Json:
        (changes,) = request_fields(changes=list)
        wanted = [Replacement(*fields_of(each, Replacement.__annotations__)) for each in changes]
        return {"changes": [each._asdict() for each in session.replace(entry_of(page), wanted)]}

    @routes.get("/lines/<int:line>/words/<int:word>/readings")
    def readings(page: int, line: int, word: int) -> Json:
        state = session.saved_page(entry := entry_of(page))
        view = PageView(session.project, entry, state)
        return {"readings": other_readings(session.reader, view, state, state.line(line), word)}

    return routes


def _layout_routes(session: ProofSession) -> Blueprint:
    routes, entry_of = Blueprint("layout", __name__), partial(entry_by_id, session)

    def answer(page: int, outcome: Outcome) -> Json:
        state, line, step = outcome
        return _page_json(session, entry_of(page), state) | {"line": line and line.id, "step": step}

    @routes.post("/layout/<name>")
    def change_layout(page: int, name: str) -> Json:
        action, fields = ACTIONS.get(name) or READING_ACTIONS.get(name) or abort(404)
        layout, *values = request_fields(layout=int, **fields)
        change = session.change if name in ACTIONS else session.change_by_reading
        return answer(page, change(entry_of(page), layout, lambda *given: action(*given, *values)))

    @routes.post("/steps/<int:step>/<any(undo, redo):way>")
    def undo(page: int, step: int, way: str) -> Json:
        entry = entry_of(page)
        return _page_json(session, entry, session.undo(entry, step, way == "redo"))

    @routes.route("/place", methods=["PUT", "DELETE"])
    def move_page(page: int) -> Json:
        (place,) = request_fields(place=int) if request.method == "PUT" else [None]
        session.move_page(entry_of(page), place)
        return {}

    # The first release's forms of read-again and draw-line.
    @routes.post("")
    def read_again(page: int) -> Json:
        return answer(page, session.change_by_reading(entry_of(page), None, rereading.read_again))

    @routes.post("/lines")
    def draw_line(page: int) -> Json:
        box = Box(*request_fields(left=int, top=int, right=int, bottom=int))
        drawn = session.change_by_reading(entry_of(page), None, partial(regions.draw_line, box=box))
        return answer(page, drawn) | {"drawn": drawn.line and drawn.line.id}

    return routes


def _image_routes(session: ProofSession) -> Blueprint:
    routes, entry_of = Blueprint("images", __name__), partial(entry_by_id, session)

    @routes.get("/view")
    def page_picture(page: int) -> Response:
        if not session.project.page_file(entry := entry_of(page), VIEW).is_file():
            abort(404)
        return Response(session.project.load_file(entry, VIEW), mimetype="image/jpeg")

    @routes.get("/thumbnail")
    def small_picture(page: int) -> Response:
        return Response(thumbnail(session.project, entry_of(page)), mimetype="image/jpeg")

    @routes.get("/lines/<int:line>/view")
    def line_picture(page: int, line: int) -> Response:
        try:
            state = session.shown_page(entry := entry_of(page))
            shown = state.line(line)
        except NoSuchLineError:
            abort(404)
        return _png(PageView(session.project, entry, state).line(shown, END_MARGIN))

    @routes.get("/lines/<int:line>/view/<int:start>-<int:stop>")
    def words_picture(page: int, line: int, start: int, stop: int) -> Response:
        state = session.shown_page(entry := entry_of(page))
        return _png(PageView(session.project, entry, state).words(state.line(line), start, stop))

    return routes


def _png(pixels: Pixels) -> Response:
    return Response(encode_png(pixels), mimetype="image/png")
