"""The Flask application, and the HTTP routes that concern the whole project."""

import io
import json
import mimetypes
from itertools import islice
from pathlib import Path, PurePosixPath

from flask import Blueprint, Flask, Response, abort, request, send_file
from werkzeug.exceptions import HTTPException

from vaasi.errors import InputError, UsageError, VaasiError
from vaasi.proof.adaptation import AdaptationProcess
from vaasi.proof.exporting import LINES
from vaasi.proof.search import Hit
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.page_state import ConflictError, NoSuchLineError
from vaasi.proof.storage.project import PageEntry
from vaasi.proof.web.auth import require_token
from vaasi.proof.web.messages import Json
from vaasi.proof.web.page_routes import page_routes
from vaasi.util.text import normalize

FAULTS_SHOWN = 5
HITS_SHOWN = 100  # at a time
# A system's own table may be wrong, as Windows' often is, and browsers then refuse the file.
STATIC_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def make_app(
    session: ProofSession,
    adaptation: AdaptationProcess,
    token: str,
    max_upload: int,
    project_key: str = "",
) -> Flask:
    """Return the Flask application.

    `max_upload` is in bytes. The browser keeps unsaved edits under `project_key`.
    """
    for suffix, media_type in STATIC_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app = Flask(__name__, static_url_path=f"/{token}/static")
    app.config["MAX_CONTENT_LENGTH"] = max_upload
    require_token(app, token)
    for routes in (_project_routes(session, adaptation, project_key), _text_routes(session)):
        app.register_blueprint(routes, url_prefix=f"/{token}")
    for routes in page_routes(session):
        app.register_blueprint(routes, url_prefix=f"/{token}/pages/<int:page>")

    @app.get(f"/{token}/")
    def index() -> Response:
        return app.send_static_file("index.html")

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> tuple[Json, int]:
        return {"error": error.description}, error.code or 500

    @app.errorhandler(VaasiError)
    def explain(error: VaasiError) -> tuple[Json, int]:
        if isinstance(error, ConflictError):
            return {"error": str(error)}, 409
        answer = {"error": str(error), "lineIsGone": isinstance(error, NoSuchLineError)}
        return answer, 400 if isinstance(error, InputError | UsageError) else 500

    return app


def _project_routes(session: ProofSession, adaptation: AdaptationProcess, key: str) -> Blueprint:
    routes, project = Blueprint("project", __name__), session.project
    name = project.folder.resolve().name

    def summary(entry: PageEntry) -> Json:
        place = {"id": entry.id, "name": Path(entry.name).name, "number": entry.number}
        return place | {"progress": session.index.progress(entry)}

    @routes.get("/project")
    def overview() -> Json:
        return {
            "name": name,
            "key": key,
            "reading": session.background.remaining,  # first, so that no page is missed at 0
            "pages": list(map(summary, project.entries)),
            "removed": list(map(summary, project.removed)),
            "canLearn": session.can_learn,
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

    @routes.post("/reading")
    def read_all() -> Json:
        session.read_ahead(None)
        return {}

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
            if not session.can_learn:
                abort(400, "only a line model can learn a book, and another engine is reading")
            adaptation.start()
        return adaptation.status

    return routes


def _text_routes(session: ProofSession) -> Blueprint:
    routes = Blueprint("text", __name__)

    @routes.get("/search")
    def search() -> Json:
        text = normalize(request.args.get("text", ""))
        hits = session.index.find(text, whole_words=request.args.get("whole") == "true")
        skipped = sum(1 for _ in islice(hits, max(0, request.args.get("skip", 0, int))))
        shown = [_hit_json(hit, len(text)) for hit in islice(hits, HITS_SHOWN)]
        return {"hits": shown, "total": skipped + len(shown) + sum(1 for _ in hits)}

    @routes.get("/typing")
    def typing() -> Json:
        aids = session.aids
        key_maps = [(name, list(keys.items())) for name, keys in aids.key_maps.items()]
        return {"keyMaps": key_maps, "palette": aids.palette, "fonts": len(aids.fonts)}

    @routes.get("/fonts/<int:number>")
    def font(number: int) -> Response:
        if number >= len(fonts := session.aids.fonts) or not fonts[number].is_file():
            abort(404)
        return send_file(fonts[number].resolve(), "application/octet-stream")

    return routes


def _hit_json(hit: Hit, length: int) -> Json:
    """The text goes in three parts, since a browser counts characters in another way."""
    page, (line, text, _), start = hit
    stop = start + length
    return {
        "page": page,
        "line": line,
        "parts": [text[:start], text[start:stop], text[stop:]],
        "image": f"pages/{page}/lines/{line}/view/{start}-{stop}",
    }
