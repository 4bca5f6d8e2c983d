import json
import os
import shutil
import subprocess
import urllib.error
import urllib.request

import pytest
from PIL import ImageFont
from playwright.sync_api import expect, sync_playwright

from support import program


class Server:
    """A running `vaasi proof`."""

    def __init__(self, folder, *arguments):
        self.folder = folder
        command = [program("vaasi"), "proof", *arguments, "-j", "1", "--project", folder]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        assert self.address.startswith("http://127.0.0.1:")

    def kill(self):
        if self.process.returncode is None:
            self.process.kill()
            self.process.communicate()

    def request(self, method, path, body=None, **headers):
        """Return the status and the bytes. A path with a leading slash has no token."""
        if isinstance(body, dict):
            body, headers = (
                json.dumps(body).encode(),
                {"Content-Type": "application/json"} | headers,
            )
        base = self.address.rsplit("/", 2)[0] if path.startswith("/") else self.address
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(
                urllib.request.Request(base + path, body, headers, method=method)
            ) as response:
                return response.status, response.read()
        except urllib.error.HTTPError as error:
            return error.code, error.read()

    def json(self, method, path, body=None):
        status, answer = self.request(method, path, body)
        assert status == 200, answer
        return json.loads(answer)

    def lines(self, page=1):
        return self.json("GET", f"pages/{page}")["lines"]

    def edit(self, line, page=1, **changes):
        known = {name: line[name] for name in ("text", "state", "revision")}
        body = known | {"tab": "first", "number": line["revision"] + 1} | changes
        return self.request("PUT", f"pages/{page}/lines/{line['id']}", body)


def _serving(folder):
    servers = []

    def start(*arguments):
        servers.append(Server(folder, *arguments))
        return servers[-1]

    start.folder = folder
    yield start
    for server in servers:
        server.kill()


@pytest.fixture
def serve(tmp_path):
    yield from _serving(tmp_path / "book")


@pytest.fixture(scope="module")
def serve_for_module(tmp_path_factory):
    yield from _serving(tmp_path_factory.mktemp("shared") / "book")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    """Chromium on a system whose only font is a Latin one."""
    expect.set_options(timeout=60_000)  # only so that a broken page fails
    fonts = tmp_path_factory.mktemp("fonts")
    (fonts / "latin.ttf").write_bytes(ImageFont.load_default(10).font_bytes)
    settings = fonts / "fonts.conf"
    settings.write_text(f"<fontconfig><dir>{fonts}</dir><cachedir>{fonts}</cachedir></fontconfig>")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--disable-gpu"],
            env=os.environ | {"FONTCONFIG_FILE": str(settings)},
        )


@pytest.fixture
def visit(browser):
    """Open a tab. It must raise no error, and ask nothing of any other site."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []

    def open_tab(server, page=""):
        tab = context.new_page()
        own = "http://127.0.0.1:", "blob:"
        tab.on("pageerror", faults.append)
        tab.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        tab.goto(f"{server.address}#{page}")
        expect(tab.locator("textarea:focus")).to_have_count(1)
        return tab

    yield open_tab
    context.close()
    assert not faults
