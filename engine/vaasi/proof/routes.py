"""The HTTP routes that the browser calls. They are not public, and may change."""

import io
import json
import mimetypes
from pathlib import Path, PurePosixPath
from typing import Any

from flask import Blueprint, Flask, Response, abort, request, send_file
from werkzeug.exceptions import HTTPException

from vaasi.errors import InputError, UsageError, VaasiError
from vaasi.page import Box
from vaasi.proof.adaptation import AdaptationProcess
from vaasi.proof.auth import require_token
from vaasi.proof.exporting import LINES
from vaasi.proof.page_state import STATES, PageState, ProofLine
from vaasi.proof.project import PageEntry
from vaasi.proof.reading import VIEW
from vaasi.proof.session import Edit, ProofSession

DOUBTFUL = 0.9  # confidence; docs/benchmarks.md shows how often such words are wrong
FAULTS_SHOWN = 5
MAX_JSON = 100_000  # bytes
# A system's own table may be wrong, as Windows' often is, and browsers then refuse the file.
STATIC_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}

Json = dict[str, Any]


def make_app(
    session: ProofSession, adaptation: AdaptationProcess, token: str, max_upload: int
) -> Flask:
    """Return the Flask application. `max_upload` is in bytes."""
    for suffix, media_type in STATIC_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app = Flask(__name__, static_url_path=f"/{token}/static")
    app.config["MAX_CONTENT_LENGTH"] = max_upload
    require_token(app, token)
    for routes in (_project_routes(session, adaptation), _page_routes(session)):
        app.register_blueprint(routes, url_prefix=f"/{token}")

    @app.get(f"/{token}/")
    def index() -> Response:
        return app.send_static_file("index.html")

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> tuple[Json, int]:
        return {"error": error.description}, error.code or 500

    @app.errorhandler(VaasiError)
    def explain(error: VaasiError) -> tuple[Json, int]:
        return {"error": str(error)}, 400 if isinstance(error, InputError | UsageError) else 500

    return app


def _project_routes(session: ProofSession, adaptation: AdaptationProcess) -> Blueprint:
    routes, project = Blueprint("project", __name__), session.project
    name = project.folder.resolve().name

    @routes.get("/project")
    def overview() -> Json:
        return {
            "name": name,
            "pages": [
                {
                    "id": e.id,
                    "name": Path(e.name).name,
                    "number": e.number,
                    "progress": session.progress(e),
                }
                for e in project.entries
            ],
            "formats": [
                *(writer.name for writer in session.reader.host.providers("writer")),
                LINES,
            ],
            "maxUpload": request.max_content_length,
        }

    @routes.post("/files")
    def upload() -> Json:
        given = PurePosixPath(request.args.get("name", "").replace("\\", "/")).name
        return {"pages": [entry.id for entry in session.add(given or "upload", request.get_data())]}

    @routes.get("/export/<format_name>")
    def export(format_name: str) -> Response:
        faults: list[str] = []
        suffix, data = session.download(format_name, faults.append)
        # Never shown in the browser, where hOCR would be a page of this origin.
        response = send_file(io.BytesIO(data), "application/octet-stream", True, f"export{suffix}")
        response.headers["X-Faults"] = json.dumps(faults[:FAULTS_SHOWN])
        return response

    @routes.route("/learning", methods=["GET", "POST"])
    def learn() -> Json:
        if request.method == "POST":
            adaptation.start()
        return adaptation.status

    return routes


def _page_routes(session: ProofSession) -> Blueprint:
    routes = Blueprint("pages", __name__)

    def entry_of(page: int) -> PageEntry:
        return next((each for each in session.project.entries if each.id == page), None) or abort(
            404
        )

    @routes.route("/pages/<int:page>", methods=["GET", "POST"])
    def open_page(page: int) -> Json:
        return _page_json(session.open_page(entry_of(page), read_again=request.method == "POST"))

    @routes.get("/pages/<int:page>/view")
    @routes.get("/pages/<int:page>/lines/<int:line>/view")
    def picture(page: int, line: int | None = None) -> Response:
        path = session.project.page_file(entry_of(page), VIEW if line is None else f"{line}.png")
        return send_file(path.resolve()) if path.is_file() else abort(404)

    @routes.put("/pages/<int:page>/lines/<int:line>")
    def edit(page: int, line: int) -> tuple[Json, int]:
        edit = Edit(*_fields(text=str, state=str, revision=int, tab=str, number=int))
        if edit.state not in STATES or not edit.tab:
            abort(400, "the state or the tab is not valid")
        saved, is_taken = session.edit(entry_of(page), line, edit)
        return _line_json(saved), 200 if is_taken else 409

    @routes.post("/pages/<int:page>/lines")
    def draw(page: int) -> Json:
        box = Box(*_fields(left=int, top=int, right=int, bottom=int))
        changed, line = session.draw(entry_of(page), box)
        return _page_json(changed) | {"drawn": line.id}

    return routes


def _fields(**kinds: type) -> list[Any]:
    request.max_content_length = MAX_JSON
    body = request.get_json()
    for name, kind in kinds.items():
        if not isinstance(body, dict) or type(body.get(name)) is not kind:
            abort(400, f"{name} is missing or not valid")
    return [body[name] for name in kinds]


def _page_json(page_state: PageState) -> Json:
    page = page_state.page
    lines = list(map(_line_json, page_state.lines))
    return {"width": page.width, "height": page.height, "warnings": page.warnings, "lines": lines}


def _line_json(line: ProofLine) -> Json:
    words = line.reading.words if line.reading else ()
    return {
        "id": line.id,
        "box": line.box,
        "text": line.text,
        "state": line.state,
        "revision": line.revision,
        "language": words[0].language if words else "",
        "doubtful": [{"text": w.text, "box": w.box} for w in words if w.confidence < DOUBTFUL],
    }
