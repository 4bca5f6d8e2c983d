"""Print the tables of docs/*benchmarks.md: `python benchmarks/run.py [TABLE...]`.

With no name it prints them all, which takes about an hour. They need ../shared, the test extra,
.ci/packages.txt, and tesseract-ocr with the models that docs/benchmarks.md lists. `glyphs` and
`learning` also need the train extra and the fonts of the models.
"""

import compileall
import shlex
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import accuracy
import cost
import devanagari
import glyphs
import learning
import lone_marks
import neighbours
import page_structure
import pdf_writing
import proofreading
import speed
import vaasi
import vaasi_models
import vaasi_plugins
from alternation import alternate
from vaasi_plugins.binarize import Adaptive, Otsu
from yardstick import SCANS, SHARED

Row = tuple[str, ...]
SAMPLE = Path(__file__).parents[1] / "examples" / "sample.png"
TAMIL_PAGE = SCANS / "tamil-pages" / "image27.png"
SKEW_PAGES = (
    TAMIL_PAGE,
    SCANS / "english-pages" / "c020.tif",
    SCANS / "tamil-unlabelled" / "kashmir_preface.png",
)


def accuracy_rows() -> Iterator[Row]:
    yield "Set", "Images", "Measure", "Tesseract", "vaasi", "Worst page", "Word-loss"
    for scans in (*accuracy.SETS, *accuracy.MORE_SETS):
        ours = accuracy.score(scans)
        rates = accuracy.tesseract_error_rate(scans), getattr(ours, scans.measure)
        rates += max(ours.page_cers.values()), ours.word_loss
        measure = scans.measure.replace("cer", "CER").replace("_", "-")
        yield f"scans/{scans.name}", str(len(scans.images)), measure, *(f"{r:.2f}%" for r in rates)


def check_rows() -> Iterator[Row]:
    yield "Set", "Measure", "Tesseract", "vaasi"
    engine, total = vaasi.Engine(), len(accuracy.case_images())
    readers = accuracy.read_with_tesseract, lambda image: engine.read(image).text
    right = (total - len(accuracy.wrong_cases(read)) for read in readers)
    yield "cases", "pages exactly right", *(f"{count} of {total}" for count in right)
    for binarizer in (Adaptive(), Otsu()):
        score = accuracy.mean_f_measure(binarizer)
        yield "binarize", f"mean F-measure, `{binarizer.name}`", "", f"{score:.1f}"
    errors = [error for page in SKEW_PAGES for error in accuracy.skew_errors(page)]
    yield (
        f"{len(errors)} turned scans",
        "worst error of `projection` within ±15°",
        "",
        f"{max(errors):.2f}°",
    )


def confidence_rows() -> Iterator[Row]:
    yield "Word confidence", *(scans.name for scans in accuracy.SETS)
    columns = [accuracy.confidence_bands(scans) for scans in accuracy.SETS]
    limits = zip(accuracy.BANDS, (*accuracy.BANDS[1:], 1), strict=True)
    for (low, high), *cells in reversed(list(zip(limits, *columns, strict=True))):
        shares = (f"{right / total:.1%} of {total}" if total else "none" for right, total in cells)
        yield f"{low:g} to {high:g}", *shares


def cost_rows() -> Iterator[Row]:
    yield "Measure", "vaasi"
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        peak = cost.vaasi_cost([cost.colour_a4(TAMIL_PAGE, scratch)]).megabytes
        yield "Peak memory, colour A4 at 300 dpi", f"{peak:.0f} MB"
        costs = {
            k: cost.vaasi_cost([v], "-j", "1")
            for k, v in cost.ten_times(TAMIL_PAGE, scratch).items()
        }
    for name in ("pixels", "components"):
        time, memory = (
            costs[name].cpu / costs["page"].cpu,
            costs[name].megabytes / costs["page"].megabytes,
        )
        yield f"Ten times the {name}: CPU time, memory", f"{time:.1f}×, {memory:.1f}×"
    files = [*vaasi_models.FOLDER.rglob("*.onnx"), *vaasi_models.FOLDER.rglob("*.npz")]
    yield "Shipped models", f"{sum(file.stat().st_size for file in files) / 1e6:.1f} MB"


def collection_rows() -> Iterator[Row]:
    yield "Measure", "First", "Second", "Ratio"
    pages = [*cost.full_tamil_pages(), *accuracy.SETS[2].images]
    times = alternate(
        lambda: cost.vaasi_cost(pages, "-j", "1").wall,
        lambda: cost.vaasi_cost(pages, "-j", "2").wall,
    )
    yield f"Wall time, {len(pages)} real pages, `-j 1` then `-j 2`", *times.seconds, times.ratio
    times = alternate(
        lambda: cost.vaasi_cost(pages, "-j", "1").wall, lambda: cost.side_by_side(pages) / 2
    )
    yield (
        "The same with `-j 1`, then half the time of two such runs at once",
        *times.seconds,
        times.ratio,
    )
    with TemporaryDirectory() as folder:
        short, long = (
            cost.peak_of_all_processes(cost.repeated_pdf(SAMPLE, n, Path(folder)))
            for n in (100, 1000)
        )
    yield (
        "Peak memory of all processes, a PDF of 100 then 1,000 pages",
        f"{short:.0f} MB",
        f"{long:.0f} MB",
        f"{long / short:.2f}×",
    )


def devanagari_rows() -> Iterator[Row]:
    yield "Measure", "Tesseract `hin`", "vaasi"
    options = f"--plugin {shlex.quote(str(devanagari.PLUGIN))}"
    for scans in devanagari.SETS:
        theirs, ours = accuracy.tesseract_error_rate(scans), accuracy.error_rate(scans, options)
        yield (
            f"scans/{scans.name}, {len(scans.images)} pages, CER",
            f"{theirs:.2f}%",
            f"{ours:.2f}%",
        )
    share, words = devanagari.share_in_right_script(pages=12)
    yield f"Right script, {words} words of rendered three-script pages", "", f"{share:.1%}"


TABLES = {
    "accuracy": [accuracy_rows, check_rows, lone_marks.rows],
    "structure": [page_structure.rows],
    "confidence": [confidence_rows],
    "speed": [speed.speed_rows],
    "cost": [cost_rows],
    "collections": [collection_rows],
    "pdf": [pdf_writing.rows],
    "proofreading": [
        proofreading.first_page_rows,
        proofreading.rows,
        proofreading.unlikely_rows,
        proofreading.reading_rows,
    ],
    "devanagari": [devanagari_rows],
    "neighbours": [neighbours.scan_rows, neighbours.together_rows],
    "neighbours-speed": [neighbours.speed_rows],
    "glyphs": glyphs.TABLES,
    "glyph-networks": [glyphs.line_network_rows],
    "glyph-scans": [glyphs.scan_rows],
    "learning": [learning.alignment_rows, learning.adaptation_rows],
}


def main(names: list[str]) -> None:
    if not SHARED.is_dir() or not shutil.which("tesseract") or not set(names) <= set(TABLES):
        raise SystemExit(f"{__doc__}\nThe tables are {', '.join(TABLES)}.")
    for package in (vaasi, vaasi_plugins, vaasi_models):  # as pip does, but not for a checkout
        compileall.compile_dir(package.__path__[0], quiet=1)
    for table in (table for name in names or TABLES for table in TABLES[name]):
        for number, row in enumerate(table()):
            print("| " + " | ".join(row) + " |", flush=True)
            if number == 0:
                print("|---" * len(row) + "|")
        print()


if __name__ == "__main__":
    main(sys.argv[1:])
