import json
import subprocess
import urllib.error
import urllib.request

import pytest

from support import program


class Server:
    """A running `vaasi proof`."""

    def __init__(self, folder, *arguments):
        self.folder = folder
        command = [program("vaasi"), "proof", *arguments, "--project", folder]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        assert self.address.startswith("http://127.0.0.1:")

    def kill(self):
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


@pytest.fixture
def serve(tmp_path):
    servers = []

    def start(*arguments):
        servers.append(Server(tmp_path / "book", *arguments))
        return servers[-1]

    yield start
    for server in servers:
        if server.process.returncode is None:
            server.kill()
