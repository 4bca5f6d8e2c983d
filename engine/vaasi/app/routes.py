"""The application's HTTP routes. Under each document stand the proofreader's."""

from collections.abc import Callable

from flask import Blueprint, Flask, Response, abort, request
from werkzeug.wrappers import Response as BaseResponse

from vaasi.app.library import NoSuchDocumentError, id_of, id_of_file, title_of
from vaasi.app.open_documents import MAX_UPLOAD, OpenDocuments
from vaasi.app.preview import page_preview
from vaasi.app.reading_queue import ReadingQueue
from vaasi.app.summaries import Summaries
from vaasi.errors import VaasiError
from vaasi.imaging.file_types import SUFFIXES
from vaasi.imaging.passwords import add_password
from vaasi.proof.script_aids import ScriptAids
from vaasi.proof.storage.project import Project
from vaasi.proof.view import thumbnail
from vaasi.proof.web.flask_app import guarded_app
from vaasi.proof.web.json_bodies import Json, request_fields
from vaasi.proof.web.page_routes import entry_by_id
from vaasi.proof.web.routes import script_routes, uploaded_name

METHODS = "GET", "POST", "PUT", "DELETE"


def make_app(documents: OpenDocuments, queue: ReadingQueue, stop: Callable[[], None]) -> Flask:
    """Return the Flask application. `stop` ends its server."""
    app = guarded_app(documents.token, prefix := f"/{documents.token}", MAX_UPLOAD)
    own = Blueprint("app", __name__, static_folder="static", static_url_path="/app")

    @own.get("/")
    def index() -> Response:
        return own.send_static_file("index.html")

    @own.post("/passwords")
    def take_password() -> Json:
        (password,) = request_fields(password=str)
        add_password(password.replace("\0", ""))
        return {}

    @own.post("/quit")
    def quit_server() -> Json:
        stop()
        return {}

    @app.errorhandler(NoSuchDocumentError)
    def not_found(error: NoSuchDocumentError) -> tuple[Json, int]:
        return {"error": str(error)}, 404

    for routes in (own, script_routes(ScriptAids(documents.reader))):
        app.register_blueprint(routes, url_prefix=prefix)
    summaries = Summaries(documents.library, queue)
    for routes_of in (_library_routes, _document_routes):
        app.register_blueprint(
            routes_of(documents, queue, summaries), url_prefix=f"{prefix}/documents"
        )
    return app


def _library_routes(
    documents: OpenDocuments, queue: ReadingQueue, summaries: Summaries
) -> Blueprint:
    routes, library = Blueprint("library", __name__), documents.library

    @routes.get("")
    def recent() -> Json:
        return {
            "documents": summaries.recent(),
            "maxUpload": MAX_UPLOAD,
            "suffixes": sorted(SUFFIXES),
        }

    @routes.post("")
    def add() -> Json:
        """Make a document of a file; or of a folder's first, with `folder` as its title."""
        name, data, folder = uploaded_name(), request.get_data(), request.args.get("folder")
        document = id_of() if folder else id_of_file(name, data)
        with library.adding(document, folder or title_of(name)):
            try:
                with documents.using(document) as opened:
                    opened.session.add(name, data)
            except VaasiError:
                documents.close(document)
                raise
        queue.resume(document)
        return {"id": document}

    @routes.delete("/<document>")
    def delete(document: str) -> Json:
        queue.forget(document)
        documents.delete(document)
        return {}

    return routes


def _document_routes(
    documents: OpenDocuments, queue: ReadingQueue, summaries: Summaries
) -> Blueprint:
    routes = Blueprint("document", __name__)

    @routes.get("/<document>")
    def status(document: str) -> Json:
        """`page` is the one that the user is waiting for."""
        if page := request.args.get("page", 0, int):
            queue.prefer(document, page)
        return summaries.of(document)

    @routes.route("/<document>/queue", methods=["PUT", "DELETE"])
    def resume_or_cancel(document: str) -> Json:
        (queue.resume if request.method == "PUT" else queue.cancel)(document)
        return {}

    @routes.get("/<document>/cover")
    def cover(document: str) -> Response:
        documents.library.record(document)  # which refuses any other name
        project = Project(documents.library.folder_of(document))
        (entry,) = project.entries[:1] or abort(404)
        return Response(thumbnail(project, entry), mimetype="image/jpeg")

    @routes.get("/<document>/pages/<int:page>/preview")
    def preview(document: str, page: int) -> Json:
        with documents.using(document) as opened:
            return page_preview(opened.session, entry_by_id(opened.session, page))

    @routes.route("/<document>/", methods=METHODS)
    @routes.route("/<document>/<path:_rest>", methods=METHODS)
    def proofreader(document: str, _rest: str = "") -> BaseResponse:
        with documents.using(document) as opened:
            return Response.from_app(opened.proofreader, request.environ)

    return routes
