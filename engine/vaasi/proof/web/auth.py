"""Check each request's token, Host and Origin."""

import hmac

from flask import Flask, Response, abort, request

LOCAL_NAMES = "127.0.0.1", "localhost"
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def require_token(app: Flask, token: str) -> None:
    """Refuse requests whose path does not begin with `token`. A cookie would reach other ports."""

    @app.before_request
    def check_request() -> None:
        # Another site can point a name of its own at this machine, but cannot send these.
        host = request.headers.get("Host", "")
        if host.partition(":")[0] not in LOCAL_NAMES:
            abort(403, "this server answers only to 127.0.0.1")
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, "requests from other pages are refused")
        given = request.path.split("/")[1]
        if not hmac.compare_digest(given.encode(errors="replace"), token.encode()):
            abort(403, "open the address that vaasi gave when it last started")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        return response
