"""Accuracy on the shared sets must not fall back. docs/benchmarks.md has today's figures."""

import pytest

import accuracy
from support import assert_valid_hocr, run
from vaasi_plugins.binarize import Adaptive

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("shared")]

# A little above the measured figures, since processors round differently.
CEILINGS = {
    "tamil-lines": 0.36,
    "tamil-pages": 4.3,
    "english-pages": 0.24,
    "english-columns": 1.5,
    "tamil-books": 1.2,
    "tamil-periodicals": 3.6,
    "typescripts": 1.75,
    "documents": 8.8,
    "tables": 1.3,
    "photos": 0.15,
}


@pytest.mark.parametrize("scans", accuracy.SETS + accuracy.MORE_SETS, ids=lambda scans: scans.name)
def test_error_rate_stays_low(scans):
    assert accuracy.error_rate(scans) <= CEILINGS[scans.name]


def test_every_case_is_read_exactly(engine):
    assert len(accuracy.case_images()) == 13
    assert accuracy.wrong_cases(lambda image: engine.read(image).text) == []


def test_degraded_prints_are_binarized_well():
    assert accuracy.mean_f_measure(Adaptive()) >= 91


def test_skew_of_a_real_page_is_found_closely(shared):
    assert max(accuracy.skew_errors(shared / "scans/tamil-pages/image27.png")) <= 0.1


def test_confident_words_are_right_more_often():
    doubtful, *_, sure = accuracy.confidence_bands(accuracy.SETS[1])
    assert sure[0] / sure[1] > 0.9
    assert doubtful[0] / doubtful[1] < 0.6


@pytest.mark.parametrize("scans", accuracy.SETS[1:], ids=lambda scans: scans.name)
def test_hocr_of_real_pages_is_valid(scans, tmp_path):
    images = scans.images[:: 1 + len(scans.images) // 10]
    assert run("vaasi", "read", *images, "-f", "hocr", "-o", tmp_path).returncode == 0
    for image in images:
        assert_valid_hocr(tmp_path / f"{image.stem}.hocr")


def test_every_encoding_and_turn_of_a_page_reads_alike(engine, shared):
    files = [path for path in (shared / "formats/same-page").iterdir() if path.suffix != ".txt"]
    texts = {path.name: engine.read(path).text.split() for path in files}
    assert len(texts) == 18
    assert texts["phototest.tif"][:8] == ["This", "is", "a", "lot", "of", "12", "point", "text"]
    assert [name for name, words in texts.items() if words != texts["phototest.tif"]] == []


def test_every_ordinary_kind_of_file_opens(engine, shared):
    for path in [*(shared / "formats/other").iterdir(), *(shared / "formats/pdf").iterdir()]:
        assert engine.read(path).pages, path


def test_an_unknown_script_gives_a_warning_and_no_junk(engine, shared):
    (page,) = engine.read(shared / "scans/devanagari-pages/BHSv1S1_page-057.jpg").pages
    assert "in Devanagari; to read them, install the plugin vaasi-devanagari" in page.warnings[0]
    assert len(page.text) < 10
