"""The proofreader's Flask application, and the HTTP routes that concern the whole project."""

import io
import json
from itertools import islice
from typing import NamedTuple

from flask import Blueprint, Flask, Response, abort, request, send_file

from vaasi.proof.adaptation import AdaptationProcess
from vaasi.proof.exporting import LINES
from vaasi.proof.script_aids import ScriptAids
from vaasi.proof.search import Hit, Stretch
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.project import PageEntry, base_name
from vaasi.proof.web.flask_app import guarded_app
from vaasi.proof.web.json_bodies import Json
from vaasi.proof.web.page_routes import page_routes
from vaasi.util.text import normalize

FAULTS_SHOWN = 5
HITS_SHOWN = 100  # at a time


class Mount(NamedTuple):
    """How a project is served, where that is not as the only one of its server."""

    path: str = ""  # after the token
    title: str | None = None  # in place of its folder's name
    back: str | None = None  # the address, from its own, of the page that it was opened from


def make_app(
    session: ProofSession,
    adaptation: AdaptationProcess,
    token: str,
    max_upload: int,
    project_key: str = "",
    mount: Mount = Mount(),  # noqa: B008
) -> Flask:
    """Return the Flask application.

    `max_upload` is in bytes. The browser keeps unsaved edits under `project_key`.
    """
    app = guarded_app(token, prefix := f"/{token}{mount.path}", max_upload)
    for routes in (
        _project_routes(session, adaptation, project_key, mount),
        _search_routes(session),
        script_routes(session.aids),
    ):
        app.register_blueprint(routes, url_prefix=prefix)
    for routes in page_routes(session):
        app.register_blueprint(routes, url_prefix=f"{prefix}/pages/<int:page>")

    @app.get(f"{prefix}/")
    def index() -> Response:
        return app.send_static_file("index.html")

    return app


def _project_routes(
    session: ProofSession, adaptation: AdaptationProcess, key: str, mount: Mount
) -> Blueprint:
    routes, project = Blueprint("project", __name__), session.project
    name = mount.title or project.folder.resolve().name

    def summary(entry: PageEntry) -> Json:
        place = {"id": entry.id, "name": base_name(entry.name), "number": entry.number}
        index = session.index
        return place | {"progress": index.progress(entry), "warnings": index.warnings(entry)}

    @routes.get("/project")
    def overview() -> Json:
        return {
            "name": name,
            "key": key,
            "back": mount.back,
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
        added = session.add(uploaded_name(), request.get_data())
        return {"pages": [entry.id for entry in added]}

    @routes.post("/reading")
    def read_all() -> Json:
        session.read_ahead(None)
        return {}

    @routes.get("/export/<format_name>")
    def export(format_name: str) -> Response:
        faults: list[str] = []
        suffix, data = session.download(
            format_name, faults.append, request.args.get("pages") == "read"
        )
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


def uploaded_name() -> str:
    return base_name(request.args.get("name", "")) or "upload"


def _search_routes(session: ProofSession) -> Blueprint:
    routes = Blueprint("search", __name__)

    @routes.get("/search")
    def search() -> Json:
        text = normalize(request.args.get("text", ""))
        hits = session.index.find(text, request.args.get("whole") == "true", session.aids.may_break)
        skipped = sum(1 for _ in islice(hits, max(0, request.args.get("skip", 0, int))))
        shown = [_hit_json(hit) for hit in islice(hits, HITS_SHOWN)]
        return {"hits": shown, "total": skipped + len(shown) + sum(1 for _ in hits)}

    return routes


def script_routes(aids: ScriptAids) -> Blueprint:
    """Return the routes of the key maps, palettes and fonts."""
    routes = Blueprint("scripts", __name__)

    @routes.get("/typing")
    def typing() -> Json:
        key_maps = [(name, list(keys.items())) for name, keys in aids.key_maps.items()]
        return {"keyMaps": key_maps, "palette": aids.palette, "fonts": len(aids.fonts)}

    @routes.get("/fonts/<int:number>")
    def font(number: int) -> Response:
        if number >= len(fonts := aids.fonts) or not fonts[number].is_file():
            abort(404)
        return send_file(fonts[number].resolve(), "application/octet-stream")

    return routes


def _hit_json(hit: Hit) -> Json:
    rest = hit.rest and _stretch_json(hit.rest)
    return _stretch_json(hit.first) | {"rest": rest, "isSpaced": hit.is_spaced}


def _stretch_json(stretch: Stretch) -> Json:
    """The text goes in three parts, since a browser counts characters in another way."""
    page, line, start, stop = stretch
    return {
        "page": page,
        "line": line.id,
        "parts": [line.text[:start], line.text[start:stop], line.text[stop:]],
        "image": f"pages/{page}/lines/{line.id}/view/{start}-{stop}",
    }
