"""A Flask application with the guards, static files and error answers that every page needs."""

import mimetypes

from flask import Flask
from werkzeug.exceptions import HTTPException

from vaasi.errors import InputError, UsageError, VaasiError
from vaasi.proof.storage.page_state import ConflictError, NoSuchLineError
from vaasi.proof.web.auth import require_token
from vaasi.proof.web.json_bodies import Json

# A system's own table may be wrong, as Windows' often is, and browsers then refuse the file.
STATIC_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}


def guarded_app(token: str, prefix: str, max_upload: int) -> Flask:
    """Return an application with no routes but `prefix`/static. `max_upload` is in bytes."""
    for suffix, media_type in STATIC_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app = Flask(__name__, static_url_path=f"{prefix}/static")
    app.config["MAX_CONTENT_LENGTH"] = max_upload
    require_token(app, token)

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
