"""A change in how a page reaches us must cost it under five points of word-loss."""

import cv2
import numpy as np
import pytest
from PIL import Image

from yardstick import SCANS, scorer

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("shared")]

PAGES = ["tamil-books/economics_1973.png", "english-pages/d022.tif"]
CHANGES = {
    "shrunk": lambda page: cv2.resize(page, None, fx=0.55, fy=0.55, interpolation=cv2.INTER_AREA),
    "inverted": lambda page: 255 - page,
    "thickened": lambda page: cv2.erode(page, np.ones((2, 2), np.uint8)),
    "faded": lambda page: 200 + page // 6,
    "framed": lambda page: np.pad(np.pad(page, 90), 40, constant_values=120),
    "skewed": lambda page: np.asarray(
        Image.fromarray(page).rotate(8, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    ),
    "on its side": np.rot90,
    "upside down": lambda page: np.rot90(page, 2),
}


@pytest.fixture(scope="module", params=PAGES)
def page_and_loss(request, engine):
    path = SCANS / request.param
    truth = scorer().normalize(scorer().truth_of(path).read_text("utf-8"))

    def loss(page):
        return scorer().word_loss(truth, scorer().normalize(engine.read(page).text))

    page = np.asarray(Image.open(path).convert("L"))
    return page, loss, loss(page)


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_page_loses_few_words(page_and_loss, change):
    page, loss, before = page_and_loss
    assert before < 5
    assert loss(np.ascontiguousarray(CHANGES[change](page))) < before + 5
