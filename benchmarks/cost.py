"""Time and memory, each of a whole process."""

import io
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import img2pdf
import numpy as np
import psutil
from PIL import Image

from yardstick import SCANS

A4_AT_300_DPI = 2480, 3508
# Title pages, a page of five lines and a clipping are not full pages.
NOT_FULL = {"image28", "image50", "newspaper_clip"}


class Cost(NamedTuple):
    """The time and peak memory of one process."""

    cpu: float
    wall: float
    megabytes: float


def cost_of(command: Sequence[str | Path], **environment: str) -> Cost:
    # A fresh parent, because a child's peak memory starts at that of the process that forks it.
    probe = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=-3, stderr=-3);"
        "used = resource.getrusage(resource.RUSAGE_CHILDREN);"
        "print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)"
    )
    started = time.perf_counter()
    output = subprocess.check_output(
        [sys.executable, "-Sc", probe, *command], env=os.environ | environment
    )
    cpu, megabytes = map(float, output.split())
    return Cost(cpu, time.perf_counter() - started, megabytes)


def vaasi_cost(images: Sequence[Path], *options: str) -> Cost:
    return cost_of([Path(sys.executable).with_name("vaasi"), "read", *images, *options])


def side_by_side(images: Sequence[Path]) -> float:
    """Return the wall time of two runs at once, which shows what a second core gives."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: vaasi_cost(images, "-j", "1").wall, range(2)))


def tesseract_cpu(images: Sequence[Path], language: str, scratch: Path, config: str) -> float:
    listing = scratch / "images.txt"
    listing.write_text("\n".join(map(str, images)))
    return cost_of(["tesseract", listing, "-", "-l", language, config], OMP_THREAD_LIMIT="1").cpu


def full_tamil_pages(count: int = 30) -> list[Path]:
    """Return the full Tamil pages, repeated to make up the count."""
    files = [*(SCANS / "tamil-pages").glob("*.png"), *(SCANS / "tamil-unlabelled").iterdir()]
    return list(islice(cycle(sorted(path for path in files if path.stem not in NOT_FULL)), count))


def colour_a4(page: Path, scratch: Path) -> Path:
    path = scratch / "a4.png"
    Image.open(page).convert("RGB").resize(A4_AT_300_DPI, Image.Resampling.BICUBIC).save(path)
    return path


def repeated_pdf(page: Path, count: int, scratch: Path) -> Path:
    """Return a PDF of one scan many times over, each an image of its own."""
    path, file = scratch / f"{count}.pdf", io.BytesIO()
    Image.open(page).convert("1", dither=Image.Dither.NONE).save(
        file, "TIFF", compression="group4", dpi=(300, 300)
    )
    path.write_bytes(img2pdf.convert([file.getvalue()] * count))
    return path


def peak_of_all_processes(pdf: Path) -> float:
    """Read a PDF on two cores, and return the most megabytes that were in use at once."""
    command = [
        Path(sys.executable).with_name("vaasi"),
        "read",
        pdf,
        "-j",
        "2",
        "-o",
        pdf.with_suffix(".hocr"),
    ]
    peak = 0
    with psutil.Popen(command) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(each.memory_info().rss for each in [process, *process.children()])
                )
            time.sleep(0.1)
    assert process.returncode == 0
    return peak / 2**20


def ten_times(page: Path, scratch: Path) -> dict[str, Path]:
    """Return a page as it is, enlarged to ten times the pixels, and tiled ten times."""
    grey = Image.open(page).convert("L")
    size = round(grey.width * 10**0.5), round(grey.height * 10**0.5)
    images = {
        "page": grey,
        "pixels": grey.resize(size, Image.Resampling.BICUBIC),
        "components": Image.fromarray(np.tile(np.asarray(grey), (2, 5))),
    }
    for name, image in images.items():
        image.save(scratch / f"{name}.png")
    return {name: scratch / f"{name}.png" for name in images}
