"""Time and memory of the PDF writer alone, on pages that are read once and then repeated.

Run as a program, it is the process that is measured: `pdf_writing.py RESULT SCANS COUNT`.
"""

import io
import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import vaasi

SAMPLE = Path(__file__).parents[1] / "examples" / "sample.png"
COUNTS = 300, 3000


def rows() -> Iterator[tuple[str, ...]]:
    import cost  # not in the process that is measured

    yield "Writing a PDF", *(f"{count:,} pages" for count in COUNTS), "Ratio"
    engine = vaasi.Engine()
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        result, image = scratch / "page.json", scratch / "page.jpg"
        Image.open(SAMPLE).convert("L").save(image)
        pages = engine.read(image).pages
        engine.write(pages, data := io.BytesIO(), "json")
        result.write_bytes(data.getvalue())
        for name, scans in (
            ("From a PDF", lambda count: cost.repeated_pdf(SAMPLE, count, scratch)),
            ("From JPEGs", lambda _: image),
        ):
            few, many = (
                cost.cost_of([sys.executable, __file__, result, scans(count), str(count)])
                for count in COUNTS
            )
            ratio = f"{many.cpu / few.cpu:.1f}×"
            yield f"{name}: CPU time", f"{few.cpu:.1f} s", f"{many.cpu:.1f} s", ratio
            sizes = (f"{each.megabytes:.0f} MB" for each in (few, many))
            yield f"{name}: peak memory", *sizes, f"{many.megabytes / few.megabytes:.2f}×"


def _write(result: str, scans: str, count: str) -> None:
    (page,) = vaasi.load(result).pages
    pages = (replace(page, source=scans, number=n + 1) for n in range(int(count)))
    with Path(os.devnull).open("wb") as file:
        vaasi.Engine(jobs=1).write(pages, file, "pdf")


if __name__ == "__main__":
    _write(*sys.argv[1:])
