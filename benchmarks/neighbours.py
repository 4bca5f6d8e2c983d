"""The plugins for Tamil's neighbours, loaded together from the checkout."""

import re
import shlex
import time
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from unittest.mock import patch

import cv2
import numpy as np

import accuracy
import speed
import vaasi
from drawing import draw_page
from vaasi.linemodel.described import DescribedRecognizer
from vaasi.plugin import GreyImage
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import Face, Run
from vaasi_models.typefaces import system_fonts
from yardstick import SHARED, scorer

NAMES = "devanagari", "kannada", "malayalam", "sinhala", "telugu"
PLUGINS = {
    name: Path(__file__).parents[1] / f"plugins/vaasi-{name}/vaasi_{name}/__init__.py"
    for name in NAMES
}
ALL_INSTALLED = shlex.join(f"--plugin={path}" for path in PLUGINS.values())
# Each set of scans, and the languages that Tesseract is given for it.
SETS = {
    "kannada/scans": "kan",
    "sinhala/scans": "sin",
    "sinhala/trilingual": "sin+tam+eng",
    "malayalam/scans": "mal",
    "telugu/scans": "tel",
}
# Start-up takes half the time of these, so they are also timed as if they were longer.
REPEATED, COPIES = ("malayalam/scans", "telugu/scans"), 8
LINES_OF_EACH = 3  # on a mixed page
BLUR, NOISE = 0.8, 8  # pixels, and grey levels


class Specimen(NamedTuple):
    """What is needed to draw lines of one script."""

    text: str  # a file in the data folder
    word: str  # a regular expression
    probe: str  # a letter of x-height
    family: str  # Noto's name for it

    def face(self, style: str = "Sans", weight: str = "Regular") -> Face:
        return Face(system_fonts(f"Noto{style}{self.family}-{weight}.ttf")[0], style, self.probe)


SPECIMENS = {
    "Taml": Specimen("text/ta_news_ntrex.txt.xz", "[\u0b80-\u0bff]+", "ப", "Tamil"),
    "Latn": Specimen("text/en_news_ntrex.txt.xz", "[A-Za-z]+", "x", ""),
    "Deva": Specimen("text/hi_news_ntrex.txt.xz", "[\u0900-\u0963]+", "प", "Devanagari"),
    "Knda": Specimen("scripts/kannada/text.txt.xz", "[\u0c80-\u0cff]+", "ಬ", "Kannada"),
    "Mlym": Specimen("scripts/malayalam/text.txt.xz", "[\u0d00-\u0d7f]+", "ന", "Malayalam"),
    "Sinh": Specimen("scripts/sinhala/text.txt.xz", "[\u0d80-\u0dff]+", "ය", "Sinhala"),
    "Telu": Specimen("scripts/telugu/text.txt.xz", "[\u0c00-\u0c7f]+", "బ", "Telugu"),
}


def images_in(name: str) -> list[Path]:
    return list(scorer().images_in(SHARED / "scripts" / name))


def lines_in_right_script(pages: int, seed: int = 0) -> tuple[Counter[bool], float]:
    """Read pages that change script at every line. Return the counts and the worst page's share.

    A line is right if some word is read in it, and all its words are in its script.
    """
    engine, rng = vaasi.Engine(plugins=list(PLUGINS.values())), Random(seed)
    texts = {
        script: Corpus({SHARED / each.text: 1}, re.compile(each.word).fullmatch)
        for script, each in SPECIMENS.items()
    }
    counts, worst = Counter[bool](), 1.0
    for number in range(pages):
        style = ("Sans", "Serif")[number % 2], ("Regular", "Bold")[number // 2 % 2]
        faces = {script: each.face(*style) for script, each in SPECIMENS.items()}
        scripts = [each for _ in range(LINES_OF_EACH) for each in rng.sample(list(faces), 7)]
        lines = [
            [Run(word, faces[each]) for word in texts[each].phrase(rng, rng.randint(12, 40))]
            for each in scripts
        ]
        grey, middles = draw_page(lines)
        words = engine.read(_scanned(grey, rng)).pages[0].words
        found = (
            {word.script for word in words if word.box.top <= y <= word.box.bottom}
            for y in sorted({y for _, y in middles})
        )
        own = Counter(read == {script} for read, script in zip(found, scripts, strict=True))
        counts, worst = counts + own, min(worst, own[True] / own.total())
    return counts, worst


def _scanned(grey: GreyImage, rng: Random) -> GreyImage:
    noise = np.random.default_rng(rng.getrandbits(32)).normal(0, NOISE, grey.shape)
    return np.asarray((cv2.GaussianBlur(grey, (0, 0), BLUR) + noise).clip(0, 255), np.uint8)


def scan_rows() -> Iterator[tuple[str, ...]]:
    yield "Set", "Pages", "Tesseract", "vaasi", "Worst page"
    for name, languages in SETS.items():
        images = images_in(name)
        theirs = scorer().score_tesseract(images, "page", languages)
        ours = scorer().score_vaasi(images, "page", ALL_INSTALLED)
        rates = theirs.cer_nospace, ours.cer_nospace, max(ours.page_cers.values())
        yield f"scripts/{name}", str(len(images)), *(f"{each:.2f}%" for each in rates)


def speed_rows() -> Iterator[tuple[str, ...]]:
    yield "Set", "Pages", "Tesseract", "vaasi", "vaasi is"
    with TemporaryDirectory() as folder:
        for name, copies in [*product(SETS, [1]), *product(REPEATED, [COPIES])]:
            images, options = images_in(name), shlex.split(ALL_INSTALLED)
            times = speed.on_pages(images * copies, SETS[name], Path(folder), "txt", *options)
            pages = f"{len(images)}" + f", {copies} times over" * (copies > 1)
            yield f"scripts/{name}", pages, *times.seconds, times.ratio


def together_rows() -> Iterator[tuple[str, ...]]:
    yield "Measure", "With all five plugins"
    counts, worst = lines_in_right_script(pages=24, seed=1)
    share = f"{counts[True] / counts.total():.1%}; worst page {worst:.0%}"
    yield f"Right script, {counts.total()} lines of rendered seven-script pages", share
    pages = [image for scans in accuracy.SETS[1:] + accuracy.MORE_SETS for image in scans.images]
    plain, full = (vaasi.Engine(plugins=each, jobs=1) for each in ([], list(PLUGINS.values())))
    before = [plain.read(page).text for page in pages]
    seconds, recognize = [], DescribedRecognizer.recognize

    def timed(*arguments: Any) -> Any:
        started = time.process_time()
        words = recognize(*arguments)
        seconds.append(time.process_time() - started)
        return words

    # Two whole runs differ by more than the plugins cost, so their own calls are timed.
    with patch.object(DescribedRecognizer, "recognize", timed):
        started = time.process_time()
        same = sum(full.read(page).text == text for page, text in zip(pages, before, strict=True))
        share = sum(seconds) / (time.process_time() - started)
    yield "Tamil and English pages that read as without them", f"{same} of {len(pages)}"
    yield "Share of their CPU time that the plugins take", f"{share:.1%}"
