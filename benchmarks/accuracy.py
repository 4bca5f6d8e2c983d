"""Accuracy on the shared sets. The tests hold the project to these same measurements."""

import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PIL import Image
from rapidfuzz.distance import Levenshtein

import vaasi
from vaasi.plugin import Binarizer
from vaasi_plugins.binarize import Adaptive
from vaasi_plugins.deskew import Projection
from yardstick import SCANS, SHARED, scorer

BANDS = (0.0, 0.5, 0.7, 0.9, 0.99)
SKEWS = (-15, -11.3, -6.7, -2.4, -0.6, 0.3, 1.2, 4.9, 9.1, 15)


class ScanSet(NamedTuple):
    """A set of scans with ground truth, and the measure that it is scored by."""

    name: str
    layout: str
    measure: str  # a field of the scorer's result
    tesseract: tuple[str, ...]  # its models; the best of them counts

    @property
    def images(self) -> list[Path]:
        return list(scorer().images_in(SCANS / self.name))


SETS = (
    ScanSet("tamil-lines", "line", "cer", ("tam",)),
    ScanSet("tamil-pages", "page", "cer_nospace", ("tam", "tam+eng", "Tamil")),
    ScanSet("english-pages", "page", "cer", ("eng",)),
    ScanSet("english-columns", "page", "cer", ("eng",)),
)
# Pages of other kinds, which test the layout more than the recognizers.
MORE_SETS = (
    ScanSet("tamil-books", "page", "cer_nospace", ("tam", "Tamil")),
    ScanSet("tamil-periodicals", "page", "cer_nospace", ("tam", "Tamil")),
    ScanSet("typescripts", "page", "cer_nospace", ("eng",)),
    ScanSet("documents", "page", "cer_nospace", ("eng",)),
    ScanSet("tables", "page", "cer_nospace", ("eng",)),
    ScanSet("photos", "page", "cer_nospace", ("eng",)),
)


def score(scans: ScanSet, options: str = "") -> Any:
    """Return the scorer's result for a set."""
    return scorer().score_vaasi(scans.images, scans.layout, options)


def error_rate(scans: ScanSet, options: str = "") -> float:
    return float(getattr(score(scans, options), scans.measure))


def tesseract_error_rate(scans: ScanSet) -> float:
    scores = (
        scorer().score_tesseract(scans.images, scans.layout, name) for name in scans.tesseract
    )
    return float(min(getattr(each, scans.measure) for each in scores))


def case_images() -> list[Path]:
    return list(scorer().images_in(SHARED / "cases"))


def truth_of(image: Path) -> str:
    return image.with_suffix(".gt.txt").read_text("utf-8")


def wrong_cases(read: Callable[[Path], str]) -> list[str]:
    normalize = scorer().normalize
    return [
        case.stem for case in case_images() if normalize(read(case)) != normalize(truth_of(case))
    ]


def read_with_tesseract(image: Path) -> str:
    command = ["tesseract", str(image), "-", "-l", "tam+eng"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def mean_f_measure(binarizer: Binarizer) -> float:
    scores = []
    for mask in sorted((SHARED / "binarize").glob("*.mask.png")):
        (scan,) = set(mask.parent.glob(mask.name.replace("mask.png", "*"))) - {mask}
        found = binarizer.binarize(np.asarray(Image.open(scan).convert("L"))) > 0
        true = np.asarray(Image.open(mask).convert("L")) < 128
        scores.append(200 * (found & true).sum() / (found.sum() + true.sum()))
    return float(np.mean(scores))


def skew_errors(image: Path) -> Iterator[float]:
    """Turn a scan by known angles. Its own skew is unknown, so the median offset stands for it."""
    page, deskewer = Image.open(image).convert("L"), Projection()
    paper = int(np.median(page))
    offsets = []
    for angle in SKEWS:
        turned = page.rotate(angle, Image.Resampling.BILINEAR, expand=True, fillcolor=paper)
        offsets.append(deskewer.measure(Adaptive().binarize(np.asarray(turned))) - angle)
    yield from np.abs(offsets - np.median(offsets)).tolist()


def confidence_bands(scans: ScanSet) -> list[tuple[int, int]]:
    """Count the right words, and all words, in each band of confidence.

    A word is right if none of its characters is touched when the reading is aligned with the
    truth. Spaces are left out, since the truth's do not follow the print.
    """
    engine = vaasi.Engine(layout=scans.layout, numerals="keep")  # type: ignore[arg-type]
    counts = np.zeros((len(BANDS), 2), int)
    for image in scans.images:
        (page,) = engine.read(image).pages
        texts = [scorer().normalize(word.text).replace("-", "") for word in page.words]
        truth = scorer().normalize(truth_of(image)).replace(" ", "").replace("-", "")
        owners = [index for index, text in enumerate(texts) for _ in text]
        edits = Levenshtein.editops("".join(texts), truth)
        wrong = {owners[min(edit.src_pos, len(owners) - 1)] for edit in edits if owners}
        for index, word in enumerate(page.words):
            counts[np.searchsorted(BANDS, word.confidence, "right") - 1] += (index not in wrong, 1)
    return [(right, total) for right, total in counts.tolist()]
