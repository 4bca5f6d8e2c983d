import numpy as np

from support import PROSE, Sheet
from vaasi.imaging import turn


def test_a_page_is_turned_alike_in_tiles(monkeypatch):
    page = np.asarray(Sheet().write(PROSE).image)
    whole = turn.set_upright(page, None, 7, (1200, 700)).grey
    monkeypatch.setattr(turn, "TILE", 300)
    tiled = turn.set_upright(page, None, 7, (1200, 700)).grey
    assert whole.min() < 50
    assert abs(tiled.astype(int) - whole).max() <= 8


def test_a_strip_too_long_for_opencv_4_is_turned():
    strip = np.zeros((33_500, 40), np.uint8)
    assert len(turn.set_upright(strip, strip, 0.4, (40, 33_500)).ink) > 33_400
