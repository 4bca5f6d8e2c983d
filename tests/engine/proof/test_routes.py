import mimetypes
from types import SimpleNamespace

from vaasi.proof.routes import make_app


def test_the_pages_files_keep_their_types_on_a_system_that_has_them_wrong(tmp_path):
    expected = {"main.js": "text/javascript", "style.css": "text/css", "index.html": "text/html"}
    for suffix in (".js", ".css", ".html"):
        mimetypes.add_type("text/plain", suffix)
    session = SimpleNamespace(project=SimpleNamespace(folder=tmp_path))
    client = make_app(session, None, "token", 1).test_client()
    assert {name: client.head(f"/token/static/{name}").mimetype for name in expected} == expected
