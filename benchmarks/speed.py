"""CPU time beside Tesseract's, on one thread and with start-up: pages, one call, and many calls."""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import cost
import vaasi
from alternation import Comparison, alternate
from yardstick import SCANS, SHARED

CROP = SHARED / "situations" / "tight-crop.png"
CALLS = 5
WORD_CROPS = 100
IMPORT_LIBRARIES = "import os, numpy, cv2, onnxruntime, PIL.PngImagePlugin; os._exit(0)"
READ_CROPS = """\
import glob, sys, {module} as pytesseract
from PIL import Image
for name in glob.glob(sys.argv[1] + "/*.png"):
    pytesseract.image_to_string(Image.open(name), "tam+eng", "--psm 8")
"""


def speed_rows() -> Iterator[tuple[str, ...]]:
    yield "Work", "Tesseract", "vaasi", "vaasi is"
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        plain, english = plain_pages(scratch), sorted((SCANS / "english-pages").glob("*.tif"))
        for name, pages, language in (("plain Tamil", plain, "tam"), ("English", english, "eng")):
            for output in ("txt", "hocr"):
                times = on_pages(pages, language, scratch, output)
                yield f"{len(pages)} {name} pages to {output}", *times.seconds, times.ratio
        commands = "tesseract", Path(sys.executable).with_name("vaasi-tesseract")
        calls = (partial(_cpu, [command, CROP, "-", "-l", "tam+eng"]) for command in commands)
        times = alternate(*calls, repeats=CALLS)
        yield "One `vaasi-tesseract` call on a crop of 38×31 pixels", *times.seconds, times.ratio
        theirs = partial(_cpu, ["tesseract", CROP, "-", "-l", "tam+eng"])
        times = alternate(theirs, partial(_cpu, [sys.executable, "-c", IMPORT_LIBRARIES]), CALLS)
        yield "The same call, against only importing vaasi's libraries", *times.seconds, times.ratio
        crops = word_crops(plain, scratch)
        first, second = (
            partial(_cpu, [sys.executable, "-c", READ_CROPS.format(module=module), crops])
            for module in ("pytesseract", "vaasi_plugins.pytesseract")
        )
        times = alternate(first, second)
        yield f"{WORD_CROPS} Tamil word crops through pytesseract", *times.seconds, times.ratio


def on_pages(
    pages: Sequence[Path], language: str, scratch: Path, output: str, *options: str
) -> Comparison:
    """Compare the CPU time of Tesseract, which is told the language, with vaasi's."""
    return alternate(
        partial(cost.tesseract_cpu, pages, language, scratch, output),
        lambda: cost.vaasi_cost(pages, "-j", "1", "-f", output, *options).cpu,
    )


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
