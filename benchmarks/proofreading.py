"""How fast a large proofreading project opens and is searched, and what other readings offer."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from playwright.sync_api import Page, sync_playwright

from vaasi.proof.other_readings import other_readings
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.project import Project
from vaasi.proof.view import PageView
from vaasi.proof.web.messages import DOUBTFUL
from yardstick import SCANS

BOOKS = sorted(path for path in (SCANS / "tamil-books").iterdir() if path.suffix != ".txt")
PROJECTS = (4, 2), (1000, 2), (1000, 1)  # pages, and the format of their files
STEPS = "Starting the server", "Opening it in the browser", "Finding a common word"
FORMAT_1_FIELDS = "id box block paragraph reading text state drawn revision writer"
COMMON_WORD = "என்ற"


def rows() -> Iterator[tuple[str, ...]]:
    """Time the server and the tab together. CPU time leaves out the pause before a search."""
    yield "CPU time", *(f"{pages:,} pages, format {version}" for pages, version in PROJECTS)
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        read = _read_books(Path(folder, "read")).project
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        costs = [
            _costs(_repeated(read, Path(folder, str(number)), *kind), browser.new_page())
            for number, kind in enumerate(PROJECTS)
        ]
    for step, times in zip(STEPS, zip(*costs, strict=True), strict=True):
        yield step, *(f"{seconds:.2f} s" for seconds in times)


def reading_rows() -> Iterator[tuple[str, ...]]:
    """A word counts as right if it stands anywhere in its page's truth."""
    yield "Set", "Doubtful words", "Wrong", "Right as the first offer", "Right among the offers"
    doubtful, ranks = 0, []
    with TemporaryDirectory() as folder:
        session = _read_books(Path(folder))
        for entry, scan in zip(session.project.entries, BOOKS, strict=True):
            truth = set(scan.with_suffix(".gt.txt").read_text("utf-8").split())
            state = session.open_page(entry)
            view = PageView(session.project, entry, state)
            for line in state.lines:
                for number, word in enumerate(line.reading.words):
                    doubtful += word.confidence < DOUBTFUL
                    if word.confidence < DOUBTFUL and word.text not in truth:
                        offers = other_readings(session.reader, view, state, line, number)
                        ranks.append([truth >= set(offer.split()) for offer in offers])
    counts = doubtful, len(ranks), sum(any(each[:1]) for each in ranks), sum(map(any, ranks))
    yield "scans/tamil-books", *map(str, counts)


def _read_books(folder: Path) -> ProofSession:
    session = ProofSession(Project.open_or_start(folder), {"jobs": 1})
    for scan in BOOKS:
        session.open_page(*session.add(scan.name, scan.read_bytes()))
    return session


def _repeated(read: Project, folder: Path, count: int, version: int) -> Path:
    """Return a project that repeats the pages of another. Its files are hard links."""
    seed = shutil.copytree(read.folder, folder / "seed")
    if version == 1:
        for path in seed.glob("pages/*/page.json"):
            path.write_text(
                json.dumps(_as_format_1(json.loads(path.read_bytes())), ensure_ascii=False), "utf-8"
            )
    index, project = json.loads((seed / "project.json").read_bytes()), folder / "project"
    shutil.copytree(seed / "sources", project / "sources")
    pages = [index["pages"][number % len(BOOKS)] for number in range(count)]
    for number, page in enumerate(pages, 1):
        source, target = seed / f"pages/{page['id']:05}", project / f"pages/{number:05}"
        shutil.copytree(source, target, copy_function=os.link)
    index["pages"] = [page | {"id": number} for number, page in enumerate(pages, 1)]
    (project / "project.json").write_text(json.dumps(index))
    return project


def _as_format_1(data: dict) -> dict:
    lines = [{"reading": data["readings"][str(line["id"])]} | line for line in data["lines"]]
    lines = [{name: line[name] for name in FORMAT_1_FIELDS.split()} for line in lines]
    return {"version": 1, "lines": lines, "page": data["page"]}


def _costs(project: Path, tab: Page) -> list[float]:
    command = [Path(sys.executable).with_name("vaasi"), "proof", "--project", project]
    server = psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    try:
        address = server.stdout.readline().strip()
        start = sum(server.cpu_times()[:2])
        tab.goto(address + "static/icon.svg")  # so that the tab's process is there already
        devtools = tab.context.new_cdp_session(tab)
        devtools.send("Performance.enable")

        def used() -> float:
            metrics = devtools.send("Performance.getMetrics")["metrics"]
            own = next(each["value"] for each in metrics if each["name"] == "ProcessTime")
            return own + sum(server.cpu_times()[:2])

        def cost(action: Callable[[], object], until: str) -> float:
            before = used()
            action()
            tab.wait_for_selector(until)
            return used() - before

        opening = cost(lambda: tab.goto(address), "textarea:focus")
        tab.keyboard.press("Control+f")
        tab.wait_for_timeout(3000)  # until the page's images are in
        return [start, opening, cost(lambda: tab.keyboard.insert_text(COMMON_WORD), "#hits li")]
    finally:
        tab.close()
        server.kill()


if __name__ == "__main__":
    for row in (*rows(), *reading_rows()):
        print(" | ".join(row))
