"""vaasi's servers as processes, and a Chromium to visit them."""

import json
import os
import shutil
import subprocess
import urllib.error
import urllib.request
from contextlib import contextmanager

from PIL import ImageFont
from playwright.sync_api import expect, sync_playwright

from support import program

LAPTOP = {"width": 1366, "height": 768}
DROP = """(files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of files) {
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


class Server:
    """A running `vaasi proof` or `vaasi app`, which keeps its files in `folder`."""

    def __init__(self, folder, *arguments, **environment):
        self.folder = folder
        command, environment = [program("vaasi"), *arguments, "-j", "1"], os.environ | environment
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment)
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


@contextmanager
def chromium(fonts):
    """Chromium on a system whose only font is a Latin one, which goes in the folder `fonts`."""
    expect.set_options(timeout=60_000)  # only so that a broken page fails
    (fonts / "latin.ttf").write_bytes(ImageFont.load_default(10).font_bytes)
    settings = fonts / "fonts.conf"
    settings.write_text(f"<fontconfig><dir>{fonts}</dir><cachedir>{fonts}</cachedir></fontconfig>")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--disable-gpu"],
            env=os.environ | {"FONTCONFIG_FILE": str(settings)},
        )


@contextmanager
def watched(browser, **options):
    """Yield a new profile. Its tabs must raise no error, and ask nothing of any other site."""
    context, faults = browser.new_context(viewport=LAPTOP, **options), []
    own = "http://127.0.0.1:", "blob:", "data:"
    context.set_default_timeout(60_000)
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield context
    context.close()
    assert not faults


def drop(tab, files):
    """Drop files, given as their bytes by name."""
    tab.evaluate(DROP, [[name, list(data)] for name, data in files.items()])


def font_of(tab, selector, script="Tamil"):
    """Return the font of a script that draws an element, as the browser describes it."""
    devtools = tab.context.new_cdp_session(tab)
    devtools.send("DOM.enable"), devtools.send("CSS.enable")
    query = {"nodeId": devtools.send("DOM.getDocument")["root"]["nodeId"], "selector": selector}
    used = devtools.send("CSS.getPlatformFontsForNode", devtools.send("DOM.querySelector", query))
    return next(font for font in used["fonts"] if script in font["familyName"])
