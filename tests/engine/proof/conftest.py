import pytest
from playwright.sync_api import expect

from browsers import Server, chromium, watched


def _serving(folder):
    servers = []

    def start(*arguments):
        servers.append(Server(folder, "proof", *arguments, "--project", folder))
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
    with chromium(tmp_path_factory.mktemp("fonts")) as launched:
        yield launched


@pytest.fixture
def visit(browser):
    def open_tab(server, page=""):
        tab = context.new_page()
        tab.goto(f"{server.address}#{page}")
        expect(tab.locator("textarea:focus")).to_have_count(1)
        return tab

    with watched(browser) as context:
        yield open_tab
