"""CPU time beside Tesseract's, on one thread and with start-up: pages, one call, and many calls."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from PIL import Image

import cost
import vaasi
from yardstick import SCANS, SHARED

CROP = SHARED / "situations" / "tight-crop.png"
CALLS = 9
WORD_CROPS = 200
READ_CROPS = """\
import glob, sys, {module} as pytesseract
from PIL import Image
for name in glob.glob(sys.argv[1] + "/*.png"):
    pytesseract.image_to_string(Image.open(name), "tam+eng", "--psm 8")
"""


def speed_rows() -> Iterator[tuple[str, ...]]:
    yield "Work", "Tesseract", "vaasi", "Ratio"
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        plain, english = plain_pages(scratch), sorted((SCANS / "english-pages").glob("*.tif"))
        for name, pages, language in (("plain Tamil", plain, "tam"), ("English", english, "eng")):
            for output in ("txt", "hocr"):
                theirs = cost.tesseract_cpu(pages, language, scratch, output)
                ours = cost.vaasi_cost(pages, "-j", "1", "-f", output).cpu
                yield _row(f"{len(pages)} {name} pages to {output}, `-l {language}`", theirs, ours)
        commands = "tesseract", Path(sys.executable).with_name("vaasi-tesseract")
        calls = ([command, CROP, "-", "-l", "tam+eng"] for command in commands)
        times = (median(_cpu(call) for _ in range(CALLS)) for call in calls)
        yield _row("One call on a crop of 38×31 pixels, `-l tam+eng`", *times)
        crops = word_crops(plain, scratch)
        programs = (
            READ_CROPS.format(module=m) for m in ("pytesseract", "vaasi_plugins.pytesseract")
        )
        times = (_cpu([sys.executable, "-c", program, crops]) for program in programs)
        yield _row(f"{WORD_CROPS} Tamil word crops through pytesseract's functions", *times)


def plain_pages(scratch: Path) -> list[Path]:
    tool = SHARED / "tools" / "plain_pages.py"
    subprocess.run([sys.executable, tool, scratch / "plain", "--every", "5"], check=True)
    return sorted((scratch / "plain").glob("*.jpg"))


def word_crops(pages: list[Path], scratch: Path) -> Path:
    """Cut words from some pages into a folder, and return it."""
    folder, engine = scratch / "words", vaasi.Engine()
    folder.mkdir()
    words = ((page, word) for page in pages for word in engine.read(page).pages[0].words[:40])
    for number, (page, word) in zip(range(WORD_CROPS), words, strict=False):
        left, top, right, bottom = word.box
        Image.open(page).crop((left - 3, top - 3, right + 3, bottom + 3)).save(
            folder / f"{number}.png"
        )
    return folder


def _cpu(command: list[str | Path]) -> float:
    return cost.cost_of(command, OMP_THREAD_LIMIT="1", OPENBLAS_NUM_THREADS="1").cpu


def _row(work: str, theirs: float, ours: float) -> tuple[str, ...]:
    ratio = f"1/{theirs / ours:.1f}" if ours < theirs else f"{ours / theirs:.1f}"
    return work, f"{theirs:.2f} s", f"{ours:.2f} s", ratio
