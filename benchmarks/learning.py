"""How many lines `vaasi align` recovers, and how many errors `vaasi adapt` takes away."""

import re
import subprocess
import sys
import textwrap
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

import accuracy
import devanagari
import vaasi
from specimens import scanned, set_line
from vaasi.formats.line_pairs import LinePair, read_line_pairs, write_line_pair
from vaasi.imaging.decode import decode
from vaasi.pipeline.reader import Reader
from vaasi.training.corpus import Corpus
from vaasi.training.glyph_data import open_fonts
from vaasi.util.text import normalize
from yardstick import SHARED

Row = tuple[str, ...]
VAASI = Path(sys.executable).with_name("vaasi")
TAUGHT = 100  # lines
FOLDS = 4
HELD_OUT_FACE = SHARED / "fonts" / "tamil" / "TAU-Kambar.ttf"


def align_english(pages: Sequence[Path], folder: Path) -> tuple[list[LinePair], int]:
    """Align pages with one e-text of the whole set. Return the lines kept, and the count read."""
    truths = (accuracy.truth_of(page) for page in accuracy.SETS[2].images)
    etext = folder / "etext.txt"
    etext.write_text("\n\n".join(textwrap.fill(each, 57) for each in truths), "utf-8")
    command = [VAASI, "align", *pages, etext, "-o", folder / "lines"]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return list(read_line_pairs(folder / "lines")), int(re.findall(r"of (\d+) lines \(", report)[0])


def alignment_rows() -> Iterator[Row]:
    yield "Set", "Lines read", "Lines kept"
    with TemporaryDirectory() as folder:
        kept, total = align_english(accuracy.SETS[2].images, Path(folder))
    yield "scans/english-pages", str(total), f"{len(kept)} ({len(kept) / total:.1%})"


def devanagari_lines() -> list[LinePair]:
    """Pair each line of the truth with the line that reads most like it, however badly."""
    pipeline, pairs = Reader(languages="hin", plugins=[devanagari.PLUGIN]).pipeline, []
    for image in devanagari.SETS[0].images:
        page, greys = pipeline.read_as_printed(next(decode(image)))
        for truth in filter(None, map(normalize, accuracy.truth_of(image).splitlines())):
            likeness = [Levenshtein.normalized_similarity(truth, line.text) for line in page.lines]
            if max(likeness) > 0.5:
                pairs.append(LinePair(greys[int(np.argmax(likeness))], truth))
    return pairs


def degraded_tamil_lines(count: int) -> list[LinePair]:
    """Print prose in a face that the model never saw, over-inked, and scan it at 150 dpi."""
    rng, noise, fonts = Random(0), np.random.default_rng(0), open_fonts([HELD_OUT_FACE])
    corpus = Corpus(
        {SHARED / "text" / "ta_pm_kalki.txt.xz": 1},
        re.compile("[\u0b83-\u0bcd]{1,16}[.,]?").fullmatch,
    )
    pairs = []
    while len(pairs) < count:
        words = corpus.phrase(rng, 45)
        if all(fonts[0].draw(word) for word in words):
            ink = cv2.dilate(set_line(words, fonts, space=0.35), np.ones((5, 5), np.uint8))
            pairs.append(LinePair(scanned(ink, 150, noise), " ".join(words)))
    return pairs


def plain(text: str) -> str:
    """Take out the Devanagari truth's habits, which can be learnt without reading better."""
    return re.sub(r"\s", "", text).replace("॥", "||").replace("।", "|").replace(":", "ः")


def errors(lines: Sequence[LinePair], **options: object) -> np.ndarray:
    """Return the edits and the characters, as they stand and under `plain`."""
    engine = vaasi.Engine(layout="line", numerals="keep", **options)
    pairs = [(text, normalize(engine.read(grey).text)) for grey, text in lines]
    rows = [
        [(Levenshtein.distance(form(a), form(b)), len(form(a))) for a, b in pairs]
        for form in (str, plain)
    ]
    return np.sum(rows, axis=1)


def adapt(
    training_lines: Sequence[LinePair], folder: Path, *options: str | Path
) -> tuple[Path, float]:
    for number, pair in enumerate(training_lines):
        write_line_pair(folder / "lines", f"{number:03}", pair)
    started = time.monotonic()
    subprocess.run(
        [VAASI, "adapt", folder / "lines", "-o", folder / "book.onnx", *options],
        check=True,
        stdout=sys.stderr,
    )
    return folder / "book.onnx", time.monotonic() - started


def adaptation_rows() -> Iterator[Row]:
    yield (
        "Book",
        "Lines tested",
        "CER before",
        "CER after",
        "Errors cut",
        "Cut, letters alone",
        "Longest run",
    )
    real, tamil = devanagari_lines(), degraded_tamil_lines(3 * TAUGHT)
    Random(0).shuffle(real)
    rest = len(real) - TAUGHT
    folds = [
        (real[: i * rest] + real[(i + 1) * rest :], real[i * rest :][:rest]) for i in range(FOLDS)
    ]
    books = (
        ("scans/devanagari-pages", folds, "hin", [devanagari.PLUGIN]),
        ("TAU-Kambar, worn", [(tamil[:TAUGHT], tamil[TAUGHT:])], "tam", []),
    )
    for name, splits, language, plugins in books:
        before, after, seconds = 0, 0, []
        for training_lines, tested in splits:
            with TemporaryDirectory() as folder:
                model, taken = adapt(
                    training_lines, Path(folder), *(f"--plugin={each}" for each in plugins)
                )
                before += errors(tested, languages=language, plugins=plugins)
                after += errors(tested, languages=language, plugins=plugins, models=[model])
            seconds.append(taken)
        rates = (f"{edits / length:.2%}" for edits, length in (before[0], after[0]))
        cuts = (f"{cut:.0%}" for cut in 1 - after[:, 0] / before[:, 0])
        yield (
            name,
            str(sum(len(tested) for _, tested in splits)),
            *rates,
            *cuts,
            f"{max(seconds):.0f} s",
        )
