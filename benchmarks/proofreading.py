"""How fast the application and the proofreader answer, and what their aids to correcting find."""

import io
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import img2pdf
import psutil
from PIL import Image
from playwright.sync_api import Page, sync_playwright

from vaasi.proof.other_readings import other_readings
from vaasi.proof.session import ProofSession
from vaasi.proof.storage.project import Project
from vaasi.proof.view import PageView
from vaasi.proof.web.json_bodies import DOUBTFUL
from yardstick import SCANS

BOOKS = sorted(path for path in (SCANS / "tamil-books").iterdir() if path.suffix != ".txt")
PROJECTS = (4, 3), (1000, 3), (1000, 1)  # pages, and the format of their files
STEPS = "Starting the server", "Opening it in the browser", "Finding a common word"
FORMAT_1_FIELDS = "id box block paragraph reading text state drawn revision writer"
COMMON_WORD = "என்ற"
LONG_BOOK, RUNS = 300, 3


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


def first_page_rows() -> Iterator[tuple[str, ...]]:
    """From choosing a long PDF, in an application that has just started, to its first page."""
    yield f"{LONG_BOOK} pages", "On the clock", "CPU time"
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        pages = [_as_jpeg(scan) for scan in BOOKS] * (LONG_BOOK // len(BOOKS))
        (book := Path(folder, "book.pdf")).write_bytes(img2pdf.convert(pages))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        runs = [_first_page(book, Path(folder, str(n)), browser.new_page()) for n in range(RUNS)]
        size = f"{book.stat().st_size / 2**20:.0f} MB"
    yield size, *(f"{min(times):.1f} to {max(times):.1f} s" for times in zip(*runs, strict=True))


def unlikely_rows() -> Iterator[tuple[str, ...]]:
    """A word counts as wrong if it stands nowhere in its page's truth, with spaces left out."""
    yield "Words of scans/tamil-books", "Count", "Wrong"
    counts = {"Doubtful": [0, 0], "Underlined, and not doubtful": [0, 0], "Unmarked": [0, 0]}
    doubtful, underlined, unmarked = counts.values()
    with TemporaryDirectory() as folder:
        session = _read_books(Path(folder))
        for entry, scan in zip(session.project.entries, BOOKS, strict=True):
            truth = "".join(scan.with_suffix(".gt.txt").read_text("utf-8").split())
            for line in session.open_page(entry).lines:
                unlikely = session.aids.unlikely(line.text)
                for word in line.reading.words if line.reading else ():
                    sure = underlined if word.text in unlikely else unmarked
                    count = doubtful if word.confidence < DOUBTFUL else sure
                    count[0], count[1] = count[0] + 1, count[1] + (word.text not in truth)
    yield from ((name, *map(str, count)) for name, count in counts.items())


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


def _as_jpeg(scan: Path) -> bytes:
    Image.open(scan).convert("L").save(file := io.BytesIO(), "JPEG", dpi=(300, 300))
    return file.getvalue()


@contextmanager
def _served(
    tab: Page, *arguments: object, **environment: str
) -> Iterator[tuple[str, Callable[[], float]]]:
    """Yield a server's address, and a way to ask the CPU time of it and the tab since it began."""
    command = [Path(sys.executable).with_name("vaasi"), *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    server = psutil.Popen(command, text=True, env=os.environ | environment, **pipes)
    try:
        address = server.stdout.readline().strip()
        tab.goto(address + "static/icon.svg")  # so that the tab's process is there already
        devtools = tab.context.new_cdp_session(tab)
        devtools.send("Performance.enable")

        def used_by_tab() -> float:
            metrics = devtools.send("Performance.getMetrics")["metrics"]
            return next(each["value"] for each in metrics if each["name"] == "ProcessTime")

        before = used_by_tab()
        yield address, lambda: used_by_tab() - before + sum(server.cpu_times()[:2])
    finally:
        tab.close()
        server.kill()


def _costs(project: Path, tab: Page) -> list[float]:
    with _served(tab, "proof", "--project", project) as (address, used):

        def cost(action: Callable[[], object], until: str) -> float:
            before = used()
            action()
            tab.wait_for_selector(until)
            return used() - before

        start, opening = used(), cost(lambda: tab.goto(address), "textarea:focus")
        tab.keyboard.press("Control+f")
        tab.wait_for_timeout(3000)  # until the page's images are in
        return [start, opening, cost(lambda: tab.keyboard.insert_text(COMMON_WORD), "#hits li")]


def _first_page(book: Path, folder: Path, tab: Page) -> tuple[float, float]:
    with _served(tab, "app", "--no-browser", VAASI_DATA_DIR=str(folder)) as (address, used):
        tab.goto(address)
        tab.wait_for_selector("#home h1:focus")
        tab.wait_for_timeout(2000)  # while a person finds the file
        start, before = time.monotonic(), used()
        with tab.expect_response("**/pages/1/view", timeout=120_000) as scan:
            tab.set_input_files("#files", book)
        scan.value.finished()
        tab.wait_for_selector(".sheet.read .paper p")
        return time.monotonic() - start, used() - before


if __name__ == "__main__":
    for row in (*first_page_rows(), *rows(), *unlikely_rows(), *reading_rows()):
        print(" | ".join(row))
